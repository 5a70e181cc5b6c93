; Obligation B: on live states outside the exempt set, E[V after a step] <= V.
; This asks for a violation of one part of it, or of a side condition that the part uses.
; Products are multiplied out, and whole numbers are exact.
(set-info :smt-lib-version 2.6)
(set-logic AUFNIRA)
(set-info :status unknown)
(declare-const param.R Int)
(declare-const param.lambda Real)
(declare-const param.mu Real)
(declare-const event.Timeout.count Int)
(declare-const var.copies.len Int)
(declare-const event.Timeout.1.used Int)
(declare-const event.Timeout.2.used Int)
; sum([Timeout.used[e] >= R + 1] for e in other Timeout)
(declare-const aux.sum Int)
; [count(Timeout) >= 2]
(declare-const aux.indicator Int)
; answered[Timeout#1.id]
(declare-const var.answered.entry Bool)
; [answered[Timeout#1.id]]
(declare-const aux.indicator~2 Int)
; answered[Timeout#2.id]
(declare-const var.answered.entry~2 Bool)
; [answered[Timeout#2.id]]
(declare-const aux.indicator~3 Int)
(declare-const event.Timeout.2.id Int)
(declare-const event.Timeout.1.id Int)
; (R * lambda + lambda - mu) / (lambda + mu)
(declare-const aux.quotient Real)
; answered[next_id]
(declare-const var.answered.entry~3 Bool)
; [answered[next_id]]
(declare-const aux.indicator~4 Int)
(declare-const race.delay Real)
(declare-const event.Timeout.1.gap Real)
(declare-const param.tau Real)
; min(next(Timeout) - now(), tau + delay)
(declare-const aux.if Real)
; copies[0]
(declare-const var.copies.item.entry Int)
; [!answered[Timeout#1.id] && copies[0] != Timeout#1.id]
(declare-const aux.indicator~5 Int)
; [!answered[Timeout#2.id] && copies[0] != Timeout#2.id]
(declare-const aux.indicator~6 Int)
(declare-const var.next_id Int)
; exp(lambda * delay + mu * delay - lambda * min(next(Timeout) - now(), tau + delay) - mu * min(next(Timeout) - now(), tau + delay))
(declare-const aux.exp Real)
; exp(lambda * delay + mu * delay - lambda * (next(Timeout) - now()) - mu * (next(Timeout) - now()))
(declare-const aux.exp~2 Real)
; (4 * R * mu^2 + 4 * mu^2 - 3 * R * lambda^2 - lambda * mu - 3 * lambda^2) / (lambda + mu)
(declare-const aux.quotient~2 Real)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~7 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~8 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~2 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~9 Int)
; sum(Timeout.used[e] * [answered[Timeout.id[e]]] for e in other Timeout)
(declare-const aux.sum~2 Int)
; sum([answered[Timeout.id[e]]] for e in other Timeout)
(declare-const aux.sum~3 Int)
; sum(Timeout.used[e] for e in other Timeout)
(declare-const aux.sum~4 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~10 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~3 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~11 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~12 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~13 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~4 Int)
; sum(Timeout.used[e] * [!answered[Timeout.id[e]] && Timeout.id[e] != copies[0]] for e in other Timeout)
(declare-const aux.sum~5 Int)
; sum([!answered[Timeout.id[e]] && Timeout.id[e] != copies[0]] for e in other Timeout)
(declare-const aux.sum~6 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~14 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~15 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~5 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~16 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~6 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~17 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~18 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~19 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~7 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~20 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~21 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~22 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~8 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~23 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~24 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~25 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~9 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~26 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~27 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~28 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~10 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~29 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~30 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~11 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~31 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~32 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~12 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~33 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~34 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~13 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~35 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~36 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~37 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~14 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~38 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~39 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~40 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~15 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~41 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~42 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~16 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~43 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~44 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~45 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~17 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~46 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~47 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~48 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~49 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~18 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~50 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~51 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~52 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~19 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~53 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~54 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~20 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~55 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~56 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~57 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~21 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~58 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~59 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~60 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~61 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~4 Bool)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~62 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~22 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~63 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~64 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~65 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~23 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~66 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~24 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~67 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~68 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~69 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~25 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~70 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~71 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~72 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~73 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~5 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~74 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~26 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~75 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~76 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~77 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~27 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~78 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~28 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~79 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~80 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~81 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~29 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~82 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~83 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~84 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~30 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~85 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~86 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~87 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~31 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~88 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~89 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~90 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~32 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~91 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~92 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~93 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~33 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~94 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~95 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~96 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~34 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~97 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~98 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~99 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~35 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~100 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~101 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~102 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~36 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~103 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~104 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~105 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~37 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~106 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~107 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~108 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~38 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~109 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~110 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~111 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~39 Int)
; [!answered[Timeout.id[a pending event]] && Timeout.id[a pending event] != copies[0]]
(declare-const aux.indicator~112 Int)
; [Timeout.used[a pending event] >= R + 1]
(declare-const aux.indicator~113 Int)
; [answered[Timeout.id[a pending event]]]
(declare-const aux.indicator~114 Int)
; Timeout.used[a pending event]
(declare-const event.Timeout.rest.used.entry~40 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~6 Bool)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~7 Bool)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~8 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~2 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~9 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~3 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~10 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~4 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~11 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~5 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~12 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~6 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~13 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~7 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~14 Bool)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~15 Bool)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~16 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~8 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~17 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~9 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~18 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~10 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~19 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~11 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~20 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~12 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~21 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~13 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~22 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~14 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~23 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~15 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~24 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~16 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~25 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~17 Int)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~18 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~26 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~19 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~27 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~20 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~28 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~21 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~29 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~22 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~30 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~23 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~31 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~24 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~32 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~25 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~33 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~26 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~34 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~27 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~35 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~28 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~36 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~29 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~37 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~30 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~38 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~31 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~39 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~32 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~40 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~33 Int)
; answered[Timeout.id[a pending event]]
(declare-const var.answered.entry~41 Bool)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~34 Int)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~35 Int)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~36 Int)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~37 Int)
; Timeout.id[a pending event]
(declare-const event.Timeout.rest.id.entry~38 Int)
(define-fun shared1 () Bool (or (>= (to_real aux.indicator) (to_real event.Timeout.count)) (>= (to_real event.Timeout.count) (+ (to_real aux.indicator) 2.0))))
(define-fun shared2 () Bool (>= (+ (* param.mu race.delay) (* param.lambda race.delay)) (+ (* param.mu aux.if) (* param.lambda aux.if))))
(define-fun shared3 () Bool (> (+ (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu race.delay) (* param.lambda race.delay))))
(define-fun shared4 () Bool (>= (+ (* param.mu race.delay) (* param.lambda race.delay)) (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap))))
(define-fun shared5 () Bool (> (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap)) (+ (* param.mu race.delay) (* param.lambda race.delay))))
(define-fun shared6 () Real (+ (* param.mu event.Timeout.1.gap aux.exp~2) (* param.lambda event.Timeout.1.gap aux.exp~2) aux.exp~2))
(define-fun shared7 () Real (+ (* 2.0 (* param.mu param.mu event.Timeout.1.gap race.delay)) (* 4.0 (* param.lambda param.mu event.Timeout.1.gap race.delay)) (* 2.0 (* param.lambda param.lambda event.Timeout.1.gap race.delay)) (* 2.0 aux.exp~2) (* 2.0 (* param.mu event.Timeout.1.gap)) (* 2.0 (* param.lambda event.Timeout.1.gap))))
(define-fun shared8 () Real (+ (* param.mu param.mu race.delay race.delay) (* 2.0 (* param.lambda param.mu race.delay race.delay)) (* param.lambda param.lambda race.delay race.delay) (* param.mu param.mu event.Timeout.1.gap event.Timeout.1.gap) (* 2.0 (* param.lambda param.mu event.Timeout.1.gap event.Timeout.1.gap)) (* param.lambda param.lambda event.Timeout.1.gap event.Timeout.1.gap) (* 2.0 (* param.mu race.delay)) (* 2.0 (* param.lambda race.delay)) 2.0))
(define-fun shared9 () Real (+ (* 3.0 (* param.lambda param.lambda)) (* 3.0 (* (to_real param.R) param.lambda param.lambda)) (* param.lambda param.mu)))
(define-fun shared10 () Real (+ (* 3.0 (* param.lambda param.lambda)) (* 3.0 (* (to_real param.R) param.lambda param.lambda)) (* param.lambda param.mu) param.mu param.lambda))
(define-fun shared11 () Real (+ (* 2.0 (* param.mu param.mu race.delay aux.if)) (* 4.0 (* param.lambda param.mu race.delay aux.if)) (* 2.0 (* param.lambda param.lambda race.delay aux.if)) (* 2.0 aux.exp) (* 2.0 (* param.mu aux.if)) (* 2.0 (* param.lambda aux.if))))
(define-fun shared12 () Real (+ (* param.mu param.mu aux.if aux.if) (* 2.0 (* param.lambda param.mu aux.if aux.if)) (* param.lambda param.lambda aux.if aux.if) (* param.mu param.mu race.delay race.delay) (* 2.0 (* param.lambda param.mu race.delay race.delay)) (* param.lambda param.lambda race.delay race.delay) (* 2.0 (* param.mu race.delay)) (* 2.0 (* param.lambda race.delay)) 2.0))
(define-fun shared13 () Bool (and (not var.answered.entry~5) (or (>= (to_real event.Timeout.rest.id.entry) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry) 1.0)))))
(define-fun shared14 () Real (+ (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (to_real param.R)))
(assert (>= (to_real param.R) 0.0))
(assert (> param.lambda 0.0))
(assert (> param.mu 0.0))
(assert (>= (to_real event.Timeout.count) 0.0))
(assert (>= (to_real var.copies.len) 0.0))
(assert (>= (to_real event.Timeout.1.used) 0.0))
(assert (>= (to_real event.Timeout.2.used) 0.0))
(assert (>= (to_real aux.sum) 0.0))
(assert (>= (to_real aux.indicator) 0.0))
(assert (>= (to_real aux.indicator~2) 0.0))
(assert (>= (to_real aux.indicator~3) 0.0))
(assert (>= (to_real event.Timeout.2.id) 0.0))
(assert (>= (to_real event.Timeout.1.id) 0.0))
(assert (>= (to_real aux.indicator~4) 0.0))
(assert (> race.delay 0.0))
(assert (>= event.Timeout.1.gap 0.0))
(assert (> param.tau 0.0))
(assert (>= aux.if 0.0))
(assert (>= (to_real var.copies.item.entry) 0.0))
(assert (>= (to_real aux.indicator~5) 0.0))
(assert (>= (to_real aux.indicator~6) 0.0))
(assert (>= (to_real var.next_id) 0.0))
(assert (> aux.exp 0.0))
(assert (> aux.exp~2 0.0))
(assert (>= (to_real aux.indicator~7) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry) 0.0))
(assert (>= (to_real aux.indicator~8) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~2) 0.0))
(assert (>= (to_real aux.indicator~9) 0.0))
(assert (>= (to_real aux.sum~2) 0.0))
(assert (>= (to_real aux.sum~3) 0.0))
(assert (>= (to_real aux.sum~4) 0.0))
(assert (>= (to_real aux.indicator~10) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~3) 0.0))
(assert (>= (to_real aux.indicator~11) 0.0))
(assert (>= (to_real aux.indicator~12) 0.0))
(assert (>= (to_real aux.indicator~13) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~4) 0.0))
(assert (>= (to_real aux.sum~5) 0.0))
(assert (>= (to_real aux.sum~6) 0.0))
(assert (>= (to_real aux.indicator~14) 0.0))
(assert (>= (to_real aux.indicator~15) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~5) 0.0))
(assert (>= (to_real aux.indicator~16) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~6) 0.0))
(assert (>= (to_real aux.indicator~17) 0.0))
(assert (>= (to_real aux.indicator~18) 0.0))
(assert (>= (to_real aux.indicator~19) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~7) 0.0))
(assert (>= (to_real aux.indicator~20) 0.0))
(assert (>= (to_real aux.indicator~21) 0.0))
(assert (>= (to_real aux.indicator~22) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~8) 0.0))
(assert (>= (to_real aux.indicator~23) 0.0))
(assert (>= (to_real aux.indicator~24) 0.0))
(assert (>= (to_real aux.indicator~25) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~9) 0.0))
(assert (>= (to_real aux.indicator~26) 0.0))
(assert (>= (to_real aux.indicator~27) 0.0))
(assert (>= (to_real aux.indicator~28) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~10) 0.0))
(assert (>= (to_real aux.indicator~29) 0.0))
(assert (>= (to_real aux.indicator~30) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~11) 0.0))
(assert (>= (to_real aux.indicator~31) 0.0))
(assert (>= (to_real aux.indicator~32) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~12) 0.0))
(assert (>= (to_real aux.indicator~33) 0.0))
(assert (>= (to_real aux.indicator~34) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~13) 0.0))
(assert (>= (to_real aux.indicator~35) 0.0))
(assert (>= (to_real aux.indicator~36) 0.0))
(assert (>= (to_real aux.indicator~37) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~14) 0.0))
(assert (>= (to_real aux.indicator~38) 0.0))
(assert (>= (to_real aux.indicator~39) 0.0))
(assert (>= (to_real aux.indicator~40) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~15) 0.0))
(assert (>= (to_real aux.indicator~41) 0.0))
(assert (>= (to_real aux.indicator~42) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~16) 0.0))
(assert (>= (to_real aux.indicator~43) 0.0))
(assert (>= (to_real aux.indicator~44) 0.0))
(assert (>= (to_real aux.indicator~45) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~17) 0.0))
(assert (>= (to_real aux.indicator~46) 0.0))
(assert (>= (to_real aux.indicator~47) 0.0))
(assert (>= (to_real aux.indicator~48) 0.0))
(assert (>= (to_real aux.indicator~49) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~18) 0.0))
(assert (>= (to_real aux.indicator~50) 0.0))
(assert (>= (to_real aux.indicator~51) 0.0))
(assert (>= (to_real aux.indicator~52) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~19) 0.0))
(assert (>= (to_real aux.indicator~53) 0.0))
(assert (>= (to_real aux.indicator~54) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~20) 0.0))
(assert (>= (to_real aux.indicator~55) 0.0))
(assert (>= (to_real aux.indicator~56) 0.0))
(assert (>= (to_real aux.indicator~57) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~21) 0.0))
(assert (>= (to_real aux.indicator~58) 0.0))
(assert (>= (to_real aux.indicator~59) 0.0))
(assert (>= (to_real aux.indicator~60) 0.0))
(assert (>= (to_real aux.indicator~61) 0.0))
(assert (>= (to_real aux.indicator~62) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~22) 0.0))
(assert (>= (to_real aux.indicator~63) 0.0))
(assert (>= (to_real aux.indicator~64) 0.0))
(assert (>= (to_real aux.indicator~65) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~23) 0.0))
(assert (>= (to_real aux.indicator~66) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~24) 0.0))
(assert (>= (to_real aux.indicator~67) 0.0))
(assert (>= (to_real aux.indicator~68) 0.0))
(assert (>= (to_real aux.indicator~69) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~25) 0.0))
(assert (>= (to_real aux.indicator~70) 0.0))
(assert (>= (to_real aux.indicator~71) 0.0))
(assert (>= (to_real aux.indicator~72) 0.0))
(assert (>= (to_real aux.indicator~73) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry) 0.0))
(assert (>= (to_real aux.indicator~74) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~26) 0.0))
(assert (>= (to_real aux.indicator~75) 0.0))
(assert (>= (to_real aux.indicator~76) 0.0))
(assert (>= (to_real aux.indicator~77) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~27) 0.0))
(assert (>= (to_real aux.indicator~78) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~28) 0.0))
(assert (>= (to_real aux.indicator~79) 0.0))
(assert (>= (to_real aux.indicator~80) 0.0))
(assert (>= (to_real aux.indicator~81) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~29) 0.0))
(assert (>= (to_real aux.indicator~82) 0.0))
(assert (>= (to_real aux.indicator~83) 0.0))
(assert (>= (to_real aux.indicator~84) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~30) 0.0))
(assert (>= (to_real aux.indicator~85) 0.0))
(assert (>= (to_real aux.indicator~86) 0.0))
(assert (>= (to_real aux.indicator~87) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~31) 0.0))
(assert (>= (to_real aux.indicator~88) 0.0))
(assert (>= (to_real aux.indicator~89) 0.0))
(assert (>= (to_real aux.indicator~90) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~32) 0.0))
(assert (>= (to_real aux.indicator~91) 0.0))
(assert (>= (to_real aux.indicator~92) 0.0))
(assert (>= (to_real aux.indicator~93) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~33) 0.0))
(assert (>= (to_real aux.indicator~94) 0.0))
(assert (>= (to_real aux.indicator~95) 0.0))
(assert (>= (to_real aux.indicator~96) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~34) 0.0))
(assert (>= (to_real aux.indicator~97) 0.0))
(assert (>= (to_real aux.indicator~98) 0.0))
(assert (>= (to_real aux.indicator~99) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~35) 0.0))
(assert (>= (to_real aux.indicator~100) 0.0))
(assert (>= (to_real aux.indicator~101) 0.0))
(assert (>= (to_real aux.indicator~102) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~36) 0.0))
(assert (>= (to_real aux.indicator~103) 0.0))
(assert (>= (to_real aux.indicator~104) 0.0))
(assert (>= (to_real aux.indicator~105) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~37) 0.0))
(assert (>= (to_real aux.indicator~106) 0.0))
(assert (>= (to_real aux.indicator~107) 0.0))
(assert (>= (to_real aux.indicator~108) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~38) 0.0))
(assert (>= (to_real aux.indicator~109) 0.0))
(assert (>= (to_real aux.indicator~110) 0.0))
(assert (>= (to_real aux.indicator~111) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~39) 0.0))
(assert (>= (to_real aux.indicator~112) 0.0))
(assert (>= (to_real aux.indicator~113) 0.0))
(assert (>= (to_real aux.indicator~114) 0.0))
(assert (>= (to_real event.Timeout.rest.used.entry~40) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~2) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~3) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~4) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~5) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~6) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~7) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~8) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~9) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~10) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~11) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~12) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~13) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~14) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~15) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~16) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~17) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~18) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~19) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~20) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~21) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~22) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~23) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~24) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~25) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~26) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~27) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~28) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~29) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~30) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~31) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~32) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~33) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~34) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~35) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~36) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~37) 0.0))
(assert (>= (to_real event.Timeout.rest.id.entry~38) 0.0))
(assert (> param.mu (+ (* (to_real param.R) param.lambda) param.lambda)))
(assert (>= (to_real event.Timeout.count) 1.0))
(assert (>= (to_real var.copies.len) 1.0))
(assert (>= (to_real param.R) (to_real event.Timeout.1.used)))
(assert (or (>= 1.0 (to_real event.Timeout.count)) (>= (to_real param.R) (to_real event.Timeout.2.used))))
(assert (>= 0.0 (to_real aux.sum)))
(assert (or (>= 0.0 (to_real aux.sum)) shared1))
(assert (or (>= 1.0 (to_real event.Timeout.count)) (= (to_real aux.indicator) 1.0)))
(assert (or (>= (to_real event.Timeout.count) 2.0) (>= 0.0 (to_real aux.indicator))))
(assert (or (not var.answered.entry) (= (to_real aux.indicator~2) 1.0)))
(assert (or var.answered.entry (>= 0.0 (to_real aux.indicator~2))))
(assert (or (not var.answered.entry~2) (= (to_real aux.indicator~3) 1.0)))
(assert (or var.answered.entry~2 (>= 0.0 (to_real aux.indicator~3))))
(assert (or (and var.answered.entry var.answered.entry~2) (and (not var.answered.entry) (not var.answered.entry~2)) (or (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.2.id) 1.0)))))
(assert (= (+ (* param.mu aux.quotient) (* param.lambda aux.quotient) param.mu) (+ (* (to_real param.R) param.lambda) param.lambda)))
(assert (or (and (>= (+ (* (to_real param.R) param.lambda) param.lambda) param.mu) (>= aux.quotient 0.0)) (and (> param.mu (+ (* (to_real param.R) param.lambda) param.lambda)) (> 0.0 aux.quotient))))
(assert (or (and (>= param.mu (+ (* (to_real param.R) param.lambda) param.lambda)) (>= 0.0 aux.quotient)) (and (> (+ (* (to_real param.R) param.lambda) param.lambda) param.mu) (> aux.quotient 0.0))))
(assert (or (and (>= (* (to_real param.R) param.lambda) (* 2.0 param.mu)) (>= aux.quotient 1.0)) (and (> (* 2.0 param.mu) (* (to_real param.R) param.lambda)) (> 1.0 aux.quotient))))
(assert (or (and (>= (* 2.0 param.mu) (* (to_real param.R) param.lambda)) (>= 1.0 aux.quotient)) (and (> (* (to_real param.R) param.lambda) (* 2.0 param.mu)) (> aux.quotient 1.0))))
(assert (or (not var.answered.entry~3) (= (to_real aux.indicator~4) 1.0)))
(assert (or var.answered.entry~3 (>= 0.0 (to_real aux.indicator~4))))
(assert (> event.Timeout.1.gap race.delay))
(assert (or (> event.Timeout.1.gap (+ race.delay param.tau)) (= aux.if event.Timeout.1.gap)))
(assert (or (>= (+ race.delay param.tau) event.Timeout.1.gap) (= aux.if (+ race.delay param.tau))))
(assert (or var.answered.entry (= (to_real var.copies.item.entry) (to_real event.Timeout.1.id)) (= (to_real aux.indicator~5) 1.0)))
(assert (or (and (not var.answered.entry) (or (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real var.copies.item.entry) 1.0)))) (>= 0.0 (to_real aux.indicator~5))))
(assert (or var.answered.entry~2 (= (to_real var.copies.item.entry) (to_real event.Timeout.2.id)) (= (to_real aux.indicator~6) 1.0)))
(assert (or (and (not var.answered.entry~2) (or (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real var.copies.item.entry) 1.0)))) (>= 0.0 (to_real aux.indicator~6))))
(assert (or (and var.answered.entry var.answered.entry~3) (and (not var.answered.entry) (not var.answered.entry~3)) (or (>= (to_real event.Timeout.1.id) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.1.id) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~3) (and (not var.answered.entry~2) (not var.answered.entry~3)) (or (>= (to_real event.Timeout.2.id) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.2.id) 1.0)))))
(assert (or (and (>= (+ (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu race.delay) (* param.lambda race.delay))) (>= 1.0 aux.exp)) (and (> (+ (* param.mu race.delay) (* param.lambda race.delay)) (+ (* param.mu aux.if) (* param.lambda aux.if))) (> aux.exp 1.0))))
(assert (or (and (>= (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap)) (+ (* param.mu race.delay) (* param.lambda race.delay))) (>= 1.0 aux.exp~2)) (and (> (+ (* param.mu race.delay) (* param.lambda race.delay)) (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap))) (> aux.exp~2 1.0))))
(assert (or (and shared2 (>= aux.exp 1.0)) (and shared3 (> 1.0 aux.exp))))
(assert (or (and (>= (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap)) (+ (* param.mu aux.if) (* param.lambda aux.if))) (>= aux.exp aux.exp~2)) (and (> (+ (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap))) (> aux.exp~2 aux.exp))))
(assert (or (and shared4 (>= aux.exp~2 1.0)) (and shared5 (> 1.0 aux.exp~2))))
(assert (or (and (>= (+ (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap))) (>= aux.exp~2 aux.exp)) (and (> (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap)) (+ (* param.mu aux.if) (* param.lambda aux.if))) (> aux.exp aux.exp~2))))
(assert (>= (+ aux.exp~2 (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap)) (+ (* param.mu race.delay) (* param.lambda race.delay) 1.0)))
(assert (>= (+ (* param.mu race.delay aux.exp~2) (* param.lambda race.delay aux.exp~2) 1.0) shared6))
(assert (or (= (+ (* param.mu race.delay) (* param.lambda race.delay)) (+ (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap))) (and (> (+ aux.exp~2 (* param.mu event.Timeout.1.gap) (* param.lambda event.Timeout.1.gap)) (+ (* param.mu race.delay) (* param.lambda race.delay) 1.0)) (> (+ (* param.mu race.delay aux.exp~2) (* param.lambda race.delay aux.exp~2) 1.0) shared6))))
(assert (or (and shared4 (>= shared7 shared8)) (and shared5 (>= shared8 shared7))))
(assert (= (+ (* param.mu aux.quotient~2) (* param.lambda aux.quotient~2) (* 3.0 (* param.lambda param.lambda)) (* 3.0 (* (to_real param.R) param.lambda param.lambda)) (* param.lambda param.mu)) (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu)))))
(assert (or (and (>= (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu))) shared9) (>= aux.quotient~2 0.0)) (and (> shared9 (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu)))) (> 0.0 aux.quotient~2))))
(assert (or (and (>= shared9 (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu)))) (>= 0.0 aux.quotient~2)) (and (> (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu))) shared9) (> aux.quotient~2 0.0))))
(assert (or (and (>= (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu))) shared10) (>= aux.quotient~2 1.0)) (and (> shared10 (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu)))) (> 1.0 aux.quotient~2))))
(assert (or (and (>= shared10 (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu)))) (>= 1.0 aux.quotient~2)) (and (> (+ (* 4.0 (* (to_real param.R) param.mu param.mu)) (* 4.0 (* param.mu param.mu))) shared10) (> aux.quotient~2 1.0))))
(assert (>= (+ aux.exp (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu race.delay) (* param.lambda race.delay) 1.0)))
(assert (>= (+ (* param.mu race.delay aux.exp) (* param.lambda race.delay aux.exp) 1.0) (+ (* param.mu aux.if aux.exp) (* param.lambda aux.if aux.exp) aux.exp)))
(assert (>= (+ (* param.mu event.Timeout.1.gap aux.exp) (* param.lambda event.Timeout.1.gap aux.exp) aux.exp~2) (+ (* param.mu aux.if aux.exp) (* param.lambda aux.if aux.exp) aux.exp)))
(assert (>= (+ (* param.mu aux.if aux.exp~2) (* param.lambda aux.if aux.exp~2) aux.exp) shared6))
(assert (or (= (+ (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu race.delay) (* param.lambda race.delay))) (and (> (+ aux.exp (* param.mu aux.if) (* param.lambda aux.if)) (+ (* param.mu race.delay) (* param.lambda race.delay) 1.0)) (> (+ (* param.mu race.delay aux.exp) (* param.lambda race.delay aux.exp) 1.0) (+ (* param.mu aux.if aux.exp) (* param.lambda aux.if aux.exp) aux.exp)))))
(assert (or (and shared2 (>= shared11 shared12)) (and shared3 (>= shared12 shared11))))
(assert (or (>= (+ (to_real aux.indicator) 1.0) (to_real event.Timeout.count)) (and (>= (* (to_real event.Timeout.count) (to_real aux.indicator~7)) (+ (* (to_real aux.indicator) (to_real aux.indicator~7)) (to_real aux.indicator~7) (to_real aux.sum))) (or (>= (to_real event.Timeout.rest.used.entry) (+ (to_real param.R) 1.0)) (>= (to_real aux.indicator~7) (to_real aux.sum))) (>= (to_real aux.sum) (to_real aux.indicator~7)) (>= (+ (* (to_real aux.indicator) (to_real aux.indicator~8)) (to_real aux.indicator~8) (to_real aux.sum)) (* (to_real event.Timeout.count) (to_real aux.indicator~8))) (>= (to_real aux.sum) (to_real aux.indicator~8)) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~9)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~2)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~2) (to_real aux.indicator~9)) (* (to_real param.R) (to_real aux.indicator~9)) (to_real event.Timeout.rest.used.entry~2) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~2) (to_real aux.indicator~9)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~9)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~2)) (* (to_real event.Timeout.rest.used.entry~2) (to_real aux.indicator~9)) (to_real aux.sum~2))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~2) (to_real aux.indicator~9)) (to_real param.R)) (+ (* (to_real param.R) (to_real aux.indicator~9)) (to_real event.Timeout.rest.used.entry~2) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~2) (to_real aux.indicator~9)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (* 2.0 (to_real param.R))) (+ (* (to_real param.R) (to_real aux.indicator~9)) (to_real event.Timeout.rest.used.entry~2) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))))) (>= (to_real aux.sum) (to_real aux.indicator~10)) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~3) (to_real aux.indicator~11)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~11)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~3)) (* (to_real event.Timeout.rest.used.entry~3) (to_real aux.indicator~11)) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~11)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~3)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~3) (to_real aux.indicator~11)) (* (to_real param.R) (to_real aux.indicator~11)) (to_real event.Timeout.rest.used.entry~3) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~11)) (to_real event.Timeout.rest.used.entry~3)) (+ (* (to_real event.Timeout.rest.used.entry~3) (to_real aux.indicator~11)) (to_real param.R) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~11)) (to_real event.Timeout.rest.used.entry~3) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) (+ (* (to_real event.Timeout.rest.used.entry~3) (to_real aux.indicator~11)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (* 2.0 (to_real param.R))))) (>= (to_real aux.sum) (to_real aux.indicator~12)) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~13)) (* (to_real event.Timeout.count) (to_real aux.indicator~13) (to_real event.Timeout.rest.used.entry~4)) (* (to_real param.R) (to_real aux.indicator~13)) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real aux.indicator) (to_real aux.indicator~13) (to_real event.Timeout.rest.used.entry~4)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~13)) (* (to_real aux.indicator~13) (to_real event.Timeout.rest.used.entry~4)) (to_real aux.sum~5))) (or (>= (* (to_real aux.indicator~13) (to_real event.Timeout.rest.used.entry~4)) (+ (* (to_real param.R) (to_real aux.indicator~13)) 1.0)) (>= (+ (* (to_real aux.indicator~13) (to_real event.Timeout.rest.used.entry~4)) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real param.R) (to_real aux.indicator~13)) (to_real aux.sum~5)))) (>= (to_real aux.sum) (to_real aux.indicator~14)) (>= (+ (* (to_real aux.indicator) (to_real aux.indicator~15) (to_real event.Timeout.rest.used.entry~5)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~15)) (* (to_real aux.indicator~15) (to_real event.Timeout.rest.used.entry~5)) (to_real aux.sum~5)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~15)) (* (to_real event.Timeout.count) (to_real aux.indicator~15) (to_real event.Timeout.rest.used.entry~5)) (* (to_real param.R) (to_real aux.indicator~15)) (* (to_real param.R) (to_real aux.sum~6)))) (or (>= (* (to_real param.R) (to_real aux.indicator~15)) (+ (* (to_real aux.indicator~15) (to_real event.Timeout.rest.used.entry~5)) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~15)) (to_real aux.sum~5)) (+ (* (to_real aux.indicator~15) (to_real event.Timeout.rest.used.entry~5)) (* (to_real param.R) (to_real aux.sum~6))))) (>= (to_real aux.sum) (to_real aux.indicator~16)) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~17)) (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~18)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~6)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~17)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~18)) (* (to_real param.R) (to_real aux.indicator~17)) (* (to_real param.R) (to_real aux.indicator~18)) (to_real event.Timeout.rest.used.entry~6) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~17)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~18)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~17)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~18)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~6)) (* (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~17)) (* (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~18)) (to_real aux.sum~5) (to_real aux.sum~2))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~17)) (* (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~18)) (to_real param.R)) (+ (* (to_real param.R) (to_real aux.indicator~17)) (* (to_real param.R) (to_real aux.indicator~18)) (to_real event.Timeout.rest.used.entry~6) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~17)) (* (to_real event.Timeout.rest.used.entry~6) (to_real aux.indicator~18)) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (* 2.0 (to_real param.R))) (+ (* (to_real param.R) (to_real aux.indicator~17)) (* (to_real param.R) (to_real aux.indicator~18)) (to_real event.Timeout.rest.used.entry~6) (to_real aux.sum~5) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))))) (>= (to_real aux.sum) (to_real aux.indicator~19)) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~20)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~21)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~20)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~21)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~7)) (* (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~20)) (* (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~21)) (to_real aux.sum~5) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~20)) (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~21)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~7)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~20)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~21)) (* (to_real param.R) (to_real aux.indicator~20)) (* (to_real param.R) (to_real aux.indicator~21)) (to_real event.Timeout.rest.used.entry~7) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~20)) (* (to_real param.R) (to_real aux.indicator~21)) (to_real event.Timeout.rest.used.entry~7)) (+ (* (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~20)) (* (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~21)) (to_real param.R) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~20)) (* (to_real param.R) (to_real aux.indicator~21)) (to_real event.Timeout.rest.used.entry~7) (to_real aux.sum~5) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) (+ (* (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~20)) (* (to_real event.Timeout.rest.used.entry~7) (to_real aux.indicator~21)) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (* 2.0 (to_real param.R))))) (>= (to_real aux.sum) (to_real aux.indicator~22)) (>= (+ (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~23)) (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~24)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~8)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~23)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~24)) (* (to_real param.R) param.mu (to_real aux.indicator~23)) (* (to_real param.R) param.mu (to_real aux.indicator~24)) (* param.mu (to_real event.Timeout.rest.used.entry~8)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4))) (+ (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~23)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~24)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~23)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~24)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~8)) (* param.mu (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~23)) (* param.mu (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~24)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2)))) (or (> (+ (* param.mu (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~23)) (* param.mu (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~24)) (* (to_real param.R) param.mu)) (+ (* (to_real param.R) param.mu (to_real aux.indicator~23)) (* (to_real param.R) param.mu (to_real aux.indicator~24)) (* param.mu (to_real event.Timeout.rest.used.entry~8)))) (>= (+ (* param.mu (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~23)) (* param.mu (to_real event.Timeout.rest.used.entry~8) (to_real aux.indicator~24)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4)) (* 2.0 (* (to_real param.R) param.mu)) (* (to_real param.R) param.mu (to_real aux.indicator))) (+ (* (to_real param.R) param.mu (to_real aux.indicator~23)) (* (to_real param.R) param.mu (to_real aux.indicator~24)) (* param.mu (to_real event.Timeout.rest.used.entry~8)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2)) (* (to_real param.R) param.mu (to_real event.Timeout.count))))) (>= (to_real aux.sum) (to_real aux.indicator~25)) (>= (+ (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~26)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~27)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~26)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~27)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~9)) (* param.mu (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~26)) (* param.mu (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~27)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2))) (+ (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~26)) (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~27)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~9)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~26)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~27)) (* (to_real param.R) param.mu (to_real aux.indicator~26)) (* (to_real param.R) param.mu (to_real aux.indicator~27)) (* param.mu (to_real event.Timeout.rest.used.entry~9)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4)))) (or (> (+ (* (to_real param.R) param.mu (to_real aux.indicator~26)) (* (to_real param.R) param.mu (to_real aux.indicator~27)) (* param.mu (to_real event.Timeout.rest.used.entry~9))) (+ (* param.mu (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~26)) (* param.mu (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~27)) (* (to_real param.R) param.mu))) (>= (+ (* (to_real param.R) param.mu (to_real aux.indicator~26)) (* (to_real param.R) param.mu (to_real aux.indicator~27)) (* param.mu (to_real event.Timeout.rest.used.entry~9)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2)) (* (to_real param.R) param.mu (to_real event.Timeout.count))) (+ (* param.mu (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~26)) (* param.mu (to_real event.Timeout.rest.used.entry~9) (to_real aux.indicator~27)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4)) (* 2.0 (* (to_real param.R) param.mu)) (* (to_real param.R) param.mu (to_real aux.indicator))))) (>= (to_real aux.sum) (to_real aux.indicator~28)) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~29)) (* (to_real aux.indicator) (to_real aux.indicator~30)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~10)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~10) (to_real aux.indicator~29)) (* (to_real param.R) (to_real aux.indicator~29)) (to_real aux.indicator~30) (to_real event.Timeout.rest.used.entry~10) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (to_real aux.sum)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~10) (to_real aux.indicator~29)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~29)) (* (to_real event.Timeout.count) (to_real aux.indicator~30)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~10)) (* (to_real event.Timeout.rest.used.entry~10) (to_real aux.indicator~29)) (to_real aux.sum~2))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~10) (to_real aux.indicator~29)) (to_real param.R)) (+ (* (to_real param.R) (to_real aux.indicator~29)) (to_real aux.indicator~30) (to_real event.Timeout.rest.used.entry~10) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~10) (to_real aux.indicator~29)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (to_real aux.sum) (* 2.0 (to_real param.R))) (+ (* (to_real param.R) (to_real aux.indicator~29)) (to_real aux.indicator~30) (to_real event.Timeout.rest.used.entry~10) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))))) (>= (to_real aux.sum) (to_real aux.indicator~30)) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~11) (to_real aux.indicator~31)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~31)) (* (to_real event.Timeout.count) (to_real aux.indicator~32)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~11)) (* (to_real event.Timeout.rest.used.entry~11) (to_real aux.indicator~31)) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~31)) (* (to_real aux.indicator) (to_real aux.indicator~32)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~11)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~11) (to_real aux.indicator~31)) (* (to_real param.R) (to_real aux.indicator~31)) (to_real aux.indicator~32) (to_real event.Timeout.rest.used.entry~11) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (to_real aux.sum))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~31)) (to_real aux.indicator~32) (to_real event.Timeout.rest.used.entry~11)) (+ (* (to_real event.Timeout.rest.used.entry~11) (to_real aux.indicator~31)) (to_real param.R) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~31)) (to_real aux.indicator~32) (to_real event.Timeout.rest.used.entry~11) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) (+ (* (to_real event.Timeout.rest.used.entry~11) (to_real aux.indicator~31)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (to_real aux.sum) (* 2.0 (to_real param.R))))) (>= (to_real aux.sum) (to_real aux.indicator~32)) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~33)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~12) (to_real aux.indicator~33)) (* (to_real event.Timeout.count) (to_real aux.indicator~34)) (* (to_real param.R) (to_real aux.indicator~33)) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~12) (to_real aux.indicator~33)) (* (to_real aux.indicator) (to_real aux.indicator~34)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~33)) (* (to_real event.Timeout.rest.used.entry~12) (to_real aux.indicator~33)) (to_real aux.indicator~34) (to_real aux.sum~5) (to_real aux.sum))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~12) (to_real aux.indicator~33)) (to_real aux.indicator~34)) (+ (* (to_real param.R) (to_real aux.indicator~33)) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~12) (to_real aux.indicator~33)) (to_real aux.indicator~34) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real param.R) (to_real aux.indicator~33)) (to_real aux.sum~5) (to_real aux.sum)))) (>= (to_real aux.sum) (to_real aux.indicator~34)) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~13) (to_real aux.indicator~35)) (* (to_real aux.indicator) (to_real aux.indicator~36)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~35)) (* (to_real event.Timeout.rest.used.entry~13) (to_real aux.indicator~35)) (to_real aux.indicator~36) (to_real aux.sum~5) (to_real aux.sum)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~35)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~13) (to_real aux.indicator~35)) (* (to_real event.Timeout.count) (to_real aux.indicator~36)) (* (to_real param.R) (to_real aux.indicator~35)) (* (to_real param.R) (to_real aux.sum~6)))) (or (>= (* (to_real param.R) (to_real aux.indicator~35)) (+ (* (to_real event.Timeout.rest.used.entry~13) (to_real aux.indicator~35)) (to_real aux.indicator~36) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~35)) (to_real aux.sum~5) (to_real aux.sum)) (+ (* (to_real event.Timeout.rest.used.entry~13) (to_real aux.indicator~35)) (to_real aux.indicator~36) (* (to_real param.R) (to_real aux.sum~6))))) (>= (to_real aux.sum) (to_real aux.indicator~36)))))
(assert (or (>= (+ (to_real aux.indicator) 1.0) (to_real event.Timeout.count)) (and (>= (* (to_real event.Timeout.count) (to_real aux.indicator~37)) (+ (* (to_real aux.indicator) (to_real aux.indicator~37)) (to_real aux.indicator~37) (to_real aux.sum))) (or (>= (to_real event.Timeout.rest.used.entry~14) (+ (to_real param.R) 1.0)) (>= (to_real aux.indicator~37) (to_real aux.sum))) (>= (to_real aux.sum) (to_real aux.indicator~37)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~14)) (>= (to_real aux.sum~3) (to_real aux.indicator~38)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~14) (to_real aux.indicator~38))) (>= (to_real aux.sum~6) (to_real aux.indicator~39)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~14) (to_real aux.indicator~39))) (>= (+ (* (to_real aux.indicator) (to_real aux.indicator~40)) (to_real aux.indicator~40) (to_real aux.sum)) (* (to_real event.Timeout.count) (to_real aux.indicator~40))) (>= (to_real aux.sum) (to_real aux.indicator~40)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~15)) (>= (to_real aux.sum~3) (to_real aux.indicator~41)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~15) (to_real aux.indicator~41))) (>= (to_real aux.sum~6) (to_real aux.indicator~42)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~15) (to_real aux.indicator~42))) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~43)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~16)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~43)) (* (to_real param.R) (to_real aux.indicator~43)) (to_real event.Timeout.rest.used.entry~16) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~43)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~43)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~16)) (* (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~43)) (to_real aux.sum~2))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~43)) (to_real param.R)) (+ (* (to_real param.R) (to_real aux.indicator~43)) (to_real event.Timeout.rest.used.entry~16) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~43)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (* 2.0 (to_real param.R))) (+ (* (to_real param.R) (to_real aux.indicator~43)) (to_real event.Timeout.rest.used.entry~16) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))))) (>= (to_real aux.sum) (to_real aux.indicator~44)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~16)) (>= (to_real aux.sum~3) (to_real aux.indicator~43)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~43))) (>= (to_real aux.sum~6) (to_real aux.indicator~45)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~16) (to_real aux.indicator~45))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~46)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~46)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~17)) (* (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~46)) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~46)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~17)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~46)) (* (to_real param.R) (to_real aux.indicator~46)) (to_real event.Timeout.rest.used.entry~17) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~46)) (to_real event.Timeout.rest.used.entry~17)) (+ (* (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~46)) (to_real param.R) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~46)) (to_real event.Timeout.rest.used.entry~17) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) (+ (* (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~46)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (* 2.0 (to_real param.R))))) (>= (to_real aux.sum) (to_real aux.indicator~47)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~17)) (>= (to_real aux.sum~3) (to_real aux.indicator~46)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~46))) (>= (to_real aux.sum~6) (to_real aux.indicator~48)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~17) (to_real aux.indicator~48))) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~49)) (* (to_real event.Timeout.count) (to_real aux.indicator~49) (to_real event.Timeout.rest.used.entry~18)) (* (to_real param.R) (to_real aux.indicator~49)) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real aux.indicator) (to_real aux.indicator~49) (to_real event.Timeout.rest.used.entry~18)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~49)) (* (to_real aux.indicator~49) (to_real event.Timeout.rest.used.entry~18)) (to_real aux.sum~5))) (or (>= (* (to_real aux.indicator~49) (to_real event.Timeout.rest.used.entry~18)) (+ (* (to_real param.R) (to_real aux.indicator~49)) 1.0)) (>= (+ (* (to_real aux.indicator~49) (to_real event.Timeout.rest.used.entry~18)) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real param.R) (to_real aux.indicator~49)) (to_real aux.sum~5)))) (>= (to_real aux.sum) (to_real aux.indicator~50)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~18)) (>= (to_real aux.sum~3) (to_real aux.indicator~51)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~18) (to_real aux.indicator~51))) (>= (to_real aux.sum~6) (to_real aux.indicator~49)) (>= (to_real aux.sum~5) (* (to_real aux.indicator~49) (to_real event.Timeout.rest.used.entry~18))) (>= (+ (* (to_real aux.indicator) (to_real aux.indicator~52) (to_real event.Timeout.rest.used.entry~19)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~52)) (* (to_real aux.indicator~52) (to_real event.Timeout.rest.used.entry~19)) (to_real aux.sum~5)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~52)) (* (to_real event.Timeout.count) (to_real aux.indicator~52) (to_real event.Timeout.rest.used.entry~19)) (* (to_real param.R) (to_real aux.indicator~52)) (* (to_real param.R) (to_real aux.sum~6)))) (or (>= (* (to_real param.R) (to_real aux.indicator~52)) (+ (* (to_real aux.indicator~52) (to_real event.Timeout.rest.used.entry~19)) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~52)) (to_real aux.sum~5)) (+ (* (to_real aux.indicator~52) (to_real event.Timeout.rest.used.entry~19)) (* (to_real param.R) (to_real aux.sum~6))))) (>= (to_real aux.sum) (to_real aux.indicator~53)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~19)) (>= (to_real aux.sum~3) (to_real aux.indicator~54)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~19) (to_real aux.indicator~54))) (>= (to_real aux.sum~6) (to_real aux.indicator~52)) (>= (to_real aux.sum~5) (* (to_real aux.indicator~52) (to_real event.Timeout.rest.used.entry~19))) (>= (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~20)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~20)) (to_real event.Timeout.rest.used.entry~20) (to_real aux.sum~4))) (or (>= (to_real event.Timeout.rest.used.entry~20) 1.0) (>= (to_real event.Timeout.rest.used.entry~20) (to_real aux.sum~4))) (>= (to_real aux.sum) (to_real aux.indicator~55)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~20)) (>= (to_real aux.sum~3) (to_real aux.indicator~56)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~20) (to_real aux.indicator~56))) (>= (to_real aux.sum~6) (to_real aux.indicator~57)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~20) (to_real aux.indicator~57))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~21)) (to_real event.Timeout.rest.used.entry~21) (to_real aux.sum~4)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~21))) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~21)) (or (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~21)) (>= 0.0 (+ (to_real event.Timeout.rest.used.entry~21) 1.0))) (>= (to_real aux.sum) (to_real aux.indicator~58)) (>= (to_real aux.sum~3) (to_real aux.indicator~59)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~21) (to_real aux.indicator~59))) (>= (to_real aux.sum~6) (to_real aux.indicator~60)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~21) (to_real aux.indicator~60))) (>= (* (to_real event.Timeout.count) (to_real aux.indicator~61)) (+ (* (to_real aux.indicator) (to_real aux.indicator~61)) (to_real aux.indicator~61) (to_real aux.sum~3))) (or var.answered.entry~4 (>= (to_real aux.indicator~61) (to_real aux.sum~3))) (>= (to_real aux.sum) (to_real aux.indicator~62)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~22)) (>= (to_real aux.sum~3) (to_real aux.indicator~61)) (>= (to_real aux.sum~2) (* (to_real aux.indicator~61) (to_real event.Timeout.rest.used.entry~22))) (>= (to_real aux.sum~6) (to_real aux.indicator~63)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~22) (to_real aux.indicator~63))) (>= (+ (* (to_real aux.indicator) (to_real aux.indicator~64)) (to_real aux.indicator~64) (to_real aux.sum~3)) (* (to_real event.Timeout.count) (to_real aux.indicator~64))) (>= (to_real aux.sum~3) (to_real aux.indicator~64)) (>= (to_real aux.sum) (to_real aux.indicator~65)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~23)) (>= (to_real aux.sum~2) (* (to_real aux.indicator~64) (to_real event.Timeout.rest.used.entry~23))) (>= (to_real aux.sum~6) (to_real aux.indicator~66)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~23) (to_real aux.indicator~66))) (>= (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~67)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~67)) (* (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~67)) (to_real aux.sum~2))) (or (>= (* (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~67)) 1.0) (>= (* (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~67)) (to_real aux.sum~2))) (>= (to_real aux.sum) (to_real aux.indicator~68)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~24)) (>= (to_real aux.sum~3) (to_real aux.indicator~67)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~67))) (>= (to_real aux.sum~6) (to_real aux.indicator~69)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~24) (to_real aux.indicator~69))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~70)) (* (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~70)) (to_real aux.sum~2)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~70))) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~70))) (or (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~70))) (>= 0.0 (+ (* (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~70)) 1.0))) (>= (to_real aux.sum) (to_real aux.indicator~71)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~25)) (>= (to_real aux.sum~3) (to_real aux.indicator~70)) (>= (to_real aux.sum~6) (to_real aux.indicator~72)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~25) (to_real aux.indicator~72))) (>= (* (to_real event.Timeout.count) (to_real aux.indicator~73)) (+ (* (to_real aux.indicator) (to_real aux.indicator~73)) (to_real aux.indicator~73) (to_real aux.sum~6))) (or shared13 (>= (to_real aux.indicator~73) (to_real aux.sum~6))) (>= (to_real aux.sum) (to_real aux.indicator~74)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~26)) (>= (to_real aux.sum~3) (to_real aux.indicator~75)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~26) (to_real aux.indicator~75))) (>= (to_real aux.sum~6) (to_real aux.indicator~73)) (>= (to_real aux.sum~5) (* (to_real aux.indicator~73) (to_real event.Timeout.rest.used.entry~26))) (>= (+ (* (to_real aux.indicator) (to_real aux.indicator~76)) (to_real aux.indicator~76) (to_real aux.sum~6)) (* (to_real event.Timeout.count) (to_real aux.indicator~76))) (>= (to_real aux.sum~6) (to_real aux.indicator~76)) (>= (to_real aux.sum) (to_real aux.indicator~77)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~27)) (>= (to_real aux.sum~3) (to_real aux.indicator~78)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~27) (to_real aux.indicator~78))) (>= (to_real aux.sum~5) (* (to_real aux.indicator~76) (to_real event.Timeout.rest.used.entry~27))) (>= (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~79)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~79)) (* (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~79)) (to_real aux.sum~5))) (or (>= (* (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~79)) 1.0) (>= (* (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~79)) (to_real aux.sum~5))) (>= (to_real aux.sum) (to_real aux.indicator~80)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~28)) (>= (to_real aux.sum~3) (to_real aux.indicator~81)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~81))) (>= (to_real aux.sum~6) (to_real aux.indicator~79)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~28) (to_real aux.indicator~79))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~82)) (* (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~82)) (to_real aux.sum~5)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~82))) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~82))) (or (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~82))) (>= 0.0 (+ (* (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~82)) 1.0))) (>= (to_real aux.sum) (to_real aux.indicator~83)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~29)) (>= (to_real aux.sum~3) (to_real aux.indicator~84)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~29) (to_real aux.indicator~84))) (>= (to_real aux.sum~6) (to_real aux.indicator~82)) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~85)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~30)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~85)) (* (to_real param.R) (to_real aux.indicator~85)) (to_real event.Timeout.rest.used.entry~30) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~85)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~85)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~30)) (* (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~85)) (to_real aux.sum~2))) (or (>= (* (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~85)) (+ (* (to_real param.R) (to_real aux.indicator~85)) (to_real event.Timeout.rest.used.entry~30) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~85)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real param.R) (to_real aux.indicator~85)) (to_real event.Timeout.rest.used.entry~30) (to_real aux.sum~2)))) (>= (to_real aux.sum) (to_real aux.indicator~86)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~30)) (>= (to_real aux.sum~3) (to_real aux.indicator~85)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~85))) (>= (to_real aux.sum~6) (to_real aux.indicator~87)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~30) (to_real aux.indicator~87))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~88)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~88)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~31)) (* (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~88)) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~88)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~31)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~88)) (* (to_real param.R) (to_real aux.indicator~88)) (to_real event.Timeout.rest.used.entry~31) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~88)) (to_real event.Timeout.rest.used.entry~31)) (+ (* (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~88)) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~88)) (to_real event.Timeout.rest.used.entry~31) (to_real aux.sum~2)) (+ (* (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~88)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)))) (>= (to_real aux.sum) (to_real aux.indicator~89)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~31)) (>= (to_real aux.sum~3) (to_real aux.indicator~88)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~88))) (>= (to_real aux.sum~6) (to_real aux.indicator~90)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~31) (to_real aux.indicator~90))) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~91)) (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~92)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~32)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~91)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~92)) (* (to_real param.R) (to_real aux.indicator~91)) (* (to_real param.R) (to_real aux.indicator~92)) (to_real event.Timeout.rest.used.entry~32) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~91)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~92)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~91)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~92)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~32)) (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~91)) (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~92)) (to_real aux.sum~5) (to_real aux.sum~2))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~91)) (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~92))) (+ (* (to_real param.R) (to_real aux.indicator~91)) (* (to_real param.R) (to_real aux.indicator~92)) (to_real event.Timeout.rest.used.entry~32) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~91)) (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~92)) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)) (+ (* (to_real param.R) (to_real aux.indicator~91)) (* (to_real param.R) (to_real aux.indicator~92)) (to_real event.Timeout.rest.used.entry~32) (to_real aux.sum~5) (to_real aux.sum~2)))) (>= (to_real aux.sum) (to_real aux.indicator~93)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~32)) (>= (to_real aux.sum~3) (to_real aux.indicator~92)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~92))) (>= (to_real aux.sum~6) (to_real aux.indicator~91)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~32) (to_real aux.indicator~91))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~94)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~95)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~94)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~95)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~33)) (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~94)) (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~95)) (to_real aux.sum~5) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~94)) (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~95)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~33)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~94)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~95)) (* (to_real param.R) (to_real aux.indicator~94)) (* (to_real param.R) (to_real aux.indicator~95)) (to_real event.Timeout.rest.used.entry~33) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~94)) (* (to_real param.R) (to_real aux.indicator~95)) (to_real event.Timeout.rest.used.entry~33)) (+ (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~94)) (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~95)) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~94)) (* (to_real param.R) (to_real aux.indicator~95)) (to_real event.Timeout.rest.used.entry~33) (to_real aux.sum~5) (to_real aux.sum~2)) (+ (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~94)) (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~95)) (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4)))) (>= (to_real aux.sum) (to_real aux.indicator~96)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~33)) (>= (to_real aux.sum~3) (to_real aux.indicator~95)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~95))) (>= (to_real aux.sum~6) (to_real aux.indicator~94)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~33) (to_real aux.indicator~94))) (>= (+ (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~97)) (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~98)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~34)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~97)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~98)) (* (to_real param.R) param.mu (to_real aux.indicator~97)) (* (to_real param.R) param.mu (to_real aux.indicator~98)) (* param.mu (to_real event.Timeout.rest.used.entry~34)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4))) (+ (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~97)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~98)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~97)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~98)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~34)) (* param.mu (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~97)) (* param.mu (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~98)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2)))) (or (> (+ (* param.mu (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~97)) (* param.mu (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~98))) (+ (* (to_real param.R) param.mu (to_real aux.indicator~97)) (* (to_real param.R) param.mu (to_real aux.indicator~98)) (* param.mu (to_real event.Timeout.rest.used.entry~34)))) (>= (+ (* param.mu (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~97)) (* param.mu (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~98)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4))) (+ (* (to_real param.R) param.mu (to_real aux.indicator~97)) (* (to_real param.R) param.mu (to_real aux.indicator~98)) (* param.mu (to_real event.Timeout.rest.used.entry~34)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2))))) (>= (to_real aux.sum) (to_real aux.indicator~99)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~34)) (>= (to_real aux.sum~3) (to_real aux.indicator~98)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~98))) (>= (to_real aux.sum~6) (to_real aux.indicator~97)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~34) (to_real aux.indicator~97))) (>= (+ (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~100)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~101)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~100)) (* (to_real param.R) param.mu (to_real event.Timeout.count) (to_real aux.indicator~101)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~35)) (* param.mu (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~100)) (* param.mu (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~101)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2))) (+ (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~100)) (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~101)) (* param.mu (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~35)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~100)) (* param.mu (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~101)) (* (to_real param.R) param.mu (to_real aux.indicator~100)) (* (to_real param.R) param.mu (to_real aux.indicator~101)) (* param.mu (to_real event.Timeout.rest.used.entry~35)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4)))) (or (> (+ (* (to_real param.R) param.mu (to_real aux.indicator~100)) (* (to_real param.R) param.mu (to_real aux.indicator~101)) (* param.mu (to_real event.Timeout.rest.used.entry~35))) (+ (* param.mu (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~100)) (* param.mu (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~101)))) (>= (+ (* (to_real param.R) param.mu (to_real aux.indicator~100)) (* (to_real param.R) param.mu (to_real aux.indicator~101)) (* param.mu (to_real event.Timeout.rest.used.entry~35)) (* param.mu (to_real aux.sum~5)) (* param.mu (to_real aux.sum~2))) (+ (* param.mu (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~100)) (* param.mu (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~101)) (* (to_real param.R) param.mu (to_real aux.sum~6)) (* (to_real param.R) param.mu (to_real aux.sum~3)) (* param.mu (to_real aux.sum~4))))) (>= (to_real aux.sum) (to_real aux.indicator~102)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~35)) (>= (to_real aux.sum~3) (to_real aux.indicator~101)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~101))) (>= (to_real aux.sum~6) (to_real aux.indicator~100)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~35) (to_real aux.indicator~100))) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~103)) (* (to_real aux.indicator) (to_real aux.indicator~104)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~36)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~103)) (* (to_real param.R) (to_real aux.indicator~103)) (to_real aux.indicator~104) (to_real event.Timeout.rest.used.entry~36) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (to_real aux.sum)) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~103)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~103)) (* (to_real event.Timeout.count) (to_real aux.indicator~104)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~36)) (* (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~103)) (to_real aux.sum~2))) (or (>= (* (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~103)) (+ (* (to_real param.R) (to_real aux.indicator~103)) (to_real aux.indicator~104) (to_real event.Timeout.rest.used.entry~36) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~103)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (to_real aux.sum)) (+ (* (to_real param.R) (to_real aux.indicator~103)) (to_real aux.indicator~104) (to_real event.Timeout.rest.used.entry~36) (to_real aux.sum~2)))) (>= (to_real aux.sum) (to_real aux.indicator~104)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~36)) (>= (to_real aux.sum~3) (to_real aux.indicator~103)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~103))) (>= (to_real aux.sum~6) (to_real aux.indicator~105)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~36) (to_real aux.indicator~105))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~106)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~106)) (* (to_real event.Timeout.count) (to_real aux.indicator~107)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~37)) (* (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~106)) (to_real aux.sum~2)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~106)) (* (to_real aux.indicator) (to_real aux.indicator~107)) (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~37)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~106)) (* (to_real param.R) (to_real aux.indicator~106)) (to_real aux.indicator~107) (to_real event.Timeout.rest.used.entry~37) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (to_real aux.sum))) (or (>= (+ (* (to_real param.R) (to_real aux.indicator~106)) (to_real aux.indicator~107) (to_real event.Timeout.rest.used.entry~37)) (+ (* (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~106)) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~106)) (to_real aux.indicator~107) (to_real event.Timeout.rest.used.entry~37) (to_real aux.sum~2)) (+ (* (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~106)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (to_real aux.sum)))) (>= (to_real aux.sum) (to_real aux.indicator~107)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~37)) (>= (to_real aux.sum~3) (to_real aux.indicator~106)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~106))) (>= (to_real aux.sum~6) (to_real aux.indicator~108)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~37) (to_real aux.indicator~108))) (>= (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~109)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~109)) (* (to_real event.Timeout.count) (to_real aux.indicator~110)) (* (to_real param.R) (to_real aux.indicator~109)) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~109)) (* (to_real aux.indicator) (to_real aux.indicator~110)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~109)) (* (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~109)) (to_real aux.indicator~110) (to_real aux.sum~5) (to_real aux.sum))) (or (>= (+ (* (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~109)) (to_real aux.indicator~110)) (+ (* (to_real param.R) (to_real aux.indicator~109)) 1.0)) (>= (+ (* (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~109)) (to_real aux.indicator~110) (* (to_real param.R) (to_real aux.sum~6))) (+ (* (to_real param.R) (to_real aux.indicator~109)) (to_real aux.sum~5) (to_real aux.sum)))) (>= (to_real aux.sum) (to_real aux.indicator~110)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~38)) (>= (to_real aux.sum~3) (to_real aux.indicator~111)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~111))) (>= (to_real aux.sum~6) (to_real aux.indicator~109)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~38) (to_real aux.indicator~109))) (>= (+ (* (to_real aux.indicator) (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~112)) (* (to_real aux.indicator) (to_real aux.indicator~113)) (* (to_real param.R) (to_real event.Timeout.count) (to_real aux.indicator~112)) (* (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~112)) (to_real aux.indicator~113) (to_real aux.sum~5) (to_real aux.sum)) (+ (* (to_real param.R) (to_real aux.indicator) (to_real aux.indicator~112)) (* (to_real event.Timeout.count) (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~112)) (* (to_real event.Timeout.count) (to_real aux.indicator~113)) (* (to_real param.R) (to_real aux.indicator~112)) (* (to_real param.R) (to_real aux.sum~6)))) (or (>= (* (to_real param.R) (to_real aux.indicator~112)) (+ (* (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~112)) (to_real aux.indicator~113) 1.0)) (>= (+ (* (to_real param.R) (to_real aux.indicator~112)) (to_real aux.sum~5) (to_real aux.sum)) (+ (* (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~112)) (to_real aux.indicator~113) (* (to_real param.R) (to_real aux.sum~6))))) (>= (to_real aux.sum) (to_real aux.indicator~113)) (>= (to_real aux.sum~4) (to_real event.Timeout.rest.used.entry~39)) (>= (to_real aux.sum~3) (to_real aux.indicator~114)) (>= (to_real aux.sum~2) (* (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~114))) (>= (to_real aux.sum~6) (to_real aux.indicator~112)) (>= (to_real aux.sum~5) (* (to_real event.Timeout.rest.used.entry~39) (to_real aux.indicator~112))))))
(assert (or shared1 (= (+ (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) shared14)))
(assert (or shared1 (= (to_real aux.sum~5) (* (to_real param.R) (to_real aux.sum~6)))))
(assert (>= (+ (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) shared14))
(assert (>= (* (to_real param.R) (to_real aux.sum~6)) (to_real aux.sum~5)))
(assert (>= (+ (to_real aux.sum~5) (to_real aux.sum~2) (* (to_real param.R) (to_real event.Timeout.count))) (+ (* (to_real param.R) (to_real aux.sum~6)) (* (to_real param.R) (to_real aux.sum~3)) (to_real aux.sum~4) (* (to_real param.R) (to_real aux.indicator)) (to_real param.R))))
(assert (> (+ (* 4.0 (* (to_real param.R) param.mu (to_real aux.sum~6))) (* 4.0 (* (to_real param.R) param.mu (to_real aux.sum~3))) (* 4.0 (* param.mu (to_real aux.sum~4))) (* 4.0 (* (to_real param.R) param.mu (to_real aux.indicator~2))) (* 4.0 (* param.mu (to_real event.Timeout.1.used))) (* 4.0 (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~6))) (* 4.0 (* (to_real param.R) param.mu (to_real aux.indicator~5))) (* 4.0 (* (to_real param.R) param.mu)) (* 4.0 (* (to_real param.R) param.mu (to_real aux.indicator) (to_real aux.indicator~3))) (* 4.0 (* param.mu (to_real event.Timeout.2.used) (to_real aux.indicator)))) (+ (* 4.0 (* param.mu (to_real aux.sum~5))) (* 4.0 (* param.mu (to_real aux.sum~2))) aux.quotient~2 (* param.lambda aux.quotient aux.exp) (* param.mu aux.quotient aux.exp~2) (* 4.0 (* param.mu (to_real event.Timeout.1.used) (to_real aux.indicator~2))) (* 4.0 (* (to_real param.R) param.mu (to_real event.Timeout.count))) (* 4.0 (* param.mu (to_real event.Timeout.2.used) (to_real aux.indicator) (to_real aux.indicator~6))) (* 4.0 (* param.mu (to_real event.Timeout.1.used) (to_real aux.indicator~5))) (* 4.0 (* (to_real param.R) param.lambda (to_real aux.indicator~4))) (* 4.0 (* param.mu (to_real event.Timeout.2.used) (to_real aux.indicator) (to_real aux.indicator~3))))))
(assert (or shared1 (>= 0.0 (to_real aux.sum~4))))
(assert (or shared1 (>= 0.0 (to_real aux.sum~3))))
(assert (or shared1 (>= 0.0 (to_real aux.sum~2))))
(assert (or shared1 (>= 0.0 (to_real aux.sum~6))))
(assert (or shared1 (>= 0.0 (to_real aux.sum~5))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry)) (= (to_real aux.indicator~7) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~7))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~40)) (= (to_real aux.indicator~8) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~40) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~8))))
(assert (or (not var.answered.entry~6) (= (to_real aux.indicator~9) 1.0)))
(assert (or var.answered.entry~6 (>= 0.0 (to_real aux.indicator~9))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~2)) (= (to_real aux.indicator~10) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~2) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~10))))
(assert (or (not var.answered.entry~7) (= (to_real aux.indicator~11) 1.0)))
(assert (or var.answered.entry~7 (>= 0.0 (to_real aux.indicator~11))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~3)) (= (to_real aux.indicator~12) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~3) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~12))))
(assert (or var.answered.entry~8 (= (to_real event.Timeout.rest.id.entry~2) (to_real var.copies.item.entry)) (= (to_real aux.indicator~13) 1.0)))
(assert (or (and (not var.answered.entry~8) (or (>= (to_real event.Timeout.rest.id.entry~2) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~2) 1.0)))) (>= 0.0 (to_real aux.indicator~13))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~4)) (= (to_real aux.indicator~14) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~4) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~14))))
(assert (or var.answered.entry~9 (= (to_real event.Timeout.rest.id.entry~3) (to_real var.copies.item.entry)) (= (to_real aux.indicator~15) 1.0)))
(assert (or (and (not var.answered.entry~9) (or (>= (to_real event.Timeout.rest.id.entry~3) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~3) 1.0)))) (>= 0.0 (to_real aux.indicator~15))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~5)) (= (to_real aux.indicator~16) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~5) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~16))))
(assert (or (not var.answered.entry~10) (= (to_real aux.indicator~18) 1.0)))
(assert (or var.answered.entry~10 (>= 0.0 (to_real aux.indicator~18))))
(assert (or var.answered.entry~10 (= (to_real event.Timeout.rest.id.entry~4) (to_real var.copies.item.entry)) (= (to_real aux.indicator~17) 1.0)))
(assert (or (and (not var.answered.entry~10) (or (>= (to_real event.Timeout.rest.id.entry~4) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~4) 1.0)))) (>= 0.0 (to_real aux.indicator~17))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~6)) (= (to_real aux.indicator~19) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~6) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~19))))
(assert (or (not var.answered.entry~11) (= (to_real aux.indicator~21) 1.0)))
(assert (or var.answered.entry~11 (>= 0.0 (to_real aux.indicator~21))))
(assert (or var.answered.entry~11 (= (to_real event.Timeout.rest.id.entry~5) (to_real var.copies.item.entry)) (= (to_real aux.indicator~20) 1.0)))
(assert (or (and (not var.answered.entry~11) (or (>= (to_real event.Timeout.rest.id.entry~5) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~5) 1.0)))) (>= 0.0 (to_real aux.indicator~20))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~7)) (= (to_real aux.indicator~22) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~7) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~22))))
(assert (or (not var.answered.entry~12) (= (to_real aux.indicator~24) 1.0)))
(assert (or var.answered.entry~12 (>= 0.0 (to_real aux.indicator~24))))
(assert (or var.answered.entry~12 (= (to_real event.Timeout.rest.id.entry~6) (to_real var.copies.item.entry)) (= (to_real aux.indicator~23) 1.0)))
(assert (or (and (not var.answered.entry~12) (or (>= (to_real event.Timeout.rest.id.entry~6) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~6) 1.0)))) (>= 0.0 (to_real aux.indicator~23))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~8)) (= (to_real aux.indicator~25) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~8) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~25))))
(assert (or (not var.answered.entry~13) (= (to_real aux.indicator~27) 1.0)))
(assert (or var.answered.entry~13 (>= 0.0 (to_real aux.indicator~27))))
(assert (or var.answered.entry~13 (= (to_real event.Timeout.rest.id.entry~7) (to_real var.copies.item.entry)) (= (to_real aux.indicator~26) 1.0)))
(assert (or (and (not var.answered.entry~13) (or (>= (to_real event.Timeout.rest.id.entry~7) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~7) 1.0)))) (>= 0.0 (to_real aux.indicator~26))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~9)) (= (to_real aux.indicator~28) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~9) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~28))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~10)) (= (to_real aux.indicator~30) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~10) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~30))))
(assert (or (not var.answered.entry~14) (= (to_real aux.indicator~29) 1.0)))
(assert (or var.answered.entry~14 (>= 0.0 (to_real aux.indicator~29))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~11)) (= (to_real aux.indicator~32) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~11) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~32))))
(assert (or (not var.answered.entry~15) (= (to_real aux.indicator~31) 1.0)))
(assert (or var.answered.entry~15 (>= 0.0 (to_real aux.indicator~31))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~12)) (= (to_real aux.indicator~34) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~12) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~34))))
(assert (or var.answered.entry~16 (= (to_real event.Timeout.rest.id.entry~8) (to_real var.copies.item.entry)) (= (to_real aux.indicator~33) 1.0)))
(assert (or (and (not var.answered.entry~16) (or (>= (to_real event.Timeout.rest.id.entry~8) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~8) 1.0)))) (>= 0.0 (to_real aux.indicator~33))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~13)) (= (to_real aux.indicator~36) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~13) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~36))))
(assert (or var.answered.entry~17 (= (to_real event.Timeout.rest.id.entry~9) (to_real var.copies.item.entry)) (= (to_real aux.indicator~35) 1.0)))
(assert (or (and (not var.answered.entry~17) (or (>= (to_real event.Timeout.rest.id.entry~9) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~9) 1.0)))) (>= 0.0 (to_real aux.indicator~35))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~14)) (= (to_real aux.indicator~37) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~14) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~37))))
(assert (or (not var.answered.entry~18) (= (to_real aux.indicator~38) 1.0)))
(assert (or var.answered.entry~18 (>= 0.0 (to_real aux.indicator~38))))
(assert (or var.answered.entry~18 (= (to_real event.Timeout.rest.id.entry~10) (to_real var.copies.item.entry)) (= (to_real aux.indicator~39) 1.0)))
(assert (or (and (not var.answered.entry~18) (or (>= (to_real event.Timeout.rest.id.entry~10) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~10) 1.0)))) (>= 0.0 (to_real aux.indicator~39))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~15)) (= (to_real aux.indicator~40) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~15) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~40))))
(assert (or (not var.answered.entry~19) (= (to_real aux.indicator~41) 1.0)))
(assert (or var.answered.entry~19 (>= 0.0 (to_real aux.indicator~41))))
(assert (or var.answered.entry~19 (= (to_real event.Timeout.rest.id.entry~11) (to_real var.copies.item.entry)) (= (to_real aux.indicator~42) 1.0)))
(assert (or (and (not var.answered.entry~19) (or (>= (to_real event.Timeout.rest.id.entry~11) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~11) 1.0)))) (>= 0.0 (to_real aux.indicator~42))))
(assert (or (not var.answered.entry~20) (= (to_real aux.indicator~43) 1.0)))
(assert (or var.answered.entry~20 (>= 0.0 (to_real aux.indicator~43))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~16)) (= (to_real aux.indicator~44) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~16) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~44))))
(assert (or var.answered.entry~20 (= (to_real event.Timeout.rest.id.entry~12) (to_real var.copies.item.entry)) (= (to_real aux.indicator~45) 1.0)))
(assert (or (and (not var.answered.entry~20) (or (>= (to_real event.Timeout.rest.id.entry~12) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~12) 1.0)))) (>= 0.0 (to_real aux.indicator~45))))
(assert (or (not var.answered.entry~21) (= (to_real aux.indicator~46) 1.0)))
(assert (or var.answered.entry~21 (>= 0.0 (to_real aux.indicator~46))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~17)) (= (to_real aux.indicator~47) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~17) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~47))))
(assert (or var.answered.entry~21 (= (to_real event.Timeout.rest.id.entry~13) (to_real var.copies.item.entry)) (= (to_real aux.indicator~48) 1.0)))
(assert (or (and (not var.answered.entry~21) (or (>= (to_real event.Timeout.rest.id.entry~13) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~13) 1.0)))) (>= 0.0 (to_real aux.indicator~48))))
(assert (or var.answered.entry~22 (= (to_real event.Timeout.rest.id.entry~14) (to_real var.copies.item.entry)) (= (to_real aux.indicator~49) 1.0)))
(assert (or (and (not var.answered.entry~22) (or (>= (to_real event.Timeout.rest.id.entry~14) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~14) 1.0)))) (>= 0.0 (to_real aux.indicator~49))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~18)) (= (to_real aux.indicator~50) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~18) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~50))))
(assert (or (not var.answered.entry~22) (= (to_real aux.indicator~51) 1.0)))
(assert (or var.answered.entry~22 (>= 0.0 (to_real aux.indicator~51))))
(assert (or var.answered.entry~23 (= (to_real event.Timeout.rest.id.entry~15) (to_real var.copies.item.entry)) (= (to_real aux.indicator~52) 1.0)))
(assert (or (and (not var.answered.entry~23) (or (>= (to_real event.Timeout.rest.id.entry~15) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~15) 1.0)))) (>= 0.0 (to_real aux.indicator~52))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~19)) (= (to_real aux.indicator~53) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~19) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~53))))
(assert (or (not var.answered.entry~23) (= (to_real aux.indicator~54) 1.0)))
(assert (or var.answered.entry~23 (>= 0.0 (to_real aux.indicator~54))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~20)) (= (to_real aux.indicator~55) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~20) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~55))))
(assert (or (not var.answered.entry~24) (= (to_real aux.indicator~56) 1.0)))
(assert (or var.answered.entry~24 (>= 0.0 (to_real aux.indicator~56))))
(assert (or var.answered.entry~24 (= (to_real event.Timeout.rest.id.entry~16) (to_real var.copies.item.entry)) (= (to_real aux.indicator~57) 1.0)))
(assert (or (and (not var.answered.entry~24) (or (>= (to_real event.Timeout.rest.id.entry~16) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~16) 1.0)))) (>= 0.0 (to_real aux.indicator~57))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~21)) (= (to_real aux.indicator~58) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~21) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~58))))
(assert (or (not var.answered.entry~25) (= (to_real aux.indicator~59) 1.0)))
(assert (or var.answered.entry~25 (>= 0.0 (to_real aux.indicator~59))))
(assert (or var.answered.entry~25 (= (to_real event.Timeout.rest.id.entry~17) (to_real var.copies.item.entry)) (= (to_real aux.indicator~60) 1.0)))
(assert (or (and (not var.answered.entry~25) (or (>= (to_real event.Timeout.rest.id.entry~17) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~17) 1.0)))) (>= 0.0 (to_real aux.indicator~60))))
(assert (or (not var.answered.entry~4) (= (to_real aux.indicator~61) 1.0)))
(assert (or var.answered.entry~4 (>= 0.0 (to_real aux.indicator~61))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~22)) (= (to_real aux.indicator~62) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~22) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~62))))
(assert (or var.answered.entry~4 (= (to_real event.Timeout.rest.id.entry~18) (to_real var.copies.item.entry)) (= (to_real aux.indicator~63) 1.0)))
(assert (or (and (not var.answered.entry~4) (or (>= (to_real event.Timeout.rest.id.entry~18) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~18) 1.0)))) (>= 0.0 (to_real aux.indicator~63))))
(assert (or (not var.answered.entry~26) (= (to_real aux.indicator~64) 1.0)))
(assert (or var.answered.entry~26 (>= 0.0 (to_real aux.indicator~64))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~23)) (= (to_real aux.indicator~65) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~23) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~65))))
(assert (or var.answered.entry~26 (= (to_real event.Timeout.rest.id.entry~19) (to_real var.copies.item.entry)) (= (to_real aux.indicator~66) 1.0)))
(assert (or (and (not var.answered.entry~26) (or (>= (to_real event.Timeout.rest.id.entry~19) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~19) 1.0)))) (>= 0.0 (to_real aux.indicator~66))))
(assert (or (not var.answered.entry~27) (= (to_real aux.indicator~67) 1.0)))
(assert (or var.answered.entry~27 (>= 0.0 (to_real aux.indicator~67))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~24)) (= (to_real aux.indicator~68) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~24) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~68))))
(assert (or var.answered.entry~27 (= (to_real event.Timeout.rest.id.entry~20) (to_real var.copies.item.entry)) (= (to_real aux.indicator~69) 1.0)))
(assert (or (and (not var.answered.entry~27) (or (>= (to_real event.Timeout.rest.id.entry~20) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~20) 1.0)))) (>= 0.0 (to_real aux.indicator~69))))
(assert (or (not var.answered.entry~28) (= (to_real aux.indicator~70) 1.0)))
(assert (or var.answered.entry~28 (>= 0.0 (to_real aux.indicator~70))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~25)) (= (to_real aux.indicator~71) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~25) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~71))))
(assert (or var.answered.entry~28 (= (to_real event.Timeout.rest.id.entry~21) (to_real var.copies.item.entry)) (= (to_real aux.indicator~72) 1.0)))
(assert (or (and (not var.answered.entry~28) (or (>= (to_real event.Timeout.rest.id.entry~21) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~21) 1.0)))) (>= 0.0 (to_real aux.indicator~72))))
(assert (or var.answered.entry~5 (= (to_real event.Timeout.rest.id.entry) (to_real var.copies.item.entry)) (= (to_real aux.indicator~73) 1.0)))
(assert (or shared13 (>= 0.0 (to_real aux.indicator~73))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~26)) (= (to_real aux.indicator~74) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~26) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~74))))
(assert (or (not var.answered.entry~5) (= (to_real aux.indicator~75) 1.0)))
(assert (or var.answered.entry~5 (>= 0.0 (to_real aux.indicator~75))))
(assert (or var.answered.entry~29 (= (to_real event.Timeout.rest.id.entry~22) (to_real var.copies.item.entry)) (= (to_real aux.indicator~76) 1.0)))
(assert (or (and (not var.answered.entry~29) (or (>= (to_real event.Timeout.rest.id.entry~22) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~22) 1.0)))) (>= 0.0 (to_real aux.indicator~76))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~27)) (= (to_real aux.indicator~77) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~27) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~77))))
(assert (or (not var.answered.entry~29) (= (to_real aux.indicator~78) 1.0)))
(assert (or var.answered.entry~29 (>= 0.0 (to_real aux.indicator~78))))
(assert (or var.answered.entry~30 (= (to_real event.Timeout.rest.id.entry~23) (to_real var.copies.item.entry)) (= (to_real aux.indicator~79) 1.0)))
(assert (or (and (not var.answered.entry~30) (or (>= (to_real event.Timeout.rest.id.entry~23) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~23) 1.0)))) (>= 0.0 (to_real aux.indicator~79))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~28)) (= (to_real aux.indicator~80) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~28) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~80))))
(assert (or (not var.answered.entry~30) (= (to_real aux.indicator~81) 1.0)))
(assert (or var.answered.entry~30 (>= 0.0 (to_real aux.indicator~81))))
(assert (or var.answered.entry~31 (= (to_real event.Timeout.rest.id.entry~24) (to_real var.copies.item.entry)) (= (to_real aux.indicator~82) 1.0)))
(assert (or (and (not var.answered.entry~31) (or (>= (to_real event.Timeout.rest.id.entry~24) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~24) 1.0)))) (>= 0.0 (to_real aux.indicator~82))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~29)) (= (to_real aux.indicator~83) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~29) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~83))))
(assert (or (not var.answered.entry~31) (= (to_real aux.indicator~84) 1.0)))
(assert (or var.answered.entry~31 (>= 0.0 (to_real aux.indicator~84))))
(assert (or (not var.answered.entry~32) (= (to_real aux.indicator~85) 1.0)))
(assert (or var.answered.entry~32 (>= 0.0 (to_real aux.indicator~85))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~30)) (= (to_real aux.indicator~86) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~30) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~86))))
(assert (or var.answered.entry~32 (= (to_real event.Timeout.rest.id.entry~25) (to_real var.copies.item.entry)) (= (to_real aux.indicator~87) 1.0)))
(assert (or (and (not var.answered.entry~32) (or (>= (to_real event.Timeout.rest.id.entry~25) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~25) 1.0)))) (>= 0.0 (to_real aux.indicator~87))))
(assert (or (not var.answered.entry~33) (= (to_real aux.indicator~88) 1.0)))
(assert (or var.answered.entry~33 (>= 0.0 (to_real aux.indicator~88))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~31)) (= (to_real aux.indicator~89) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~31) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~89))))
(assert (or var.answered.entry~33 (= (to_real event.Timeout.rest.id.entry~26) (to_real var.copies.item.entry)) (= (to_real aux.indicator~90) 1.0)))
(assert (or (and (not var.answered.entry~33) (or (>= (to_real event.Timeout.rest.id.entry~26) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~26) 1.0)))) (>= 0.0 (to_real aux.indicator~90))))
(assert (or (not var.answered.entry~34) (= (to_real aux.indicator~92) 1.0)))
(assert (or var.answered.entry~34 (>= 0.0 (to_real aux.indicator~92))))
(assert (or var.answered.entry~34 (= (to_real event.Timeout.rest.id.entry~27) (to_real var.copies.item.entry)) (= (to_real aux.indicator~91) 1.0)))
(assert (or (and (not var.answered.entry~34) (or (>= (to_real event.Timeout.rest.id.entry~27) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~27) 1.0)))) (>= 0.0 (to_real aux.indicator~91))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~32)) (= (to_real aux.indicator~93) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~32) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~93))))
(assert (or (not var.answered.entry~35) (= (to_real aux.indicator~95) 1.0)))
(assert (or var.answered.entry~35 (>= 0.0 (to_real aux.indicator~95))))
(assert (or var.answered.entry~35 (= (to_real event.Timeout.rest.id.entry~28) (to_real var.copies.item.entry)) (= (to_real aux.indicator~94) 1.0)))
(assert (or (and (not var.answered.entry~35) (or (>= (to_real event.Timeout.rest.id.entry~28) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~28) 1.0)))) (>= 0.0 (to_real aux.indicator~94))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~33)) (= (to_real aux.indicator~96) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~33) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~96))))
(assert (or (not var.answered.entry~36) (= (to_real aux.indicator~98) 1.0)))
(assert (or var.answered.entry~36 (>= 0.0 (to_real aux.indicator~98))))
(assert (or var.answered.entry~36 (= (to_real event.Timeout.rest.id.entry~29) (to_real var.copies.item.entry)) (= (to_real aux.indicator~97) 1.0)))
(assert (or (and (not var.answered.entry~36) (or (>= (to_real event.Timeout.rest.id.entry~29) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~29) 1.0)))) (>= 0.0 (to_real aux.indicator~97))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~34)) (= (to_real aux.indicator~99) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~34) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~99))))
(assert (or (not var.answered.entry~37) (= (to_real aux.indicator~101) 1.0)))
(assert (or var.answered.entry~37 (>= 0.0 (to_real aux.indicator~101))))
(assert (or var.answered.entry~37 (= (to_real event.Timeout.rest.id.entry~30) (to_real var.copies.item.entry)) (= (to_real aux.indicator~100) 1.0)))
(assert (or (and (not var.answered.entry~37) (or (>= (to_real event.Timeout.rest.id.entry~30) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~30) 1.0)))) (>= 0.0 (to_real aux.indicator~100))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~35)) (= (to_real aux.indicator~102) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~35) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~102))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~36)) (= (to_real aux.indicator~104) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~36) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~104))))
(assert (or (not var.answered.entry~38) (= (to_real aux.indicator~103) 1.0)))
(assert (or var.answered.entry~38 (>= 0.0 (to_real aux.indicator~103))))
(assert (or var.answered.entry~38 (= (to_real event.Timeout.rest.id.entry~31) (to_real var.copies.item.entry)) (= (to_real aux.indicator~105) 1.0)))
(assert (or (and (not var.answered.entry~38) (or (>= (to_real event.Timeout.rest.id.entry~31) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~31) 1.0)))) (>= 0.0 (to_real aux.indicator~105))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~37)) (= (to_real aux.indicator~107) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~37) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~107))))
(assert (or (not var.answered.entry~39) (= (to_real aux.indicator~106) 1.0)))
(assert (or var.answered.entry~39 (>= 0.0 (to_real aux.indicator~106))))
(assert (or var.answered.entry~39 (= (to_real event.Timeout.rest.id.entry~32) (to_real var.copies.item.entry)) (= (to_real aux.indicator~108) 1.0)))
(assert (or (and (not var.answered.entry~39) (or (>= (to_real event.Timeout.rest.id.entry~32) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~32) 1.0)))) (>= 0.0 (to_real aux.indicator~108))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~38)) (= (to_real aux.indicator~110) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~38) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~110))))
(assert (or var.answered.entry~40 (= (to_real event.Timeout.rest.id.entry~33) (to_real var.copies.item.entry)) (= (to_real aux.indicator~109) 1.0)))
(assert (or (and (not var.answered.entry~40) (or (>= (to_real event.Timeout.rest.id.entry~33) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~33) 1.0)))) (>= 0.0 (to_real aux.indicator~109))))
(assert (or (not var.answered.entry~40) (= (to_real aux.indicator~111) 1.0)))
(assert (or var.answered.entry~40 (>= 0.0 (to_real aux.indicator~111))))
(assert (or (>= (to_real param.R) (to_real event.Timeout.rest.used.entry~39)) (= (to_real aux.indicator~113) 1.0)))
(assert (or (>= (to_real event.Timeout.rest.used.entry~39) (+ (to_real param.R) 1.0)) (>= 0.0 (to_real aux.indicator~113))))
(assert (or var.answered.entry~41 (= (to_real event.Timeout.rest.id.entry~34) (to_real var.copies.item.entry)) (= (to_real aux.indicator~112) 1.0)))
(assert (or (and (not var.answered.entry~41) (or (>= (to_real event.Timeout.rest.id.entry~34) (+ (to_real var.copies.item.entry) 1.0)) (>= (to_real var.copies.item.entry) (+ (to_real event.Timeout.rest.id.entry~34) 1.0)))) (>= 0.0 (to_real aux.indicator~112))))
(assert (or (not var.answered.entry~41) (= (to_real aux.indicator~114) 1.0)))
(assert (or var.answered.entry~41 (>= 0.0 (to_real aux.indicator~114))))
(assert (or (and var.answered.entry var.answered.entry~6) (and (not var.answered.entry) (not var.answered.entry~6)) (or (>= (to_real event.Timeout.rest.id.entry~35) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~35) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~6) (and (not var.answered.entry~2) (not var.answered.entry~6)) (or (>= (to_real event.Timeout.rest.id.entry~35) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~35) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~6) (and (not var.answered.entry~3) (not var.answered.entry~6)) (or (>= (to_real event.Timeout.rest.id.entry~35) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~35) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~7) (and (not var.answered.entry) (not var.answered.entry~7)) (or (>= (to_real event.Timeout.rest.id.entry~36) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~36) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~7) (and (not var.answered.entry~2) (not var.answered.entry~7)) (or (>= (to_real event.Timeout.rest.id.entry~36) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~36) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~7) (and (not var.answered.entry~3) (not var.answered.entry~7)) (or (>= (to_real event.Timeout.rest.id.entry~36) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~36) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~8) (and (not var.answered.entry) (not var.answered.entry~8)) (or (>= (to_real event.Timeout.rest.id.entry~2) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~2) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~8) (and (not var.answered.entry~2) (not var.answered.entry~8)) (or (>= (to_real event.Timeout.rest.id.entry~2) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~2) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~8) (and (not var.answered.entry~3) (not var.answered.entry~8)) (or (>= (to_real event.Timeout.rest.id.entry~2) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~2) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~9) (and (not var.answered.entry) (not var.answered.entry~9)) (or (>= (to_real event.Timeout.rest.id.entry~3) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~3) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~9) (and (not var.answered.entry~2) (not var.answered.entry~9)) (or (>= (to_real event.Timeout.rest.id.entry~3) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~3) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~9) (and (not var.answered.entry~3) (not var.answered.entry~9)) (or (>= (to_real event.Timeout.rest.id.entry~3) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~3) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~10) (and (not var.answered.entry) (not var.answered.entry~10)) (or (>= (to_real event.Timeout.rest.id.entry~4) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~4) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~10) (and (not var.answered.entry~2) (not var.answered.entry~10)) (or (>= (to_real event.Timeout.rest.id.entry~4) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~4) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~10) (and (not var.answered.entry~3) (not var.answered.entry~10)) (or (>= (to_real event.Timeout.rest.id.entry~4) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~4) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~11) (and (not var.answered.entry) (not var.answered.entry~11)) (or (>= (to_real event.Timeout.rest.id.entry~5) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~5) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~11) (and (not var.answered.entry~2) (not var.answered.entry~11)) (or (>= (to_real event.Timeout.rest.id.entry~5) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~5) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~11) (and (not var.answered.entry~3) (not var.answered.entry~11)) (or (>= (to_real event.Timeout.rest.id.entry~5) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~5) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~12) (and (not var.answered.entry) (not var.answered.entry~12)) (or (>= (to_real event.Timeout.rest.id.entry~6) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~6) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~12) (and (not var.answered.entry~2) (not var.answered.entry~12)) (or (>= (to_real event.Timeout.rest.id.entry~6) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~6) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~12) (and (not var.answered.entry~3) (not var.answered.entry~12)) (or (>= (to_real event.Timeout.rest.id.entry~6) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~6) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~13) (and (not var.answered.entry) (not var.answered.entry~13)) (or (>= (to_real event.Timeout.rest.id.entry~7) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~7) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~13) (and (not var.answered.entry~2) (not var.answered.entry~13)) (or (>= (to_real event.Timeout.rest.id.entry~7) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~7) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~13) (and (not var.answered.entry~3) (not var.answered.entry~13)) (or (>= (to_real event.Timeout.rest.id.entry~7) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~7) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~14) (and (not var.answered.entry) (not var.answered.entry~14)) (or (>= (to_real event.Timeout.rest.id.entry~37) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~37) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~14) (and (not var.answered.entry~2) (not var.answered.entry~14)) (or (>= (to_real event.Timeout.rest.id.entry~37) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~37) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~14) (and (not var.answered.entry~3) (not var.answered.entry~14)) (or (>= (to_real event.Timeout.rest.id.entry~37) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~37) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~15) (and (not var.answered.entry) (not var.answered.entry~15)) (or (>= (to_real event.Timeout.rest.id.entry~38) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~38) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~15) (and (not var.answered.entry~2) (not var.answered.entry~15)) (or (>= (to_real event.Timeout.rest.id.entry~38) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~38) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~15) (and (not var.answered.entry~3) (not var.answered.entry~15)) (or (>= (to_real event.Timeout.rest.id.entry~38) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~38) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~16) (and (not var.answered.entry) (not var.answered.entry~16)) (or (>= (to_real event.Timeout.rest.id.entry~8) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~8) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~16) (and (not var.answered.entry~2) (not var.answered.entry~16)) (or (>= (to_real event.Timeout.rest.id.entry~8) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~8) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~16) (and (not var.answered.entry~3) (not var.answered.entry~16)) (or (>= (to_real event.Timeout.rest.id.entry~8) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~8) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~17) (and (not var.answered.entry) (not var.answered.entry~17)) (or (>= (to_real event.Timeout.rest.id.entry~9) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~9) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~17) (and (not var.answered.entry~2) (not var.answered.entry~17)) (or (>= (to_real event.Timeout.rest.id.entry~9) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~9) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~17) (and (not var.answered.entry~3) (not var.answered.entry~17)) (or (>= (to_real event.Timeout.rest.id.entry~9) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~9) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~18) (and (not var.answered.entry) (not var.answered.entry~18)) (or (>= (to_real event.Timeout.rest.id.entry~10) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~10) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~18) (and (not var.answered.entry~2) (not var.answered.entry~18)) (or (>= (to_real event.Timeout.rest.id.entry~10) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~10) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~18) (and (not var.answered.entry~3) (not var.answered.entry~18)) (or (>= (to_real event.Timeout.rest.id.entry~10) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~10) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~19) (and (not var.answered.entry) (not var.answered.entry~19)) (or (>= (to_real event.Timeout.rest.id.entry~11) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~11) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~19) (and (not var.answered.entry~2) (not var.answered.entry~19)) (or (>= (to_real event.Timeout.rest.id.entry~11) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~11) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~19) (and (not var.answered.entry~3) (not var.answered.entry~19)) (or (>= (to_real event.Timeout.rest.id.entry~11) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~11) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~20) (and (not var.answered.entry) (not var.answered.entry~20)) (or (>= (to_real event.Timeout.rest.id.entry~12) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~12) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~20) (and (not var.answered.entry~2) (not var.answered.entry~20)) (or (>= (to_real event.Timeout.rest.id.entry~12) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~12) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~20) (and (not var.answered.entry~3) (not var.answered.entry~20)) (or (>= (to_real event.Timeout.rest.id.entry~12) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~12) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~21) (and (not var.answered.entry) (not var.answered.entry~21)) (or (>= (to_real event.Timeout.rest.id.entry~13) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~13) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~21) (and (not var.answered.entry~2) (not var.answered.entry~21)) (or (>= (to_real event.Timeout.rest.id.entry~13) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~13) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~21) (and (not var.answered.entry~3) (not var.answered.entry~21)) (or (>= (to_real event.Timeout.rest.id.entry~13) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~13) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~22) (and (not var.answered.entry) (not var.answered.entry~22)) (or (>= (to_real event.Timeout.rest.id.entry~14) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~14) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~22) (and (not var.answered.entry~2) (not var.answered.entry~22)) (or (>= (to_real event.Timeout.rest.id.entry~14) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~14) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~22) (and (not var.answered.entry~3) (not var.answered.entry~22)) (or (>= (to_real event.Timeout.rest.id.entry~14) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~14) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~23) (and (not var.answered.entry) (not var.answered.entry~23)) (or (>= (to_real event.Timeout.rest.id.entry~15) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~15) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~23) (and (not var.answered.entry~2) (not var.answered.entry~23)) (or (>= (to_real event.Timeout.rest.id.entry~15) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~15) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~23) (and (not var.answered.entry~3) (not var.answered.entry~23)) (or (>= (to_real event.Timeout.rest.id.entry~15) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~15) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~24) (and (not var.answered.entry) (not var.answered.entry~24)) (or (>= (to_real event.Timeout.rest.id.entry~16) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~16) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~24) (and (not var.answered.entry~2) (not var.answered.entry~24)) (or (>= (to_real event.Timeout.rest.id.entry~16) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~16) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~24) (and (not var.answered.entry~3) (not var.answered.entry~24)) (or (>= (to_real event.Timeout.rest.id.entry~16) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~16) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~25) (and (not var.answered.entry) (not var.answered.entry~25)) (or (>= (to_real event.Timeout.rest.id.entry~17) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~17) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~25) (and (not var.answered.entry~2) (not var.answered.entry~25)) (or (>= (to_real event.Timeout.rest.id.entry~17) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~17) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~25) (and (not var.answered.entry~3) (not var.answered.entry~25)) (or (>= (to_real event.Timeout.rest.id.entry~17) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~17) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~4) (and (not var.answered.entry) (not var.answered.entry~4)) (or (>= (to_real event.Timeout.rest.id.entry~18) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~18) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~4) (and (not var.answered.entry~2) (not var.answered.entry~4)) (or (>= (to_real event.Timeout.rest.id.entry~18) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~18) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~4) (and (not var.answered.entry~3) (not var.answered.entry~4)) (or (>= (to_real event.Timeout.rest.id.entry~18) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~18) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~26) (and (not var.answered.entry) (not var.answered.entry~26)) (or (>= (to_real event.Timeout.rest.id.entry~19) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~19) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~26) (and (not var.answered.entry~2) (not var.answered.entry~26)) (or (>= (to_real event.Timeout.rest.id.entry~19) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~19) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~26) (and (not var.answered.entry~3) (not var.answered.entry~26)) (or (>= (to_real event.Timeout.rest.id.entry~19) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~19) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~27) (and (not var.answered.entry) (not var.answered.entry~27)) (or (>= (to_real event.Timeout.rest.id.entry~20) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~20) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~27) (and (not var.answered.entry~2) (not var.answered.entry~27)) (or (>= (to_real event.Timeout.rest.id.entry~20) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~20) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~27) (and (not var.answered.entry~3) (not var.answered.entry~27)) (or (>= (to_real event.Timeout.rest.id.entry~20) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~20) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~28) (and (not var.answered.entry) (not var.answered.entry~28)) (or (>= (to_real event.Timeout.rest.id.entry~21) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~21) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~28) (and (not var.answered.entry~2) (not var.answered.entry~28)) (or (>= (to_real event.Timeout.rest.id.entry~21) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~21) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~28) (and (not var.answered.entry~3) (not var.answered.entry~28)) (or (>= (to_real event.Timeout.rest.id.entry~21) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~21) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~5) (and (not var.answered.entry) (not var.answered.entry~5)) (or (>= (to_real event.Timeout.rest.id.entry) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~5) (and (not var.answered.entry~2) (not var.answered.entry~5)) (or (>= (to_real event.Timeout.rest.id.entry) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~5) (and (not var.answered.entry~3) (not var.answered.entry~5)) (or (>= (to_real event.Timeout.rest.id.entry) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~29) (and (not var.answered.entry) (not var.answered.entry~29)) (or (>= (to_real event.Timeout.rest.id.entry~22) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~22) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~29) (and (not var.answered.entry~2) (not var.answered.entry~29)) (or (>= (to_real event.Timeout.rest.id.entry~22) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~22) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~29) (and (not var.answered.entry~3) (not var.answered.entry~29)) (or (>= (to_real event.Timeout.rest.id.entry~22) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~22) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~30) (and (not var.answered.entry) (not var.answered.entry~30)) (or (>= (to_real event.Timeout.rest.id.entry~23) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~23) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~30) (and (not var.answered.entry~2) (not var.answered.entry~30)) (or (>= (to_real event.Timeout.rest.id.entry~23) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~23) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~30) (and (not var.answered.entry~3) (not var.answered.entry~30)) (or (>= (to_real event.Timeout.rest.id.entry~23) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~23) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~31) (and (not var.answered.entry) (not var.answered.entry~31)) (or (>= (to_real event.Timeout.rest.id.entry~24) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~24) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~31) (and (not var.answered.entry~2) (not var.answered.entry~31)) (or (>= (to_real event.Timeout.rest.id.entry~24) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~24) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~31) (and (not var.answered.entry~3) (not var.answered.entry~31)) (or (>= (to_real event.Timeout.rest.id.entry~24) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~24) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~32) (and (not var.answered.entry) (not var.answered.entry~32)) (or (>= (to_real event.Timeout.rest.id.entry~25) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~25) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~32) (and (not var.answered.entry~2) (not var.answered.entry~32)) (or (>= (to_real event.Timeout.rest.id.entry~25) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~25) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~32) (and (not var.answered.entry~3) (not var.answered.entry~32)) (or (>= (to_real event.Timeout.rest.id.entry~25) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~25) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~33) (and (not var.answered.entry) (not var.answered.entry~33)) (or (>= (to_real event.Timeout.rest.id.entry~26) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~26) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~33) (and (not var.answered.entry~2) (not var.answered.entry~33)) (or (>= (to_real event.Timeout.rest.id.entry~26) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~26) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~33) (and (not var.answered.entry~3) (not var.answered.entry~33)) (or (>= (to_real event.Timeout.rest.id.entry~26) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~26) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~34) (and (not var.answered.entry) (not var.answered.entry~34)) (or (>= (to_real event.Timeout.rest.id.entry~27) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~27) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~34) (and (not var.answered.entry~2) (not var.answered.entry~34)) (or (>= (to_real event.Timeout.rest.id.entry~27) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~27) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~34) (and (not var.answered.entry~3) (not var.answered.entry~34)) (or (>= (to_real event.Timeout.rest.id.entry~27) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~27) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~35) (and (not var.answered.entry) (not var.answered.entry~35)) (or (>= (to_real event.Timeout.rest.id.entry~28) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~28) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~35) (and (not var.answered.entry~2) (not var.answered.entry~35)) (or (>= (to_real event.Timeout.rest.id.entry~28) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~28) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~35) (and (not var.answered.entry~3) (not var.answered.entry~35)) (or (>= (to_real event.Timeout.rest.id.entry~28) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~28) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~36) (and (not var.answered.entry) (not var.answered.entry~36)) (or (>= (to_real event.Timeout.rest.id.entry~29) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~29) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~36) (and (not var.answered.entry~2) (not var.answered.entry~36)) (or (>= (to_real event.Timeout.rest.id.entry~29) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~29) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~36) (and (not var.answered.entry~3) (not var.answered.entry~36)) (or (>= (to_real event.Timeout.rest.id.entry~29) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~29) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~37) (and (not var.answered.entry) (not var.answered.entry~37)) (or (>= (to_real event.Timeout.rest.id.entry~30) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~30) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~37) (and (not var.answered.entry~2) (not var.answered.entry~37)) (or (>= (to_real event.Timeout.rest.id.entry~30) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~30) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~37) (and (not var.answered.entry~3) (not var.answered.entry~37)) (or (>= (to_real event.Timeout.rest.id.entry~30) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~30) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~38) (and (not var.answered.entry) (not var.answered.entry~38)) (or (>= (to_real event.Timeout.rest.id.entry~31) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~31) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~38) (and (not var.answered.entry~2) (not var.answered.entry~38)) (or (>= (to_real event.Timeout.rest.id.entry~31) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~31) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~38) (and (not var.answered.entry~3) (not var.answered.entry~38)) (or (>= (to_real event.Timeout.rest.id.entry~31) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~31) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~39) (and (not var.answered.entry) (not var.answered.entry~39)) (or (>= (to_real event.Timeout.rest.id.entry~32) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~32) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~39) (and (not var.answered.entry~2) (not var.answered.entry~39)) (or (>= (to_real event.Timeout.rest.id.entry~32) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~32) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~39) (and (not var.answered.entry~3) (not var.answered.entry~39)) (or (>= (to_real event.Timeout.rest.id.entry~32) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~32) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~40) (and (not var.answered.entry) (not var.answered.entry~40)) (or (>= (to_real event.Timeout.rest.id.entry~33) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~33) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~40) (and (not var.answered.entry~2) (not var.answered.entry~40)) (or (>= (to_real event.Timeout.rest.id.entry~33) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~33) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~40) (and (not var.answered.entry~3) (not var.answered.entry~40)) (or (>= (to_real event.Timeout.rest.id.entry~33) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~33) 1.0)))))
(assert (or (and var.answered.entry var.answered.entry~41) (and (not var.answered.entry) (not var.answered.entry~41)) (or (>= (to_real event.Timeout.rest.id.entry~34) (+ (to_real event.Timeout.1.id) 1.0)) (>= (to_real event.Timeout.1.id) (+ (to_real event.Timeout.rest.id.entry~34) 1.0)))))
(assert (or (and var.answered.entry~2 var.answered.entry~41) (and (not var.answered.entry~2) (not var.answered.entry~41)) (or (>= (to_real event.Timeout.rest.id.entry~34) (+ (to_real event.Timeout.2.id) 1.0)) (>= (to_real event.Timeout.2.id) (+ (to_real event.Timeout.rest.id.entry~34) 1.0)))))
(assert (or (and var.answered.entry~3 var.answered.entry~41) (and (not var.answered.entry~3) (not var.answered.entry~41)) (or (>= (to_real event.Timeout.rest.id.entry~34) (+ (to_real var.next_id) 1.0)) (>= (to_real var.next_id) (+ (to_real event.Timeout.rest.id.entry~34) 1.0)))))
(check-sat)
(exit)
