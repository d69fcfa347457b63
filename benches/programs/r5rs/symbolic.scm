;; lang: r5rs
;; Term rewriting by pattern matching: symbols, association lists and equal?. Answer: 6050
(define size 50)

(define rules
  '(((+ zero y) y)
    ((+ (s x) y) (s (+ x y)))
    ((* zero y) zero)
    ((* (s x) y) (+ y (* x y)))
    ((! zero) (s zero))
    ((! (s x)) (* (s x) (! x)))
    ((same x x) (s zero))
    ((same x y) zero)))

(define (match pattern term bindings)
  (cond ((not bindings) #f)
        ((pair? pattern)
         (and (pair? term)
              (match (cdr pattern) (cdr term) (match (car pattern) (car term) bindings))))
        ((not (memq pattern '(x y))) (and (eq? pattern term) bindings))
        ((assq pattern bindings) => (lambda (b) (and (equal? (cdr b) term) bindings)))
        (else (cons (cons pattern term) bindings))))

;; The bound terms are already normal, so only the template's own nodes are rewritten.
(define (normalise term bindings)
  (cond ((pair? term)
         (rewrite (cons (car term) (map (lambda (t) (normalise t bindings)) (cdr term)))))
        ((assq term bindings) => cdr)
        (else term)))

(define (rewrite term)
  (let try ((rules rules))
    (cond ((null? rules) term)
          ((match (caar rules) term '()) => (lambda (b) (normalise (cadar rules) b)))
          (else (try (cdr rules))))))

(define (numeral n) (if (= n 0) 'zero `(s ,(numeral (- n 1)))))

(define (value term)
  (case (if (pair? term) (car term) term)
    ((zero) 0)
    ((s) (+ 1 (value (cadr term))))))

(define (work i)
  (let ((a (numeral (+ 10 (modulo i 5)))) (b (numeral 12)))
    (value (normalise `(+ (! ,(numeral 5)) (same (* ,a ,b) (* ,b ,a))) '()))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) total)))
(newline)
