; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status unsat)
(declare-const param.p Real)
; sample0
(declare-const sample.0 Bool)
(declare-const param.lambda Real)
(declare-const param.mu2 Real)
; [sample0]
(declare-const aux.indicator Real)
; count(First) - 1
(declare-const aux.slack Real)
; n - 1
(declare-const aux.slack~2 Real)
(assert (>= param.p 0.0))
(assert (> param.lambda 0.0))
(assert (> param.mu2 0.0))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (and (>= aux.slack 0.0) (or (>= 0.0 aux.slack) (>= aux.slack 1.0))))
(assert (and (>= aux.slack~2 0.0) (or (>= 0.0 aux.slack~2) (>= aux.slack~2 1.0))))
(assert (>= 1.0 param.p))
(assert (or (> param.p 1.0) (and (> param.p 0.0) sample.0) (and (not sample.0) (> 1.0 param.p))))
(assert (> param.mu2 (+ (* param.lambda param.mu2) (* param.lambda param.p))))
(assert (or (not sample.0) (= aux.indicator 1.0)))
(assert (or sample.0 (>= 0.0 aux.indicator)))
(assert (>= 0.0 aux.slack))
(assert (>= 0.0 (+ aux.slack~2 aux.indicator)))
(assert (> aux.slack (+ (* param.p aux.slack~2) (* param.p aux.slack) (* param.mu2 aux.slack~2) (* param.mu2 aux.slack) aux.indicator)))
(check-sat)
(exit)
