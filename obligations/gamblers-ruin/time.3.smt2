; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: x0 < N + 1 && x >= 0 && x < N + 1 && x != 0 && x != N && nu * x * N / nu + 2 * nu * x * 1 / nu + nu * (N + 1) / nu < nu * x * (N + 2) / nu + nu * N / nu + 1
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
