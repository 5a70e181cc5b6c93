; Obligation A: on live states, U > 0, and V > 0 outside the exempt set.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: R * lambda + lambda < mu && count(Timeout) >= 1 && len(copies) >= 1 && Timeout#1.used < R + 1 && (count(Timeout) < 2 || Timeout#2.used < R + 1) && sum([Timeout.used[e] >= R + 1] for e in other Timeout) == 0 && (sum([Timeout.used[e] >= R + 1] for e in other Timeout) == 0 || [count(Timeout) >= 2] + 1 != count(Timeout)) && ([count(Timeout) >= 2] + 1 != count(Timeout) || sum(R + Timeout.used[e] * [answered[Timeout.id[e]]] - R * [answered[Timeout.id[e]]] - Timeout.used[e] for e in other Timeout) == 0) && sum(R + Timeout.used[e] * [answered[Timeout.id[e]]] - R * [answered[Timeout.id[e]]] - Timeout.u ...
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
