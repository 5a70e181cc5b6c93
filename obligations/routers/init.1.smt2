; Obligation init: p0 leaves a state in the invariant or the goal.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.Tr Real)
(declare-const param.Tp Real)
(declare-const param.Tc Real)
; sample0
(declare-const sample.0 Real)
; sample1
(declare-const sample.1 Real)
(assert (> param.Tr 0.0))
(assert (> param.Tp 0.0))
(assert (> param.Tc 0.0))
(assert (> sample.0 0.0))
(assert (> sample.1 0.0))
(assert (> param.Tp param.Tr))
(assert (> param.Tc (* 2.0 param.Tr)))
(assert (or (> sample.0 (+ param.Tr param.Tp)) (> sample.1 (+ param.Tr param.Tp))))
(assert (> param.Tp sample.0))
(assert (> param.Tp sample.1))
(assert (not (= sample.0 (+ param.Tr param.Tp))))
(assert (not (= sample.1 (+ param.Tr param.Tp))))
(check-sat)
(exit)
