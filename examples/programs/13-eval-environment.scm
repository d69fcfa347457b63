;; lang: scmqe
;; Surprise: eval runs in the initial environment. It cannot see a new definition,
;; but it does see a new value in the location of an initial procedure.
(define x 1)
(define car cdr)

(list (eval 'x) (eval '(car (list 1 2))))
;; scmqe => (#<unallocated> (2))
;; scmqe+strict => ⊥
