; Obligation B: on live states outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.mu Real)
(declare-const param.lambda Real)
(assert (> param.mu 0.0))
(assert (> param.lambda 0.0))
(assert (> param.mu param.lambda))
(assert (> param.lambda param.mu))
(check-sat)
(exit)
