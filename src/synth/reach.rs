//! The order of the stages for a goal. A stage that finds nothing sends the search back to the one before.

use std::cell::RefCell;
use std::collections::HashSet;

use super::attempt::{Attempt, Stage};
use super::chain::STATE_LIMIT;
use super::invariant::{self, Depth};
use super::search::Search;
use super::text::{Draft, Kind, given};
use super::witness::{geometric, ranking, region, supermartingale, tables, time, variant};
use crate::check::missing_clauses;
use crate::prove::{Options, Report, Verdict};
use crate::system::Condition;

const WITNESSES: &[Condition] = &[Condition::A, Condition::Ca, Condition::Cb, Condition::B];

#[derive(Clone, Copy, Default)]
pub struct Wishes {
    /// Whether to find a W too.
    pub time: bool,
    /// Whether one assumption may be added.
    pub region: bool,
    /// How narrow an enclosure is to be, as a share of its value.
    pub precision: Option<f64>,
}

type Done = Option<(Draft, Report)>;

struct Stages<'a> {
    search: &'a Search<'a>,
    wishes: Wishes,
    /// The first draft that came through the most stages, and their number.
    best: RefCell<(usize, Draft)>,
    /// Witnesses that the prover left open. They get a larger budget once the quick ways have failed.
    doubts: RefCell<Vec<Draft>>,
    /// The drafts with a U for which a V has been sought.
    variants: RefCell<HashSet<String>>,
}

/// A certificate with its proof, or else the draft that came farthest.
pub fn run(search: &Search, wishes: Wishes, start: &Draft) -> (Draft, Option<Report>) {
    let stages = Stages {
        search,
        wishes,
        best: RefCell::new((0, start.clone())),
        doubts: RefCell::default(),
        variants: RefCell::default(),
    };
    let lacks_w = wishes.time && stages.reached(0, start).is_some_and(|has| !has(Kind::W));
    let as_it_stands = if lacks_w { None } else { stages.accepted(start.clone()) };
    match as_it_stands.or_else(|| stages.invariant(start)) {
        Some((draft, proof)) => (draft, Some(proof)),
        None => (stages.best.into_inner().1, None),
    }
}

