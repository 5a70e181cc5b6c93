; Obligation defined: p0 and the clauses are defined wherever they are read.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.mu Real)
(declare-const param.lambda Real)
(declare-const var.requests.len Real)
(assert (> param.mu 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= var.requests.len 0.0) (or (>= 0.0 var.requests.len) (>= var.requests.len 1.0))))
(assert (or (and (> param.mu param.lambda) (= param.mu param.lambda)) (and (> param.mu param.lambda) (>= var.requests.len 1.0) (= param.mu param.lambda))))
(check-sat)
(exit)
