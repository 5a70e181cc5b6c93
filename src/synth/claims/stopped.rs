//! Finds G and the bound for `probability` and `total`, whose witnesses count only until the run is decided.

use super::answer::{Answer, is_lower, is_wanted};
use super::ratio::Ratio;
use super::vocabulary::Generator;
use super::vocabulary::Shape::{self, Modal, Piecewise, Polynomial};
use super::vocabulary::{Vocabulary, products};
use super::{lasting, tilt};
use crate::number::to_f64;
use crate::synth::balance::Balance;
use crate::synth::balance::Method::{self, Equations, Program, Rounded};
use crate::synth::balance::rounding::near;
use crate::synth::linear::tidy;
use crate::synth::text::tight;
use crate::system::{Amount, Clause, Compare, Measure};
use crate::term::{Bool, Num, Rewrite, Symbol};
use crate::wp::{Reading, State};

#[derive(Clone, Copy)]
pub enum Attempt {
    Template(Method, Shape),
    /// The exponential martingales that have a closed form, alone or with a linear part.
    Geometric(bool),
    /// Lundberg's bound: such a martingale by itself, which is 1 at the event's edge or this far beside it.
    Lundberg(i64),
    /// An exponential just short of the root, in numbers and with this margin. By itself it is the easiest to prove,
    /// and with the flag it gets constants too.
    Exponential(f64, bool),
    /// Chernoff's bound: the best exponential that is a martingale with the clock's help.
    Chernoff(f64),
    /// An exponential in the time alone, for the chance that a run is still open at the deadline.
    Waning(f64),
}

const FOR_PROBABILITY: [Attempt; 16] = {
    use Attempt::*;
    [
        Geometric(false),
        Template(Program, Polynomial(1)),
        Lundberg(0),
        Lundberg(-1),
        Exponential(2e-3, false),
        Waning(2e-3),
        Chernoff(2e-3),
        Exponential(2e-3, true),
        Geometric(true),
        Template(Program, Piecewise(1)),
        Template(Equations, Piecewise(1)),
        Template(Program, Polynomial(2)),
        Exponential(4e-2, false),
        Chernoff(4e-2),
        Template(Program, Modal(1)),
        Template(Program, Piecewise(2)),
    ]
};

const FOR_TOTAL: [Attempt; 12] = {
    use Attempt::*;
    [
        Template(Equations, Polynomial(1)),
        Template(Equations, Polynomial(2)),
        Template(Equations, Piecewise(1)),
        Template(Equations, Piecewise(2)),
        Template(Equations, Polynomial(3)),
        Template(Program, Polynomial(1)),
        Geometric(true),
        Template(Program, Polynomial(2)),
        Template(Program, Piecewise(1)),
        Template(Program, Piecewise(2)),
        Exponential(2e-3, true),
        Template(Program, Polynomial(3)),
    ]
};

pub fn attempts(measure: &Measure) -> &'static [Attempt] {
    if matches!(measure, Measure::Total { .. }) { &FOR_TOTAL } else { &FOR_PROBABILITY }
}

/// What decides a run, and what it gathers until then.
pub struct Stops {
    /// Each condition with what G counts as there. The first that holds decides.
    pub conditions: Vec<(Clause, i64)>,
    /// With what G counts as after it.
    pub deadline: Option<(Clause, i64)>,
    pub amount: Option<Amount>,
}

impl Stops {
    /// A lower bound on a probability is an upper bound on that of the opposite.
    pub fn of(claim: &crate::system::Claim) -> Option<Self> {
        let mut stops = Self { conditions: Vec::new(), deadline: None, amount: None };
        let otherwise = i64::from(is_lower(claim));
        match &claim.measure {
            Measure::Total { amount, until } => {
                stops.conditions.push((until.clone(), 0));
                stops.amount = Some(amount.clone());
            }
            Measure::Probability(event, horizon) => {
                stops.conditions.push((event.clone(), 1 - otherwise));
                stops.conditions.extend(horizon.before.clone().map(|other| (other, otherwise)));
                stops.deadline = horizon.within.clone().map(|deadline| (deadline, otherwise));
                stops.conditions.extend(claim.witness("unless").map(|unless| (unless.clone(), 1)));
            }
            _ => return None,
        }
        Some(stops)
    }

    fn holds(words: &Vocabulary, condition: &Clause, state: &State) -> Bool {
        Reading::between(state.clone()).all(words.ws.cx, [condition]).0
    }

    fn is_open(&self, words: &Vocabulary, state: &State) -> Bool {
        let in_time = self.deadline.iter().map(|(deadline, _)| state.now.le(words.constant(deadline)));
        Bool::all(
            self.conditions.iter().map(|(condition, _)| !Self::holds(words, condition, state)).chain(in_time),
        )
    }

    /// What a witness counts as, where G counts as 1 if it counts as `unit`.
    fn counts(&self, words: &Vocabulary, state: &State, written: Num, unit: i64) -> Num {
        let stop = |rest, (condition, value): &(Clause, i64)| {
            Num::ite(Self::holds(words, condition, state), value * unit, rest)
        };
        self.conditions.iter().rfold(written, stop)
    }
}

