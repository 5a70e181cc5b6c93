//! The JANI file: one automaton with one location, whose edges are the chain's transitions.

use serde_json::{Value, json};

use super::Export;
use super::expression::{Writer, is_boolean_constant};
use super::measures::{Measures, Property, Query};
use super::transitions::Chain;
use super::variables::{Variable, Variables};
use crate::term::{Bool, Domain, Num, Rewrite, Substitute, Symbol};
use crate::wp::Context;

struct File {
    writer: Writer,
    /// Puts in the values of the variables that never change.
    fixed: Substitute,
    /// The rewards, which are transient variables, with their values.
    rewards: Vec<(String, Value)>,
    /// The variable that is 1 for a mean time of 1 from the start, if a total needs it.
    opening: Option<String>,
    /// The index and the guard of each transition that is an edge.
    enabled: Vec<(usize, Bool)>,
}

pub fn write(cx: &Context, name: &str, chain: &Chain, measures: &Measures, variables: &Variables) -> Export {
    let fixed = Substitute::symbols(variables.fixed.iter().copied());
    let mut file =
        File { writer: Writer::default(), fixed, rewards: Vec::new(), opening: None, enabled: Vec::new() };
    let params = cx.params.iter().flat_map(|param| param.scalars()).flat_map(|p| p.symbols().iter());
    let constants: Vec<Value> = params.map(|x| file.constant(x)).collect();
    let mut declared: Vec<Value> =
        variables.changing.iter().map(|(x, variable)| file.variable(*x, variable)).collect();
    let mut edges = file.edges(chain, variables);
    let properties: Vec<Value> =
        measures.properties.iter().map(|property| file.property(property, chain, variables)).collect();
    if let Some(opening) = &file.opening {
        let ty = json!({"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": 1});
        declared.push(json!({"name": opening, "type": ty, "initial-value": 1}));
        let is_open = json!({"op": "=", "left": opening, "right": 1});
        edges.push(edge(is_open, json!(1), vec![json!({"ref": opening, "value": 0})]));
    }
    declared.extend(
        file.rewards
            .iter()
            .map(|(name, _)| json!({"name": name, "type": "real", "transient": true, "initial-value": 0.0})),
    );
    let rewards: Vec<Value> =
        file.rewards.iter().map(|(name, value)| json!({"ref": name, "value": value})).collect();
    let notes: Vec<String> = cut(chain, variables)
        .into_iter()
        .chain(lumped_tail(chain))
        .chain(measures.notes.iter().cloned())
        .collect();
    let location = json!({"name": "running", "transient-values": rewards});
    let model = json!({
        "jani-version": 1,
        "name": name,
        "type": "ctmc",
        "metadata": {"description": format!("Written by desvc. {}", notes.join(" ")).trim_end()},
        "constants": constants,
        "variables": declared,
        "properties": properties,
        "automata": [{"name": "chain", "locations": [location], "initial-locations": ["running"], "edges": edges}],
        "system": {"elements": [{"automaton": "chain"}]},
    });
    Export { text: format!("{model:#}\n"), notes }
}

/// Says what becomes of the counters that have no bound of their own.
fn cut(chain: &Chain, variables: &Variables) -> Option<String> {
    let open = variables
        .changing
        .iter()
        .filter(|(_, it)| it.ends.iter().any(|end| end.is_none_or(|(_, is_cap)| is_cap)));
    let mut labels: Vec<&str> = open.map(|(x, _)| x.label()).collect();
    labels.dedup();
    let labels = Some(labels.join(", ")).filter(|labels| !labels.is_empty())?;
    Some(match chain.cap {
        Some(cap) => format!(
            "Cut at {cap}: {labels}. An event that would go beyond changes nothing, but its observations count."
        ),
        None => format!("No bound is known for {labels}. If the chain is infinite, cut it with `--cap`."),
    })
}

fn lumped_tail(chain: &Chain) -> Option<String> {
    let last = chain.cap.filter(|_| chain.has_lumped_tail)? + 1;
    Some(format!(
        "Samples are cut: one that exceeds its least value by more than {last} counts as exceeding it by {last}."
    ))
}

fn edge(guard: Value, rate: Value, assignments: Vec<Value>) -> Value {
    let destination = json!({"location": "running", "assignments": assignments});
    json!({"location": "running", "guard": {"exp": guard}, "rate": {"exp": rate}, "destinations": [destination]})
}

impl File {
    fn num(&mut self, p: Num) -> Value {
        self.writer.num(self.fixed.num(p))
    }

    fn whole(&mut self, p: Num) -> Value {
        self.writer.whole(self.fixed.num(p))
    }

    fn bool(&mut self, formula: Bool) -> Value {
        self.writer.bool(self.fixed.bool(formula))
    }

    fn constant(&mut self, x: Symbol) -> Value {
        let number = if x.domain().is_integer() { "int" } else { "real" };
        let ty = if is_boolean_constant(x) { "bool" } else { number };
        json!({"name": self.writer.name(x), "type": ty, "comment": x.label()})
    }

    fn variable(&mut self, x: Symbol, variable: &Variable) -> Value {
        let ty = match variable.ends {
            [Some((low, _)), Some((high, _))] => {
                // Storm misreads a variable whose range is a single value.
                let high = if high.gt(low).is_true() { high } else { high + 1 };
                json!({"kind": "bounded", "base": "int", "lower-bound": self.whole(low), "upper-bound": self.whole(high)})
            }
            _ => json!("int"),
        };
        json!({"name": self.writer.name(x), "type": ty, "initial-value": self.whole(variable.start), "comment": x.label()})
    }

