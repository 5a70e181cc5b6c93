; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status sat)
(declare-const param.size Real)
(declare-const param.gap Real)
(declare-const param.wait0 Real)
(assert (> param.size 0.0))
(assert (> param.gap 0.0))
(assert (> param.wait0 0.0))
(assert (> (* 2.0 param.gap) (* 3.0 param.size)))
(assert (= param.size 1.0))
(assert (= param.gap (/ 5.0 2.0)))
(assert (= param.wait0 1.0))
(check-sat)
(exit)
