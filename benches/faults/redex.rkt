#lang typed/racket/no-check
;; How soon one of PLT Redex's generators finds one bug of Redex's own benchmark, with seed 1 and without shrinking.
;; It takes the model, the generator and the most seconds, and prints the seconds of processor time, or "missed".

(define-values (model generator most-seconds)
  (command-line #:args (model generator seconds)
    (values (string->symbol (format "redex/benchmark/models/~a" model))
            (string->symbol generator)
            (string->number seconds))))

(define generate : (-> Any) ((dynamic-require `(submod ,model generators ,generator) 'get-generator)))
(define holds? : (-> Any Any) (dynamic-require `(submod ,model generators check-mod) 'check))

(random-seed 1)
(define start : Integer (current-process-milliseconds))
(define (seconds) : Real (/ (- (current-process-milliseconds) start) 1000.0))
(define result : String "missed")

(define (search) : Void
  ;; A generator may give up on one term, which is no finding.
  (if (with-handlers ([exn:fail? (λ (_) #t)]) (holds? (generate)))
      (search)
      (set! result (real->decimal-string (seconds) 2))))

(define worker : Thread (thread search))
(let wait ()
  (unless (or (sync/timeout 0.05 worker) (> (seconds) most-seconds))
    (wait)))
(displayln result)
