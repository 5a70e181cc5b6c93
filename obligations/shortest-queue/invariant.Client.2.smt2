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
(declare-const var.n.1 Real)
; [n[1] + [(if n[1] >= 1 then 0 else [sample0]) == 1] >= 1]
(declare-const aux.indicator Real)
; [n[1] == 0 && (if n[1] >= 1 then 0 else [sample0]) == 1]
(declare-const aux.indicator~2 Real)
(declare-const var.n.0 Real)
; [[(if n[0] >= 1 then [n[0] >= 1] else [sample0]) >= 1] >= n[0] + 1]
(declare-const aux.indicator~3 Real)
; [n[0] == 0 && (if n[0] >= 1 then [n[0] >= 1] else [sample0]) == 0]
(declare-const aux.indicator~4 Real)
; sample0
(declare-const sample.0 Bool)
; [sample0]
(declare-const aux.indicator~5 Real)
; if n[1] >= 1 then 0 else [sample0]
(declare-const aux.if Real)
; [(if n[1] >= 1 then 0 else [sample0]) == 1]
(declare-const aux.indicator~6 Real)
; [n[0] >= 1]
(declare-const aux.indicator~7 Real)
; sample0
(declare-const sample.0~2 Bool)
; [sample0]
(declare-const aux.indicator~8 Real)
; if n[0] >= 1 then [n[0] >= 1] else [sample0]
(declare-const aux.if~2 Real)
; [(if n[0] >= 1 then [n[0] >= 1] else [sample0]) >= 1]
(declare-const aux.indicator~9 Real)
(assert (> param.mu.1 0.0))
(assert (> param.mu.0 0.0))
(assert (> param.lambda 0.0))
(assert (and (>= var.n.1 0.0) (or (>= 0.0 var.n.1) (>= var.n.1 1.0))))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (and (>= aux.indicator~2 0.0) (or (>= 0.0 aux.indicator~2) (>= aux.indicator~2 1.0))))
(assert (and (>= var.n.0 0.0) (or (>= 0.0 var.n.0) (>= var.n.0 1.0))))
(assert (and (>= aux.indicator~3 0.0) (or (>= 0.0 aux.indicator~3) (>= aux.indicator~3 1.0))))
(assert (and (>= aux.indicator~4 0.0) (or (>= 0.0 aux.indicator~4) (>= aux.indicator~4 1.0))))
(assert (and (>= aux.indicator~5 0.0) (or (>= 0.0 aux.indicator~5) (>= aux.indicator~5 1.0))))
(assert (and (>= aux.if 0.0) (or (>= 0.0 aux.if) (>= aux.if 1.0))))
(assert (and (>= aux.indicator~6 0.0) (or (>= 0.0 aux.indicator~6) (>= aux.indicator~6 1.0))))
(assert (and (>= aux.indicator~7 0.0) (or (>= 0.0 aux.indicator~7) (>= aux.indicator~7 1.0))))
(assert (and (>= aux.indicator~8 0.0) (or (>= 0.0 aux.indicator~8) (>= aux.indicator~8 1.0))))
(assert (and (>= aux.if~2 0.0) (or (>= 0.0 aux.if~2) (>= aux.if~2 1.0))))
(assert (and (>= aux.indicator~9 0.0) (or (>= 0.0 aux.indicator~9) (>= aux.indicator~9 1.0))))
(assert (or (and (> (+ param.mu.1 param.mu.0) param.lambda) (>= var.n.1 1.0) (>= aux.indicator~2 aux.indicator)) (and (> (+ param.mu.1 param.mu.0) param.lambda) (>= var.n.0 1.0) (>= (+ aux.indicator~3 aux.indicator~4) 1.0))))
(assert (or (not sample.0) (= aux.indicator~5 1.0)))
(assert (or sample.0 (>= 0.0 aux.indicator~5)))
(assert (or (>= 0.0 var.n.1) (>= 0.0 aux.if)))
(assert (or (>= var.n.1 1.0) (= aux.if aux.indicator~5)))
(assert (or (>= var.n.1 1.0) (or (>= aux.if 2.0) (>= 0.0 aux.if)) (= aux.indicator~2 1.0)))
(assert (or (and (>= 0.0 var.n.1) (= aux.if 1.0)) (>= 0.0 aux.indicator~2)))
(assert (or (or (>= aux.if 2.0) (>= 0.0 aux.if)) (= aux.indicator~6 1.0)))
(assert (or (= aux.if 1.0) (>= 0.0 aux.indicator~6)))
(assert (or (>= 0.0 (+ aux.indicator~6 var.n.1)) (= aux.indicator 1.0)))
(assert (or (>= (+ aux.indicator~6 var.n.1) 1.0) (>= 0.0 aux.indicator)))
(assert (or (>= 0.0 var.n.0) (= aux.indicator~7 1.0)))
(assert (or (>= var.n.0 1.0) (>= 0.0 aux.indicator~7)))
(assert (or (not sample.0~2) (= aux.indicator~8 1.0)))
(assert (or sample.0~2 (>= 0.0 aux.indicator~8)))
(assert (or (>= 0.0 var.n.0) (= aux.if~2 aux.indicator~7)))
(assert (or (>= var.n.0 1.0) (= aux.if~2 aux.indicator~8)))
(assert (or (>= var.n.0 1.0) (>= aux.if~2 1.0) (= aux.indicator~4 1.0)))
(assert (or (and (>= 0.0 var.n.0) (>= 0.0 aux.if~2)) (>= 0.0 aux.indicator~4)))
(assert (or (>= 0.0 aux.if~2) (= aux.indicator~9 1.0)))
(assert (or (>= aux.if~2 1.0) (>= 0.0 aux.indicator~9)))
(assert (or (>= var.n.0 aux.indicator~9) (= aux.indicator~3 1.0)))
(assert (or (>= aux.indicator~9 (+ var.n.0 1.0)) (>= 0.0 aux.indicator~3)))
(assert (>= 1.0 aux.indicator~2))
(assert (>= 1.0 aux.indicator))
(assert (>= 1.0 aux.indicator~4))
(assert (>= 1.0 aux.indicator~3))
(assert (>= 1.0 aux.indicator~5))
(assert (or (>= aux.indicator~5 1.0) (and (>= 0.0 aux.if) (>= aux.if aux.indicator~5))))
(assert (>= aux.indicator~5 aux.if))
(assert (>= 1.0 aux.indicator~6))
(assert (>= 1.0 aux.indicator~7))
(assert (>= 1.0 aux.indicator~8))
(assert (or (>= aux.indicator~8 (+ aux.indicator~7 1.0)) (and (>= aux.indicator~7 aux.if~2) (>= aux.if~2 aux.indicator~8))))
(assert (or (>= aux.indicator~7 (+ aux.indicator~8 1.0)) (and (>= aux.if~2 aux.indicator~7) (>= aux.indicator~8 aux.if~2))))
(assert (>= 1.0 aux.indicator~9))
(check-sat)
(exit)
