; Obligation Cb.Server: as Server is about to run with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: lambda < mu && n >= 1 && n >= 2 && (next(Server) - now()) + sample0 < next(Client) - now() && 2 * sample0 < 1 / mu && 2 * lambda * exp(lambda * (next(Client) - now()) + mu * (next(Server) - now()) - lambda * (next(Server) - now()) - mu * (next(Client) - now())) / (mu - lambda) + 2 < 2 * lambda * exp(lambda * (next(Client) - now()) + mu * (next(Server) - now()) + mu * sample0 - lambda * (next(Server) - now()) - lambda * sample0 - mu * (next(Client) - now())) / (mu - lambda) + (lambda * min(1, lambda / (mu - lambda))) / mu
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
