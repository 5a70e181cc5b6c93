//! The order of the stages, and of the attempts within each.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use super::attempt::{Attempt, Miss, Stage};
use super::search::Search;
use super::text::{Draft, Kind, given};
use super::witness::supermartingale::{self, Form};
use super::witness::template::Level;
use super::witness::{geometric, quadratic, ranking, tables, time, variant};
use super::workspace::Workspace;
use super::{invariant, region};
use crate::check::missing_clauses;
use crate::prove::{Options, Report, Verdict};
use crate::rules::Quantity;
use crate::system::Condition;

/// How many of the attempts at V count as plain.
const PLAIN: usize = 9;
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
}

/// A certificate with its proof, or else the draft that came farthest.
pub fn run(search: &Search, wishes: Wishes, start: &Draft) -> (Draft, Option<Report>) {
    let stages =
        Stages { search, wishes, best: RefCell::new((0, start.clone())), doubts: RefCell::default() };
    let lacks_w = wishes.time && stages.reached(0, start).is_some_and(|has| !has(Kind::W));
    let as_it_stands = if lacks_w { None } else { stages.accepted(start.clone()) };
    match as_it_stands.or_else(|| stages.invariant(start)) {
        Some((draft, proof)) => (draft, Some(proof)),
        None => (stages.best.into_inner().1, None),
    }
}

