; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are relaxed to reals.
(set-info :smt-lib-version 2.6)
(set-logic QF_NRA)
(set-info :status unsat)
; sum([Timeout.used[e] >= R + 1] for e in other Timeout)
(declare-const aux.sum Real)
; answered[Timeout#1.id]
(declare-const var.answered.entry Bool)
; answered[Timeout#2.id]
(declare-const var.answered.entry~2 Bool)
(declare-const event.Timeout.2.id Real)
(declare-const event.Timeout.1.id Real)
; copies[0]
(declare-const var.copies.item.entry Real)
; [!answered[Timeout#1.id] && copies[0] != Timeout#1.id]
(declare-const aux.indicator Real)
; [!answered[Timeout#2.id] && copies[0] != Timeout#2.id]
(declare-const aux.indicator~2 Real)
; [count(Timeout) >= 2]
(declare-const aux.indicator~3 Real)
; R - Timeout#1.used
(declare-const aux.slack Real)
(declare-const event.Timeout.1.used Real)
; len(copies) - 1
(declare-const aux.slack~2 Real)
; slack
(declare-const aux.slack~3 Real)
(declare-const event.Timeout.2.used Real)
; count(Timeout) - 1
(declare-const aux.slack~4 Real)
(assert (and (>= aux.sum 0.0) (or (>= 0.0 aux.sum) (>= aux.sum 1.0))))
(assert (and (>= event.Timeout.2.id 0.0) (or (>= 0.0 event.Timeout.2.id) (>= event.Timeout.2.id 1.0))))
(assert (and (>= event.Timeout.1.id 0.0) (or (>= 0.0 event.Timeout.1.id) (>= event.Timeout.1.id 1.0))))
(assert (and (>= var.copies.item.entry 0.0) (or (>= 0.0 var.copies.item.entry) (>= var.copies.item.entry 1.0))))
(assert (and (>= aux.indicator 0.0) (or (>= 0.0 aux.indicator) (>= aux.indicator 1.0))))
(assert (and (>= aux.indicator~2 0.0) (or (>= 0.0 aux.indicator~2) (>= aux.indicator~2 1.0))))
(assert (and (>= aux.indicator~3 0.0) (or (>= 0.0 aux.indicator~3) (>= aux.indicator~3 1.0))))
(assert (and (>= aux.slack 0.0) (or (>= 0.0 aux.slack) (>= aux.slack 1.0))))
(assert (and (>= event.Timeout.1.used 0.0) (or (>= 0.0 event.Timeout.1.used) (>= event.Timeout.1.used 1.0))))
(assert (and (>= aux.slack~2 0.0) (or (>= 0.0 aux.slack~2) (>= aux.slack~2 1.0))))
(assert (and (>= aux.slack~3 0.0) (or (>= 0.0 aux.slack~3) (>= aux.slack~3 1.0))))
(assert (and (>= event.Timeout.2.used 0.0) (or (>= 0.0 event.Timeout.2.used) (>= event.Timeout.2.used 1.0))))
(assert (and (>= aux.slack~4 0.0) (or (>= 0.0 aux.slack~4) (>= aux.slack~4 1.0))))
(assert (>= 0.0 aux.sum))
(assert (or (and var.answered.entry var.answered.entry~2) (and (not var.answered.entry) (not var.answered.entry~2)) (or (>= event.Timeout.2.id (+ event.Timeout.1.id 1.0)) (>= event.Timeout.1.id (+ event.Timeout.2.id 1.0)))))
(assert (or var.answered.entry (= var.copies.item.entry event.Timeout.1.id) (= aux.indicator 1.0)))
(assert (or (and (not var.answered.entry) (or (>= var.copies.item.entry (+ event.Timeout.1.id 1.0)) (>= event.Timeout.1.id (+ var.copies.item.entry 1.0)))) (>= 0.0 aux.indicator)))
(assert (or var.answered.entry~2 (= var.copies.item.entry event.Timeout.2.id) (= aux.indicator~2 1.0)))
(assert (or (and (not var.answered.entry~2) (or (>= var.copies.item.entry (+ event.Timeout.2.id 1.0)) (>= event.Timeout.2.id (+ var.copies.item.entry 1.0)))) (>= 0.0 aux.indicator~2)))
(assert (>= (* event.Timeout.2.used aux.indicator~3 aux.indicator~2) (+ (* aux.indicator~3 aux.indicator~2 aux.slack) (* event.Timeout.1.used aux.indicator~3 aux.indicator~2) (* aux.indicator aux.slack) aux.slack~2 aux.slack~3 1.0)))
(assert (or (>= 0.0 aux.slack~4) (>= (+ aux.slack event.Timeout.1.used) event.Timeout.2.used)))
(assert (or (>= 0.0 aux.sum) (or (>= aux.slack~4 (+ aux.indicator~3 1.0)) (>= aux.indicator~3 (+ aux.slack~4 1.0)))))
(assert (or (= aux.indicator~3 1.0) (>= 0.0 aux.slack~4)))
(assert (or (>= 0.0 aux.indicator~3) (>= aux.slack~4 1.0)))
(assert (>= 0.0 aux.slack~2))
(assert (or (or (>= aux.slack~4 (+ aux.indicator~3 1.0)) (>= aux.indicator~3 (+ aux.slack~4 1.0))) (>= 0.0 aux.slack~3)))
(check-sat)
(exit)
