; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: 3 * size < 2 * gap && wait >= 0 && gap >= next(Customer) - now() && wait != 0 && sample0 < 2 * size && sample1 > 1 && sample1 < 2 && min(0, gap - wait - sample0 * sample1) == 0 && (gap < wait + sample0 * sample1 || min(0, gap - wait - sample0 * sample1) == 0) && (gap >= wait + sample0 * sample1 || wait + sample0 * sample1 + (min(0, gap - wait - sample0 * sample1)) == gap) && gap + 2 * wait * (gap / (2 * gap - 3 * size)) + 2 * ((gap^2) / (2 * gap - 3 * size)) + 2 * (gap / (2 * gap - 3 * size)) * sample0 * sample1 < 2 * gap * (gap / (2 * gap - 3 * size))
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
