//! Exponential martingales. Away from all boundaries, exp(θ·w) changes at a rate that is a fixed multiple of itself,
//! the generating function of w's drift. Where that vanishes, θ is the rate at which the tail of w decays.

use indexmap::IndexSet;

use super::vocabulary::Vocabulary;
use crate::number::{Rat, to_f64};
use crate::simplify::lowest_terms;
use crate::synth::balance::rounding::near;
use crate::synth::balance::samples::separated;
use crate::synth::generator::{Generator, variable};
use crate::synth::linear::{Table, factors, is_fixed, tidy};
use crate::term::{AtomKind, Bool, Domain, Func, Num, Parts, Rewrite, Substitute, Symbol};

/// The most forms whose exponentials are tried.
const DIRECTION_LIMIT: usize = 4;
/// Stands for a mean that is infinite.
const DIVERGENT: i64 = 1_000_000_000;
/// The significant digits of an exponent that has no closed form.
const DIGITS: i32 = 4;

/// The linear forms that some tests compare, and then each size.
fn directions(words: &Vocabulary, tests: &[Bool]) -> Vec<Num> {
    let timers = words.timers();
    let is_counted = |symbol: Symbol| words.sizes.contains(&symbol) && !timers.contains(&symbol);
    let forms = tests.iter().filter_map(|test| test.compared()).chain(words.monomials(1));
    let forms = forms.map(|p| p.partition(|mono| mono.symbols().iter().any(is_counted)).0);
    let forms: IndexSet<Num> = forms.filter(|p| !p.is_zero()).map(|p| p.split_scale().1).collect();
    forms.into_iter().take(DIRECTION_LIMIT).collect()
}

/// The generating function of an exponent that is θ times a form, plus a multiple of each timer.
struct Tilt<'a> {
    generator: &'a Generator<'a>,
    form: Num,
    theta: Symbol,
    /// Each timer, with the symbol for its multiple.
    timers: Vec<(Symbol, Symbol)>,
    /// The relative rates of change as the clock runs, in the widest cells, and the relative mean jumps.
    flows: Vec<Num>,
    jumps: Vec<Num>,
}

impl<'a> Tilt<'a> {
    fn new(words: &Vocabulary, generator: &'a Generator<'a>, form: Num) -> Self {
        let theta = variable("theta", Domain::Real);
        let timers: Vec<_> =
            words.timers().into_iter().map(|timer| (timer, variable("eta", Domain::Real))).collect();
        let exponent =
            theta.num() * form + Num::sum(timers.iter().map(|(timer, own)| timer.num() * own.num()));
        let jumps = generator.per_event_as(
            &|before, end| (words.ws.at(exponent, &end.left) - words.ws.at(exponent, before)).exp() - 1,
            &|mean| Num::ite(mean.converges, mean.value(), DIVERGENT),
        );
        let mut cells = Vec::new();
        for (site, rate) in generator.sites.iter().zip((generator.slope(exponent) + &jumps).0) {
            let sizes = words.sizes.iter().map(|size| words.ws.at(size.num(), &site.place.origin));
            for cell in
                words.ws.polyhedra(&site.place.facts, &[rate].into_iter().chain(sizes).collect::<Vec<_>>())
            {
                let breadth = |size: &Num| match size.symbols().only_params() {
                    true => 0,
                    false => 1 + usize::from(!cell.is_bounded(*size * *size, words.ws.points)),
                };
                let width: usize = cell.terms[1..].iter().map(breadth).sum();
                // Where all rates are in proportion to one size, that only changes the speed of the clock.
                match cell.terms[0].collect(|atom| !atom.symbols().only_params())[..] {
                    [] => cells.push((site.due(), width, Num::zero())),
                    [(speed, rate)]
                        if speed.is_one()
                            || (timers.is_empty() && cell.terms[1..].contains(&speed.into())) =>
                    {
                        cells.push((site.due(), width, rate));
                    }
                    _ => {}
                }
            }
        }
        let widest = |is_flow: bool| {
            let own = cells.iter().filter(|cell| cell.0.is_none() == is_flow);
            let widest = own.filter(|cell| cells.iter().all(|other| other.0 != cell.0 || other.1 <= cell.1));
            widest.map(|cell| cell.2).collect::<IndexSet<Num>>().into_iter().collect()
        };
        Self { generator, form, theta, timers, flows: widest(true), jumps: widest(false) }
    }

