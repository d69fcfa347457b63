;; lang: scmqe
;; ScmQE adds eval. This builds the expression for x to the power n, and then runs it.
(define power #f)
(define power
  (lambda n
    (if (= (car n) 0)
        1
        (list '* '(car x) (power (- (car n) 1))))))

(define code (list 'lambda 'x (power 3)))
(display code)
(newline)

(define cube (eval code))
(cube 5)
;; scmqe => 125
