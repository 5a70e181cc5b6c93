; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status unsat)
(declare-const var.x Real)
; N - x0
(declare-const aux.slack Real)
(declare-const param.x0 Real)
(assert (and (>= aux.slack 0.0) (or (>= 0.0 aux.slack) (>= aux.slack 1.0))))
(assert (and (>= param.x0 0.0) (or (>= 0.0 param.x0) (>= param.x0 1.0))))
(assert (>= (* var.x var.x) (+ (* var.x aux.slack) (* param.x0 var.x) 1.0)))
(assert (or (= var.x 0.0) (= (+ aux.slack param.x0) var.x)))
(check-sat)
(exit)
