; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda*param.longest Real)
(declare-const var.wait Real)
; sample0
(declare-const sample.0 Real)
(declare-const param.longest Real)
(assert (> param.lambda*param.longest 0.0))
(assert (> sample.0 0.0))
(assert (> param.longest 0.0))
(assert (>= 2.0 param.lambda*param.longest))
(assert (>= var.wait 0.0))
(assert (not (= var.wait 0.0)))
(assert (> param.longest sample.0))
(assert (> 0.0 (+ sample.0 var.wait)))
(check-sat)
(exit)