    /// A table of one row: the first sample point, θ and the timers' multiples.
    fn table(&self, theta: f64, multiples: &[f64]) -> Table {
        let (points, own) = (self.generator.ws.points, self.timers.iter().map(|timer| timer.1));
        let symbols: Vec<Symbol> = points.symbols.iter().copied().chain([self.theta]).chain(own).collect();
        Table::new(&symbols, &[[&points.rows[0][..], &[theta], multiples].concat()])
    }

    /// The values of θ, other than 0, at which a generating function without timers vanishes, in closed form.
    fn roots(&self) -> Vec<Num> {
        let (points, near_zero) = (self.generator.ws.points, self.table(1e-4, &vec![0.0; self.timers.len()]));
        let mut untimed = Substitute::symbols(self.timers.iter().map(|timer| (timer.1, Num::zero())));
        let rates = self
            .flows
            .iter()
            .chain(&self.jumps)
            .map(|rate| untimed.num(*rate))
            .filter(|rate| !rate.is_zero());
        let rates: Vec<Num> = rates.collect();
        if !self.jumps.is_empty() && rates.len() > 1 {
            return Vec::new();
        }
        let (z, mut roots) = (variable("z", Domain::Positive), Vec::new());
        for rate in rates {
            let conditions = Parts::of_num(rate).conditions().collect::<Vec<_>>();
            let rate =
                conditions.into_iter().fold(rate, |rate, c| rate.given(c.negated_if(!near_zero.bool(c)[0])));
            let in_z = separated(rate.with(self.theta, z.num().func(Func::Ln)));
            roots.extend(match linear_roots(rate, self.theta) {
                Some(found) => found,
                None => {
                    let bases = linear_roots(in_z, z).unwrap_or_default().into_iter();
                    let positive = bases
                        .filter(|base| *base != 1.into() && points.generic & !points.positive(*base) == 0);
                    positive.map(|base| base.func(Func::Ln)).collect()
                }
            });
        }
        roots.retain(|root| !root.is_zero());
        roots
    }

    /// For each timer, the multiple at which its event leaves the exponential as it is on average.
    fn multiples(&self, theta: f64) -> Option<Vec<f64>> {
        let mut multiples = vec![0.0; self.timers.len()];
        for (at, (_, own)) in self.timers.iter().enumerate() {
            let Some(jump) = self.jumps.iter().find(|jump| jump.mentions(*own)) else { continue };
            let excess = |x: f64| {
                let trial: Vec<f64> =
                    (0..multiples.len()).map(|i| if i == at { x } else { multiples[i] }).collect();
                self.table(theta, &trial).num(*jump)[0]
            };
            multiples[at] = match excess(0.0) {
                0.0 => 0.0,
                gap if gap < 0.0 => crossing(&excess)?,
                _ => -crossing(&|x| -excess(-x))?,
            };
        }
        Some(multiples)
    }

