;; lang: scm
;; To recurse, define the name twice: the first definition gives it a location,
;; and the second assigns to that location. Integers have any size.
(define factorial #f)
(define factorial
  (lambda n
    (if (= (car n) 0)
        1
        (* (car n) (factorial (- (car n) 1))))))

(factorial 25)
;; scm => 15511210043330985984000000
