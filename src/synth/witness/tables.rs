//! Witnesses that are tables over the states of a chain.

use crate::synth::chain::{Chain, Equation, STATE_LIMIT};
use crate::synth::miss::{Miss, OrMiss, Tried};
use crate::synth::text::Kind;
use crate::synth::workspace::Workspace;

/// The share of the mean time that is given up, so that values can be rounded.
const MARGIN: f64 = 1e-3;
/// A table is worth its length if it lowers a bound by this factor.
const GAIN: f64 = 1.005;
const SPARE_ENTRIES: usize = 1500;

/// A chain with the states that lie in the goal.
struct Reaching {
    chain: Chain,
    is_goal: Vec<bool>,
}

/// Bounds on the mean time to come, which stay bounds if each is raised by up to `precision`.
struct Times {
    values: Vec<f64>,
    precision: f64,
}

/// The mean times within a cut, beside the values of the W that was found before.
struct SolvedCut {
    cut: Reaching,
    /// At the start.
    bound: f64,
    times: Times,
    old: Vec<f64>,
}

impl Reaching {
    fn new(ws: &Workspace, goes_past_goal: bool, limit: usize) -> Tried<Self> {
        let goal = ws.certificate().goal.as_ref().filter(|_| ws.features.blocks.is_empty());
        let goal = goal.or_inapplicable("the witnesses are in blocks")?;
        let chain = Chain::explore(ws, Some(goal).filter(|_| !goes_past_goal), limit)?;
        chain.fits()?;
        let is_goal = chain.read(ws, goal).into_iter().map(|holds| holds > 0.0).collect();
        Ok(Self { chain, is_goal })
    }

    /// All the states at which the invariant is owed, if they are few enough. The invariant then names them.
    fn whole(ws: &Workspace) -> Tried<Self> {
        let whole = Self::new(ws, ws.certificate().always, STATE_LIMIT)?;
        whole.chain.confine(ws).map(|()| whole)
    }

    /// `beyond` has the values at the cut.
    fn times(&self, beyond: &dyn Fn(usize) -> f64) -> Option<Times> {
        let solve = |cost: &dyn Fn(f64) -> f64, beyond: &dyn Fn(usize) -> f64| {
            self.chain.solve(&|state| match &self.chain.steps[state] {
                _ if self.is_goal[state] => Equation::Fixed(0.0),
                Some(step) => Equation::Cost(cost(step.duration)),
                None => Equation::Fixed(beyond(state)),
            })
        };
        let (times, steps) = (solve(&|duration| duration, beyond)?, solve(&|_| 1.0, &|_| 0.0)?);
        let durations = self.chain.steps.iter().flatten().map(|step| step.duration);
        let paces = times.iter().zip(&steps).map(|(time, steps)| time / steps);
        let typical = self.chain.at_start(&times) / self.chain.at_start(&steps);
        let is_usable = |pace: &f64| pace.is_normal() && *pace > 0.0;
        let pace = Some(typical).filter(is_usable).or_else(|| paces.filter(is_usable).reduce(f64::min));
        let surcharge = MARGIN * pace.unwrap_or(1.0).min(durations.fold(f64::EPSILON, f64::max));
        let values = times.iter().zip(&steps).map(|(time, steps)| time + surcharge * steps).collect();
        Some(Times { values, precision: surcharge / 2.0 })
    }

    fn clock(&self) -> &'static str {
        if self.chain.is_timed { "peek()" } else { "now()" }
    }
}

