; Obligation invariant.FinishReq: FinishReq leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const param.mu Real)
(declare-const param.lambda Real)
(declare-const var.requests.len Real)
; [len(requests) >= 1]
(declare-const aux.indicator Real)
(assert (> param.mu 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= var.requests.len 0.0) (or (>= 0.0 var.requests.len) (>= var.requests.len 1.0))))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (> param.mu param.lambda))
(assert (>= 0.0 var.requests.len))
(assert (>= var.requests.len (+ aux.indicator 1.0)))
(assert (or (>= 0.0 var.requests.len) (= aux.indicator 1.0)))
(assert (or (>= var.requests.len 1.0) (>= 0.0 aux.indicator)))
(assert (>= 1.0 aux.indicator))
(check-sat)
(exit)
