; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_NIRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const param.c Int)
(assert (>= (to_real param.c) 0.0))
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (>= (to_real param.c) 1.0))
(assert (> (* param.mu (to_real param.c)) param.lambda))
(assert (= param.lambda (/ 1.0 2.0)))
(assert (= param.mu 1.0))
(assert (= (to_real param.c) 1.0))
(check-sat)
(exit)
