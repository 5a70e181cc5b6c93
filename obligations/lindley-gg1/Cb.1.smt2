; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda*param.longest Real)
(declare-const var.wait Real)
; 1 / lambda
(declare-const aux.quotient Real)
(declare-const param.lambda*aux.quotient Real)
(declare-const param.lambda Real)
(assert (> param.lambda*param.longest 0.0))
(assert (> aux.quotient 0.0))
(assert (> param.lambda*aux.quotient 0.0))
(assert (> param.lambda 0.0))
(assert (>= 2.0 param.lambda*param.longest))
(assert (= var.wait 0.0))
(assert (> 0.0 (+ aux.quotient var.wait)))
(assert (= param.lambda*aux.quotient 1.0))
(assert (or (and (>= 1.0 param.lambda) (>= aux.quotient 1.0)) (and (> param.lambda 1.0) (> 1.0 aux.quotient))))
(assert (or (and (>= param.lambda 1.0) (>= 1.0 aux.quotient)) (and (> 1.0 param.lambda) (> aux.quotient 1.0))))
(check-sat)
(exit)