    fn edges(&mut self, chain: &Chain, variables: &Variables) -> Vec<Value> {
        let mut edges = Vec::new();
        for (at, transition) in chain.transitions.iter().enumerate() {
            if let Some((guard, assignments)) = self.change(chain, variables, at) {
                edges.push(edge(self.bool(guard), self.num(transition.rate), assignments));
                self.enabled.push((at, guard));
            }
        }
        // Storm gives no reward to a state without edges.
        let is_stuck = self.fixed.bool(!Bool::any(self.enabled.iter().map(|(_, guard)| *guard)));
        if !is_stuck.is_false() {
            edges.push(edge(self.bool(is_stuck), json!(1), Vec::new()));
        }
        edges
    }

    /// The guard and the assignments of a transition. None if it changes nothing, or never happens.
    fn change(&mut self, chain: &Chain, variables: &Variables, at: usize) -> Option<(Bool, Vec<Value>)> {
        let (transition, mut assignments) = (&chain.transitions[at], Vec::new());
        let mut guard = transition.guard & transition.rate.gt(0);
        for (x, Variable { afters, ends, .. }) in &variables.changing {
            let before = if x.domain() == Domain::Bit { x.num().as_bool().indicator() } else { x.num() };
            if afters[at] != before {
                let caps = ends
                    .iter()
                    .zip([-1, 1])
                    .filter_map(|(end, side)| Some((end.filter(|end| end.1)?.0, side)));
                guard = guard & Bool::all(caps.map(|(cap, side)| ((cap - afters[at]) * side).ge(0)));
                assignments.push(json!({"ref": self.writer.name(*x), "value": self.whole(afters[at])}));
            }
        }
        (!assignments.is_empty() && !self.fixed.bool(guard).is_false()).then_some((guard, assignments))
    }

    /// Declares a reward per unit of time. JANI has none at the start, so `at_start` is earned at that rate for a mean
    /// time of 1, which an edge of its own ends.
    fn reward(&mut self, property: &Property, rate: Num, at_start: Num) -> String {
        let name = self.writer.fresh(&format!("{}_reward", property.name));
        let mut value = self.num(rate);
        if !at_start.is_zero() {
            let opening = self.opening.get_or_insert_with(|| self.writer.fresh("opening")).clone();
            let spread = json!({"op": "*", "left": opening, "right": self.num(at_start)});
            value = json!({"op": "+", "left": value, "right": spread});
        }
        self.rewards.push((name.clone(), value));
        name
    }

    /// A rate whose mean integral up to a positive time is the mean of `value` then: its start spread over that time,
    /// and its drift. This is Dynkin's formula. Storm's own instantaneous reward can be that of a later time.
    fn accrual(&self, value: Num, time: Num, chain: &Chain, variables: &Variables) -> Num {
        let read = || variables.changing.iter().filter(|(x, _)| value.mentions(**x));
        let start = Substitute::symbols(read().map(|(x, it)| (*x, it.start))).num(value);
        let drifts = self.enabled.iter().map(|&(at, guard)| {
            let after = Substitute::symbols(read().map(|(x, it)| (*x, it.afters[at]))).num(value);
            Num::ite(guard, chain.transitions[at].rate * (after - value), 0)
        });
        start / time + Num::sum(drifts)
    }

    fn property(&mut self, property: &Property, chain: &Chain, variables: &Variables) -> Value {
        let query = match property.query {
            Query::Instant { reward, time, is_late: true } => {
                &Query::UpToTime { reward: self.accrual(reward, time, chain, variables), time }
            }
            _ => &property.query,
        };
        let mut integral = |op: &str, rate: Num, at_start: Num| json!({"op": op, "exp": self.reward(property, rate, at_start), "accumulate": ["time"]});
        let values = match *query {
            Query::Average(reward) => integral("Smin", reward, Num::zero()),
            Query::Total { reward, at_start } => integral("Emin", reward, at_start),
            Query::UpToGoal(reward, end) => {
                let mut values = integral("Emin", reward, Num::zero());
                values["reach"] = self.bool(end);
                values
            }
            Query::UpToTime { reward, time } => {
                let mut values = integral("Emin", reward, Num::zero());
                values["time-instant"] = self.num(time);
                values
            }
            Query::HoldsAt(condition, time) => {
                let bounds = json!({"lower": self.num(time), "upper": self.num(time)});
                let path =
                    json!({"op": "U", "left": true, "right": self.bool(condition), "time-bounds": bounds});
                json!({"op": "Pmin", "exp": path})
            }
            Query::Instant { reward, time, .. } => {
                json!({"op": "Emin", "exp": self.reward(property, reward, Num::zero()), "time-instant": self.num(time)})
            }
            Query::Until(going, event, time) => {
                let mut path = json!({"op": "U", "left": self.bool(going), "right": self.bool(event)});
                if let Some(time) = time {
                    path["time-bounds"] = json!({"upper": self.num(time)});
                }
                json!({"op": "Pmin", "exp": path})
            }
        };
        let filter = json!({"op": "filter", "fun": "values", "states": {"op": "initial"}, "values": values});
        json!({"name": property.name, "expression": filter, "comment": property.comment})
    }
}
