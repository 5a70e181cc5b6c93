; Obligation defined: p0 and the clauses are defined wherever they are read.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const param.alpha Real)
(declare-const param.beta Real)
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (> param.alpha 0.0))
(assert (> param.beta 0.0))
(assert (or (= param.beta 0.0) (= param.mu 0.0)))
(check-sat)
(exit)
