//! Writes a claim's recipe, and has the checker follow it to fill in the bound or to decide the claim.

use super::claims::{cover, with_sources, write_witnesses};
use super::search::{Focus, Search};
use super::text::Draft;
use super::{invariant, little};
use crate::chain::{self, DEFAULT_PRECISION, Enclosure, Obstacle, ObstacleKind, STATE_LIMIT};
use crate::number::{Decimal, Direction, Rat};
use crate::prove::{Formula, Status, enclose};
use crate::source::Span;
use crate::system::{
    Bound, Claim, ClaimId, Compare, Condition, Distribution, ExprKind, Horizon, Measure, Model, Proc,
    StmtKind,
};

/// The precisions that are tried in turn, where a given bound lies inside the enclosure.
const FINER: [f64; 2] = [1e-6, 1e-10];

/// What came of listing a claim's states.
enum Listed {
    /// The draft has the bound and the recipe.
    Proved {
        draft: Box<Draft>,
        enclosure: Enclosure,
        is_precise: bool,
    },
    /// A sentence that says why the claim is false.
    Refuted(String),
    Missed(String),
}

struct Lister<'a> {
    search: &'a Search<'a>,
    id: ClaimId,
    precision: f64,
}

/// What listing states has settled of a certificate.
#[derive(Default)]
pub struct Settled {
    /// The claims that are complete, and hold as far as the listed states go.
    pub proved: Vec<ClaimId>,
    /// The first that is false, and a sentence that says why.
    pub refuted: Option<(ClaimId, String)>,
    /// Why listing did not settle a claim.
    pub misses: Vec<(ClaimId, String)>,
}

/// Lists the states of each claim for which that can be done.
pub fn settle(search: &Search, draft: &mut Draft, claims: usize, precision: f64) -> Settled {
    let mut settled = Settled::default();
    for id in 0..claims {
        let options = search.share(claims - id);
        let search = search.with(Focus::All, &options);
        match (Lister { search: &search, id, precision }).attempt(draft) {
            Some(Listed::Proved { draft: listed, enclosure, is_precise }) => {
                let symbolic =
                    (!is_precise).then(|| better_formula(&search, id, draft, &enclosure)).flatten();
                *draft = symbolic.unwrap_or(*listed);
                settled.proved.push(id);
            }
            Some(Listed::Refuted(why)) => return Settled { refuted: Some((id, why)), ..settled },
            Some(Listed::Missed(why)) => settled.misses.push((id, why)),
            None => {}
        }
    }
    settled
}

/// A symbolic proof of a bound that lies inside an enclosure which is too wide.
fn better_formula(search: &Search, id: ClaimId, draft: &Draft, enclosure: &Enclosure) -> Option<Draft> {
    // The enclosure is an answer already, so this gets the less of the time the better that is.
    let options = search.share(if enclosure.spread() < 0.25 { 10 } else { 3 });
    let found = super::claims::prove(&search.with(Focus::All, &options), id, draft)?;
    let system = search.system(&found)?;
    let is_inside = |(relation, bound): (Compare, &_)| {
        chain::number(&system, bound).is_some_and(|bound| match relation {
            Compare::Ge => enclosure.low().is_some_and(|low| bound.lo() >= low),
            _ => enclosure.high().is_none_or(|high| bound.hi() <= high),
        })
    };
    let is_better = system.certificate.claims[id].inequalities().into_iter().all(is_inside);
    is_better.then_some(found)
}

