;; lang: scm
;; A pair is two locations, so lists can share their tails and even contain themselves.
(define ring (list 1 2 3))
(set-cdr! (cdr (cdr ring)) ring)

(cons 0 ring)
;; scm => (0 . #0=(1 2 3 . #0#))