impl Stages<'_> {
    /// Notes how far a draft has come, and tells what it has.
    fn reached(&self, depth: usize, draft: &Draft) -> Option<impl Fn(Kind) -> bool> {
        if depth > self.best.borrow().0 {
            self.best.replace((depth, draft.clone()));
        }
        let certificate = self.search.system(draft)?.certificate;
        Some(move |kind| given(&certificate, kind))
    }

    fn invariant(&self, draft: &Draft) -> Done {
        invariant::search(self.search, draft, &[Condition::Progress], &mut |draft| {
            self.witnesses(&draft).or_else(|| self.region(&draft, &|draft| self.witnesses(draft)))
        })
    }

    /// A plain U gives the plainest certificate, so it gets a short try first. A ranking function is cheaper to find
    /// than any other U.
    fn witnesses(&self, draft: &Draft) -> Done {
        let has = self.reached(1, draft)?;
        let options = Options { retries: 0, ..self.search.options.clone() };
        let hasty = self.search.with(self.search.focus, &options).briefly().with_more_work(2);
        let plain = |search| self.variant(search, draft, variant::plain_attempts(&has));
        let costly =
            || (!has(Kind::U)).then(|| self.variant(self.search, draft, variant::costly_attempts()))?;
        // Each second try recalls what the first has finished.
        plain(&hasty)
            .or_else(|| self.ranking(&self.search.in_one_round(), draft))
            .or_else(|| self.doubts())
            .or_else(|| plain(self.search))
            .or_else(|| self.ranking(self.search, draft))
            .or_else(costly)
            .or_else(|| self.doubts())
    }

    /// Runs a stage whose proposals complete the witnesses of the goal.
    fn complete(&self, search: &Search, stage: &Stage, draft: &Draft) -> Done {
        search.race(stage, draft, &mut self.doubts.borrow_mut(), &mut |draft| self.time(&draft))
    }

    fn doubts(&self) -> Done {
        self.search.retry("the witnesses", WITNESSES, self.doubts.take(), &mut |draft| self.time(&draft))
    }

    fn ranking(&self, search: &Search, draft: &Draft) -> Done {
        let has = self.reached(1, draft)?;
        let is_per_proc = self.search.system(draft)?.certificate.witnesses.is_per_proc();
        if is_per_proc || [Kind::Exempt, Kind::V, Kind::U, Kind::H, Kind::D, Kind::Eps].into_iter().any(has) {
            return None;
        }
        let stage =
            Stage { sought: "a ranking function", conditions: WITNESSES, attempts: ranking::attempts() };
        self.complete(search, &stage, draft)
    }

    fn variant(&self, search: &Search, draft: &Draft, attempts: Vec<Attempt>) -> Done {
        let stage = Stage { sought: "U, d and eps", conditions: &[Condition::Cb], attempts };
        search.run(&stage, draft, &mut |draft| {
            if !self.variants.borrow_mut().insert(draft.text()) {
                return None;
            }
            // The plainest kinds of V come before an assumption, and the costly ones after it.
            let either = |draft: &Draft| self.plain_potential(draft).or_else(|| self.costly_potential(draft));
            self.plain_potential(&draft)
                .or_else(|| self.region(&draft, &either))
                .or_else(|| self.costly_potential(&draft))
        })
    }

    fn region(&self, draft: &Draft, then: &dyn Fn(&Draft) -> Done) -> Done {
        if !self.wishes.region || draft.assumption().is_some() {
            return None;
        }
        let conditions = &[Condition::Assumptions];
        let stage =
            Stage { sought: "a condition on the parameters", conditions, attempts: region::attempts() };
        self.search.run(&stage, draft, &mut |draft| then(&draft))
    }

    fn plain_potential(&self, draft: &Draft) -> Done {
        self.potential(draft, supermartingale::plain_attempts(self.reached(2, draft)?))
    }

    fn costly_potential(&self, draft: &Draft) -> Done {
        let is_given = self.reached(2, draft)?(Kind::V);
        (!is_given).then(|| self.potential(draft, supermartingale::costly_attempts()))?
    }

    fn potential(&self, draft: &Draft, attempts: Vec<Attempt>) -> Done {
        let conditions = &[Condition::A, Condition::B, Condition::Ca];
        self.complete(self.search, &Stage { sought: "V, the exempt set and H", conditions, attempts }, draft)
    }

    /// Without a W, the claim alone is still worth having.
    fn time(&self, draft: &Draft) -> Done {
        let has = self.reached(3, draft)?;
        if !self.wishes.time || has(Kind::W) {
            return self.accepted(draft.clone());
        }
        self.timed(draft, time::attempts()).or_else(|| {
            let untimed = self.accepted(draft.clone())?;
            let richer = Stage {
                sought: "a stronger invariant",
                conditions: &[Condition::Init, Condition::Invariant],
                attempts: vec![invariant::attempt(Depth::Rich)],
            };
            let mut again = |richer: Draft| {
                (richer.text() != draft.text()).then(|| self.timed(&richer, time::attempts()))?
            };
            self.search
                .run(&richer, draft, &mut again)
                .or_else(|| self.timed(draft, geometric::attempts()))
                .or(Some(untimed))
        })
    }

    /// The first W that some attempts find, with a table near the start where that makes its bound tighter.
    fn timed(&self, draft: &Draft, attempts: Vec<Attempt>) -> Done {
        let is_numeric = self.search.system(draft)?.model.params.iter().all(|param| param.value.is_some());
        let stage = Stage { sought: "W", conditions: &[Condition::Time], attempts };
        let table =
            |limit| Attempt::new(format!("a table of {limit} states"), move |ws| tables::tighten(ws, limit));
        let attempts = [STATE_LIMIT, STATE_LIMIT / 16].map(table).into();
        let tighter = Stage { sought: "a tighter W", attempts, ..stage };
        self.search.run(&stage, draft, &mut |draft| {
            let proved = self.accepted(draft.clone())?;
            // A bound is in hand, so a table gets one round.
            let tighten = || {
                self.search
                    .briefly()
                    .race(&tighter, &draft, &mut Vec::new(), &mut |draft| self.accepted(draft))
            };
            is_numeric.then(tighten).flatten().or(Some(proved))
        })
    }

    fn accepted(&self, draft: Draft) -> Done {
        let is_complete = missing_clauses(&self.search.system(&draft)?).is_empty();
        let report = is_complete.then(|| self.search.prove(&draft))??;
        (report.verdict == Verdict::Proved).then_some((draft, report))
    }
}
