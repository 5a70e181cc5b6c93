; Obligation B: on live states outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status unsat)
; answered[next_id]
(declare-const var.answered.entry Bool)
; [answered[next_id]]
(declare-const aux.indicator Real)
; if len(copies) == 1 then 0 else len(copies) + (R * lambda - 3 * lambda - 5 * mu) / (4 * (lambda + mu))
(declare-const aux.if Real)
; len(copies) - 1
(declare-const aux.slack Real)
(declare-const param.R Real)
(declare-const param.tau Real)
; slack
(declare-const aux.slack~2 Real)
; mu - R * lambda - lambda
(declare-const aux.slack~3 Real)
(define-fun shared1 () Real (+ (* 2.0 (* param.R param.tau param.tau aux.slack~3)) (* 4.0 (* param.tau param.tau aux.slack~3)) (* param.R param.R param.tau param.tau) (* 4.0 (* param.R param.tau param.tau)) (* param.tau param.tau aux.slack~3 aux.slack~3) (* 4.0 (* param.tau param.tau))))
(define-fun shared2 () Real (+ (* param.R param.tau aux.slack~2) (* 2.0 (* param.tau aux.slack~2)) (* param.tau aux.slack~3 aux.slack~2) aux.slack~2))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (and (>= aux.slack 0.0) (or (>= 0.0 aux.slack) (>= aux.slack 1.0))))
(assert (and (>= param.R 0.0) (or (>= 0.0 param.R) (>= param.R 1.0))))
(assert (> param.tau 0.0))
(assert (> aux.slack~2 0.0))
(assert (> aux.slack~3 0.0))
(assert (or (not var.answered.entry) (= aux.indicator 1.0)))
(assert (or var.answered.entry (>= 0.0 aux.indicator)))
(assert (or (= aux.if 0.0) (>= aux.slack 1.0)))
(assert (> shared1 shared2))
(assert (>= shared1 (* 2.0 aux.slack~2)))
(assert (>= (+ (* param.R param.tau) (* param.tau aux.slack~3) (* 2.0 param.tau)) aux.slack~2))
(assert (> (+ (* param.R param.tau) (* param.tau aux.slack~3) (* 2.0 param.tau)) aux.slack~2))
(assert (>= shared1 shared2))
(assert (> (+ (* 8.0 (* param.R aux.if aux.slack~3)) (* 4.0 (* param.R param.R aux.if)) (* aux.slack~3 aux.slack~2) (* 12.0 (* param.R aux.if)) (* 12.0 (* aux.if aux.slack~3)) (* 4.0 (* aux.if aux.slack~3 aux.slack~3)) (* 8.0 aux.if)) (+ (* 4.0 (* param.R aux.indicator aux.slack~3)) (* 8.0 (* param.R aux.slack~3 aux.slack)) (* 4.0 (* param.R param.R aux.slack)) (* 12.0 (* param.R aux.slack)) (* param.tau aux.slack~3 aux.slack~3) (* param.R param.tau aux.slack~3) (* 3.0 (* param.R aux.slack~3)) (* 4.0 (* param.R param.R aux.indicator)) (* 12.0 (* aux.slack~3 aux.slack)) (* 4.0 (* aux.slack~3 aux.slack~3 aux.slack)) (* 8.0 aux.slack) (* 3.0 (* aux.slack~3 aux.slack~3)) (* 2.0 (* param.tau aux.slack~3)) (* 5.0 aux.slack~3) (* 8.0 (* param.R aux.indicator)))))
(assert (or (>= 0.0 aux.slack) (= (+ (* 4.0 (* param.R aux.slack)) (* 4.0 (* aux.slack~3 aux.slack)) (* 8.0 aux.slack)) (+ (* 4.0 (* param.R aux.if)) (* 4.0 (* aux.if aux.slack~3)) aux.slack~3 (* 8.0 aux.if)))))
(assert (> (+ aux.slack~2 1.0) (+ (* param.R param.tau) (* param.tau aux.slack~3) (* 2.0 param.tau))))
(check-sat)
(exit)
