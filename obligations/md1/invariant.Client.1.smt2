; Obligation invariant.Client: Client leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.lambda*param.service Real)
(declare-const var.n Real)
(declare-const event.Done.1.gap Real)
(declare-const param.service Real)
; wait
(declare-const dequeue.delay Real)
(assert (> param.lambda*param.service 0.0))
(assert (and (>= var.n 0.0) (or (>= 0.0 var.n) (>= var.n 1.0))))
(assert (>= event.Done.1.gap 0.0))
(assert (> param.service 0.0))
(assert (> dequeue.delay 0.0))
(assert (> 1.0 param.lambda*param.service))
(assert (>= var.n 1.0))
(assert (>= param.service event.Done.1.gap))
(assert (> event.Done.1.gap dequeue.delay))
(assert (> event.Done.1.gap (+ dequeue.delay param.service)))
(check-sat)
(exit)
