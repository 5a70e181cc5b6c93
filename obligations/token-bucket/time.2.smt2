; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: lambda * period < 1 && period >= next(Token) - now() && waiting >= 1 && waiting * (period / (1 - lambda * period)) < period / (1 - lambda * period) && waiting == 1
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
