//! The order in which a claim's witnesses are sought, and the choice among the bounds that they prove.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::answer::{self, Answer, BEST, is_lower};
use super::vocabulary::Vocabulary;
use super::{escape, lasting, long_run, sides, stopped, sums};
use crate::prove::{Options, Status};
use crate::source::Span;
use crate::synth::attempt::{Attempt, Miss, OrMiss, Stage};
use crate::synth::search::{Focus, Search};
use crate::synth::text::{Draft, Kind};
use crate::synth::{Wishes, invariant, reach};
use crate::system::Condition::{self, Bound, Defined, Growth, Lasting, Progress, Start};
use crate::system::{Claim, ClaimId, Clause, Measure};

/// The most time that goes into improving a bound that is proved, as a share of what is left.
const IMPROVING: u32 = 3;
/// Once this much has gone into it, no further attempt is begun.
const CONTENT_AFTER: Duration = Duration::from_millis(2500);

type Propose<'a> = &'a dyn Fn(&Vocabulary, usize) -> Option<Answer>;

/// A draft in which a claim is complete, and has been judged to hold.
pub fn prove(search: &Search, id: ClaimId, draft: &Draft) -> Option<Draft> {
    let search = search.with(Focus::Claim(id), search.options);
    let stages = Stages { search: &search };
    let claim = stages.claim(draft)?;
    let is_given_equation = claim.is_equation() && claim.given_bound().is_some();
    if claim.sides().is_some() && !claim.is_complete() && !claim.has_recipe() && !is_given_equation {
        return sides::prove(&search, draft);
    }
    by_one_rule(&search, draft)
}

/// Completes the claim that the search is focused on, without splitting it into sides.
pub(super) fn by_one_rule(search: &Search, draft: &Draft) -> Option<Draft> {
    let stages = Stages { search };
    let is_complete = stages.claim(draft)?.is_complete();
    let holds = |draft: &Draft| is_complete && stages.holds(draft);
    if holds(draft) {
        return Some(draft.clone());
    }
    invariant::search(search, draft, &[], &mut |draft| match holds(&draft) {
        true => Some(draft),
        false => stages.witnesses(&draft),
    })
}

struct Stages<'a> {
    search: &'a Search<'a>,
}

