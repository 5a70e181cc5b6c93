//! The true value of a measure on a twin's states: exact without a deadline, and to about twelve digits with one.

use std::collections::{BTreeMap, BTreeSet};

use super::enumerate::{Graph, Step, sum};
use crate::number::{Rat, from_f64, to_f64};
use crate::system::{Amount, Clause, Measure, SeriesId};

pub enum Truth {
    Exactly(Rat),
    Nearly(Rat),
    Infinite,
    /// The measure has no value, or none is worked out here.
    Unknown,
}

/// A mean for the step from each node.
type Gain = Vec<Rat>;

/// The graph, with some nodes at which a run ends.
struct Runs<'a> {
    graph: &'a Graph<'a>,
    ends: Vec<bool>,
}

pub fn truth(graph: &Graph, measure: &Measure) -> Truth {
    let holds = |condition: &Clause| -> Vec<bool> {
        graph.values(&condition.indicator()).iter().map(|value| *value == Rat::ONE).collect()
    };
    let time = measure.deadline().map(|deadline| to_f64(&graph.values(deadline)[1]));
    let endless = Runs { graph, ends: vec![false; graph.nodes.len()] };
    let durations: Gain = graph.nodes.iter().map(|node| node.duration.clone()).collect();
    let count = |series: &SeriesId| endless.observed(*series, |_| Rat::ONE);
    let known = |value: Option<Rat>| value.map_or(Truth::Unknown, Truth::Exactly);
    let nearly = |value: f64| Truth::Nearly(from_f64(value).unwrap());
    match measure {
        Measure::Average(e) => {
            known(endless.ratio(&endless.amount(&Amount::Integral(e.clone())), &durations))
        }
        Measure::Frequency(series) => known(endless.ratio(&count(series), &durations)),
        Measure::Mean(series, e) => {
            known(endless.ratio(&endless.amount(&Amount::Observed(*series, e.clone())), &count(series)))
        }
        Measure::Quantile(series, level) => {
            let steps = graph.nodes.iter().flat_map(|node| &node.steps);
            let values: BTreeSet<&Rat> = steps.flat_map(|step| &step.observations).map(|it| &it.1).collect();
            let level = &graph.values(level)[1];
            let is_above = |x: &&Rat| {
                let early = endless.observed(*series, |value| u8::from(value <= *x).into());
                endless.ratio(&early, &count(series)).is_some_and(|share| share >= *level)
            };
            known(values.into_iter().find(is_above).cloned())
        }
        Measure::Probability(event, horizon) => {
            let (hits, misses) = (holds(event), horizon.before.as_ref().map_or(endless.ends.clone(), holds));
            let runs =
                Runs { graph, ends: hits.iter().zip(misses).map(|(hit, miss)| *hit || miss).collect() };
            let gain = runs.per_step(|step| u8::from(hits[step.to]).into());
            time.map_or_else(|| runs.total(&gain), |time| nearly(runs.up_to(time, &gain).0))
        }
        Measure::Total { amount, until } => Runs { graph, ends: holds(until) }.total(&endless.amount(amount)),
        Measure::TotalWithin { amount, .. } => {
            nearly(endless.up_to(time.unwrap(), &endless.amount(amount)).0)
        }
        Measure::At { value, .. } => {
            let (_, law) = endless.up_to(time.unwrap(), &durations);
            nearly(law.iter().zip(graph.values(value)).map(|(mass, value)| mass * to_f64(&value)).sum())
        }
        Measure::Diverges(_) => Truth::Unknown,
    }
}

