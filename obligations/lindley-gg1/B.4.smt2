; Obligation B: on live states outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: lambda * longest <= 2 && wait >= 0 && wait != 0 && 2 * 1 / lambda * 1 / (-lambda) * (exp(-lambda * longest - lambda * wait)) * 1 / longest + 2 * 1 / (-lambda)^2 * (exp(-lambda * longest - lambda * wait)) * 1 / longest < longest + 2 * 1 / lambda * 1 / (-lambda) * exp(-lambda * wait) * 1 / longest + 2 * 1 / (-lambda) + 2 * 1 / (-lambda)^2 * exp(-lambda * wait) * 1 / longest
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
