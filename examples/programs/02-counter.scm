;; lang: scm
;; An environment maps identifiers to locations, so closures can share and change state.
(define make-counter
  (lambda count
    (lambda ignored
      ;; There is no `begin` in an expression, but operands run before the body.
      ((lambda done (car count)) (set-car! count (+ (car count) 1))))))

(define tick (make-counter 0))
(define tock (make-counter 100))

(list (tick) (tick) (tock) (tick))
;; scm => (1 2 101 3)
