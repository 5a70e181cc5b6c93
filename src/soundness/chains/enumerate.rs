//! All states of a twin, by the plain interpreter on exact numbers. It shares nothing with [`crate::chain`].

use std::collections::HashMap;

use crate::interpret::{Chance, Data, Machine, Posted, Run, World};
use crate::number::{Interval, Rat};
use crate::system::{Clause, Distribution, Model, SeriesId, Site, State, Value};

/// One way in which a step can go.
pub struct Step {
    pub to: usize,
    pub chance: Rat,
    pub observations: Vec<(SeriesId, Rat)>,
}

pub struct Node {
    state: State,
    /// The mean time until the next step.
    pub duration: Rat,
    pub steps: Vec<Step>,
}

/// Node 0 stands for the moment before `p0`.
pub struct Graph<'a> {
    model: &'a Model,
    pub nodes: Vec<Node>,
}

/// Follows a script of choices, and notes the other scripts that branch off after its end. The clock stays at 0.
#[derive(Default)]
struct Scripted {
    script: Vec<usize>,
    made: usize,
    others: Vec<Vec<usize>>,
    chance: Rat,
    duration: Rat,
}

fn exact(number: &Interval) -> Rat {
    number.exact().expect("a twin has rational numbers only").clone()
}

impl Scripted {
    fn choose(&mut self, weights: &[Rat]) -> usize {
        if self.made == self.script.len() {
            let mut possible = (0..weights.len()).filter(|at| weights[*at] > Rat::ZERO);
            let first = possible.next().unwrap();
            self.others.extend(possible.map(|other| [&self.script[..], &[other]].concat()));
            self.script.push(first);
        }
        let chosen = self.script[self.made];
        self.made += 1;
        self.chance *= &weights[chosen] / sum(weights.iter().cloned());
        chosen
    }

    fn succeeds(&mut self, chance: &Interval) -> bool {
        self.choose(&[Rat::ONE - exact(chance), exact(chance)]) == 1
    }
}

pub fn sum(terms: impl IntoIterator<Item = Rat>) -> Rat {
    terms.into_iter().fold(Rat::ZERO, |sum, term| sum + term)
}

impl Chance<Interval> for Scripted {
    fn draw(&mut self, _: Site, distribution: Distribution<Interval>) -> Run<Interval> {
        let count = |number: Rat| usize::try_from(number.floor()).unwrap();
        Ok(Interval::point(match distribution {
            Distribution::Bernoulli(p) => usize::from(self.succeeds(&p)).into(),
            Distribution::Binomial(n, p) => {
                (0..count(exact(&n))).filter(|_| self.succeeds(&p)).count().into()
            }
            Distribution::Categorical(weights) => {
                self.choose(&Vec::from_iter(weights.iter().map(exact))).into()
            }
            Distribution::UniformInt(a, b) => {
                exact(&a) + Rat::from(self.choose(&vec![Rat::ONE; count(exact(&b) - exact(&a)) + 1]))
            }
            _ => panic!("a twin makes finite choices only"),
        }))
    }

    fn flip(&mut self, _: Site, probability: Interval) -> Run<bool> {
        Ok(self.succeeds(&probability))
    }

    fn race(&mut self, sources: &[Posted<Interval>], _: Option<Interval>) -> Run<Option<(usize, Interval)>> {
        let rates: Vec<Rat> = sources.iter().map(|source| exact(&source.when)).collect();
        self.duration = Rat::ONE / sum(rates.iter().cloned());
        Ok(Some((self.choose(&rates), Interval::point(Rat::ZERO))))
    }
}

/// The same state, without the order of its sources and of its maps' entries.
fn canonical(mut state: State) -> State {
    state.sources.sort_by_cached_key(|source| format!("{source:?}"));
    for value in &mut state.vars {
        if let Value::Map { entries, default } = value {
            entries.retain(|(_, entry)| entry != &**default);
            entries.sort_by_cached_key(|entry| format!("{entry:?}"));
        }
    }
    state
}

impl<'a> Graph<'a> {
    /// None if there are more states than the limit.
    pub fn new(model: &'a Model, limit: usize) -> Option<Self> {
        let mut machine = Machine::new(model, &[], Scripted::default());
        let node = |state| Node { state, duration: Rat::ZERO, steps: Vec::new() };
        let (mut nodes, mut numbers) = (vec![node(machine.world.to_state())], HashMap::new());
        for from in 0..limit {
            let mut scripts = vec![Vec::new()];
            while let Some(script) = scripts.pop() {
                machine.world = World::from_state(&nodes[from].state);
                machine.chance = Scripted { script, chance: Rat::ONE, ..Scripted::default() };
                let event = (from > 0).then(|| machine.dequeue().unwrap().expect("a twin never stops"));
                let proc = model.proc_or_start(event.as_ref().map(|event| event.proc));
                machine.run(proc, &event.map_or(Vec::new(), |event| event.args)).unwrap();

                let state = canonical(machine.world.to_state());
                let to = *numbers.entry(format!("{state:?}")).or_insert_with(|| {
                    nodes.push(node(state));
                    nodes.len() - 1
                });
                let counted = machine.observations.iter().filter(|_| from > 0);
                let observations = counted.map(|(series, value)| (*series, exact(value))).collect();
                let Scripted { others, chance, duration, .. } = std::mem::take(&mut machine.chance);
                nodes[from].steps.push(Step { to, chance, observations });
                nodes[from].duration = duration;
                scripts.extend(others);
            }
            if from + 1 == nodes.len() {
                return Some(Self { model, nodes });
            }
        }
        None
    }

    /// The value of a clause at each node, and 0 before `p0`.
    pub fn values(&self, clause: &Clause) -> Vec<Rat> {
        let mut machine = Machine::new(self.model, &[], Scripted::default());
        let at = |node: &Node| {
            machine.world = World::from_state(&node.state);
            exact(&machine.read(clause, &[]).unwrap())
        };
        [Rat::ZERO].into_iter().chain(self.nodes[1..].iter().map(at)).collect()
    }

    /// What a clause makes of one observation.
    pub fn observed(&self, clause: &Clause, value: &Rat) -> Rat {
        let mut machine = Machine::new(self.model, &[], Scripted::default());
        exact(&machine.read(clause, &[Data::Number(Interval::point(value.clone()))]).unwrap())
    }
}
