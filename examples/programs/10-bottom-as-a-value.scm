;; lang: scm
;; Surprise: the car of a non-pair is the value ⊥, not the answer ⊥,
;; and a program that never looks at that value still has an answer.
(define pair (cons (car 5) 42))

(cdr pair)
;; scm => 42
;; scm+strict => ⊥
