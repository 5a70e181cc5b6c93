; Obligation init: p0 leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.B Real)
(declare-const param.B*param.lambda Real)
(declare-const param.mu Real)
(declare-const param.lambda Real)
; sample0
(declare-const sample.0 Real)
(assert (and (>= param.B 0.0) (or (>= 0.0 param.B) (>= param.B 1.0))))
(assert (>= param.B*param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= sample.0 0.0) (or (>= 0.0 sample.0) (>= sample.0 1.0))))
(assert (>= param.B 1.0))
(assert (> (* 2.0 param.mu) (+ param.B*param.lambda param.lambda)))
(assert (or (and (>= 0.0 param.B) (>= 0.0 param.B*param.lambda)) (and (>= param.B 1.0) (> param.B*param.lambda 0.0))))
(assert (>= 0.0 sample.0))
(assert (or (>= 0.0 param.B) (and (>= sample.0 1.0) (>= param.B sample.0))))
(check-sat)
(exit)