impl Stages<'_> {
    fn claim(&self, draft: &Draft) -> Option<Claim> {
        self.search.system(draft)?.certificate.claims.pop()
    }

    fn holds(&self, draft: &Draft) -> bool {
        self.search.prove(draft).is_some_and(|report| report.verdict == crate::prove::Verdict::Proved)
    }

    fn meets(&self, draft: &Draft, conditions: &[Condition]) -> bool {
        self.search.judge(draft, conditions, 0).status == Status::Proved
    }

    fn witnesses(&self, draft: &Draft) -> Option<Draft> {
        let claim = self.claim(draft)?;
        match &claim.measure {
            // Both sides have their witnesses, so only the invariant was left to find.
            _ if claim.sides().is_some() && !claim.is_equation() => None,
            _ if sums::serves(&claim) => {
                let draft = self.lasting(draft, &sums::propose_lasting)?;
                self.best(&draft, sums::ATTEMPTS.len(), &sums::propose)
            }
            Measure::Diverges(_) => self.escape(draft),
            Measure::Probability(..) | Measure::Total { .. } => {
                let attempts = stopped::attempts(&claim.measure);
                let bound = |draft: &Draft| {
                    self.best(draft, attempts.len(), &|words, at| stopped::propose(words, attempts[at]))
                };
                if is_lower(&claim) { self.decided(draft, &bound) } else { bound(draft) }
            }
            _ => {
                let attempts = &long_run::ATTEMPTS;
                let draft = self.lasting(draft, &long_run::propose_lasting)?;
                self.best(&draft, attempts.len(), &|words, at| long_run::propose(words, attempts[at]))
            }
        }
    }

    /// What `then` makes of the first answer that meets some conditions, and that it accepts.
    fn first<T>(
        &self,
        (sought, conditions): (&str, &[Condition]),
        draft: &Draft,
        (attempts, propose): (usize, Propose),
        then: &mut dyn FnMut(Draft) -> Option<T>,
    ) -> Option<T> {
        let propose = |ws: &crate::synth::workspace::Workspace, attempt: usize| {
            let words = Vocabulary::new(ws).or_inapplicable("there is no claim")?;
            let answer = propose(&words, attempt).ok_or(Miss::Infeasible)?;
            ws.writer.draft.borrow_mut().rank = (attempt, answer.rank(&words));
            answer.write(&words);
            Ok(())
        };
        let attempts =
            (0..attempts).map(|at| Attempt::new(format!("attempt {at}"), move |ws| propose(ws, at)));
        self.search.run(&Stage { sought, conditions, attempts: attempts.collect() }, draft, then)
    }

    fn lasting(&self, draft: &Draft, propose: Propose) -> Option<Draft> {
        let claim = self.claim(draft)?;
        // Up to a time a run may stop, and what it then owes depends on G.
        let may_stop = matches!(claim.measure, Measure::TotalWithin { .. } | Measure::At { .. });
        let conditions: &[Condition] = if may_stop { &[Lasting] } else { &[Progress, Lasting] };
        if claim.witness("step").is_some() && self.meets(draft, conditions) {
            return Some(draft.clone());
        }
        self.first(("L and step", conditions), draft, (lasting::ATTEMPTS.len(), propose), &mut Some)
    }

    /// The first bound that is proved or, unless that is tight, the best that a little more time gives.
    fn best(&self, draft: &Draft, attempts: usize, propose: Propose) -> Option<Draft> {
        let conditions = &[Defined, Progress, Bound, Growth, Start];
        let mut best = self.first(("G", conditions), draft, (attempts, propose), &mut Some)?;
        let (began, (found, rank)) = (Instant::now(), best.rank);
        if rank == BEST {
            return Some(best);
        }
        let left = self.search.options.deadline.saturating_duration_since(began);
        let options =
            Options { deadline: began + left / IMPROVING, retries: 0, ..self.search.options.clone() };
        let (search, least) = (self.search.with(self.search.focus, &options), Cell::new(rank));
        let better = |words: &Vocabulary, attempt: usize| {
            let answer =
                (attempt > found && began.elapsed() < CONTENT_AFTER).then(|| propose(words, attempt))??;
            (answer.rank(words) < least.get() - 1e-3).then_some(answer)
        };
        Stages { search: &search.briefly() }.first(
            ("a better bound", conditions),
            draft,
            (attempts, &better),
            &mut |draft| {
                if draft.rank.1 < least.get() {
                    least.set(draft.rank.1);
                    best = draft;
                }
                (least.get() == BEST).then_some(())
            },
        );
        Some(best)
    }

    /// What `then` makes of a draft which shows that a run is almost surely decided.
    fn decided(&self, draft: &Draft, then: &dyn Fn(&Draft) -> Option<Draft>) -> Option<Draft> {
        let claim = self.claim(draft)?;
        let Measure::Probability(event, horizon) = &claim.measure else { return None };
        if claim.witness("U").is_some() {
            return then(draft);
        }
        let by_steps = |draft: &Draft| then(&self.lasting(draft, &stopped::propose_lasting)?);
        let with_trap = || {
            let traps = (
                if claim.witness("unless").is_none() { stopped::TRAP_LIMIT } else { 0 },
                &stopped::propose_trap as Propose,
            );
            self.first(("`unless`", &[Progress]), draft, traps, &mut |draft| by_steps(&draft))
        };
        let by_reach = || {
            let others = &horizon.before;
            let ends = [event].into_iter().chain(others).chain(claim.witness("unless"));
            let ends: Vec<String> = ends.map(|end| format!("({})", self.words(draft, end))).collect();
            then(&self.reaching(draft, &ends.join(" || "))?)
        };
        by_steps(draft).or_else(with_trap).or_else(by_reach)
    }

    fn escape(&self, draft: &Draft) -> Option<Draft> {
        let stage = ("X and s", &[Defined, Progress, Bound, Growth][..]);
        self.first(stage, draft, (escape::ATTEMPTS, &escape::propose), &mut |draft| {
            let draft = self.lasting(&draft, &escape::propose_lasting)?;
            let claim = self.claim(&draft)?;
            let (Measure::Diverges(e), Some(x0)) = (&claim.measure, claim.witness("x0")) else {
                return Some(draft);
            };
            let [x, x0] = [claim.witness("X").unwrap_or(e), x0].map(|clause| self.words(&draft, clause));
            if claim.is_complete() {
                Some(draft)
            } else {
                self.reaching(&draft, &format!("({x}) >= ({x0}) + 1"))
            }
        })
    }

    fn words(&self, draft: &Draft, clause: &Clause) -> String {
        self.search.inputs.with_certificate(draft.text()).snippet(clause.expr.span).to_owned()
    }

    /// Gives the claim the witnesses that the search for `always reach` finds for a target.
    fn reaching(&self, draft: &Draft, target: &str) -> Option<Draft> {
        let (search, claim) = (self.search.with(Focus::Reach, self.search.options), self.claim(draft)?);
        // The target takes the place of the user's own goal for a while.
        let goal = search.system(draft)?.certificate.goal.map(|goal| goal.span);
        let place = goal.unwrap_or(Span { end: claim.span.start, ..claim.span });
        let own = draft.text().get(place.start..place.end)?.to_owned();
        let clause =
            format!("always reach {target}{}", if own.is_empty() || own.ends_with(';') { ";" } else { "" });
        let mut asked = draft.clone();
        asked.replace(place, &clause);
        let (mut found, proof) = reach::run(&search, Wishes::default(), &asked);
        proof?;
        found.replace(Span { end: place.start + clause.len(), ..place }, &own);
        let witnesses = found.take_witnesses().into_iter().filter(|(kind, _)| *kind != Kind::Descent);
        let witnesses: Vec<_> = witnesses.map(|(kind, line)| (kind.name(), line)).collect();
        answer::write(&mut found, &claim, None, &witnesses);
        self.meets(&found, &[Condition::A, Condition::B, Condition::Ca, Condition::Cb]).then_some(found)
    }
}
