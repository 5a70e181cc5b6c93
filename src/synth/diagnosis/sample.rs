//! Values of the parameters at which to simulate.

use serde::{Deserialize, Serialize};

use crate::interpret::{Machine, show};
use crate::number::{Interval, Rat, decimal, from_f64, to_f64};
use crate::simulate::Random;
use crate::synth::workspace::Workspace;
use crate::system::{Model, Value};

/// The most points at which runs are made.
const POINTS: usize = 6;

/// The parameters that had no value, each as `--param` would give it.
#[derive(Default, Serialize, Deserialize)]
pub struct Setting(pub Vec<(String, String)>);

impl Setting {
    pub fn of(model: &Model, params: &[Value]) -> Self {
        let free = model.params.iter().zip(params).filter(|(param, _)| param.value.is_none());
        Self(free.map(|(param, value)| (param.name.clone(), show::value(value))).collect())
    }

    /// As ` with a = 1, b = 2`, or nothing.
    pub fn phrase(&self) -> String {
        let pairs: Vec<String> = self.0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if pairs.is_empty() { String::new() } else { format!(" with {}", pairs.join(", ")) }
    }
}

fn shortened(value: &Value) -> Value {
    match value {
        Value::Number(number) if !number.is_int() => {
            let short = decimal(to_f64(number), 3).parse().ok().and_then(from_f64).unwrap_or_default();
            let margin = short.clone() / Rat::from(1_000_000_000);
            Value::Number(Rat::simplest_in(&short - &margin, &short + &margin))
        }
        Value::List(entries) => Value::List(entries.iter().map(shortened).collect()),
        other => other.clone(),
    }
}

/// Some points that meet the assumptions exactly, in short numbers where those do.
pub fn points(ws: &Workspace) -> Vec<Vec<Value>> {
    let (model, mut points) = (&ws.cx.system.model, Vec::new());
    let is_inside = |params: &Vec<Value>| {
        matches!(
            Machine::<Interval, _>::new(model, params, Random::new()).first_false(&model.assumptions),
            Ok(None)
        )
    };
    for long in (0..POINTS).map(|point| ws.points.values(ws.cx, point)) {
        let short = model
            .params
            .iter()
            .zip(&long)
            .map(|(param, x)| param.value.clone().unwrap_or_else(|| shortened(x)));
        let point = [short.collect(), long].into_iter().find(is_inside);
        points.extend(point.filter(|point| !points.contains(point)));
    }
    points
}

/// The text of the sum of the counters.
pub fn backlog(ws: &Workspace) -> Option<String> {
    let counters: Vec<&str> =
        ws.basis().sizes.iter().filter(|x| x.domain().is_integer()).map(|x| x.label()).collect();
    (!counters.is_empty()).then(|| counters.join(" + "))
}