fn listed<'a, T: Copy + std::fmt::Debug + 'a>(
    all: impl IntoIterator<Item = T>,
    propose: fn(&Workspace, T) -> Option<()>,
) -> Vec<Attempt<'a>> {
    let attempt = |it| Attempt::new(format!("{it:?}"), move |ws| propose(ws, it).ok_or(Miss::Infeasible));
    all.into_iter().map(attempt).collect()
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
        let options = Options { retries: 0, ..self.search.options.clone() };
        let search = self.search.with(self.search.focus, &options);
        let hasty = search.briefly();
        let had_variant = Cell::new(false);
        let variant = |search, is_plain| self.variant(search, draft, is_plain, &had_variant);
        variant(&hasty, true)
            .or_else(|| self.ranking(draft))
            .or_else(|| self.doubts())
            .or_else(|| (!had_variant.get()).then(|| variant(self.search, true))?)
            .or_else(|| variant(self.search, false))
            .or_else(|| self.doubts())
    }

    /// Runs a stage whose proposals complete the witnesses of the goal.
    fn complete(&self, stage: &Stage, draft: &Draft) -> Done {
        self.search.race(stage, draft, &mut self.doubts.borrow_mut(), &mut |draft| self.time(&draft))
    }

    fn doubts(&self) -> Done {
        self.search.retry("the witnesses", WITNESSES, self.doubts.take(), &mut |draft| self.time(&draft))
    }

    fn ranking(&self, draft: &Draft) -> Done {
        use Level::*;
        let has = self.reached(1, draft)?;
        let is_per_proc = self.search.system(draft)?.certificate.witnesses.is_per_proc();
        if is_per_proc || [Kind::Exempt, Kind::V, Kind::U, Kind::H, Kind::D, Kind::Eps].into_iter().any(has) {
            return None;
        }
        let plain = [
            Ratio(1),
            Ratio(2),
            Ratio(3),
            Transient(1),
            Piecewise,
            Waiting,
            Quadratic,
            Modal,
            Transient(2),
            Transient(3),
        ];
        let attempts = [Some((Linear, false)), Some((Linear, true)), None].into_iter();
        let attempts: Vec<_> = attempts
            .chain(plain.map(|level| Some((level, false))))
            .chain([Some((Piecewise, true))])
            .collect();
        let stage = Stage {
            sought: "a ranking function",
            conditions: WITNESSES,
            attempts: listed(attempts, |ws, attempt| match attempt {
                Some((level, has_credit)) => ranking::propose(ws, level, has_credit),
                None => tables::distance(ws),
            }),
        };
        self.complete(&stage, draft)
    }

    fn variant(&self, search: &Search, draft: &Draft, is_plain: bool, was_found: &Cell<bool>) -> Done {
        use Level::*;
        use variant::Attempt::*;
        let has = self.reached(1, draft)?;
        let attempts = match (has(Kind::U), is_plain) {
            (true, true) if has(Kind::D) => vec![Given(Quantity::U)],
            (true, true) => vec![Given(Quantity::U), Guess(1), Guess(2), Guess(8)],
            (true, false) => return None,
            (false, true) => {
                has(Kind::V).then_some(Given(Quantity::V)).into_iter().chain([Template(Linear)]).collect()
            }
            (false, false) => {
                [Ratio(1), Ratio(2), Ratio(3), Awaiting, Switched, Modal, Piecewise, Patient, Bounded]
                    .map(Template)
                    .to_vec()
            }
        };
        let stage = Stage {
            sought: "U, d and eps",
            conditions: &[Condition::Cb],
            attempts: attempts
                .into_iter()
                .flat_map(|it| {
                    listed([(it, false), (it, true)], |ws, (it, is_coarse)| {
                        variant::propose(ws, it, is_coarse)
                    })
                    .into_iter()
                    .map(move |attempt| attempt.among(format!("{it:?}")))
                })
                .collect(),
        };
        search.run(&stage, draft, &mut |draft| {
            was_found.set(true);
            let whole = |draft: &Draft| self.potential(draft, 0..usize::MAX);
            // The plainest kinds of V come before an assumption, and the costly ones after it.
            let plain = self.potential(&draft, 0..PLAIN);
            plain
                .or_else(|| self.region(&draft, &whole))
                .or_else(|| self.potential(&draft, PLAIN..usize::MAX))
        })
    }

    fn region(&self, draft: &Draft, then: &dyn Fn(&Draft) -> Done) -> Done {
        let stage = Stage {
            sought: "a condition on the parameters",
            conditions: &[Condition::Assumptions],
            attempts: listed(
                [false, true].into_iter().filter(|_| self.wishes.region && draft.assumption().is_none()),
                region::propose,
            ),
        };
        self.search.run(&stage, draft, &mut |draft| then(&draft))
    }

    fn potential(&self, draft: &Draft, taken: Range<usize>) -> Done {
        use Level::*;
        use supermartingale::Attempt::{Crowd, Given, Logarithm, Network, Squares, Template};
        let has = self.reached(2, draft)?;
        let attempts = match has(Kind::V) {
            true => vec![Given(Quantity::V, false), Given(Quantity::V, true)],
            false => {
                let forms = [
                    (Form::Steps, Transient(1)),
                    (Form::Convex, Quadratic),
                    (Form::Foster, Quadratic),
                    (Form::Foster, Phased),
                    (Form::Steps, Modal),
                    (Form::Far, Piecewise),
                    (Form::Far, Modal),
                    (Form::Steps, Transient(2)),
                    (Form::Steps, Transient(3)),
                    (Form::Steps, Quadratic),
                    (Form::Steps, Piecewise),
                ];
                let plain = [
                    Crowd,
                    Network,
                    Given(Quantity::U, false),
                    Template(Form::Time, Linear, false),
                    Template(Form::Steps, Linear, false),
                    Given(Quantity::U, true),
                    Template(Form::Level, Linear, false),
                    Template(Form::Far, Linear, false),
                    Squares(quadratic::plain),
                    Squares(quadratic::balanced),
                    Squares(quadratic::total),
                ];
                let templates = forms.into_iter().map(|(form, level)| Template(form, level, false));
                let rare =
                    [Template(Form::Steps, Linear, true), Template(Form::Far, Linear, true), Logarithm];
                (!has(Kind::Exempt))
                    .then_some(supermartingale::Attempt::Bounded)
                    .into_iter()
                    .chain(plain)
                    .chain(templates)
                    .chain(rare)
                    .collect()
            }
        };
        let attempts = &attempts[taken.start.min(attempts.len())..taken.end.min(attempts.len())];
        let stage = Stage {
            sought: "V, the exempt set and H",
            conditions: &[Condition::A, Condition::B, Condition::Ca],
            attempts: listed(attempts.iter().copied(), supermartingale::propose),
        };
        self.complete(&stage, draft)
    }

    /// Without a W, the claim alone is still worth having.
    fn time(&self, draft: &Draft) -> Done {
        let has = self.reached(3, draft)?;
        if !self.wishes.time || has(Kind::W) {
            return self.accepted(draft.clone());
        }
        self.least_time(draft).or_else(|| {
            let untimed = self.accepted(draft.clone())?;
            let richer = Stage {
                sought: "a stronger invariant",
                conditions: &[Condition::Init, Condition::Invariant],
                attempts: vec![invariant::attempt(invariant::Depth::Rich)],
            };
            let mut again =
                |richer: Draft| (richer.text() != draft.text()).then(|| self.least_time(&richer))?;
            let loose =
                |ws: &Workspace, attempt: usize| [geometric::by_tangent, geometric::by_descent][attempt](ws);
            self.search
                .run(&richer, draft, &mut again)
                .or_else(|| self.timed(draft, listed([0, 1], loose)))
                .or(Some(untimed))
        })
    }

    fn least_time(&self, draft: &Draft) -> Done {
        use Level::*;
        use time::Attempt::*;
        let attempts = [
            Least(Logarithmic),
            Least(Linear),
            Exact,
            Credited(Linear),
            Least(Ratio(1)),
            Least(Ratio(2)),
            Least(Ratio(3)),
            Least(Transient(1)),
            Least(Piecewise),
            Table,
            Least(Quadratic),
            Least(Modal),
            Least(Awaiting),
            Least(Transient(2)),
            Least(Transient(3)),
            Least(Bounded),
            Ample,
        ];
        self.timed(draft, listed(attempts, time::propose))
    }

    /// The first W that some attempts find, with a table near the start where that makes its bound tighter.
    fn timed(&self, draft: &Draft, attempts: Vec<Attempt>) -> Done {
        let is_numeric = self.search.system(draft)?.model.params.iter().all(|param| param.value.is_some());
        let stage = Stage { sought: "W", conditions: &[Condition::Time], attempts };
        let tighter = Stage {
            sought: "a tighter W",
            attempts: listed([0, 4].into_iter().filter(|_| is_numeric), |ws, shift| {
                tables::tighten(ws, super::chain::STATE_LIMIT >> shift)
            }),
            ..stage
        };
        self.search.run(&stage, draft, &mut |draft| {
            let proved = self.accepted(draft.clone())?;
            // A bound is in hand, so a table gets less time.
            self.search
                .scaled(2.0)
                .briefly()
                .race(&tighter, &draft, &mut Vec::new(), &mut |draft| self.accepted(draft))
                .or(Some(proved))
        })
    }

    fn accepted(&self, draft: Draft) -> Done {
        let is_complete = missing_clauses(&self.search.system(&draft)?).is_empty();
        let report = is_complete.then(|| self.search.prove(&draft))??;
        (report.verdict == Verdict::Proved).then_some((draft, report))
    }
}
