; Obligation B: on live states outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.up Real)
(declare-const param.down Real)
(declare-const var.x Real)
; sample0
(declare-const sample.0 Real)
; sample1
(declare-const sample.1 Real)
(declare-const param.period Real)
(assert (> param.up 0.0))
(assert (> param.down 0.0))
(assert (> sample.1 0.0))
(assert (> param.period 0.0))
(assert (> param.down param.up))
(assert (> var.x 0.0))
(assert (>= 0.0 (+ sample.0 var.x)))
(assert (> (+ sample.0 param.down) 0.0))
(assert (> param.up sample.0))
(assert (> (* 2.0 param.period) sample.1))
(assert (> 0.0 (+ sample.0 var.x param.down)))
(check-sat)
(exit)
