; Obligation assumptions: the assumptions can be met.
; This asks for parameters that meet them.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status sat)
(declare-const param.Tc Real)
(declare-const param.Tr Real)
(declare-const param.Tp Real)
(assert (> param.Tc 0.0))
(assert (> param.Tr 0.0))
(assert (> param.Tp param.Tr))
(assert (> param.Tc (* 2.0 param.Tr)))
(assert (= param.Tc 3.0))
(assert (= param.Tr 1.0))
(assert (= param.Tp 2.0))
(check-sat)
(exit)
