;; lang: r5rs
;; Calls of known procedures and of closures, with small arithmetic. Answer: 24624250
(define size 70)

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(define (compose f g) (lambda (x) (f (g x))))

(define (repeated f n)
  (if (= n 0) (lambda (x) x) (compose f (repeated f (- n 1)))))

(define (work i)
  (+ (fib 20)
     (tak 15 10 5)
     ((repeated (repeated (lambda (x) (+ x i)) 100) 100) 0)))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) total)))
(newline)
