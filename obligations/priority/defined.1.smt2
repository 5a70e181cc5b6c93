; Obligation defined: p0 and the clauses are defined wherever they are read.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const param.p Real)
(declare-const param.mu*param.p Real)
(assert (or (and (> param.lambda 0.0) (> param.mu 0.0) (>= param.p 0.0) (> 1.0 param.p) (>= param.mu (+ param.mu*param.p param.lambda)) (= (+ param.mu param.lambda) 0.0)) (and (>= 0.0 param.lambda) (> param.lambda 0.0) (> param.mu 0.0) (>= param.p 0.0) (> 1.0 param.p) (>= param.mu (+ param.mu*param.p param.lambda)))))
(assert (or (and (or (= param.mu 0.0) (= param.p 0.0)) (= param.mu*param.p 0.0)) (and (not (= param.mu 0.0)) (not (= param.p 0.0)) (not (= param.mu*param.p 0.0)))))
(assert (or (and (or (> 0.0 param.p) (>= param.mu 0.0)) (or (>= param.p 0.0) (> 0.0 param.mu))) (>= 0.0 param.mu*param.p)))
(assert (or (and (>= param.p 0.0) (> 0.0 param.mu)) (and (> 0.0 param.p) (>= param.mu 0.0)) (>= param.mu*param.p 0.0)))
(check-sat)
(exit)
