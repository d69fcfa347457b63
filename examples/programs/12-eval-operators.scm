;; lang: scmqe
;; Surprise: eval accepts a call only if its operator is an identifier.
(eval '((lambda x (cdr x)) 1 2 3))
;; scmqe => ⊥
;; scmqe+full-eval => (2 3)