/// The conditions that may serve as `unless`, with their texts: states from which the event may never come.
fn traps(words: &Vocabulary) -> Vec<String> {
    let (ws, model) = (words.ws, &words.ws.cx.system.model);
    let counts: Vec<String> = model.families.iter().map(|family| format!("count({})", family.name)).collect();
    let flags = words
        .flags()
        .into_iter()
        .flat_map(|flag| [1, 0].map(|value| format!("{} == {value}", tight(ws.text(flag)))));
    let timers = words.timers();
    let sizes = words.sizes.iter().filter(|size| !timers.contains(size));
    let far = sizes.map(|size| format!("abs({}) >= {FAR}", ws.text(size.num())));
    [format!("{} == 0", counts.join(" + "))].into_iter().chain(flags).chain(far).take(TRAP_LIMIT).collect()
}

/// A size at which a run is given up for lost.
const FAR: i64 = 64;
pub const TRAP_LIMIT: usize = 8;

pub fn propose_trap(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    Some(Answer::default().with_line("unless", format!("unless {};", traps(words).into_iter().nth(attempt)?)))
}

/// L and `step`, which show that the run is decided.
pub fn propose_lasting(words: &Vocabulary, attempt: usize) -> Option<Answer> {
    let stops = Stops::of(words.claim)?;
    let generator = Generator::within(words, &|state| stops.is_open(words, state));
    let income = stops.deadline.as_ref().map(|_| generator.time());
    lasting::propose(
        &generator,
        income,
        &|state, l| stops.counts(words, state, l, 0),
        lasting::ATTEMPTS[attempt],
    )
}

pub fn propose(words: &Vocabulary, attempt: Attempt) -> Option<Answer> {
    let stops = Stops::of(words.claim)?;
    let generator = Generator::within(words, &|state| stops.is_open(words, state));
    let left = stops.deadline.as_ref().map(|(deadline, _)| time_left(words, deadline));
    let problem = Problem { generator: &generator, stops: &stops, left };
    let found = match (words.claim.witness("G"), attempt) {
        (Some(given), _) => problem.given(words.quote("potential", given))?,
        (None, _) => problem.search(attempt)?,
    };
    let is_trivial = stops.amount.is_none() && words.ws.points.positive(Num::from(1) - found.start) == 0;
    if is_trivial && is_wanted(words.claim) && !matches!(attempt, Attempt::Template(_, Polynomial(1))) {
        return None;
    }
    let bound = if is_lower(words.claim) { Num::from(1) - found.start } else { found.start };
    Some(Answer::bounded(bound, found.is_exact && !is_trivial).with(words, "G", found.g))
}

/// A symbol for the time until a deadline.
pub fn time_left(words: &Vocabulary, deadline: &Clause) -> Num {
    let text = format!("{} - now()", tight(words.words(deadline)));
    words.name("time_left", &text, deadline.minus(&Clause::now(deadline.span))).num()
}

struct Problem<'a> {
    generator: &'a Generator<'a>,
    stops: &'a Stops,
    left: Option<Num>,
}

struct Found {
    g: Num,
    /// Its mean after `p0`.
    start: Num,
    is_exact: bool,
}