impl Lister<'_> {
    fn claim(&self, draft: &Draft) -> Option<Claim> {
        self.search.with(Focus::Claim(self.id), self.search.options).system(draft)?.certificate.claims.pop()
    }

    /// Adds a number to the recipe, or replaces it.
    fn with(&self, draft: &Draft, name: &'static str, value: &str) -> Option<Draft> {
        let (claim, mut draft, line) = (self.claim(draft)?, draft.clone(), format!("{name} = {value};"));
        match claim.witness(name) {
            Some(clause) => draft.replace(clause.span, &line),
            None => write_witnesses(&mut draft, &claim, None, &[(name, line)]),
        }
        Some(draft)
    }

    fn attempt(&self, asked: &Draft) -> Option<Listed> {
        let claim = self.claim(asked)?;
        // Witnesses of the user's own ask for a symbolic proof.
        let is_symbolic = !claim.has_recipe() && claim.witnesses.iter().any(|(name, _)| *name != "precision");
        if is_symbolic || matches!(claim.measure, Measure::Diverges(_)) {
            return None;
        }
        let mut draft = asked.clone();
        if !claim.has_recipe() {
            draft = self.with(&draft, "states", &STATE_LIMIT.to_string())?;
        }
        if claim.witness("precision").is_none() && self.precision != DEFAULT_PRECISION {
            draft = self.with(&draft, "precision", &format!("{:e}", self.precision))?;
        }
        (self.search.progress)("listing states");
        let is_endless = match self.seems_endless(&draft)? {
            Ok(is_endless) => is_endless,
            Err(obstacle) => match self.with_ages(&draft) {
                Some(with_ages) => {
                    draft = with_ages;
                    self.seems_endless(&draft)?.ok()?
                }
                None => return Some(Listed::Missed(obstacle.message)),
            },
        };
        let needs_cover = claim.witness("F").is_none() && !matches!(claim.measure, Measure::Probability(..));
        if is_endless && needs_cover && self.may_gain_by_f(&draft)? {
            draft = cover(self.search, self.id, &draft).unwrap_or(draft);
        }
        if is_endless
            && !claim.has_recipe()
            && matches!(claim.measure, Measure::Probability(_, Horizon { within: None, .. }))
        {
            // Runs that never end keep the two sides apart, however many states are listed.
            draft = self.with(&draft, "states", "300000")?;
        }
        let finer =
            FINER.into_iter().filter(|finer| *finer < self.precision && claim.witness("precision").is_none());
        let mut listed = self.follow(&draft, &claim);
        for precision in finer {
            if listed.is_none() {
                listed = self.follow(&self.with(&draft, "precision", &format!("{precision:e}"))?, &claim);
            }
        }
        listed
    }

    /// No F can speak of phases or of timers, and one queue is covered sooner without.
    fn may_gain_by_f(&self, draft: &Draft) -> Option<bool> {
        let (system, budget) = (self.search.system(draft)?, self.search.options.budget());
        let claim = &system.certificate.claims[self.id];
        let needs_none =
            || claim.measure.deadline().is_none() && chain::seems_one_queue(&system, claim, &budget);
        Some(is_memoryless(&system.model) && !needs_none())
    }

    fn seems_endless(&self, draft: &Draft) -> Option<Result<bool, Obstacle>> {
        let system = self.search.system(draft)?;
        Some(chain::seems_endless(
            &system,
            &system.certificate.claims[self.id],
            &self.search.options.budget(),
        ))
    }

    /// Adds what bounds a mean of the ages of time stamps, as in Little's law.
    fn with_ages(&self, draft: &Draft) -> Option<Draft> {
        let claim = self.claim(draft)?;
        if !matches!(claim.measure, Measure::Mean(..)) || claim.witness("held").is_some() {
            return None;
        }
        let system = self.search.system(&self.with(draft, "held", "0")?)?;
        let holders =
            chain::holders(&system, &system.certificate.claims[self.id], &self.search.options.budget())
                .ok()?;
        let search = self.search.with(Focus::Claim(self.id), self.search.options);
        let draft = with_sources(&search, draft);
        little::guesses(&system.model, &holders, &draft).into_iter().find_map(|guess| {
            let draft = self.with(&self.with(&guess.draft, "held", &guess.held)?, "G", &guess.ages)?;
            // The invariant is completed once, and only a guess that is right for it goes on.
            let is_right =
                |draft: &Draft| search.judge(draft, &[Condition::Growth, Condition::Start], 0).status;
            let mut attempts = 0;
            invariant::search(&search, &draft, &[], &mut |draft| {
                attempts += 1;
                (is_right(&draft) == Status::Proved)
                    .then_some(Some(draft))
                    .or((attempts == 2).then_some(None))
            })?
        })
    }

    /// None if a finer precision may decide the claim.
    fn follow(&self, draft: &Draft, asked: &Claim) -> Option<Listed> {
        let (system, sources) =
            (self.search.system(draft)?, self.search.inputs.with_certificate(draft.text()));
        let claim = &system.certificate.claims[self.id];
        let enclosed = match enclose(&system, &sources, self.id, self.search.options) {
            Ok(enclosed) => enclosed,
            Err(obstacle) if obstacle.kind == ObstacleKind::Open => {
                let why = "the states do not end, and no function was found that leads a run back: the model may be unstable";
                return Some(Listed::Missed(why.to_owned()));
            }
            Err(obstacle) => return Some(Listed::Missed(obstacle.message)),
        };
        let (enclosure, is_precise) = (&enclosed.enclosure, enclosed.is_precise);
        let found = Formula::enclosed_in_words(&enclosed);
        let mut draft = match asked.has_recipe() {
            true => draft.clone(),
            false => self.with(draft, "states", &room_for(enclosed.states.max(enclosed.peak)).to_string())?,
        };
        if let Some((relation, Bound::Wanted(_))) = &claim.bound {
            let Some(bound) = bound_text(*relation, enclosure, self.precision) else {
                return Some(Listed::Missed(found));
            };
            let place = place_of_relation(&self.claim(&draft)?)?;
            draft.replace(place, &bound);
        } else {
            match enclosed.decide(&system, claim) {
                Some(true) => {}
                Some(false) if self.rests_on_proofs(&draft) => {
                    return Some(Listed::Refuted(format!("The opposite is proved: {found}.")));
                }
                None if is_precise && enclosure.spread() > 0.0 => return None,
                _ => return Some(Listed::Missed(found)),
            }
        }
        let is_precise = is_precise || !matches!(claim.bound, Some((_, Bound::Wanted(_))));
        Some(Listed::Proved { draft: Box::new(draft), enclosure: enclosure.clone(), is_precise })
    }

    /// Whether the prover itself finds the claim false, which it does only once all its other obligations are proved.
    fn rests_on_proofs(&self, draft: &Draft) -> bool {
        let report = self.search.with(Focus::Claim(self.id), self.search.options).prove(draft);
        let mut obligations = report.into_iter().flat_map(|report| report.obligations);
        obligations.any(|it| it.condition == Condition::States && it.status == Status::Failed)
    }
}

