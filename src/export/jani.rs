//! The JANI file: one automaton with one location, whose edges are the chain's transitions.

use serde_json::{Value, json};

use super::Export;
use super::expression::Writer;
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
}

pub fn write(cx: &Context, name: &str, chain: &Chain, measures: &Measures, variables: &Variables) -> Export {
    let fixed = Substitute::symbols(variables.fixed.iter().copied());
    let mut file = File { writer: Writer::default(), fixed, rewards: Vec::new() };
    let params = cx.params.iter().flat_map(|param| param.scalars()).flat_map(|p| p.symbols().iter());
    let constant = |x: Symbol| json!({"name": file.writer.name(x), "type": if x.domain().is_integer() { "int" } else { "real" }, "comment": x.label()});
    let constants: Vec<Value> = params.map(constant).collect();
    let mut declared: Vec<Value> =
        variables.changing.iter().map(|(x, variable)| file.variable(*x, variable)).collect();
    let edges: Vec<Value> =
        (0..chain.transitions.len()).filter_map(|at| file.edge(chain, variables, at)).collect();
    let properties: Vec<Value> = measures.properties.iter().map(|property| file.property(property)).collect();
    declared.extend(
        file.rewards
            .iter()
            .map(|(name, _)| json!({"name": name, "type": "real", "transient": true, "initial-value": 0.0})),
    );
    let rewards: Vec<Value> =
        file.rewards.iter().map(|(name, value)| json!({"ref": name, "value": value})).collect();
    let notes: Vec<String> =
        cut(chain, variables).into_iter().chain(measures.notes.iter().cloned()).collect();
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

    fn variable(&mut self, x: Symbol, variable: &Variable) -> Value {
        let ty = match variable.ends {
            [Some((low, _)), Some((high, _))] => {
                json!({"kind": "bounded", "base": "int", "lower-bound": self.whole(low), "upper-bound": self.whole(high)})
            }
            _ => json!("int"),
        };
        json!({"name": self.writer.name(x), "type": ty, "initial-value": self.whole(variable.start), "comment": x.label()})
    }

    /// None for a transition that changes nothing, or never happens.
    fn edge(&mut self, chain: &Chain, variables: &Variables, at: usize) -> Option<Value> {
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
        (!assignments.is_empty() && !self.fixed.bool(guard).is_false()).then(|| {
            let destination = json!({"location": "running", "assignments": assignments});
            let [guard, rate] = [self.bool(guard), self.num(transition.rate)].map(|it| json!({"exp": it}));
            json!({"location": "running", "guard": guard, "rate": rate, "destinations": [destination]})
        })
    }

    fn reward(&mut self, property: &Property, rate: Num) -> String {
        let name = self.writer.fresh(&format!("{}_reward", property.name));
        let value = self.num(rate);
        self.rewards.push((name.clone(), value));
        name
    }

    fn property(&mut self, property: &Property) -> Value {
        let values = match property.query {
            Query::Average(rate) => {
                json!({"op": "Smin", "exp": self.reward(property, rate), "accumulate": ["time"]})
            }
            Query::Total(rate, end) => {
                json!({"op": "Emin", "exp": self.reward(property, rate), "accumulate": ["time"], "reach": self.bool(end)})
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
