//! The terms that witnesses are made of. A family gives terms for any model, and a template is a list of families.

use indexmap::IndexSet;

use super::features::{Basis, Kind, value};
use super::miss::{Miss, Tried};
use super::workspace::Workspace;
use crate::rules::Quantity;
use crate::term::{Func, Num, Symbol};
use Family::*;

/// The most terms of a template.
pub const TERM_LIMIT: usize = 120;
/// How many typical delays make a long one.
const LONG_DELAY: i64 = 8;

#[derive(Clone, Copy)]
pub enum Family {
    /// The variables, counts and single timers that vary.
    Features,
    /// Those that are 0 or 1.
    Flags,
    /// Those that are no timers.
    Untimed,
    /// Those that are no numeric variables, or are 0 or 1.
    Unscaled,
    /// Those that are flags or timers.
    FlagsAndTimers,
    /// Sums over the pending events.
    Sums,
    /// The times until single events, and the sums of the times until several.
    Timers,
    /// The indicators of the flags, of each value of a small counter, and of the other counters being positive.
    Modes,
    /// The indicators of what the code tests, where no flag says the same.
    Branches,
    /// The indicators of what the code tests, and of each value of a counter up to its limit.
    Tests,
    /// The indicators of what decides whether the next step reaches the goal.
    Edges,
    /// The magnitudes of what takes both signs.
    Magnitudes,
    /// The lesser side of each comparison between two quantities.
    Bends,
    /// By how much each test of the code is passed, and 0 where it is failed.
    Margins,
    /// By how much each test against a parameter is failed, and 0 where it is passed.
    Shortfalls,
    /// What the first values of a counter use up, if the goal does not read it.
    Allowances,
    /// What a long delay uses up, for each timer without a bound.
    Patience,
    /// The powers, up to this one, of the counters that the goal does not read.
    Powers(u32),
    /// The products of two sizes, and of a size and a flag.
    Products,
    /// The products of each size with the indicators of a small counter's values.
    Phases,
    /// The sizes over this power of each variable that grows by a factor, or makes the steps grow.
    Ratios(u32),
    /// The logarithms of counters, for a fall that slows as they do.
    Logarithms,
    /// The logarithm of the draft's U, in units of d.
    LogarithmOfU,
    /// For each procedure with many timed events: that it has one, the time until the first, and the single timers then.
    FirstOfMany,
    /// For each two timers: which is ahead, and by how much.
    Distances,
    /// Each term of one family times each of another that reads other features.
    Times(&'static Family, &'static Family),
}

/// A sum of terms with unknown coefficients.
pub struct Template {
    pub name: &'static str,
    /// What a plainer template has too. The term 1 goes before.
    base: &'static [Family],
    /// It is not tried where these add nothing.
    more: &'static [Family],
}

const fn beyond_linear(name: &'static str, more: &'static [Family]) -> Template {
    Template { name, base: &[Features], more }
}

pub const LINEAR: Template = beyond_linear("linear terms", &[]);
pub const LOGARITHMIC: Template = beyond_linear("logarithms", &[Logarithms]);
pub const PIECEWISE: Template = beyond_linear("pieces", &[Sums, Magnitudes, Bends, Tests]);
pub const QUADRATIC: Template = beyond_linear("quadratics", &[Sums, Magnitudes, Products]);
pub const MODAL: Template =
    beyond_linear("linear terms for each mode", &[Modes, Times(&Modes, &Features), Times(&Modes, &Modes)]);
