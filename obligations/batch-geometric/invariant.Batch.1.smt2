; Obligation invariant.Batch: Batch leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.p Real)
(declare-const param.mu*param.p Real)
(declare-const param.lambda Real)
(declare-const var.n Real)
; sample0
(declare-const sample.0 Real)
(assert (> param.p 0.0))
(assert (> param.mu*param.p 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= var.n 0.0) (or (>= 0.0 var.n) (>= var.n 1.0))))
(assert (and (>= sample.0 0.0) (or (>= 0.0 sample.0) (>= sample.0 1.0))))
(assert (>= 1.0 param.p))
(assert (> param.mu*param.p param.lambda))
(assert (>= var.n 1.0))
(assert (>= 0.0 (+ sample.0 var.n)))
(assert (>= sample.0 1.0))
(check-sat)
(exit)
