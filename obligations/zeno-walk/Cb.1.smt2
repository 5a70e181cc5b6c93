; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const var.x Real)
; [sample0]
(declare-const aux.indicator Real)
; sample0
(declare-const sample.0 Bool)
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (>= var.x 1.0))
(assert (>= 1.0 (+ (* 2.0 aux.indicator) var.x)))
(assert (>= 0.0 (+ (* 2.0 aux.indicator) var.x)))
(assert (or (not sample.0) (= aux.indicator 1.0)))
(assert (or sample.0 (>= 0.0 aux.indicator)))
(assert (>= 1.0 aux.indicator))
(check-sat)
(exit)
