; Obligation time: on live states, W >= 0 and E[W after a step] <= W.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Closed by simplification alone: no solver was asked.
; The formula was: K >= 1 && mu != lambda && n < K + 1 && n >= 1 && lambda * n / (mu - lambda) + lambda * ((lambda / mu) / (1 - lambda / mu)) * (lambda / mu)^(K - min(K, n + 1)) / (mu - lambda) + mu * (lambda / mu)^(K - n) * (((lambda^2) / (mu^2)) / (1 - lambda / mu)) / (mu - lambda) + mu * ((lambda * (lambda / mu)^K / mu) / (1 - lambda / mu)) / (mu - lambda) < lambda * (lambda / mu)^(K - n) * ((lambda / mu) / (1 - lambda / mu)) / (mu - lambda) + lambda * min(K, n + 1) / (mu - lambda) + mu * (lambda / mu)^(K - n) * ((lambda / mu) / (1 - lambda / mu)) / (mu - lambda) + mu * ((lambda * (lambda / mu)^K / mu) / (1 - ...
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)
(set-info :status unsat)
(assert false)
(check-sat)
(exit)
