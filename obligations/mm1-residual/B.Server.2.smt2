; Obligation B.Server: as Server is about to run outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const var.n Real)
(assert (and (>= var.n 0.0) (or (>= 0.0 var.n) (>= var.n 1.0))))
(assert (>= var.n 1.0))
(assert (>= 1.0 var.n))
(assert (or (>= var.n 2.0) (>= 0.0 var.n)))
(check-sat)
(exit)
