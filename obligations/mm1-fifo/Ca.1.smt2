; Obligation Ca: on live states, V <= r implies U <= H(r).
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.mu Real)
(declare-const param.lambda Real)
(declare-const aux.r Real)
(declare-const var.requests.len Real)
(assert (> param.mu 0.0))
(assert (> param.lambda 0.0))
(assert (>= aux.r 0.0))
(assert (and (>= var.requests.len 0.0) (or (>= 0.0 var.requests.len) (>= var.requests.len 1.0))))
(assert (> param.mu param.lambda))
(assert (> var.requests.len (+ aux.r 1.0)))
(assert (>= aux.r (+ var.requests.len 1.0)))
(check-sat)
(exit)
