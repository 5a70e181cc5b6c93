; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.service Real)
(assert (> param.lambda 0.0))
(assert (> param.service 0.0))
(assert (> 1.0 (* param.lambda param.service)))
(assert (= param.lambda 1.0))
(assert (= param.service (/ 1.0 2.0)))
(check-sat)
(exit)
