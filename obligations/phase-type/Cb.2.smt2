; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const source.First.count Real)
(declare-const var.n Real)
(assert (and (>= source.First.count 0.0) (or (>= 0.0 source.First.count) (>= source.First.count 1.0))))
(assert (and (>= var.n 0.0) (or (>= 0.0 var.n) (>= var.n 1.0))))
(assert (>= 0.0 source.First.count))
(assert (>= var.n 1.0))
(assert (>= 1.0 source.First.count))
(assert (= var.n 1.0))
(assert (>= 1.0 (+ source.First.count (* 2.0 var.n))))
(check-sat)
(exit)
