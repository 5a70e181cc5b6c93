; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status sat)
(declare-const param.mu Real)
(declare-const param.deadline Real)
(assert (> param.mu 0.0))
(assert (> param.deadline 0.0))
(assert (= param.mu 1.0))
(assert (= param.deadline 1.0))
(check-sat)
(exit)
