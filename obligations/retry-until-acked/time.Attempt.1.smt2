; Obligation time.Attempt: as Attempt is about to run, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: goal != 1 && 1 / mu + 1 / (-mu) < 1 / mu * exp(-mu * deadline) + 1 / (-mu) * exp(-mu * deadline)
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
