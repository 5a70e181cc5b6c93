; Obligation init: p0 leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.p Real)
(declare-const param.mu*param.p Real)
(declare-const param.lambda Real)
; sample0
(declare-const sample.0 Real)
(assert (> param.p 0.0))
(assert (> param.mu*param.p 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= sample.0 0.0) (or (>= 0.0 sample.0) (>= sample.0 1.0))))
(assert (>= 1.0 param.p))
(assert (> param.mu*param.p param.lambda))
(assert (>= 0.0 sample.0))
(assert (or (> param.p 1.0) (and (>= sample.0 1.0) (or (> 1.0 param.p) (>= 1.0 sample.0)))))
(check-sat)
(exit)
