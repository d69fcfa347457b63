;; lang: scmq
;; Surprise: inside a datum a quote mark denotes nothing, although (quote …) is kept.
(list ''a '(quote b))
;; scmq => (a (quote b))
;; scmq+nested-quote => ((quote a) (quote b))
