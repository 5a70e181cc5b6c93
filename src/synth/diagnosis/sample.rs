//! Values of the parameters at which to simulate, and what comes of it.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::interpret::Machine;
use crate::number::{Interval, decimal, show, to_f64};
use crate::simulate::{Estimation, Random};
use crate::synth::balance::rounding::near;
use crate::synth::workspace::Workspace;
use crate::system::{Model, System, Value};

/// The most points at which runs are made.
const POINTS: usize = 6;
/// Those lie near the edge of the assumptions. This many have calmer ones among them.
const WIDER: usize = 32;
/// The significant digits that are tried.
const DIGITS: [usize; 2] = [3, 6];

/// Where to simulate, and until when.
pub struct Trials<'a> {
    pub system: &'a System,
    pub points: Vec<Vec<Value>>,
    /// More points to choose from, where runs at those give no estimate.
    pub wider: Vec<Vec<Value>>,
    pub deadline: Instant,
}

/// The simulator's estimate at one point. Its numbers are finite, since a worker sends them as JSON.
#[derive(Clone, Serialize, Deserialize)]
pub struct Simulated {
    pub mean: f64,
    pub ci95: [f64; 2],
    pub params: Setting,
}

impl Simulated {
    pub(super) fn of(estimation: &Estimation, params: Setting) -> Option<Self> {
        let found = estimation.estimate.filter(|it| it.mean.is_finite() && it.radius().is_finite())?;
        Some(Self { mean: found.mean, ci95: found.ci95, params })
    }

    /// As `about 0.51 (0.49 to 0.53)`.
    pub(super) fn figures(&self) -> String {
        let [mean, low, high] = [self.mean, self.ci95[0], self.ci95[1]].map(|x| decimal(x, 3));
        if low == high { format!("about {mean}") } else { format!("about {mean} ({low} to {high})") }
    }
}

/// The parameters that had no value, each as `--param` would give it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Setting(pub Vec<(String, String)>);

impl Setting {
    pub fn of(model: &Model, params: &[Value]) -> Self {
        let free = model.params.iter().zip(params).filter(|(param, _)| param.value.is_none());
        Self(free.map(|(param, value)| (param.name.clone(), text(value))).collect())
    }

    /// As ` with a = 1, b = 2`, or nothing.
    pub fn phrase(&self) -> String {
        let pairs: Vec<String> = self.0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if pairs.is_empty() { String::new() } else { format!(" with {}", pairs.join(", ")) }
    }
}

/// The exact text of a value.
fn text(value: &Value) -> String {
    match value {
        Value::Number(number) if *value == shortened(value, DIGITS[1]) => decimal(to_f64(number), DIGITS[1]),
        Value::Number(number) => show(number),
        Value::Bool(truth) => truth.to_string(),
        Value::List(entries) => format!("[{}]", entries.iter().map(text).collect::<Vec<_>>().join(", ")),
        Value::Map { .. } => String::new(),
    }
}

fn shortened(value: &Value, digits: usize) -> Value {
    match value {
        Value::Number(number) => Value::Number(near(to_f64(number), digits as i32).unwrap_or_default()),
        Value::List(entries) => Value::List(entries.iter().map(|entry| shortened(entry, digits)).collect()),
        other => other.clone(),
    }
}

impl<'a> Trials<'a> {
    pub fn of(ws: &'a Workspace, deadline: Instant) -> Self {
        Self { system: ws.cx.system, points: points(ws), wider: first_points(ws, WIDER), deadline }
    }
}

pub fn points(ws: &Workspace) -> Vec<Vec<Value>> {
    first_points(ws, POINTS)
}

/// Some points that meet the assumptions exactly, in short numbers where those do.
fn first_points(ws: &Workspace, count: usize) -> Vec<Vec<Value>> {
    let (model, mut points) = (&ws.cx.system.model, Vec::new());
    let is_inside = |params: &Vec<Value>| {
        matches!(
            Machine::<Interval, _>::new(model, params, Random::new()).first_false(&model.assumptions),
            Ok(None)
        )
    };
    for long in (0..count).map(|point| ws.points.values(ws.cx, point)) {
        let short = |digits| {
            let pairs = model.params.iter().zip(&long);
            pairs.map(|(param, x)| param.value.clone().unwrap_or_else(|| shortened(x, digits))).collect()
        };
        let point = DIGITS.map(short).into_iter().chain([long.clone()]).find(is_inside);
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
