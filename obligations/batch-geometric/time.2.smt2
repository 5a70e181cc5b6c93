; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.p Real)
(declare-const var.n Real)
(declare-const param.lambda Real)
(assert (> param.p 0.0))
(assert (and (>= var.n 0.0) (or (>= 0.0 var.n) (>= var.n 1.0))))
(assert (> param.lambda 0.0))
(assert (>= 1.0 param.p))
(assert (>= 0.0 var.n))
(assert (> param.p param.lambda))
(assert (= param.p param.lambda))
(check-sat)
(exit)
