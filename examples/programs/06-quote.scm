;; lang: scmq
;; ScmQ adds quotation, and with it symbols.
(define lookup #f)
(define lookup
  (lambda args
    (if (eq? (car args) (car (car (car (cdr args)))))
        (cdr (car (car (cdr args))))
        (lookup (car args) (cdr (car (cdr args)))))))

;; A quotation allocates its pairs each time it runs, so changing one is harmless.
(define colours (lambda none '((sky . blue) (grass . green))))
(set-car! (colours) 'gone)

(lookup 'grass (colours))
;; scmq => green
