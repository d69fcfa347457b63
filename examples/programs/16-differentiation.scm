;; lang: r5rs
;; Symbolic differentiation. The constructors simplify as they build, so every
;; expression is in a normal form and like terms can be found with `equal?`.
;; An expression is a number, a symbol, (+ e ...), (* e ...), (expt e n) or (f e).

;;; Lists

(define (tagged? tag e) (and (pair? e) (eq? (car e) tag)))

(define (keep ok? items)
  (cond ((null? items) '())
        ((ok? (car items)) (cons (car items) (keep ok? (cdr items))))
        (else (keep ok? (cdr items)))))

(define (symbolic? e) (not (number? e)))

;; Splices in the operands of nested uses of an associative operator.
(define (flatten tag es)
  (apply append (map (lambda (e) (if (tagged? tag e) (cdr e) (list e))) es)))

;; Any total order will do: it only has to make x*y and y*x the same list.
(define (before? a b)
  (define (rank e) (cond ((null? e) 0) ((number? e) 1) ((symbol? e) 2) (else 3)))
  (cond ((not (= (rank a) (rank b))) (< (rank a) (rank b)))
        ((null? a) #f)
        ((number? a) (< a b))
        ((symbol? a) (string<? (symbol->string a) (symbol->string b)))
        ((equal? (car a) (car b)) (before? (cdr a) (cdr b)))
        (else (before? (car a) (car b)))))

;; Sorts (key . number) pairs, adding up the numbers of equal keys.
(define (tally entries)
  (define (insert entry table)
    (cond ((or (null? table) (before? (car entry) (caar table))) (cons entry table))
          ((equal? (car entry) (caar table))
           `((,(car entry) . ,(+ (cdr entry) (cdar table))) ,@(cdr table)))
          (else (cons (car table) (insert entry (cdr table))))))
  (do ((entries entries (cdr entries))
       (table '() (insert (car entries) table)))
      ((null? entries) (keep (lambda (entry) (not (zero? (cdr entry)))) table))))

;;; Constructors

(define (assemble tag unit constant es)
  (let ((es (if (= constant unit) es (cons constant es))))
    (cond ((null? es) unit)
          ((null? (cdr es)) (car es))
          (else `(,tag ,@es)))))

(define (sum . es)
  (define (split term)
    (if (and (tagged? '* term) (number? (cadr term)))
        (cons (apply product (cddr term)) (cadr term))
        (cons term 1)))
  (let ((terms (flatten '+ es)))
    (assemble '+ 0
              (apply + (keep number? terms))
              (map (lambda (entry) (product (cdr entry) (car entry)))
                   (tally (map split (keep symbolic? terms)))))))

(define (product . es)
  (define (split factor)
    (if (tagged? 'expt factor)
        (cons (cadr factor) (caddr factor))
        (cons factor 1)))
  (let* ((factors (flatten '* es))
         (constant (apply * (keep number? factors))))
    (if (zero? constant)
        0
        (assemble '* 1
                  constant
                  (map (lambda (entry) (power (car entry) (cdr entry)))
                       (tally (map split (keep symbolic? factors))))))))

(define (power base n)
  (cond ((= n 0) 1)
        ((or (= n 1) (eqv? base 1)) base)
        ((and (number? base) (integer? n)) (expt base n))
        ((and (tagged? 'expt base) (integer? n)) (power (cadr base) (* n (caddr base))))
        ((and (tagged? '* base) (integer? n))
         (apply product (map (lambda (e) (power e n)) (cdr base))))
        (else `(expt ,base ,n))))

;; Each function has its numeric meaning, an exact point, and its derivative.
(define functions
  `((sin ,sin (0 . 0) ,(lambda (u) `(cos ,u)))
    (cos ,cos (0 . 1) ,(lambda (u) (product -1 `(sin ,u))))
    (exp ,exp (0 . 1) ,(lambda (u) `(exp ,u)))
    (log ,log (1 . 0) ,(lambda (u) (power u -1)))
    (atan ,atan (0 . 0) ,(lambda (u) (power (sum 1 (power u 2)) -1)))))

(define (call name u)
  (let* ((entry (assq name functions)) (point (caddr entry)))
    (cond ((eqv? u (car point)) (cdr point))
          ((and (number? u) (inexact? u)) ((cadr entry) u))
          (else `(,name ,u)))))

;; With numbers for all the variables, simplifying is evaluating.
(define (simplify e . bindings)
  (let walk ((e e))
    (cond ((assq e bindings) => cadr)
          ((not (pair? e)) e)
          (else
           (let ((es (map walk (cdr e))))
             (case (car e)
               ((+) (apply sum es))
               ((*) (apply product es))
               ((-) (sum (car es) (product -1 (cadr es))))
               ((/) (product (car es) (power (cadr es) -1)))
               ((sqrt) (power (car es) 1/2))
               ((expt) (apply power es))
               (else (call (car e) (car es)))))))))

;;; Differentiation

(define (derive e x)
  (let d ((e (simplify e)))
    (cond ((not (pair? e)) (if (eq? e x) 1 0))
          ((tagged? '+ e) (apply sum (map d (cdr e))))
          ((tagged? '* e)
           (let ((u (cadr e)) (v (apply product (cddr e))))
             (sum (product (d u) v) (product u (d v)))))
          ((tagged? 'expt e)
           (let ((u (cadr e)) (n (caddr e)))
             (product n (power u (- n 1)) (d u))))
          (else
           (let ((outer (cadddr (assq (car e) functions))))
             (product (outer (cadr e)) (d (cadr e))))))))

;; The first n coefficients of the series about zero, all exact.
(define (taylor e n)
  (do ((k 0 (+ k 1))
       (e e (derive e 'x))
       (factorial 1 (* factorial (+ k 1)))
       (found '() (cons (/ (simplify e '(x 0)) factorial) found)))
      ((= k n) (reverse found))))

;; Newton's method is as exact as its first guess.
(define (newton e guess steps)
  (let ((slope (derive e 'x)))
    (do ((steps steps (- steps 1))
         (x guess (- x (/ (simplify e `(x ,x)) (simplify slope `(x ,x))))))
        ((zero? steps) x))))

;;; Results

(define (show . items)
  (for-each display items)
  (newline))

;; The last digits of a transcendental function differ between libraries.
(define (rounded x) (/ (round (* x 1e8)) 1e8))

(for-each (lambda (e) (show e " simplifies to " (simplify e)))
          '((+ x 1/2 (* 2 x) 1/3)
            (- (* x y) (* y x))
            (/ (* 6 x x y) (* 4 x))
            (* 0.5 (sqrt x) 3 (sqrt x))))

(for-each (lambda (e) (show "d/dx " e " = " (derive e 'x)))
          '((+ (* 1/3 (expt x 3)) (* a x) b)
            (* 2.5 x x)
            (sqrt (+ 1 (* x x)))
            (- (* x (log x)) x)
            (+ (expt (sin x) 2) (expt (cos x) 2))
            (exp (* -1/2 x x))
            (atan (/ 1 x))))

(for-each (lambda (e) (show "series of " e ": " (taylor e 7)))
          '((sin x) (log (+ 1 x)) (sqrt (+ 1 x)) (* (exp x) (cos x))))

(let ((root (newton '(- (* x x) 2) 1 6)))
  (show "root of two, exactly: " root)
  (show "as a float: " (rounded (exact->inexact root)))
  (show "as a simple fraction: " (rationalize root 1/10000)))

(show "cos x = x at " (rounded (newton '(- (cos x) x) 1.0 6)))
