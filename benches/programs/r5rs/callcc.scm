;; lang: r5rs
;; Generators that re-enter a tree walk, and early exits through dynamic-wind. Answer: 85212
(define size 50)

(define (make-tree depth n)
  (if (= depth 0)
      n
      (cons (make-tree (- depth 1) (* 2 n)) (make-tree (- depth 1) (+ (* 2 n) 1)))))

(define (leaves tree)
  (define return #f)
  (define (resume ignored)
    (let walk ((tree tree))
      (if (pair? tree)
          (begin (walk (car tree)) (walk (cdr tree)))
          (call-with-current-continuation
           (lambda (k) (set! resume k) (return tree)))))
    (return #f))
  (lambda ()
    (call-with-current-continuation
     (lambda (k) (set! return k) (resume #f)))))

(define exits 0)

(define (small-factor n)
  (call-with-current-continuation
   (lambda (return)
     (dynamic-wind
      (lambda () #f)
      (lambda ()
        (for-each (lambda (p) (if (zero? (remainder n p)) (return p))) '(2 3 5 7))
        1)
      (lambda () (set! exits (+ exits 1)))))))

(define (work i)
  (let ((next (leaves (make-tree 9 i))))
    (do ((leaf (next) (next)) (sum 0 (+ sum (small-factor leaf))))
        ((not leaf) sum))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) (+ total exits))))
(newline)
