; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: n >= 1 && lambda * (alpha / beta + 1) / mu < 1 && lambda * ((1 / beta) / (1 - lambda * (alpha / beta + 1) / mu)) + beta * ((1 / beta) / (1 - lambda * (alpha / beta + 1) / mu)) < lambda * (((alpha / beta + 1) / mu + 1 / beta) / (1 - lambda * (alpha / beta + 1) / mu)) + 1
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
