; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.mu1 Real)
(declare-const param.mu2 Real)
(assert (> param.lambda 0.0))
(assert (> param.mu1 0.0))
(assert (> param.mu2 0.0))
(assert (> param.mu1 param.lambda))
(assert (> param.mu2 param.mu1))
(assert (= param.lambda 1.0))
(assert (= param.mu1 2.0))
(assert (= param.mu2 3.0))
(check-sat)
(exit)
