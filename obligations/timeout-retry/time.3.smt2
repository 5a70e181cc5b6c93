; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: R * lambda + lambda < mu && len(copies) >= 1 && lambda * (R / (mu - R * lambda - lambda)) * [answered[next_id]] + mu * (1 / (mu - R * lambda - lambda)) < lambda * ((R + 1) / (mu - R * lambda - lambda)) + 1 && (!answered[next_id] || [answered[next_id]] == 1) && (answered[next_id] || [answered[next_id]] == 0)
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
