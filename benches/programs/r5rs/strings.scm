;; lang: r5rs
;; Builds, enciphers, splits and searches text. Answer: 14427000
(define size 140)

(define (make-text seed)
  (do ((n 0 (+ n 1))
       (parts '() (cons (string-append (vector-ref '#("Lambda " "store " "Value, " "domain ") (modulo n 4))
                                       (number->string (modulo (* (+ seed n) 37) 1000))
                                       " ")
                        parts)))
      ((= n 200) (apply string-append parts))))

(define (rot13 text)
  (define (rotate c)
    (if (char-alphabetic? c)
        (let ((a (char->integer #\a)))
          (integer->char (+ a (modulo (+ (- (char->integer (char-downcase c)) a) 13) 26))))
        c))
  (list->string (map rotate (string->list text))))

(define (words text)
  (let scan ((start 0) (end 0) (found '()))
    (cond ((= end (string-length text)) (reverse found))
          ((char-whitespace? (string-ref text end))
           (scan (+ end 1) (+ end 1) (cons (substring text start end) found)))
          (else (scan start (+ end 1) found)))))

(define (occurrences pattern text)
  (define (at? i j)
    (or (= j (string-length pattern))
        (and (char=? (string-ref pattern j) (string-ref text (+ i j)))
             (at? i (+ j 1)))))
  (do ((i (- (string-length text) (string-length pattern)) (- i 1))
       (count 0 (if (at? i 0) (+ count 1) count)))
      ((< i 0) count)))

(define (score word)
  (cond ((string->number word))
        ((string<? word "n") (string-length word))
        (else 1)))

(define (work i)
  (let ((text (rot13 (make-text i))))
    (apply + (occurrences "ynzoqn" text) (map score (words text)))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) total)))
(newline)