/// Whether each delay is exponential or 0, by its text.
fn is_memoryless(model: &Model) -> bool {
    let statements = model.procs.iter().chain([&model.start]).flat_map(Proc::statements);
    statements.into_iter().all(|statement| match &statement.kind {
        StmtKind::Post { delay, .. } => match &delay.distribution {
            Distribution::Dirac(delay) => {
                !matches!(&delay.kind, ExprKind::Number(delay) if *delay > Rat::ZERO)
            }
            other => matches!(other, Distribution::Exp(_)),
        },
        _ => true,
    })
}

/// A round limit that does not cut the last round short.
fn room_for(states: usize) -> usize {
    let unit = 10usize.pow(states.max(10).ilog10() - 1);
    (states / unit + 1) * unit
}

/// From the relation to the `?`.
fn place_of_relation(claim: &Claim) -> Option<Span> {
    let (_, Bound::Wanted(wanted)) = claim.bound.as_ref()? else { return None };
    Some(Span { start: claim.measured.end, ..*wanted })
}

/// A relation and its bound, rounded away from the truth. None if the enclosure lacks the end that is wanted.
fn bound_text(relation: Compare, enclosure: &Enclosure, precision: f64) -> Option<String> {
    let digits = 2 - precision.log10().floor() as i64;
    let text = |end: &Rat, direction| Decimal::new(end, digits.max(3) as usize, direction).to_string();
    // An infinite measure meets any lower bound.
    let low = enclosure.low().map_or("1e300".to_owned(), |low| text(low, Direction::Down));
    let high = enclosure.high().map(|high| text(high, Direction::Up));
    match relation {
        Compare::Ge => Some(format!(" >= {low}")),
        Compare::Le => Some(format!(" <= {}", high?)),
        _ if enclosure.low().is_none() => Some(format!(" >= {low}")),
        _ if high.as_ref() == Some(&low) => Some(format!(" == {low}")),
        _ => Some(format!(" in [{low}, {}]", high?)),
    }
}