    /// The relative rate of change as the clock runs, when no timed event changes the mean.
    fn growth(&self, theta: f64) -> f64 {
        let Some(multiples) = self.multiples(theta) else { return f64::INFINITY };
        let table = self.table(theta, &multiples);
        self.flows.iter().map(|flow| table.num(*flow)[0]).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The θ other than 0 at which that rate vanishes.
    fn root(&self) -> Option<f64> {
        let side = [1.0, -1.0].into_iter().find(|side| self.growth(side * 1e-4) < 0.0)?;
        Some(side * crossing(&|theta| self.growth(side * theta))?)
    }

    /// The exponential for about this θ.
    fn exponential(&self, theta: f64) -> Option<Num> {
        let (theta, exponent) = match self.timers.is_empty() && self.form.is_integer() {
            true => {
                let base = near(theta.exp(), DIGITS)?;
                (to_f64(&base).ln(), Num::from(base).func(Func::Ln) * self.form)
            }
            false => near(theta, DIGITS).map(|theta| (to_f64(&theta), self.form * theta))?,
        };
        // A smaller multiple leaves slack at the event, unless a round one fits exactly.
        let below = |x: f64| near(x, DIGITS + 2).filter(|round| (to_f64(round) - x).abs() <= 1e-8 * x.abs());
        let multiples =
            self.multiples(theta)?.into_iter().map(|x| below(x).or_else(|| near(x - 1e-3 * x.abs(), DIGITS)));
        let multiples: Vec<Rat> = multiples.collect::<Option<_>>()?;
        let timed =
            Num::sum(self.timers.iter().zip(multiples).map(|(timer, multiple)| timer.0.num() * multiple));
        Some((exponent + timed).exp())
    }
}

/// The roots of a fraction's linear factors, if x stands in it only as itself.
fn linear_roots(p: Num, x: Symbol) -> Option<Vec<Num>> {
    let (top, bottom) = lowest_terms(p);
    let powers = top.in_powers_of(x).filter(|_| bottom.in_powers_of(x).is_some())?;
    let mut rest = x.num().horner(&powers[powers.iter().take_while(|scale| scale.is_zero()).count()..]);
    rest = rest.divided_exactly(x.num() - 1).filter(|_| x.domain() == Domain::Positive).unwrap_or(rest);
    let pieces = if rest.is_zero() { Vec::new() } else { factors(rest).1 };
    let roots = pieces.into_iter().filter_map(|(factor, _)| match factor.in_powers_of(x)?[..] {
        [offset, scale] => Some(tidy(-offset / scale)),
        _ => None,
    });
    Some(roots.collect())
}

/// The positive x at which a convex function that starts below zero comes back to it.
fn crossing(f: &dyn Fn(f64) -> f64) -> Option<f64> {
    let is_below = |x: f64| f(x) < 0.0;
    let mut high =
        (-20..12).map(|power| 2f64.powi(power)).skip_while(|x| f(*x) == 0.0).find(|x| !is_below(*x))?;
    let mut low = high / 2.0;
    for _ in 0..36 {
        let middle = (low + high) / 2.0;
        *(if is_below(middle) { &mut low } else { &mut high }) = middle;
    }
    Some(high)
}

/// The exponential martingales that have a closed form.
pub fn powers(words: &Vocabulary, generator: &Generator, tests: &[Bool]) -> IndexSet<Num> {
    let tilts = directions(words, tests).into_iter().map(|form| Tilt::new(words, generator, form));
    let powers = tilts.flat_map(|tilt| tilt.roots().into_iter().map(move |root| (root * tilt.form).exp()));
    powers.collect()
}

/// The same, each with the factor that makes it 1 where a test's two sides differ by `offset`.
pub fn from_edges(words: &Vocabulary, generator: &Generator, tests: &[Bool], offset: i64) -> Vec<[Num; 2]> {
    let of_test = |test: &Bool| {
        let (form, p) = (*directions(words, &[*test]).first()?, test.compared()?);
        let scale = p.coefficient(form.monomials().next()?) / form.coefficient(form.monomials().next()?);
        let distance = (!scale.is_zero() && (offset == 0 || p.is_integer())).then(|| (p - offset) / scale)?;
        let roots = Tilt::new(words, generator, form).roots().into_iter();
        Some(roots.map(move |root| [form, distance - form].map(|exponent| (root * exponent).exp())))
    };
    tests.iter().filter_map(of_test).flatten().collect()
}

/// For parameters that all have values: the exponentials of the first direction that has a root, at these shares of it.
pub fn exponentials(words: &Vocabulary, generator: &Generator, tests: &[Bool], shares: &[f64]) -> Vec<Num> {
    let mut tilts = directions(words, tests).into_iter().map(|form| Tilt::new(words, generator, form));
    let Some((root, tilt)) = tilts.find_map(|tilt| Some((tilt.root()?, tilt))) else { return Vec::new() };
    shares.iter().filter_map(|share| tilt.exponential(root * share)).collect()
}

/// The chances that a source, or all that are there, stay silent until a timer or the time that is left runs out.
pub fn survivals(words: &Vocabulary, generator: &Generator) -> IndexSet<Num> {
    let mut rates = IndexSet::new();
    for site in generator.sites.iter().filter(|site| site.due().is_none()) {
        let sources = site.place.origin.pending.iter().flat_map(|pending| &pending.sources);
        let totals: Vec<Num> = sources.map(|alike| alike.total()).collect();
        for cell in words.ws.polyhedra(&site.place.facts, &totals) {
            rates.extend(cell.terms.iter().copied().chain([Num::sum(cell.terms.iter().copied())]));
        }
    }
    let is_plain =
        |rate: &Num| rate.atoms().all(|atom| is_fixed(atom) && !matches!(atom.kind(), AtomKind::Ite(..)));
    rates.retain(|rate| !rate.is_zero() && is_plain(rate));
    // A chain with two states forgets its start at the sum of its rates.
    if words.time_left.is_some() {
        rates.insert_before(0, Num::sum(rates.iter().copied()));
    }
    let timers: Vec<Num> = words.timers().into_iter().map(Symbol::num).chain(words.time_left).collect();
    rates
        .iter()
        .take(DIRECTION_LIMIT)
        .flat_map(|rate| timers.iter().map(|timer| (-*rate * *timer).exp()))
        .collect()
}
