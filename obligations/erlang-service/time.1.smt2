; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status unsat)
(declare-const param.lambda Real)
; 1 / mu
(declare-const aux.quotient Real)
(declare-const param.mu Real)
(assert (> param.lambda 0.0))
(assert (> aux.quotient 0.0))
(assert (> param.mu 0.0))
(assert (> (/ 1.0 3.0) (* param.lambda aux.quotient)))
(assert (= (* param.mu aux.quotient) 1.0))
(assert (or (and (>= 1.0 param.mu) (>= aux.quotient 1.0)) (and (> param.mu 1.0) (> 1.0 aux.quotient))))
(assert (or (and (>= param.mu 1.0) (>= 1.0 aux.quotient)) (and (> 1.0 param.mu) (> aux.quotient 1.0))))
(assert (>= (* 3.0 param.lambda) param.mu))
(check-sat)
(exit)
