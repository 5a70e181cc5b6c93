; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.a Real)
(declare-const param.b Real)
(assert (> param.lambda 0.0))
(assert (>= param.a 0.0))
(assert (> param.b param.a))
(assert (> 2.0 (+ (* param.lambda param.b) (* param.lambda param.a))))
(assert (= param.lambda 1.0))
(assert (= param.a (/ 1.0 2.0)))
(assert (= param.b 1.0))
(check-sat)
(exit)
