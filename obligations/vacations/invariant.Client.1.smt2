; Obligation invariant.Client: Client leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.mu Real)
(declare-const param.lambda Real)
(declare-const event.Return.1.gap Real)
(declare-const param.leave Real)
; wait
(declare-const dequeue.delay Real)
(assert (> param.mu 0.0))
(assert (> param.lambda 0.0))
(assert (>= event.Return.1.gap 0.0))
(assert (> param.leave 0.0))
(assert (> dequeue.delay 0.0))
(assert (> param.mu param.lambda))
(assert (>= param.leave event.Return.1.gap))
(assert (> event.Return.1.gap dequeue.delay))
(assert (> event.Return.1.gap (+ dequeue.delay param.leave)))
(check-sat)
(exit)
