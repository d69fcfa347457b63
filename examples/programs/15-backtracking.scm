;; lang: r5rs
;; McCarthy's `amb` on first-class continuations, and some puzzles solved with it.
;; A program states its choices and requirements, and the search stays out of sight.

;;; The search

;; Resumes the most recent choice that still has an alternative.
(define backtrack #f)

(define (fail) (backtrack))

(define (require ok?)
  (if (not ok?) (fail)))

;; Returns the value of `first`, and after a failure returns again with that of `second`.
(define (either first second)
  (let ((older backtrack))
    ((call-with-current-continuation
      (lambda (k)
        (set! backtrack (lambda () (set! backtrack older) (k second)))
        first)))))

;; A macro, because an alternative must not be evaluated until it is needed.
(define-syntax amb
  (syntax-rules ()
    ((_) (fail))
    ((_ only) only)
    ((_ first rest ...) (either (lambda () first) (lambda () (amb rest ...))))))

(define-syntax all-of
  (syntax-rules ()
    ((_ body ...)
     (let ((found '()))
       (amb (let ((result (let () body ...)))
              (set! found (cons result found))
              (fail))
            (reverse found))))))

;; Gives #f if there is no solution. It drops the choices left open, like Prolog's cut.
(define-syntax first-of
  (syntax-rules ()
    ((_ body ...)
     (let* ((older backtrack)
            (result (amb (let () body ...) #f)))
       (set! backtrack older)
       result))))

;;; Choices

(define (one-of items)
  (require (pair? items))
  (amb (car items) (one-of (cdr items))))

(define (between low high)
  (require (<= low high))
  (amb low (between (+ low 1) high)))

(define (remove item items)
  (cond ((null? items) '())
        ((eqv? item (car items)) (cdr items))
        (else (cons (car items) (remove item (cdr items))))))

;; Binds each name to a different item. A `(where test)` among the names prunes early.
(define-syntax let-distinct
  (syntax-rules (where)
    ((_ items () body ...) (let () body ...))
    ((_ items ((where test) more ...) body ...)
     (begin (require test) (let-distinct items (more ...) body ...)))
    ((_ items (name more ...) body ...)
     (let* ((pool items) (name (one-of pool)))
       (let-distinct (remove name pool) (more ...) body ...)))))

(define (show title result)
  (display title)
  (display ": ")
  (write result)
  (newline))

;;; Right triangles

(show "right triangles"
      (all-of
       (let* ((c (between 1 20)) (b (between 1 c)) (a (between 1 b)))
         (require (= (+ (* a a) (* b b)) (* c c)))
         (list a b c))))

;;; Queens: a board is the list of the columns taken, latest row first.

(define (safe? column board)
  (let check ((board board) (distance 1))
    (or (null? board)
        (and (not (memv (abs (- column (car board))) (list 0 distance)))
             (check (cdr board) (+ distance 1))))))

(define (queens n)
  (do ((row 0 (+ row 1))
       (board '() (let ((column (between 1 n)))
                    (require (safe? column board))
                    (cons column board))))
      ((= row n) board)))

(define (draw board)
  (for-each (lambda (column)
              (let ((line (make-string (length board) #\.)))
                (string-set! line (- column 1) #\Q)
                (display line)
                (newline)))
            board))

(show "three queens" (first-of (queens 3)))
(show "ways to place six queens" (length (all-of (queens 6))))
(draw (first-of (queens 8)))

;;; A magic square

(define (fifteen? . cells) (= (apply + cells) 15))

(show "magic square"
      (first-of
       (let-distinct '(1 2 3 4 5 6 7 8 9)
           (a b c (where (fifteen? a b c))
            e i (where (fifteen? a e i))
            g (where (fifteen? c e g))
            d (where (fifteen? a d g))
            f (where (fifteen? d e f))
            h (where (fifteen? b e h)))
         `#((,a ,b ,c) (,d ,e ,f) (,g ,h ,i)))))

;;; Colouring a map

(define borders
  '((france belgium luxembourg germany switzerland italy)
    (germany belgium luxembourg switzerland austria)
    (belgium luxembourg)
    (switzerland austria italy)
    (austria italy)
    (luxembourg)
    (italy)))

(define (neighbours? a b)
  (or (memq b (cdr (assq a borders)))
      (memq a (cdr (assq b borders)))))

(define (colouring colours)
  (let next ((countries (map car borders)) (done '()))
    (if (null? countries)
        (reverse done)
        (let ((country (car countries)) (colour (one-of colours)))
          (for-each (lambda (entry)
                      (require (not (and (eq? (cadr entry) colour)
                                         (neighbours? (car entry) country)))))
                    done)
          (next (cdr countries) (cons (list country colour) done))))))

(show "three colours" (first-of (colouring '(red green blue))))
(show "four colours" (first-of (colouring '(red green blue yellow))))

;;; Measuring water with two jugs

(define (pourings small large goal steps)
  (let pour ((a 0) (b 0) (trail '()) (steps steps))
    (define (go a2 b2) (pour a2 b2 (cons (list a b) trail) (- steps 1)))
    (require (and (>= steps 0) (not (member (list a b) trail))))
    (if (= b goal)
        (reverse (cons (list a b) trail))
        (amb (go small b) (go a large) (go 0 b) (go a 0)
             (let ((n (min a (- large b)))) (go (- a n) (+ b n)))
             (let ((n (min b (- small a)))) (go (+ a n) (- b n)))))))

;; Choosing the bound first makes the search deepen, so the plan is a shortest one.
(show "four litres from three and five"
      (first-of (pourings 3 5 4 (between 0 10))))
