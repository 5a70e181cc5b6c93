; Obligation invariant.Step: Step leaves a state in the invariant or the goal.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.x0 Real)
(declare-const param.N Real)
(declare-const var.x Real)
; [sample0]
(declare-const aux.indicator Real)
; sample0
(declare-const sample.0 Bool)
(assert (and (>= param.x0 0.0) (or (>= 0.0 param.x0) (>= param.x0 1.0))))
(assert (and (>= param.N 0.0) (or (>= 0.0 param.N) (>= param.N 1.0))))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (>= param.N param.x0))
(assert (>= var.x 0.0))
(assert (>= param.N var.x))
(assert (or (>= var.x 1.0) (>= 0.0 (+ var.x 1.0))))
(assert (or (>= var.x (+ param.N 1.0)) (>= param.N (+ var.x 1.0))))
(assert (or (>= 0.0 (+ (* 2.0 aux.indicator) var.x)) (>= (+ (* 2.0 aux.indicator) var.x) (+ param.N 2.0))))
(assert (or (>= (+ (* 2.0 aux.indicator) var.x) 2.0) (>= 0.0 (+ (* 2.0 aux.indicator) var.x))))
(assert (or (>= (+ (* 2.0 aux.indicator) var.x) (+ param.N 2.0)) (>= param.N (+ (* 2.0 aux.indicator) var.x))))
(assert (or (not sample.0) (= aux.indicator 1.0)))
(assert (or sample.0 (>= 0.0 aux.indicator)))
(assert (>= 1.0 aux.indicator))
(check-sat)
(exit)
