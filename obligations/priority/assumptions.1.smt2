; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const param.p Real)
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (>= param.p 0.0))
(assert (> 1.0 param.p))
(assert (>= param.mu (+ (* param.mu param.p) param.lambda)))
(assert (= param.lambda (/ 1.0 2.0)))
(assert (= param.mu 1.0))
(assert (= param.p (/ 1.0 2.0)))
(check-sat)
(exit)
