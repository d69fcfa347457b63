;; lang: r5rs
;; The Mandelbrot set and an orbit, using only correctly rounded operations. Answer: 550674
(define size 20)

(define (escape-time cx cy)
  (let loop ((x 0.0) (y 0.0) (n 0))
    (if (or (= n 50) (> (+ (* x x) (* y y)) 4.0))
        n
        (loop (+ (- (* x x) (* y y)) cx) (+ (* 2.0 (* x y)) cy) (+ n 1)))))

(define (mandelbrot)
  (do ((cy -1.0 (+ cy 0.0625))
       (total 0 (do ((cx -2.0 (+ cx 0.0625))
                     (total total (+ total (escape-time cx cy))))
                    ((> cx 0.5) total))))
      ((> cy 1.0) total)))

(define (orbit speed)
  (let step ((n 0) (x 1.0) (y 0.0) (vx 0.0) (vy speed))
    (let ((r (sqrt (+ (* x x) (* y y)))))
      (if (= n 5000)
          (inexact->exact (round (* r 1000.0)))
          (let* ((pull (/ 0.01 (* r (* r r))))
                 (vx (- vx (* pull x)))
                 (vy (- vy (* pull y))))
            (step (+ n 1) (+ x (* 0.01 vx)) (+ y (* 0.01 vy)) vx vy))))))

(define (work i)
  (+ (mandelbrot) (orbit (+ 0.8 (/ (modulo i 10) 25.0)))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) total)))
(newline)
