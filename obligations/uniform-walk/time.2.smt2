; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.up Real)
(declare-const param.down Real)
(declare-const var.x Real)
(assert (> param.up 0.0))
(assert (> param.down 0.0))
(assert (> param.down param.up))
(assert (> var.x 0.0))
(assert (> 0.0 (+ var.x param.up)))
(check-sat)
(exit)
