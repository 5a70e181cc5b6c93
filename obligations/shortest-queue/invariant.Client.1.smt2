; Obligation invariant.Client: Client leaves a state in the invariant.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are variables of their own, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
; mu[1]
(declare-const param.mu.1 Real)
; mu[0]
(declare-const param.mu.0 Real)
(declare-const param.lambda Real)
(declare-const var.n.0 Real)
(declare-const var.n.1 Real)
; [(if n[1] == n[0] then [sample0] else 1 - [n[1] >= n[0]]) >= 1]
(declare-const aux.indicator Real)
; [(if n[1] == n[0] then [sample0] else 1 - [n[1] >= n[0]]) == 1]
(declare-const aux.indicator~2 Real)
; sample0
(declare-const sample.0 Bool)
; [sample0]
(declare-const aux.indicator~3 Real)
; [n[1] >= n[0]]
(declare-const aux.indicator~4 Real)
; if n[1] == n[0] then [sample0] else 1 - [n[1] >= n[0]]
(declare-const aux.if Real)
(assert (> param.mu.1 0.0))
(assert (> param.mu.0 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= var.n.0 0.0) (or (>= 0.0 var.n.0) (>= var.n.0 1.0))))
(assert (and (>= var.n.1 0.0) (or (>= 0.0 var.n.1) (>= var.n.1 1.0))))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (and (>= aux.indicator~2 0.0) (or (>= 0.0 aux.indicator~2) (>= aux.indicator~2 1.0))))
(assert (and (>= aux.indicator~3 0.0) (or (>= 0.0 aux.indicator~3) (>= aux.indicator~3 1.0))))
(assert (and (>= aux.indicator~4 0.0) (or (>= 0.0 aux.indicator~4) (>= aux.indicator~4 1.0))))
(assert (and (>= aux.if 0.0) (or (>= 0.0 aux.if) (>= aux.if 1.0))))
(assert (> (+ param.mu.1 param.mu.0) param.lambda))
(assert (>= var.n.0 1.0))
(assert (>= var.n.1 1.0))
(assert (or (>= aux.indicator (+ var.n.0 1.0)) (>= 0.0 (+ aux.indicator~2 var.n.1))))
(assert (or (not sample.0) (= aux.indicator~3 1.0)))
(assert (or sample.0 (>= 0.0 aux.indicator~3)))
(assert (or (>= var.n.0 (+ var.n.1 1.0)) (= aux.indicator~4 1.0)))
(assert (or (>= var.n.1 var.n.0) (>= 0.0 aux.indicator~4)))
(assert (or (or (>= var.n.1 (+ var.n.0 1.0)) (>= var.n.0 (+ var.n.1 1.0))) (= aux.if aux.indicator~3)))
(assert (or (= var.n.1 var.n.0) (= (+ aux.if aux.indicator~4) 1.0)))
(assert (or (>= 0.0 aux.if) (= aux.indicator 1.0)))
(assert (or (>= aux.if 1.0) (>= 0.0 aux.indicator)))
(assert (or (or (>= aux.if 2.0) (>= 0.0 aux.if)) (= aux.indicator~2 1.0)))
(assert (or (= aux.if 1.0) (>= 0.0 aux.indicator~2)))
(assert (>= 1.0 aux.indicator))
(assert (>= 1.0 aux.indicator~2))
(assert (>= 1.0 aux.indicator~3))
(assert (>= 1.0 aux.indicator~4))
(assert (or (>= 0.0 (+ aux.indicator~4 aux.indicator~3)) (and (>= aux.indicator~3 aux.if) (>= (+ aux.if aux.indicator~4) 1.0))))
(assert (or (>= (+ aux.indicator~4 aux.indicator~3) 2.0) (and (>= aux.if aux.indicator~3) (>= 1.0 (+ aux.if aux.indicator~4)))))
(check-sat)
(exit)