pub const BRANCHING: Template = Template {
    name: "linear terms for each branch",
    base: &[Features, Modes, Times(&Modes, &Features)],
    more: &[
        Branches,
        Margins,
        Times(&Branches, &Features),
        Times(&Modes, &Branches),
        Times(&Modes, &Margins),
    ],
};
/// The loops that are still to come each add the distance to their bound.
pub const SEQUENCED: Template = Template {
    name: "distances to the bounds of loops",
    base: &[
        Features,
        Modes,
        Branches,
        Margins,
        Times(&Modes, &Features),
        Times(&Modes, &Branches),
        Times(&Modes, &Margins),
    ],
    more: &[Shortfalls, Times(&Modes, &Shortfalls)],
};
pub const MODAL_QUADRATIC: Template = Template {
    name: "quadratics for each mode",
    base: &[Features, Modes, Products, Times(&Modes, &Features)],
    more: &[Times(&Flags, &Products), Times(&Flags, &Margins)],
};
pub const PHASED: Template =
    Template { name: "quadratics with phases", base: &[Features, Products], more: &[Phases] };
/// Which event is awaited, and which merely pass the time, may differ from one mode to the next.
pub const WAITING: Template = Template {
    name: "timers for each mode",
    base: &[Features, Sums, Flags, Branches],
    more: &[Times(&Flags, &Timers), Times(&Branches, &Timers)],
};
pub const AWAITING: Template = beyond_linear("the first of many events", &[FirstOfMany]);
pub const DRIFTING: Template = Template {
    name: "distances between timers",
    base: &[Features],
    more: &[Distances, Times(&Flags, &Distances)],
};
pub const PATIENT: Template = Template { name: "long delays", base: &[Features, Sums], more: &[Patience] };
pub const SWITCHED: Template =
    Template { name: "flags for each branch", base: &[Untimed], more: &[Branches, Times(&Branches, &Flags)] };
pub const BOUNDED: Template =
    Template { name: "bounded terms", base: &[FlagsAndTimers], more: &[Edges, Tests, Allowances] };
pub const LOGARITHM_OF_U: Template =
    Template { name: "the logarithm of U", base: &[], more: &[LogarithmOfU] };
pub const RATIOS: [Template; 3] = [
    Template { name: "ratios", base: &[Unscaled], more: &[Ratios(1)] },
    Template { name: "ratios to squares", base: &[Unscaled], more: &[Ratios(2)] },
    Template { name: "ratios to cubes", base: &[Unscaled], more: &[Ratios(3)] },
];
pub const TRANSIENTS: [Template; 3] = [
    beyond_linear("allowances", &[Allowances]),
    beyond_linear("allowances and squares", &[Allowances, Powers(2)]),
    beyond_linear("allowances and cubes", &[Allowances, Powers(3)]),
];

/// What is tried for a ranking function and for W once linear terms have failed, the cheapest first.
pub const GENERAL: [&Template; 13] = [
    &RATIOS[0],
    &RATIOS[1],
    &RATIOS[2],
    &TRANSIENTS[0],
    &PIECEWISE,
    &WAITING,
    &QUADRATIC,
    &MODAL,
    &TRANSIENTS[1],
    &TRANSIENTS[2],
    &BRANCHING,
    &MODAL_QUADRATIC,
    &SEQUENCED,
];

impl Template {
    /// The plainest come first, and 1 before all.
    pub fn terms(&self, ws: &Workspace) -> Tried<Vec<Num>> {
        let mut terms = IndexSet::from([Num::from(1)]);
        terms.extend(self.base.iter().flat_map(|family| family.terms(ws)));
        let plain = terms.len();
        terms.extend(self.more.iter().flat_map(|family| family.terms(ws)));
        Miss::unless(self.more.is_empty() || terms.len() > plain, "the model has no such terms")?;
        if terms.len() > TERM_LIMIT {
            return Err(Miss::TooLarge(format!("{} terms", terms.len())));
        }
        Ok(terms.into_iter().collect())
    }
}

