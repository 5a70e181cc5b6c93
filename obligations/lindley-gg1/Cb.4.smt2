; Obligation Cb: on live states with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: lambda * longest <= 2 && wait >= 0 && wait != 0 && (wait >= 1 / lambda || exp(-lambda * wait) / (lambda * longest) < exp(-3) + exp(-lambda * longest - lambda * wait) / (lambda * longest)) && (wait < 1 / lambda || exp(-1) / (lambda * longest) < exp(-3) + exp(-lambda * longest - 1) / (lambda * longest))
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