impl Runs<'_> {
    fn per_step(&self, of: impl Fn(&Step) -> Rat) -> Gain {
        self.graph.nodes.iter().map(|node| sum(node.steps.iter().map(|it| &it.chance * of(it)))).collect()
    }

    fn observed(&self, series: SeriesId, of: impl Fn(&Rat) -> Rat) -> Gain {
        self.per_step(|step| sum(step.observations.iter().filter(|it| it.0 == series).map(|it| of(&it.1))))
    }

    fn amount(&self, amount: &Amount) -> Gain {
        match amount {
            Amount::Observed(series, e) => self.observed(*series, |value| self.graph.observed(e, value)),
            Amount::Integral(e) => self
                .graph
                .values(e)
                .iter()
                .zip(&self.graph.nodes)
                .map(|(e, node)| e * &node.duration)
                .collect(),
        }
    }

    /// The nodes that a run can visit from one on.
    fn reached(&self, first: usize) -> BTreeSet<usize> {
        let (mut reached, mut open) = (BTreeSet::new(), vec![first]);
        while let Some(node) = open.pop() {
            if reached.insert(node) && !self.ends[node] {
                open.extend(self.graph.nodes[node].steps.iter().map(|step| step.to));
            }
        }
        reached
    }

    /// The least sets that a run can enter and never leaves. An end is one by itself.
    fn classes(&self) -> BTreeSet<BTreeSet<usize>> {
        let reached: Vec<_> = (0..self.ends.len()).map(|node| self.reached(node)).collect();
        let recurs = |node: &&usize| reached[**node].iter().all(|other| reached[*other].contains(node));
        reached[0].iter().filter(recurs).map(|node| reached[*node].clone()).collect()
    }

    /// The mean number of visits to each of some nodes, from the first of them until a step leads to none of the
    /// others. It takes one node after another out of the chain.
    fn visits(&self, nodes: &[usize]) -> Vec<Rat> {
        // For each node: the chance of coming to it from each other one.
        let mut inflows = vec![BTreeMap::<usize, Rat>::new(); nodes.len()];
        for (from, node) in nodes.iter().enumerate() {
            for step in &self.graph.nodes[*node].steps {
                if let Some(to) = nodes.iter().position(|node| *node == step.to).filter(|to| *to > 0) {
                    *inflows[to].entry(from).or_default() += &step.chance;
                }
            }
        }
        for last in (1..nodes.len()).rev() {
            let (earlier, [own, ..]) = inflows.split_at_mut(last) else { unreachable!() };
            let leaves = Rat::ONE - own.remove(&last).unwrap_or_default();
            own.values_mut().for_each(|chance| *chance /= &leaves);
            for inflow in earlier {
                let Some(through) = inflow.remove(&last) else { continue };
                own.iter().for_each(|(from, chance)| *inflow.entry(*from).or_default() += chance * &through);
            }
        }
        let mut visits = vec![Rat::ONE];
        for inflow in &inflows[1..] {
            visits.push(sum(inflow.iter().map(|(from, chance)| &visits[*from] * chance)));
        }
        visits
    }

    /// The means of some gains over the visits to these nodes.
    fn gathered<const N: usize>(&self, nodes: &[usize], gains: [&Gain; N]) -> [Rat; N] {
        let visits = self.visits(nodes);
        gains.map(|gain| sum(nodes.iter().zip(&visits).map(|(node, visits)| &gain[*node] * visits)))
    }

    fn transient(&self, classes: &BTreeSet<BTreeSet<usize>>) -> Vec<usize> {
        self.reached(0).into_iter().filter(|node| classes.iter().all(|class| !class.contains(node))).collect()
    }

    fn total(&self, gain: &Gain) -> Truth {
        let classes = self.classes();
        if classes.iter().flatten().any(|node| !self.ends[*node] && gain[*node] > Rat::ZERO) {
            return Truth::Infinite;
        }
        let [total] = self.gathered(&self.transient(&classes), [gain]);
        Truth::Exactly(total)
    }

    /// Each class counts by the chance of getting there. None if the base stops growing in one.
    fn ratio(&self, amount: &Gain, base: &Gain) -> Option<Rat> {
        let (classes, mut values) = (self.classes(), vec![Rat::ZERO; self.ends.len()]);
        for class in &classes {
            let [amount, base] = self.gathered(&Vec::from_iter(class.iter().copied()), [amount, base]);
            let ratio = (base > Rat::ZERO).then(|| amount / base)?;
            class.iter().for_each(|node| values[*node] = ratio.clone());
        }
        let [mean] = self.gathered(&self.transient(&classes), [&self.per_step(|it| values[it.to].clone())]);
        Some(mean)
    }

    /// What a gain adds up to until a time, and the law then. It sums the Taylor series of the forward equation over
    /// short intervals.
    fn up_to(&self, time: f64, gain: &Gain) -> (f64, Vec<f64>) {
        let (nodes, size) = (&self.graph.nodes, self.ends.len());
        let rate = |node: usize| 1.0 / to_f64(&nodes[node].duration);
        // One step from a node, and all that then takes no time. The last entry is the gain.
        let landing = |first: usize| {
            let (mut law, mut open) = (vec![0.0; size + 1], vec![(first, 1.0)]);
            while let Some((node, mass)) = open.pop() {
                law[size] += mass * to_f64(&gain[node]);
                for step in nodes[node].steps.iter().filter(|step| !self.ends[step.to]) {
                    let mass = mass * to_f64(&step.chance);
                    if rate(step.to).is_finite() { law[step.to] += mass } else { open.push((step.to, mass)) }
                }
            }
            law
        };
        let mut flows = Vec::new();
        for (from, rate) in (0..size).map(|from| (from, rate(from))).filter(|(_, rate)| rate.is_finite()) {
            let landings = landing(from).into_iter().enumerate().filter(|(_, mass)| *mass > 0.0);
            flows.extend(landings.map(|(to, mass)| (from, to, rate * mass)).chain([(from, from, -rate)]));
        }
        let fastest = flows.iter().fold(0.0, |most: f64, (.., rate)| most.max(-rate));
        let (intervals, mut law) = ((fastest * time).ceil(), landing(0));
        for _ in 0..intervals as usize {
            let mut term = law.clone();
            for order in 1..24 {
                let (mut next, factor) = (vec![0.0; size + 1], time / intervals / f64::from(order));
                flows.iter().for_each(|(from, to, rate)| next[*to] += term[*from] * rate * factor);
                law.iter_mut().zip(&next).for_each(|(mass, change)| *mass += change);
                term = next;
            }
        }
        (law.pop().unwrap(), law)
    }
}
