; Obligation B: on live states outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.gap Real)
(declare-const param.size Real)
(declare-const var.wait Real)
(assert (> param.gap 0.0))
(assert (> param.size 0.0))
(assert (> (* 2.0 param.gap) (* 3.0 param.size)))
(assert (= var.wait 0.0))
(assert (> 0.0 (+ var.wait param.gap)))
(check-sat)
(exit)
