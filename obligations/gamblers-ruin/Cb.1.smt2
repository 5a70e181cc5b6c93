; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.x0 Real)
(declare-const param.N Real)
(declare-const var.x Real)
(assert (and (>= param.x0 0.0) (or (>= 0.0 param.x0) (>= param.x0 1.0))))
(assert (and (>= param.N 0.0) (or (>= 0.0 param.N) (>= param.N 1.0))))
(assert (>= param.N param.x0))
(assert (>= 0.0 (+ var.x 1.0)))
(assert (or (= var.x 0.0) (= var.x param.N)))
(check-sat)
(exit)
