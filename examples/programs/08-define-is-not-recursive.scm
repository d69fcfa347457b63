;; lang: scm
;; Surprise: `define` evaluates its expression before it extends the environment,
;; so the inner `sum` is unbound.
(define sum
  (lambda n
    (if (= (car n) 0)
        0
        (+ (car n) (sum (- (car n) 1))))))

(sum 100)
;; scm => ⊥
;; scm+recursive-define => 5050
