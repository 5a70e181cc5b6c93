; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status unsat)
(declare-const param.p Real)
; 1 / (1 - p)
(declare-const aux.quotient Real)
(declare-const param.mu1 Real)
; 1 / mu1
(declare-const aux.quotient~2 Real)
(declare-const param.mu2 Real)
; 1 / mu2
(declare-const aux.quotient~3 Real)
; (1 / (1 - p)) / mu2
(declare-const aux.quotient~4 Real)
; (1 / (1 - p)) / mu1
(declare-const aux.quotient~5 Real)
; ((1 / (1 - p)) / mu2 + (1 / (1 - p)) / mu1) / (1 - lambda / (mu1 * (1 - p)) - lambda / (mu2 * (1 - p)))
(declare-const aux.quotient~6 Real)
; (p / (1 - p) - 1 / (1 - p)) / mu1
(declare-const aux.quotient~7 Real)
; ((p / (1 - p) - 1 / (1 - p)) / mu1) / (1 - lambda / (mu1 * (1 - p)) - lambda / (mu2 * (1 - p)))
(declare-const aux.quotient~8 Real)
(assert (>= param.p 0.0))
(assert (> param.mu1 0.0))
(assert (> aux.quotient~2 0.0))
(assert (> param.mu2 0.0))
(assert (> aux.quotient~3 0.0))
(assert (> 1.0 param.p))
(assert (or (= param.p 1.0) (= (+ (* param.p aux.quotient) 1.0) aux.quotient)))
(assert (= (* param.mu1 aux.quotient~2) 1.0))
(assert (= (* param.mu2 aux.quotient~3) 1.0))
(assert (= (* param.mu2 aux.quotient~4) aux.quotient))
(assert (= (* param.mu1 aux.quotient~5) aux.quotient))
(assert (or (= (+ (* aux.quotient aux.quotient~3) (* aux.quotient aux.quotient~2)) 1.0) (= (+ (* aux.quotient aux.quotient~3 aux.quotient~6) (* aux.quotient aux.quotient~2 aux.quotient~6) aux.quotient~5 aux.quotient~4) aux.quotient~6)))
(assert (> (* param.mu1 param.mu2) (+ (* param.mu1 param.mu2 param.p) param.mu2 param.mu1)))
(assert (= (+ (* param.mu1 aux.quotient~7) aux.quotient) (* param.p aux.quotient)))
(assert (> (+ (* param.mu1 aux.quotient~8) aux.quotient~6 1.0) 0.0))
(assert (or (= (+ (* aux.quotient aux.quotient~3) (* aux.quotient aux.quotient~2)) 1.0) (= (+ (* aux.quotient aux.quotient~3 aux.quotient~8) (* aux.quotient aux.quotient~2 aux.quotient~8) aux.quotient~7) aux.quotient~8)))
(check-sat)
(exit)