impl Family {
    pub fn terms(self, ws: &Workspace) -> Vec<Num> {
        let basis = ws.basis();
        let features = |is_wanted: &dyn Fn(&Symbol) -> bool| {
            basis.features.iter().copied().filter(is_wanted).map(value).collect()
        };
        let is_flag = |feature: &Symbol| basis.bits.contains(feature);
        let is_timer = |feature: &Symbol| ws.features.timers().contains(feature);
        let is_number =
            |feature: &Symbol| ws.features.of_kind(|it| it == Kind::Number).any(|it| it == *feature);
        match self {
            Features => features(&|_| true),
            Flags => features(&is_flag),
            Untimed => features(&|feature| !is_timer(feature)),
            Unscaled => features(&|feature| !is_number(feature) || is_flag(feature)),
            FlagsAndTimers => features(&|feature| is_flag(feature) || is_timer(feature)),
            Sums => basis.sums.iter().map(|sum| sum.num()).collect(),
            Timers => basis.timers(ws).into_iter().map(Symbol::num).collect(),
            Modes => basis.modes(ws),
            Branches => basis.branches(ws),
            Tests => basis.tests(ws),
            Edges => ws.features.edges.iter().map(|edge| edge.indicator()).collect(),
            Magnitudes => basis.magnitudes(ws).collect(),
            Bends => Basis::bends(ws).collect(),
            Margins => Basis::margins(ws),
            Shortfalls => basis.shortfalls(ws),
            Allowances => basis.counters(ws).into_iter().flat_map(allowances).collect(),
            Patience => {
                let timers =
                    ws.features.unbounded_timers().filter(|(timer, _)| basis.features.contains(timer));
                timers.map(|(timer, pace)| (Num::from(LONG_DELAY) / pace - timer.num()).max(0)).collect()
            }
            Powers(degree) => {
                let counters = basis.counters(ws).into_iter();
                counters.flat_map(|counter| (2..=degree).map(move |power| counter.powi(power))).collect()
            }
            Products => basis.products(ws),
            Phases => basis.phases(ws),
            Ratios(power) => ratios(ws, power),
            Logarithms => basis.logarithms(ws),
            LogarithmOfU => {
                let unit = ws.certificate().d.iter().map(|d| ws.assistant(d));
                let unit = unit.filter(|d| !d.symbols().meets(ws.points.level.symbols()));
                unit.map(|d| (ws.features.witness(Quantity::U) / d).func(Func::Ln)).collect()
            }
            FirstOfMany => first_of_many(ws),
            Distances => distances(&features(&is_timer)),
            Times(left, right) => {
                let (left, right) = (left.terms(ws), right.terms(ws));
                let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (*a, *b)));
                pairs.filter(|(a, b)| !a.symbols().meets(b.symbols())).map(|(a, b)| a * b).collect()
            }
        }
    }
}

fn allowances(counter: Num) -> [Num; 3] {
    [4, 16, 64].map(|limit| (Num::from(limit) - counter).max(0))
}

fn ratios(ws: &Workspace, power: u32) -> Vec<Num> {
    let mut ratios = ws.basis().ratios(ws, power);
    // A scale that starts from 0 may make no steps, or the wrong ones, at first.
    let mut shifted = ws.basis().counters(ws);
    shifted.retain(|scale| ratios.contains(&(Num::from(1) / (*scale + 1).powi(power))));
    ratios.extend(shifted.into_iter().map(|scale| allowances(scale)[0]));
    ratios
}

fn first_of_many(ws: &Workspace) -> Vec<Num> {
    let (basis, mut terms) = (ws.basis(), Vec::new());
    let mut singles = basis.timers(ws);
    singles.retain(|timer| basis.features.contains(timer));
    for (count, wait) in basis.crowds(ws) {
        let is_pending = count.num().ge(1).indicator();
        terms.extend([is_pending, wait.num()]);
        terms.extend(singles.iter().map(|timer| is_pending * timer.num()));
    }
    terms
}

fn distances(timers: &[Num]) -> Vec<Num> {
    let mut terms = Vec::new();
    for (at, first) in timers.iter().enumerate() {
        for second in &timers[..at] {
            terms.extend([Num::lt(*first, *second).indicator(), (*first - *second).max(0)]);
        }
    }
    terms
}
