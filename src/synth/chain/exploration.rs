//! Lists the states that a model can reach, breadth first, with the steps between them.

use indexmap::IndexMap;

use super::choices::Choices;
use crate::interpret::{Float, Machine, Scalar, World};
use crate::synth::features::{CLOCK, Feature, Kind};
use crate::synth::miss::{Miss, OrMiss, Tried};
use crate::synth::workspace::Workspace;
use crate::system::Clause;
use crate::term::{Symbol, work};

/// The most ways in which one step can go.
const WAY_LIMIT: usize = 2_000;
/// What one run of a body counts for.
const WORK_PER_RUN: usize = 15;

#[derive(Default)]
pub struct Step {
    /// Its mean. Where timed events take turns, this is the delay of the one that the step posts.
    pub duration: f64,
    /// States with their probabilities.
    pub targets: Vec<(usize, f64)>,
}

pub struct Chain {
    /// The states after `p0`, with their probabilities.
    pub start: Vec<(usize, f64)>,
    /// For each state. None where the chain stops, where nothing is pending, and beyond the cut.
    pub steps: Vec<Option<Step>>,
    /// The number of states within the cut. They come first.
    pub explored: usize,
    /// Whether timed events take turns. Then the time to come is counted from `peek()`, and not from `now()`.
    pub is_timed: bool,
    /// The features that tell the states apart, and each state under its values of them.
    pub(super) coordinates: Vec<(Symbol, Kind)>,
    pub(super) states: IndexMap<Vec<i64>, World<Float>>,
}

struct Explorer<'a> {
    machine: Machine<'a, Float, Choices>,
    coordinates: Vec<&'a Feature>,
    states: IndexMap<Vec<i64>, World<Float>>,
    is_timed: bool,
}

fn machine<'a>(ws: &'a Workspace) -> Machine<'a, Float, Choices> {
    Machine::new(&ws.cx.system.model, &ws.points.values(ws.cx, 0), Choices::default())
}

impl Chain {
    /// Takes the steps from at most `limit` states, and from none where `stop` holds.
    pub fn explore(ws: &Workspace, stop: Option<&Clause>, limit: usize) -> Tried<Self> {
        let is_hidden = |feature: &Feature| {
            matches!(feature.kind, Kind::Load | Kind::Tally | Kind::Match) || feature.symbol.label() == CLOCK
        };
        Miss::unless(ws.points.symbols.is_empty(), "a parameter has no value")?;
        Miss::unless(!ws.features.all.iter().any(is_hidden), "the clock or some entries matter")?;
        Self::listed(ws, stop, limit).or_inapplicable("the model is no Markov chain on whole numbers")
    }

    fn listed(ws: &Workspace, stop: Option<&Clause>, limit: usize) -> Option<Self> {
        let is_coordinate =
            |feature: &&Feature| matches!(feature.kind, Kind::Flag | Kind::Number | Kind::Count(_));
        let mut coordinates: Vec<&Feature> = ws.features.all.iter().filter(is_coordinate).collect();
        coordinates.sort_by_key(|feature| (feature.kind != Kind::Flag, feature.kind != Kind::Number));
        let mut explorer =
            Explorer { machine: machine(ws), coordinates, states: IndexMap::new(), is_timed: false };
        let (start, mut steps) = (explorer.step(None)?.targets, Vec::new());
        while steps.len() < explorer.states.len().min(limit) {
            let Explorer { machine, states, .. } = &mut explorer;
            machine.world.restore(&states[steps.len()]);
            let ends =
                stop.map_or(Ok(false), |stop| machine.holds(stop, &[])).ok()? || machine.is_stuck().ok()?;
            steps.push(if ends { None } else { Some(explorer.step(Some(steps.len()))?) });
        }
        let Explorer { coordinates, states, is_timed, .. } = explorer;
        let is_mixed =
            steps.iter().zip(states.values()).any(|(step, world)| step.is_some() && world.events.is_empty());
        let explored = steps.len();
        steps.resize_with(states.len(), || None);
        let coordinates = coordinates.iter().map(|feature| (feature.symbol, feature.kind)).collect();
        (!(is_timed && is_mixed)).then_some(Self { start, steps, explored, is_timed, coordinates, states })
    }

    /// Whether nothing was cut off.
    pub fn is_whole(&self) -> bool {
        self.explored == self.steps.len()
    }

    /// The value of a clause at each state, at time 0. A boolean is 0 or 1, and what is undefined is NaN.
    pub fn read(&self, ws: &Workspace, clause: &Clause) -> Vec<f64> {
        let mut machine = machine(ws);
        let read = |world| {
            machine.world.restore(world);
            let value = match clause.expr.ty {
                crate::system::Type::Bool => machine.holds(clause, &[]).map(f64::from),
                _ => machine.read(clause, &[]).map(|value| value.to_f64()),
            };
            value.unwrap_or(f64::NAN)
        };
        self.states.values().map(read).collect()
    }
}

impl Explorer<'_> {
    /// The step from a state or, with none, the run of `p0`.
    fn step(&mut self, from: Option<usize>) -> Option<Step> {
        let (model, mut step, mut targets) = (self.machine.model, Step::default(), IndexMap::new());
        for _ in 0..WAY_LIMIT {
            match from {
                Some(from) => {
                    self.machine.world.restore(&self.states[from]);
                    let winner = self.machine.dequeue().ok()??;
                    self.machine.run(&model.procs[winner.proc], &winner.args).ok()?;
                }
                None => {
                    self.machine.world = World::blank(model.vars.iter().map(|var| &var.ty));
                    self.machine.run(&model.start, &[]).ok()?;
                }
            }
            work::spend(WORK_PER_RUN);
            let probability = self.machine.chance.probability();
            step.duration += probability * (self.machine.chance.wait + self.skip_delay()?);
            *targets.entry(self.arrive()?).or_insert(0.0) += probability;
            if !self.machine.chance.advance() {
                return Some(Step { targets: targets.into_iter().collect(), ..step });
            }
        }
        None
    }

    /// Makes the timed event due at once, and gives its delay. None if anything else may come first.
    fn skip_delay(&mut self) -> Option<f64> {
        let events = &mut self.machine.world.events;
        let is_alone = events.len() <= 1;
        let delay = events
            .front_mut()
            .map_or(0.0, |event| std::mem::replace(&mut event.when, Float::zero()).to_f64());
        self.is_timed |= delay > 0.0;
        let has_rivals =
            !self.machine.world.sources.is_empty() || !self.machine.standing_sources().ok()?.is_empty();
        (is_alone && !(delay > 0.0 && has_rivals)).then_some(delay)
    }

    /// The number of the machine's state.
    fn arrive(&mut self) -> Option<usize> {
        let whole = |feature: &&Feature| {
            let value = self.machine.read(&feature.clause, &[]).ok()?.to_f64();
            (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
        };
        let entry = self.states.entry(self.coordinates.iter().map(whole).collect::<Option<_>>()?);
        let number = entry.index();
        entry.or_insert_with(|| self.machine.world.clone());
        Some(number)
    }
}
