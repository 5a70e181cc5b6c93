; Obligation defined: p0 and the clauses are defined wherever they are read.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda Real)
(declare-const param.mu1 Real)
(declare-const param.mu2 Real)
(declare-const param.p Real)
(assert (> param.lambda 0.0))
(assert (> param.mu1 0.0))
(assert (> param.mu2 0.0))
(assert (>= param.p 0.0))
(assert (>= 1.0 param.p))
(assert (or (= param.mu1 0.0) (= param.mu2 0.0)))
(check-sat)
(exit)
