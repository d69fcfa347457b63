#lang typed/racket/no-check
;; How soon PLT Redex finds the bugs of its own benchmark that `typed/` and `ml` have counterparts of.
;; For redex.rs, it prints a line for each: the model, the number, and the seconds of processor time that two
;; generators take, with seed 1 and without shrinking.

(define most-seconds : Natural 10)

(define bugs : (Listof (Pairof String (Listof Natural)))
  '(("stlc+lists/stlc" 1 2 3 4 5 6 7 8 9) ("poly-stlc/poly-stlc" 1 2 3 4 5 6 7 8 9) ("let-poly/let-poly" 2 3)))

(define (time-to-find [model : Symbol] [generator : Symbol]) : String
  (define generate ((dynamic-require `(submod ,model generators ,generator) 'get-generator)))
  (define holds? (dynamic-require `(submod ,model generators check-mod) 'check))
  (random-seed 1)
  (define start (current-process-milliseconds))
  (define (seconds) (/ (- (current-process-milliseconds) start) 1000.0))
  (define result "missed")
  (define (search)
    ;; A generator may give up on one term, which is no finding.
    (if (with-handlers ([exn:fail? (λ (_) #t)]) (holds? (generate)))
        (search)
        (set! result (real->decimal-string (seconds) 2))))
  (define worker (thread search))
  (let wait ()
    (unless (or (sync/timeout 0.05 worker) (> (seconds) most-seconds))
      (wait)))
  (kill-thread worker)
  result)

(for* ([family bugs] [number (cdr family)])
  (define model (string->symbol (format "redex/benchmark/models/~a-~a" (car family) number)))
  (printf "~a ~a ~a ~a\n" (car (string-split (car family) "/")) number (time-to-find model 'adhoc-mod) (time-to-find model 'typed-mod))
  (flush-output))
