;; lang: scm
;; A continuation is the rest of the whole program, and can be resumed again and again.
(define again #f)
(define n (call/cc (lambda k (if (set! again (car k)) 1 1))))

(display n)
(newline)
(if (< n 3) (again (+ n 1)) (* n 100))
;; scm => 300
