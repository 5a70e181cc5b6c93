; Obligation B.Client: as Client is about to run outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: lambda < mu && n >= 1 && ((Server#1.order >= Client#1.order && next(Server) - now() >= next(Client) - now()) || (Server#1.order < Client#1.order && next(Client) - now() < next(Server) - now())) && lambda * (exp(lambda * (next(Client) - now()) - lambda * (next(Server) - now()))) * (lambda / (mu - lambda)) * 1 / (-mu) + ((lambda^2) / (mu^2 - lambda * mu)) * (exp(lambda * (next(Client) - now()) - lambda * (next(Server) - now()))) < 0
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
