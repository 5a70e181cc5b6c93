; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status sat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
; 1 / mu
(declare-const aux.quotient Real)
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (or (>= 0.0 param.lambda) (>= 0.0 param.mu) (not (= param.mu 0.0))))
(assert (> (/ 1.0 3.0) (* param.lambda aux.quotient)))
(assert (or (= param.mu 0.0) (= (* param.mu aux.quotient) 1.0)))
(assert (or (>= 0.0 param.mu) (and (>= aux.quotient 0.0) (> aux.quotient 0.0) (or (and (>= 1.0 param.mu) (>= aux.quotient 1.0)) (and (> param.mu 1.0) (> 1.0 aux.quotient))) (or (and (>= param.mu 1.0) (>= 1.0 aux.quotient)) (and (> 1.0 param.mu) (> aux.quotient 1.0))))))
(assert (or (>= param.mu 0.0) (and (> 0.0 aux.quotient) (>= 0.0 aux.quotient) (or (and (>= aux.quotient 1.0) (>= param.mu 1.0)) (and (> 1.0 aux.quotient) (> 1.0 param.mu))) (or (and (>= 1.0 param.mu) (>= 1.0 aux.quotient)) (and (> param.mu 1.0) (> aux.quotient 1.0))))))
(assert (= param.lambda (/ 1.0 4.0)))
(assert (= param.mu 1.0))
(check-sat)
(exit)
