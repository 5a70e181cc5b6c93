; Obligation defined: p0 and the clauses are defined wherever they are read.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.mu1 Real)
(declare-const param.lambda Real)
(declare-const param.mu2 Real)
(assert (> param.mu1 0.0))
(assert (> param.lambda 0.0))
(assert (> param.mu2 0.0))
(assert (> param.mu1 param.lambda))
(assert (> param.mu2 param.mu1))
(assert (or (= param.mu1 param.lambda) (= param.mu2 param.mu1)))
(check-sat)
(exit)
