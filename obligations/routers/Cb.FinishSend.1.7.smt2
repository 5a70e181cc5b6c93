; Obligation Cb.FinishSend.1: as FinishSend(1) is about to run with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.Tr Real)
(declare-const param.Tp Real)
(declare-const param.Tc Real)
; sample1
(declare-const sample.1 Real)
(assert (> param.Tr 0.0))
(assert (> param.Tp 0.0))
(assert (> param.Tc 0.0))
(assert (> param.Tp param.Tr))
(assert (> param.Tc (* 2.0 param.Tr)))
(assert (> 0.0 sample.1))
(assert (> (+ sample.1 param.Tr) param.Tp))
(assert (> (+ param.Tr param.Tp) sample.1))
(check-sat)
(exit)
