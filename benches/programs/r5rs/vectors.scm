;; lang: r5rs
;; A sieve and a knapsack table: loops that update vectors in place. Answer: 96540
(define size 35)

(define (count-primes limit)
  (let ((prime (make-vector limit #t)))
    (let next ((n 2) (count 0))
      (cond ((= n limit) count)
            ((vector-ref prime n)
             (do ((m (* n n) (+ m n))) ((>= m limit))
               (vector-set! prime m #f))
             (next (+ n 1) (+ count 1)))
            (else (next (+ n 1) count))))))

(define (tabulate n f)
  (do ((v (make-vector n 0)) (i 0 (+ i 1))) ((= i n) v)
    (vector-set! v i (f i))))

(define (knapsack weights worths capacity)
  (let ((best (make-vector (+ capacity 1) 0)))
    (do ((i 0 (+ i 1))) ((= i (vector-length weights)) (vector-ref best capacity))
      (do ((room capacity (- room 1))) ((< room (vector-ref weights i)))
        (let ((with (+ (vector-ref worths i) (vector-ref best (- room (vector-ref weights i))))))
          (if (> with (vector-ref best room))
              (vector-set! best room with)))))))

(define (work i)
  (+ (count-primes 10000)
     (knapsack (tabulate 40 (lambda (j) (+ 5 (modulo (* j 17) 43))))
               (tabulate 40 (lambda (j) (modulo (* (+ i j) 29) 101)))
               500)))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) total)))
(newline)
