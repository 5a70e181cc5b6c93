//! Values for the parameters inside the assumptions and on their edges.

use rand::RngExt;

use crate::interpret::{Data, Float, Generator, Machine};
use crate::number::{Rat, from_f64, to_f64};
use crate::simulate::Random;
use crate::system::{Model, Param, Type, Value};

/// Small, middling and large reals, in tenths, and likewise whole numbers.
const TENTHS: [&[i32]; 3] = [&[1, 2, 3, 5, 7, 9], &[5, 10, 10, 15, 20, 30], &[20, 40, 50, 70, 100, 300]];
const WHOLES: [&[i32]; 3] = [&[0, 1, 1, 2], &[1, 2, 3, 4], &[3, 5, 8, 20]];
/// The halvings with which an edge is found.
const HALVINGS: usize = 40;

/// Draws parameters. Its machine counts the work.
pub struct Parameters<'a> {
    machine: Machine<'a, Float, Random>,
}

/// Each number in a value that may be changed by itself, with its type.
fn scalars<'v>(value: &'v mut Value, ty: &'v Type, all: &mut Vec<(&'v mut Value, &'v Type)>) {
    match (value, ty) {
        (Value::List(items), Type::Array(entry, _)) => {
            items.iter_mut().for_each(|item| scalars(item, entry, all))
        }
        (value, _) => all.push((value, ty)),
    }
}

fn random(ty: &Type, size: usize, generator: &mut Generator) -> Value {
    let one_of = |pool: &[i32], generator: &mut Generator| {
        let sign = if !matches!(ty, Type::Nat) && generator.random_ratio(1, 12) { -1 } else { 1 };
        Rat::from(sign * pool[generator.random_range(0..pool.len())])
    };
    match ty {
        Type::Real => Value::Number(one_of(TENTHS[size], generator) / Rat::from(10)),
        Type::Int | Type::Nat => Value::Number(one_of(WHOLES[size], generator)),
        Type::Bool => Value::Bool(generator.random()),
        Type::Enum(own) => Value::Number(generator.random_range(0..own.values.len()).into()),
        Type::Tuple(parts) => Value::List(parts.iter().map(|part| random(part, size, generator)).collect()),
        Type::Array(entry, length) => {
            Value::List((0..*length).map(|_| random(entry, size, generator)).collect())
        }
        Type::Queue(_) => Value::List(Vec::new()),
        Type::Map(_, entry) => {
            Value::Map { entries: Vec::new(), default: Box::new(random(entry, size, generator)) }
        }
    }
}

/// Makes an array's entries positive, since a long one seldom is by chance, and sometimes increasing.
fn tame(value: &mut Value, increases: bool) {
    let Value::List(entries) = value else { return };
    let mut sum = Rat::ZERO;
    for entry in entries {
        if let Value::Number(number) = entry {
            sum = if increases { sum } else { Rat::ZERO } + number.clone().max(-&*number);
            *number = sum.clone();
        }
        tame(entry, increases);
    }
}

impl<'a> Parameters<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { machine: Machine::new(model, &[], Random::new()) }
    }

    pub fn work(&self) -> u64 {
        self.machine.work
    }

    /// How many assumptions hold, from the first on.
    fn score(&mut self, params: &[Value]) -> usize {
        self.machine.params = Data::from_values(params);
        self.machine.work += 20 * params.len() as u64;
        let clauses = self.machine.model.assumptions.iter();
        clauses.take_while(|clause| matches!(self.machine.holds(clause, &[]), Ok(true))).count()
    }

    pub fn are_valid(&mut self, params: &[Value]) -> bool {
        self.score(params) == self.machine.model.assumptions.len()
    }

    /// Values that meet the assumptions, or else the best of so many tries. A try redraws some of the best so far.
    pub fn inside(&mut self, tries: usize, generator: &mut Generator) -> Result<Vec<Value>, Vec<Value>> {
        let model = self.machine.model;
        let (mut params, mut best) = (Vec::<Value>::new(), 0);
        for attempt in 0..tries {
            let redraw = |(at, param): (usize, &Param)| {
                let kept = params.get(at).filter(|_| generator.random_ratio(2, 3));
                param.value.as_ref().or(kept).cloned().unwrap_or_else(|| {
                    let mut value = random(&param.ty, generator.random_range(0..3), generator);
                    tame(&mut value, attempt % 2 == 1);
                    value
                })
            };
            let next: Vec<Value> = model.params.iter().enumerate().map(redraw).collect();
            let score = self.score(&next);
            if score == model.assumptions.len() {
                return Ok(next);
            } else if score >= best {
                (params, best) = (next, score);
            }
        }
        Err(params)
    }

    /// Moves one number up or down as far as the assumptions allow, or nearly so where their edge is excluded.
    pub fn push_to_edge(&mut self, params: &mut [Value], generator: &mut Generator) {
        let model = self.machine.model;
        let which: usize = generator.random_range(0..1 << 16);
        let set = |params: &mut [Value], new: Option<&Rat>| {
            let mut all = Vec::new();
            let free = params.iter_mut().zip(&model.params).filter(|(_, param)| param.value.is_none());
            free.for_each(|(value, param)| scalars(value, &param.ty, &mut all));
            all.retain(|(_, ty)| matches!(ty, Type::Real));
            let at = which.checked_rem(all.len())?;
            let Value::Number(number) = &mut *all[at].0 else { return None };
            Some(new.map_or(number.clone(), |new| std::mem::replace(number, new.clone())))
        };
        let Some(origin) = set(params, None) else { return };
        let mut is_valid = |value: &Rat| set(params, Some(value)).is_some() && self.are_valid(params);
        let start = to_f64(&origin);
        let mut ends = [start + 64.0 * (1.0 + start.abs()), start - 2.0 * start.abs() - 1.0];
        ends.rotate_left(usize::from(generator.random_ratio(1, 4)));
        let exact = |value: f64| from_f64(value).unwrap_or_default();
        if let Some(mut outside) = ends.into_iter().find(|end| !is_valid(&exact(*end))) {
            let mut inside = start;
            for _ in 0..HALVINGS {
                let middle = inside.midpoint(outside);
                *(if is_valid(&exact(middle)) { &mut inside } else { &mut outside }) = middle;
            }
            let edge =
                Rat::simplest_in(exact(inside.min(outside) - 1e-10), exact(inside.max(outside) + 1e-10));
            let near = &edge + (&origin - &edge) / Rat::from(100);
            if is_valid(&edge) || is_valid(&near) {
                return;
            }
        }
        is_valid(&origin);
    }
}
