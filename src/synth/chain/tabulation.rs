//! Writes values at the states of a chain as a constant table, which the state's variables index.

use rustc_hash::FxHashMap;

use super::exploration::Chain;
use crate::synth::features::Kind;
use crate::synth::linear::Span;
use crate::synth::miss::{Miss, Tried};
use crate::synth::text;
use crate::synth::workspace::Workspace;
use crate::term::{Domain, Num, Symbol};

/// The most entries of a table, the unused ones included.
const ENTRY_LIMIT: usize = 50_000;
/// Marks an entry that belongs to no state.
const UNUSED: &str = "-1";

/// A coordinate of the states, with its range.
struct Axis {
    coordinate: usize,
    symbol: Symbol,
    low: i64,
    high: i64,
}

/// The texts that read a table.
pub struct Lookup {
    /// That it has an entry for the state.
    pub condition: String,
    pub entry: String,
}

/// A value as a decimal, raised by less than `precision`.
fn raised(value: f64, precision: f64) -> String {
    let places = (-precision.log10()).ceil().max(0.0);
    let scale = 10f64.powf(places);
    format!("{:.*}", places as usize, (value * scale).ceil() / scale)
}

impl Axis {
    fn size(&self) -> usize {
        (self.high - self.low) as usize + 1
    }

    fn index(&self) -> String {
        let label = self.symbol.label();
        match self.symbol.domain() {
            Domain::Bit => format!("[[{label}]]"),
            domain if domain.is_integer() => format!("[{}]", self.symbol.num() - self.low),
            _ => format!("[floor({})]", self.symbol.num() - self.low),
        }
    }

    fn conditions(&self) -> Vec<String> {
        let (label, low, high) = (self.symbol.label(), self.low, self.high);
        match self.symbol.domain() {
            Domain::Bit if low < high => Vec::new(),
            Domain::Bit => vec![format!("{}{label}", if low == 0 { "!" } else { "" })],
            _ if low == high => vec![format!("{label} == {low}")],
            Domain::Nat if low == 0 => vec![format!("{label} <= {high}")],
            Domain::Nat | Domain::Int => vec![format!("{low} <= {label} <= {high}")],
            _ => vec![format!("{low} <= {label} <= {high}"), format!("{label} == floor({label})")],
        }
    }
}

/// Nested lists of these sizes, with a line for each innermost one.
fn nested(entries: &[String], sizes: &[usize], indent: usize) -> String {
    let [size, inner @ ..] = sizes else { return entries.concat() };
    let parts: Vec<String> =
        entries.chunks(entries.len() / size).map(|part| nested(part, inner, indent + 1)).collect();
    let gap = if inner.is_empty() { ", ".to_owned() } else { format!(",\n{}", " ".repeat(indent + 1)) };
    format!("[{}]", parts.join(&gap))
}

impl Chain {
    /// The coordinates but those that the invariant ties to earlier ones: a number by an equation, a count in any way.
    fn axes(&self) -> Vec<Axis> {
        let (mut axes, mut span): (Vec<Axis>, _) = (Vec::new(), Span::default());
        span.add(vec![1.0; self.states.len()]);
        for (coordinate, &(symbol, kind)) in self.coordinates.iter().enumerate() {
            let values = || self.states.keys().map(|state| state[coordinate]);
            let (low, high) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
            let is_free = span.add(values().map(|value| value as f64).collect()).is_none();
            let is_axis = match kind {
                Kind::Count(_) => !self.is_determined(coordinate, &axes),
                _ => is_free || low == high || kind == Kind::Flag,
            };
            axes.extend(is_axis.then_some(Axis { coordinate, symbol, low, high }));
        }
        axes
    }

    fn is_determined(&self, coordinate: usize, axes: &[Axis]) -> bool {
        let mut seen = FxHashMap::default();
        self.states.keys().all(|state| {
            let key: Vec<i64> = axes.iter().map(|axis| state[axis.coordinate]).collect();
            *seen.entry(key).or_insert(state[coordinate]) == state[coordinate]
        })
    }

    /// The size of a table of its states, with the unused entries.
    pub fn entries(&self) -> usize {
        self.axes().iter().map(Axis::size).fold(1, usize::saturating_mul)
    }

    /// That such a table can be written.
    pub fn fits(&self) -> Tried<()> {
        let entries = self.entries();
        if entries <= ENTRY_LIMIT {
            Ok(())
        } else {
            Err(Miss::TooLarge(format!("a table of {entries} entries")))
        }
    }

    /// The term with whole coefficients that has these values, if there is one. It spares a table.
    pub fn linear(&self, values: &[Option<f64>]) -> Option<Num> {
        let states = || self.states.keys().zip(values).filter(|(_, value)| value.is_some());
        let (mut span, mut terms) = (Span::default(), vec![Num::from(1)]);
        span.add(states().map(|_| 1.0).collect());
        for (at, (symbol, _)) in
            self.coordinates.iter().enumerate().filter(|(_, it)| it.0.domain() != Domain::Bit)
        {
            let is_new = span.add(states().map(|(state, _)| state[at] as f64).collect()).is_none();
            terms.extend(is_new.then(|| symbol.num()));
        }
        let weights = span.add(values.iter().flatten().copied().collect())?;
        let is_whole = weights.iter().all(|weight| (weight - weight.round()).abs() < 1e-6);
        is_whole
            .then(|| Num::sum(terms.iter().zip(weights).map(|(term, weight)| *term * weight.round() as i64)))
    }

    /// Adds a table of values, none of them negative. Each is raised by less than `precision`.
    pub fn lookup(
        &self,
        ws: &Workspace,
        hint: &str,
        values: &[Option<f64>],
        precision: f64,
    ) -> Tried<Lookup> {
        self.fits()?;
        let axes = self.axes();
        let mut entries = vec![UNUSED.to_owned(); axes.iter().map(Axis::size).product()];
        for (state, value) in self.states.keys().zip(values).filter_map(|(state, x)| Some((state, (*x)?))) {
            let at = axes
                .iter()
                .fold(0, |at, axis| at * axis.size() + (state[axis.coordinate] - axis.low) as usize);
            entries[at] = raised(value.max(0.0), precision);
        }
        let varying = || axes.iter().filter(|axis| axis.size() > 1);
        let sizes: Vec<usize> = varying().map(Axis::size).collect();
        let name = ws.writer.draft.borrow_mut().tabulate(hint, &nested(&entries, &sizes, 2));
        let entry = name + &varying().map(Axis::index).collect::<String>();
        let mut conditions: Vec<String> = axes.iter().flat_map(Axis::conditions).collect();
        conditions.extend(entries.iter().any(|entry| entry == UNUSED).then(|| format!("{entry} >= 0")));
        let condition = if conditions.is_empty() { "true".to_owned() } else { conditions.join(" && ") };
        Ok(Lookup { condition, entry })
    }

    /// Adds to the invariant that the state is one of a whole chain's.
    pub fn confine(&self, ws: &Workspace) -> Tried<()> {
        if !self.is_whole() {
            return Err(Miss::TooLarge(format!("more than {} states", self.explored)));
        }
        let all = vec![Some(0.0); self.states.len()];
        let condition = self.lookup(ws, "reachable", &all, 1.0)?.condition;
        ws.add(text::Kind::Invariant, || condition.clone());
        Ok(())
    }
}
