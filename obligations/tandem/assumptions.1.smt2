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
; mu[2]
(declare-const param.mu.2 Real)
; mu[3]
(declare-const param.mu.3 Real)
; mu[4]
(declare-const param.mu.4 Real)
(assert (> param.lambda 0.0))
(assert (> param.mu.0 0.0))
(assert (> param.mu.1 0.0))
(assert (> param.mu.2 0.0))
(assert (> param.mu.3 0.0))
(assert (> param.mu.4 0.0))
(assert (> param.mu.0 param.lambda))
(assert (> param.mu.1 param.mu.0))
(assert (> param.mu.2 param.mu.1))
(assert (> param.mu.3 param.mu.2))
(assert (> param.mu.4 param.mu.3))
(assert (= param.lambda 1.0))
(assert (= param.mu.0 2.0))
(assert (= param.mu.1 3.0))
(assert (= param.mu.2 4.0))
(assert (= param.mu.3 5.0))
(assert (= param.mu.4 6.0))
(check-sat)
(exit)