impl Problem<'_> {
    fn start(&self, g: Num) -> Option<Num> {
        let words = self.generator.words;
        self.generator.at_start(&|state| self.stops.counts(words, state, words.ws.at(g, state), 1))
    }

    fn given(&self, g: Num) -> Option<Found> {
        Some(Found { g, start: self.start(g)?, is_exact: true })
    }

    fn search(&self, attempt: Attempt) -> Option<Found> {
        let (generator, words) = (self.generator, self.generator.words);
        let tests =
            words.tests_in(self.stops.conditions.iter().map(|(stop, _)| words.anywhere(&stop.indicator())));
        let flags = [vec![1.into()], words.flags()].concat();
        let with = |plain: &[Num], curved: &[Num]| {
            [plain.to_vec(), Vec::from_iter(self.left), products(&flags, &curved.iter().copied().collect())]
                .concat()
        };
        let least = |exponentials: Vec<Num>, margin, has_constants: bool| {
            let plain = match (has_constants, self.left) {
                (false, _) => Vec::new(),
                (true, None) => words.terms(Polynomial(1), &[])?,
                (true, Some(left)) => {
                    words.timers().into_iter().map(Symbol::num).chain([1.into(), left]).collect()
                }
            };
            let terms = |e: Num| [plain.clone(), products(&flags, &[e].into())].concat();
            let found = exponentials.into_iter().filter_map(|e| self.solve(&terms(e), Rounded(margin)));
            let value = |found: &Found| words.ws.points.table.num(found.start)[0];
            found.min_by(|a, b| value(a).total_cmp(&value(b)))
        };
        match attempt {
            Attempt::Template(method, shape) => {
                let terms = words.terms(shape, &[])?;
                let timed = self.left.map(|left| products(&[left], &flags.iter().copied().collect()));
                self.solve(&[terms, timed.unwrap_or_default()].concat(), method)
            }
            Attempt::Geometric(is_rich) => {
                let powers = Some(tilt::powers(generator, &tests)).filter(|powers| !powers.is_empty())?;
                let degree = 1 + u32::from(self.stops.amount.is_some());
                match is_rich {
                    true => self.solve(&with(&words.terms(Polynomial(degree), &[])?, &powers), Program),
                    false => self.solve(&with(&flags, &powers[..1]), Program),
                }
            }
            Attempt::Lundberg(offset) => {
                let mut all = tilt::from_edges(generator, &tests, offset).into_iter();
                all.find_map(|[power, factor]| {
                    let g = (power + self.allowance(power).unwrap_or_else(Num::zero)) * factor;
                    self.within_bound(Found { g, start: tidy(self.start(g)?), is_exact: false })
                })
            }
            Attempt::Exponential(margin, has_constants) => least(
                tilt::exponentials(generator, &tests, &[1.0 - margin, 0.9, 0.7], None),
                margin,
                has_constants,
            ),
            Attempt::Waning(margin) => self.waning(&tests, margin),
            Attempt::Chernoff(margin) => {
                let shares = [0.12, 0.25, 0.37, 0.5, 0.75, 1.15, 1.5, 2.0, 3.0];
                least(tilt::exponentials(generator, &tests, &shares, Some(self.left?)), margin, false)
            }
        }
    }

    /// The rate is doubled while that helps, and then raised in smaller steps.
    fn waning(&self, tests: &[Bool], margin: f64) -> Option<Found> {
        let (words, (deadline, outcome)) = (self.generator.words, self.stops.deadline.as_ref()?);
        let horizon = words.constant(deadline).as_constant().map(|horizon| to_f64(&horizon));
        let horizon =
            horizon.filter(|it| *it > 0.0 && *outcome == 1 && words.ws.points.symbols.is_empty())?;
        let pieces = [vec![1.into()], words.pieces(tests)].concat();
        // With one timer, the time from its event to the deadline stands still between events.
        let time = if let [timer] = words.timers()[..] { self.left? - timer.num() } else { self.left? };
        let at = |rate: f64| {
            let terms = products(&pieces, &[(-time * near(rate, 3)?).exp()].into());
            let found = self.least(&terms, Rounded(margin))?;
            Some((words.ws.points.table.num(found.start)[0], rate, found))
        };
        let mut best = at(0.5 / horizon)?;
        for factor in [2.0, 1.25, 1.05, 1.01] {
            while let Some(better) = at(best.1 * factor).filter(|next| (1e-30..best.0).contains(&next.0)) {
                best = better;
            }
        }
        self.within_bound(best.2)
    }

    /// The most that a term gains on average until the deadline. An exponential martingale does so at a barrier.
    fn allowance(&self, term: Num) -> Option<Num> {
        let (generator, left) = (self.generator, self.left?);
        let ratio = Ratio { is_least: true, ..Ratio::new(generator, generator.zero(), generator.time()) };
        Some(ratio.solve(Some(term), &[], Program, false)?.multiple * left)
    }

    /// The least combination of some terms, if that meets the claim's bound.
    fn solve(&self, terms: &[Num], method: Method) -> Option<Found> {
        self.within_bound(self.least(terms, method)?)
    }

    fn within_bound(&self, found: Found) -> Option<Found> {
        let words = self.generator.words;
        let Some(bound) = words.claim.given_bound().map(|bound| words.constant(bound)) else {
            return Some(found);
        };
        let room = if is_lower(words.claim) { Num::from(1) - bound } else { bound } - found.start;
        let is_strict = matches!(words.claim.relation(), Some(Compare::Lt | Compare::Gt));
        let points = words.ws.points;
        (points.generic & points.such_that(room, |x| x < -1e-100 || (is_strict && x == 0.0)) == 0)
            .then_some(found)
    }

    /// The combination of some terms whose mean after `p0` is least.
    fn least(&self, terms: &[Num], method: Method) -> Option<Found> {
        let (generator, words) = (self.generator, self.generator.words);
        let mut balance = Balance::new(words.ws);
        let g = balance.template(terms);
        let drift = generator.stopped_drift(g, &|state, written| self.stops.counts(words, state, written, 1));
        let amount =
            self.stops.amount.as_ref().map_or_else(|| generator.zero(), |amount| generator.amount(amount));
        balance.require(generator, &(generator.zero() - &drift - &amount), g);
        if let Some((deadline, 1)) = &self.stops.deadline {
            for place in generator.sites.iter().filter(|site| site.due().is_none()).map(|site| &site.place) {
                let Some(facts) = place.facts.and(place.origin.now.equals(words.constant(deadline))) else {
                    continue;
                };
                balance.add(&facts, Num::zero(), facts.reducer().num(words.ws.at(g, &place.origin)) - 1);
            }
        }
        let start = self.start(g)?;
        let solution = balance.solve(method, start, true)?;
        let start = tidy(solution.of(start));
        if method == Equations && !balance.deficit(&solution)?.is_zero() {
            return None;
        }
        let is_exact = !matches!(method, Rounded(_)) && self.left.is_none() && balance.is_exact(&solution);
        Some(Found { g: solution.of(g), start, is_exact })
    }
}
