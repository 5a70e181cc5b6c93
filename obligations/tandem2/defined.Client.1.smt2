; Obligation defined.Client: Client and the clauses that are read around it are defined.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda Real)
(declare-const param.mu1 Real)
(declare-const param.mu2 Real)
(declare-const var.n1 Real)
(assert (and (>= var.n1 0.0) (or (>= 0.0 var.n1) (>= var.n1 1.0))))
(assert (> param.lambda 0.0))
(assert (> param.mu1 0.0))
(assert (> param.mu2 0.0))
(assert (> param.mu1 param.lambda))
(assert (> param.mu2 param.mu1))
(assert (or (>= 0.0 param.lambda) (and (>= 0.0 param.mu1) (>= 0.0 var.n1)) (>= 0.0 (+ var.n1 2.0))))
(check-sat)
(exit)
