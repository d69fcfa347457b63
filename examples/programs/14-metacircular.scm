;; lang: r5rs
;; A metacircular evaluator. It analyses an expression once, into a procedure of an
;; environment, so that a loop does not inspect its own syntax on every round.
;; Tail calls and continuations are inherited from the Scheme underneath.

;;; Errors

;; R5RS has no `error`, so `run` stores an escape here.
(define abort #f)

(define (complain message culprit)
  (abort (list 'error: message culprit)))

;;; Environments: lists of frames, each a list headed `frame` so that it can grow in place.

(define (extend parameters arguments env)
  (define (bind names rest)
    (cond ((symbol? names) (list (cons names rest)))
          ((and (null? names) (null? rest)) '())
          ((null? names) (complain "too many arguments" arguments))
          ((null? rest) (complain "too few arguments" arguments))
          (else (cons (cons (car names) (car rest))
                      (bind (cdr names) (cdr rest))))))
  (cons (cons 'frame (bind parameters arguments)) env))

(define (binding name env)
  (cond ((null? env) (complain "unbound variable" name))
        ((assq name (cdar env)))
        (else (binding name (cdr env)))))

(define (add-binding! name value env)
  (let ((frame (car env)))
    (set-cdr! frame (cons (cons name value) (cdr frame)))))

;;; Analysis

(define special-forms '())

;; Each clause destructures the form with an ordinary parameter list.
(define-syntax define-special
  (syntax-rules ()
    ((_ (keyword . parts) body ...)
     (set! special-forms
           (cons (cons 'keyword (lambda parts body ...)) special-forms)))))

(define (analyse exp)
  (cond ((symbol? exp) (lambda (env) (cdr (binding exp env))))
        ((not (pair? exp)) (lambda (env) exp))
        ((assq (car exp) special-forms)
         => (lambda (entry) (apply (cdr entry) (cdr exp))))
        (else (analyse-call (analyse (car exp)) (map analyse (cdr exp))))))

(define (analyse-call operator operands)
  ;; Not `map`, whose order is unspecified.
  (define (evaluate-all operands env)
    (if (null? operands)
        '()
        (let ((first ((car operands) env)))
          (cons first (evaluate-all (cdr operands) env)))))
  (lambda (env)
    (let* ((f (operator env))
           (arguments (evaluate-all operands env)))
      (if (procedure? f)
          (apply f arguments)
          (complain "not a procedure" f)))))

(define (analyse-sequence exps)
  (let ((first (analyse (car exps))))
    (if (null? (cdr exps))
        first
        (let ((rest (analyse-sequence (cdr exps))))
          (lambda (env) (first env) (rest env))))))

;;; The core forms

(define-special (quote datum)
  (lambda (env) datum))

(define-special (if test consequent . alternative)
  (let ((test (analyse test))
        (consequent (analyse consequent))
        (alternative (analyse (and (pair? alternative) (car alternative)))))
    (lambda (env)
      (if (test env) (consequent env) (alternative env)))))

;; A closure is a real procedure, so `map` and `apply` can be borrowed as they are.
(define-special (lambda parameters . body)
  (let ((body (analyse-sequence body)))
    (lambda (env)
      (lambda arguments (body (extend parameters arguments env))))))

(define-special (set! name exp)
  (let ((value (analyse exp)))
    (lambda (env)
      (set-cdr! (binding name env) (value env))
      name)))

(define-special (define target . body)
  (if (pair? target)
      (analyse `(define ,(car target) (lambda ,(cdr target) ,@body)))
      (let ((value (analyse (car body))))
        (lambda (env)
          (add-binding! target (value env) env)
          target))))

(define-special (begin . body)
  (analyse-sequence body))

;;; Derived forms, by rewriting

(define-special (let first . rest)
  (analyse
   (if (symbol? first)
       `(((lambda ()
            (define (,first ,@(map car (car rest))) ,@(cdr rest))
            ,first))
         ,@(map cadr (car rest)))
       `((lambda ,(map car first) ,@rest) ,@(map cadr first)))))

(define-special (cond . clauses)
  (analyse
   (cond ((null? clauses) #f)
         ((eq? (caar clauses) 'else) `(begin ,@(cdar clauses)))
         (else `(if ,(caar clauses)
                    (begin ,@(cdar clauses))
                    (cond ,@(cdr clauses)))))))

(define-special (cons-stream head tail)
  (let ((head (analyse head))
        (tail (analyse tail)))
    (lambda (env) (cons (head env) (delay (tail env))))))

;;; The top level

(define-syntax borrow
  (syntax-rules ()
    ((_ name ...) (extend '(name ...) (list name ...) '()))))

(define global
  (borrow + - * / = < remainder cons car cdr list null? not map apply force
          call-with-current-continuation))

(define (run title . program)
  (let ((result (call-with-current-continuation
                 (lambda (k)
                   (set! abort k)
                   ((analyse-sequence program) (extend '() '() global))))))
    (display title)
    (display ": ")
    (write result)
    (newline)))

(run "factorial"
     '(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
     '(factorial 25))

(run "counters"
     '(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
     '(define a (counter))
     '(define b (counter))
     '(list (a) (a) (b) (a)))

(run "rest parameters"
     '(define (mean x . xs) (/ (apply + x xs) (apply + 1 (map (lambda (x) 1) xs))))
     '(list (mean 4) (mean 1 2 3 4)))

(run "tail loop"
     '(let loop ((i 0) (sum 0))
        (if (< 2000 i) sum (loop (+ i 1) (+ sum i)))))

(run "re-entry"
     '(define seen '())
     '(define again #f)
     '(define n (call-with-current-continuation (lambda (k) (set! again k) 0)))
     '(set! seen (cons n seen))
     '(if (< n 4) (again (+ n 1)) seen))

(run "primes"
     '(define (tail s) (force (cdr s)))
     '(define (from n) (cons-stream n (from (+ n 1))))
     '(define (without p s)
        (cond ((= (remainder (car s) p) 0) (without p (tail s)))
              (else (cons-stream (car s) (without p (tail s))))))
     '(define (sieve s) (cons-stream (car s) (sieve (without (car s) (tail s)))))
     '(define (take n s) (if (= n 0) '() (cons (car s) (take (- n 1) (tail s)))))
     '(take 15 (sieve (from 2))))

(run "a typo" '(let ((width 3)) (* width heigth)))
(run "a bad call" '((lambda (x) x) 1 2))
(run "a bad operator" '(1 2 3))
