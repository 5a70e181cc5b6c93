; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status sat)
(declare-const param.lambda Real)
; mu[0]
(declare-const param.mu.0 Real)
; mu[1]
(declare-const param.mu.1 Real)
(assert (> param.lambda 0.0))
(assert (> param.mu.0 0.0))
(assert (> param.mu.1 0.0))
(assert (> (+ param.mu.1 param.mu.0) param.lambda))
(assert (= param.lambda 1.0))
(assert (= param.mu.0 1.0))
(assert (= param.mu.1 1.0))
(check-sat)
(exit)
