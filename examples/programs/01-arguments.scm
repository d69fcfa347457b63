;; lang: scm
;; Scm has one kind of lambda. Its parameter is the list of all the arguments.
(define second (lambda args (car (cdr args))))
(define rest (lambda args (cdr args)))

(list (second 1 2 3) (rest 1 2 3))
;; scm => (2 (2 3))
