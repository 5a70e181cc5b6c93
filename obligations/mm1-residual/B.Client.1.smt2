; Obligation B.Client: as Client is about to run outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const event.Server.1.gap Real)
(declare-const event.Client.1.gap Real)
(declare-const event.Server.1.order Real)
(declare-const event.Client.1.order Real)
(assert (>= event.Server.1.gap 0.0))
(assert (>= event.Client.1.gap 0.0))
(assert (>= event.Server.1.order 0.0))
(assert (>= event.Client.1.order 0.0))
(assert (> event.Client.1.gap event.Server.1.gap))
(assert (or (and (>= event.Server.1.order event.Client.1.order) (>= event.Server.1.gap event.Client.1.gap)) (and (> event.Client.1.order event.Server.1.order) (> event.Server.1.gap event.Client.1.gap))))
(check-sat)
(exit)
