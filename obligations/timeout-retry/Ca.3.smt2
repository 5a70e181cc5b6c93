; Obligation Ca: on live states, V <= r implies U <= H(r).
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: R * lambda + lambda < mu && count(Timeout) >= 1 && len(copies) >= 1 && Timeout#1.used < R + 1 && (count(Timeout) < 2 || Timeout#2.used < R + 1) && sum([Timeout.used[e] >= R + 1] for e in other Timeout) == 0 && (sum([Timeout.used[e] >= R + 1] for e in other Timeout) == 0 || [count(Timeout) >= 2] + 1 != count(Timeout)) && 4 * R * [count(Timeout) >= 2] * [answered[Timeout#2.id]] + 4 * R * [answered[Timeout#1.id]] + count(Timeout) * (R * lambda + lambda - mu) / (lambda + mu) + 4 * Timeout#1.used + 4 * Timeout#2.used * [count(Timeout) >= 2] + 4 * r + (R * lambda + lambda - mu) * exp(-lambda * (next ...
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
