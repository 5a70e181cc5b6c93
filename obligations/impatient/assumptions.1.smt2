; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const param.theta Real)
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (> param.theta 0.0))
(assert (= param.lambda 1.0))
(assert (= param.mu 1.0))
(assert (= param.theta 1.0))
(check-sat)
(exit)
