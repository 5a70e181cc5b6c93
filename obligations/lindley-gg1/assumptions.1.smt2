; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.longest Real)
(assert (> param.lambda 0.0))
(assert (> param.longest 0.0))
(assert (>= 2.0 (* param.lambda param.longest)))
(assert (= param.lambda 1.0))
(assert (= param.longest 1.0))
(check-sat)
(exit)
