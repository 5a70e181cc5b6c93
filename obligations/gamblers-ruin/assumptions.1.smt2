; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LIRA)
(set-info :status sat)
(declare-const param.nu Real)
(declare-const param.x0 Int)
(declare-const param.N Int)
(assert (>= (to_real param.x0) 0.0))
(assert (>= (to_real param.N) 0.0))
(assert (> param.nu 0.0))
(assert (>= (to_real param.N) (to_real param.x0)))
(assert (= param.nu 1.0))
(assert (>= 0.0 (to_real param.N)))
(assert (>= 0.0 (to_real param.x0)))
(check-sat)
(exit)
