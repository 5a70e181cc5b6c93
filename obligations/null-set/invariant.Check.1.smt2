; Obligation invariant.Check: Check leaves a state in the invariant or the goal.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const var.x Real)
(declare-const var.goal Real)
; if x == 1 / 2 then goal else 1
(declare-const aux.if Real)
(assert (and (>= var.goal 0.0) (or (>= 0.0 var.goal) (>= var.goal 1.0))))
(assert (and (>= aux.if 0.0) (or (>= 0.0 aux.if) (>= aux.if 1.0))))
(assert (not (= var.x (/ 1.0 2.0))))
(assert (or (>= var.goal 2.0) (>= 0.0 var.goal)))
(assert (or (>= aux.if 2.0) (>= 0.0 aux.if)))
(assert (or (not (= var.x (/ 1.0 2.0))) (= aux.if var.goal)))
(assert (or (= var.x (/ 1.0 2.0)) (= aux.if 1.0)))
(assert (or (>= 0.0 var.goal) (and (>= var.goal aux.if) (>= aux.if 1.0))))
(assert (or (>= var.goal 2.0) (and (>= aux.if var.goal) (>= 1.0 aux.if))))
(check-sat)
(exit)
