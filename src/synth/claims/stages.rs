//! The order in which a claim's witnesses are sought, and the choice among the bounds that they prove.

use super::answer::{self, Answer, BEST};
use super::vocabulary::Vocabulary;
use super::{bound, climb, lasting, sides};
use crate::prove::Status;
use crate::source::Span;
use crate::synth::attempt::{Attempt, Miss, OrMiss, Stage, Tried};
use crate::synth::search::{Focus, Search};
use crate::synth::text::{Draft, Kind};
use crate::synth::{Wishes, invariant, reach};
use crate::system::Condition::{self, Bound, Defined, Growth, Lasting, Progress, Start};
use crate::system::{Claim, ClaimId, Clause, Measure};

/// By how much the logarithm of a bound must improve, on average over the sample points, to be worth a proof.
const WORTHWHILE: f64 = 1e-3;

/// An attempt whose answer goes into the claim's braces. `number` is its place in its stage's list.
fn attempt<'a>(
    name: impl std::fmt::Display,
    number: usize,
    propose: impl Fn(&Vocabulary) -> Tried<Answer> + 'a,
) -> Attempt<'a> {
    Attempt::new(name, move |ws| {
        let words = Vocabulary::new(ws).or_inapplicable("there is no claim")?;
        let answer = propose(&words)?;
        ws.writer.draft.borrow_mut().rank = (number, answer.rank(&words));
        answer.write(&words);
        Ok(())
    })
}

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
            Measure::Diverges(_) => self.diverging(draft),
            Measure::Probability(..) if claim.is_lower() => self.decided(draft),
            Measure::Probability(..) | Measure::Total { .. } if !claim.is_lower() => self.best(draft),
            _ => self.best(&self.lasting(draft)?),
        }
    }

    fn lasting(&self, draft: &Draft) -> Option<Draft> {
        let claim = self.claim(draft)?;
        // Up to a time a run may stop, and what it then owes depends on G.
        let may_stop = matches!(claim.measure, Measure::TotalWithin { .. } | Measure::At { .. });
        let conditions: &[Condition] = if may_stop { &[Lasting] } else { &[Progress, Lasting] };
        if claim.witness("step").is_some() && self.meets(draft, conditions) {
            return Some(draft.clone());
        }
        let attempts = lasting::WAYS.map(|(method, family)| {
            attempt(bound::Way::Template(method, family), 0, move |words| {
                lasting::propose(words, method, family)
            })
        });
        self.search.run(
            &Stage { sought: "L and step", conditions, attempts: attempts.into() },
            draft,
            &mut Some,
        )
    }

    /// The first bound that is proved or, unless that is tight, the best that a little more work gives.
    fn best(&self, draft: &Draft) -> Option<Draft> {
        let (conditions, ways) =
            (&[Defined, Progress, Bound, Growth, Start], bound::ways(&self.claim(draft)?));
        // The attempts from one on, for a bound whose rank is below a limit.
        let attempts = |from: usize, limit: f64| {
            let numbered = ways.iter().copied().enumerate().skip(from);
            Vec::from_iter(numbered.map(|(number, way)| {
                attempt(way, number, move |words| {
                    let answer = bound::propose(words, way)?;
                    Miss::unless(answer.rank(words) < limit, "its bound is no better").map(|()| answer)
                })
            }))
        };
        let first = Stage { sought: "G", conditions, attempts: attempts(0, f64::INFINITY) };
        let mut best = self.search.run(&first, draft, &mut Some)?;
        let options = self.search.share(3);
        let search = self.search.with(self.search.focus, &options).briefly();
        while best.rank.1 != BEST {
            let (number, rank) = best.rank;
            let (sought, attempts) =
                (&format!("a G of rank below {rank:.4}"), attempts(number + 1, rank - WORTHWHILE));
            match search.race(&Stage { sought, conditions, attempts }, draft, &mut Vec::new(), &mut Some) {
                Some(better) => best = better,
                None => break,
            }
        }
        Some(best)
    }

    /// A lower bound on a probability, with witnesses which show that a run is almost surely decided.
    fn decided(&self, draft: &Draft) -> Option<Draft> {
        let claim = self.claim(draft)?;
        let Measure::Probability(event, horizon) = &claim.measure else { return None };
        if claim.witness("U").is_some() {
            return self.best(draft);
        }
        let by_steps = |draft: &Draft| self.best(&self.lasting(draft)?);
        let with_trap = || {
            let traps = (0..lasting::TRAP_LIMIT).filter(|_| claim.witness("unless").is_none());
            let attempts = traps.map(|at| {
                attempt(format!("condition {at}"), 0, move |words| lasting::propose_trap(words, at))
            });
            let stage = Stage { sought: "`unless`", conditions: &[Progress], attempts: attempts.collect() };
            self.search.run(&stage, draft, &mut |draft| by_steps(&draft))
        };
        let by_reach = || {
            let ends = [event].into_iter().chain(&horizon.before).chain(claim.witness("unless"));
            let ends: Vec<String> = ends.map(|end| format!("({})", self.words(draft, end))).collect();
            self.best(&self.reaching(draft, &ends.join(" || "))?)
        };
        by_steps(draft).or_else(with_trap).or_else(by_reach)
    }

    fn diverging(&self, draft: &Draft) -> Option<Draft> {
        let ways = climb::ways(&self.claim(draft)?).into_iter();
        let attempts = ways.map(|way| attempt(way, 0, move |words| climb::propose(words, way))).collect();
        let stage = Stage { sought: "X and s", conditions: &[Defined, Progress, Bound, Growth], attempts };
        self.search.run(&stage, draft, &mut |draft| {
            let draft = self.lasting(&draft).or_else(|| self.lasting(&self.with_haste(&draft)?))?;
            let claim = self.claim(&draft)?;
            match (&claim.measure, claim.witness("x0")) {
                (Measure::Diverges(e), Some(x0)) if !claim.is_complete() => {
                    let [x, x0] =
                        [claim.witness("X").unwrap_or(e), x0].map(|clause| self.words(&draft, clause));
                    self.reaching(&draft, &format!("({x}) >= ({x0}) + 1"))
                }
                _ => Some(draft),
            }
        })
    }

    /// Adds `haste`, if the draft lacks it and the model may need it.
    fn with_haste(&self, draft: &Draft) -> Option<Draft> {
        let attempts = vec![attempt("the square of X", 0, lasting::propose_haste)];
        self.search.run(&Stage { sought: "`haste`", conditions: &[Defined], attempts }, draft, &mut Some)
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
