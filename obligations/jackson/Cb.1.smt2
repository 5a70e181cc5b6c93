; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: p < 1 && lambda * (1 / (1 - p)) * 1 / mu1 + lambda * (1 / (1 - p)) * 1 / mu2 < 1 && p * min(mu1, mu2) >= min(mu1, mu2) && (mu2 < mu1 || min(mu1, mu2) == mu1) && (mu2 >= mu1 || min(mu1, mu2) == mu2)
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
