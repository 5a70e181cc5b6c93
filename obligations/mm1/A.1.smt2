; Obligation A: on live states, U > 0, and V > 0 outside the exempt set.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic AUFLIRA)
(set-info :status unsat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const var.n Int)
(assert (>= (to_real var.n) 0.0))
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (> param.mu param.lambda))
(assert (>= (to_real var.n) 1.0))
(assert (>= 0.0 (to_real var.n)))
(check-sat)
(exit)
