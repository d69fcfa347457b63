;; lang: scm
;; Surprise: every unbound identifier stands for the same location, `unknown`.
(set! apples 5)

oranges
;; scm => 5
;; scm+strict => ⊥
