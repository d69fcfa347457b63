;; lang: r5rs
;; Merge sort and a persistent search tree: many short-lived pairs. Answer: 1313776504
(define size 20)

(define (random-list n seed)
  (if (= n 0)
      '()
      (cons seed (random-list (- n 1) (modulo (+ (* seed 75) 74) 65537)))))

(define (merge-two a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((< (car b) (car a)) (cons (car b) (merge-two a (cdr b))))
        (else (cons (car a) (merge-two (cdr a) b)))))

(define (merge-sort items)
  (if (or (null? items) (null? (cdr items)))
      items
      (let split ((items items) (a '()) (b '()))
        (if (null? items)
            (merge-two (merge-sort a) (merge-sort b))
            (split (cdr items) (cons (car items) b) a)))))

(define (insert x tree)
  (cond ((null? tree) (list x '() '()))
        ((< x (car tree)) (list (car tree) (insert x (cadr tree)) (caddr tree)))
        (else (list (car tree) (cadr tree) (insert x (caddr tree))))))

(define (tree->list tree)
  (if (null? tree)
      '()
      (append (tree->list (cadr tree)) (cons (car tree) (tree->list (caddr tree))))))

(define (tree-sort items)
  (do ((items items (cdr items)) (tree '() (insert (car items) tree)))
      ((null? items) (tree->list tree))))

(define (work i)
  (let ((items (random-list 2000 i)))
    (apply + (map (lambda (a b) (abs (- a b))) (merge-sort items) (reverse (tree-sort items))))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (work i)))) ((= i size) total)))
(newline)
