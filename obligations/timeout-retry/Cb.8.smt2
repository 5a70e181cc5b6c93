; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: R * lambda + lambda < mu && count(Timeout) >= 1 && len(copies) >= 1 && Timeout#1.used < R + 1 && (count(Timeout) < 2 || Timeout#2.used < R + 1) && sum([Timeout.used[e] >= R + 1] for e in other Timeout) == 0 && (sum([Timeout.used[e] >= R + 1] for e in other Timeout) == 0 || [count(Timeout) >= 2] + 1 != count(Timeout)) && ([count(Timeout) >= 2] + 1 != count(Timeout) || sum(R * [!answered[Timeout.id[e]] && Timeout.id[e] != copies[0]] - Timeout.used[e] * [!answered[Timeout.id[e]] && Timeout.id[e] != copies[0]] for e in other Timeout) == 0) && sum(R * [!answered[Timeout.id[e]] && Timeout.id[e] != c ...
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
