; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: p <= 1 && n >= 1 && lambda * 1 / mu1 + lambda * p / mu2 < 1 && count(First) < 2 && lambda * ((1 / mu2 - 1 / mu1 - p / mu2) / (1 - lambda / mu1 - lambda * p / mu2)) + mu1 * count(First) * ((1 / mu2 - 1 / mu1 - p / mu2) / (1 - lambda / mu1 - lambda * p / mu2)) + mu2 * ((1 / mu1 + p / mu2) / (1 - lambda / mu1 - lambda * p / mu2)) + mu2 * ((1 / mu2 - 1 / mu1 - p / mu2) / (1 - lambda / mu1 - lambda * p / mu2)) < lambda * ((1 / mu2) / (1 - lambda / mu1 - lambda * p / mu2)) + mu1 * p * count(First) * ((1 / mu2) / (1 - lambda / mu1 - lambda * p / mu2)) + mu1 * count(First) * ((1 / mu2 - 2 / mu1 - 2 *  ...
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
