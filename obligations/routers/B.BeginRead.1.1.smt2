; Obligation B.BeginRead.1: as BeginRead(1) is about to run outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: Tr < Tp && 2 * Tr < Tc && Tp + Tr >= next(BeginSend(1)) - now() && (next(BeginSend(1)) - now() != Tc || (FinishSend(0)#1.order >= BeginSend(1)#1.order && Tc >= next(BeginSend(1)) - now()) || (FinishSend(0)#1.order < BeginSend(1)#1.order && next(BeginSend(1)) - now() < Tc)) && (next(BeginSend(1)) - now() > 0 || BeginRead(1)#1.order < BeginSend(1)#1.order) && if Tc >= next(BeginSend(1)) - now() && ((FinishSend(0)#1.order >= BeginSend(1)#1.order && Tc >= next(BeginSend(1)) - now()) || (FinishSend(0)#1.order < BeginSend(1)#1.order && next(BeginSend(1)) - now() < Tc)) then -(next(BeginSend(1)) - no ...
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