/// Adds all the witnesses of a finite chain: every state is exempt, and U is the fewest steps to the goal.
pub fn distance(ws: &Workspace) -> Tried<()> {
    let Reaching { chain, is_goal } = Reaching::whole(ws)?;
    let distances: Vec<usize> = chain
        .distances(&is_goal)
        .into_iter()
        .collect::<Option<_>>()
        .or_inapplicable("a state has no way to the goal")?;
    let live = chain.steps.iter().zip(&distances).filter(|(_, distance)| **distance > 0);
    let chances = live.map(|(step, distance)| {
        let targets = step.iter().flat_map(|step| &step.targets);
        targets.filter(|(target, _)| distances[*target] < *distance).map(|(_, p)| p).sum::<f64>()
    });
    let digits = (-chances.fold(1.0, f64::min).log10() + 0.01).ceil();
    let values: Vec<Option<f64>> = distances.iter().map(|distance| Some(*distance as f64)).collect();
    let outside: Vec<Option<f64>> = values.iter().map(|value| value.filter(|value| *value > 0.0)).collect();
    let entry = match chain.linear(&outside) {
        Some(term) => ws.text(term),
        None => chain.lookup(ws, "distance", &values, 1.0)?.entry,
    };
    let most = distances.iter().max().unwrap_or(&0);
    ws.add(Kind::Exempt, || "true".to_owned());
    ws.add(Kind::U, || entry.clone());
    ws.add(Kind::H, || most.to_string());
    ws.add(Kind::D, || "1".to_owned());
    ws.add(Kind::Eps, || format!("1e-{digits}"));
    Ok(())
}

/// Adds the W of a finite chain.
pub fn time(ws: &Workspace) -> Tried<()> {
    let whole = Reaching::whole(ws)?;
    let Times { values, precision } = whole.times(&|_| f64::NAN).ok_or(Miss::Infeasible)?;
    let values: Vec<Option<f64>> = values.into_iter().map(Some).collect();
    let entry = whole.chain.lookup(ws, "remaining", &values, precision)?.entry;
    ws.add(Kind::W, || format!("{} + {entry}", whole.clock()));
    Ok(())
}

/// Lowers the W that was found, within the smallest cut that gains nearly all that one at `limit` does. Beyond the cut
/// it stays as it is. The lesser of two functions that fall as fast as the clock runs does so too.
pub fn tighten(ws: &Workspace, limit: usize) -> Tried<()> {
    let witness = ws.certificate().witnesses.get(None);
    let clause =
        witness.and_then(|witness| witness.w.as_ref()).or_inapplicable("the witnesses are in blocks")?;
    // The check pays for unused entries too.
    let is_affordable = |cut: &Reaching| cut.chain.entries() <= limit + SPARE_ENTRIES;
    let solved = [limit / 64, limit / 16, limit / 4, limit].into_iter().filter_map(|limit| {
        let cut = Reaching::new(ws, false, limit).ok().filter(is_affordable)?;
        let old = cut.chain.read(ws, clause).into_iter().zip(&cut.is_goal);
        let old: Vec<f64> = old.map(|(value, is_goal)| if *is_goal { 0.0 } else { value }).collect();
        let times = cut.times(&|state| old[state])?;
        Some(SolvedCut { bound: cut.chain.at_start(&times.values), cut, times, old })
    });
    let solved: Vec<SolvedCut> = solved.collect();
    let best = solved.iter().map(|solved| solved.bound).fold(f64::INFINITY, f64::min);
    let smallest = solved.into_iter().find(|solved| solved.bound <= best * GAIN);
    let SolvedCut { cut, bound, times, old } = smallest.or_inapplicable("the states cannot be listed")?;
    Miss::unless(bound * GAIN < cut.chain.at_start(&old), "the bound is tight already")?;
    let lower = |(new, old): (&f64, &f64)| Some(*new).filter(|new| new + times.precision < *old);
    let values: Vec<Option<f64>> = times.values.iter().zip(&old).map(lower).collect();
    let lookup = cut.chain.lookup(ws, "remaining", &values, times.precision)?;
    let mut draft = ws.writer.draft.borrow_mut();
    let beyond = draft.withdraw(Kind::W).or_inapplicable("W is given")?;
    let text = format!("if {} then {} + {} else {beyond}", lookup.condition, cut.clock(), lookup.entry);
    draft.add(Kind::W, &text, None);
    Ok(())
}
