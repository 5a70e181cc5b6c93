; Obligation defined.Server: Server and the clauses that are read around it are defined.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const var.n Real)
(assert (and (>= var.n 0.0) (or (>= 0.0 var.n) (>= var.n 1.0))))
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (> param.mu param.lambda))
(assert (>= var.n 1.0))
(assert (or (>= 0.0 var.n) (and (>= 0.0 param.mu) (>= var.n 2.0))))
(check-sat)
(exit)
