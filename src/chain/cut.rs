//! Lists every state of the cut, whether a run through the listed states gets there or not.
//!
//! A run that has left the listed states is known to come back to the cut, but not where. So each state that meets the
//! invariant and the cut must be stood for by a listed one. A number that the cut does not bound is left unknown, and
//! a state is passed over only if a clause is plainly false of it.

use std::rc::Rc;

use super::Budget;
use super::listing::{Fate, Listing};
use super::obstacle::{Halt, Obstacle};
use super::step::{Cause, Cell, Packed, Phases, Posting, Real, Slot, SlotId, Store, entry, members};
use crate::interpret::Scalar;
use crate::number::Rat;
use crate::system::{Binary, Clause, Compare, Distribution, Expr, ExprKind, Observer, ProcId, Type, Unary};

/// The most values of one slot.
const VALUE_LIMIT: usize = 1_000_000;

/// What a conjunct of the cut can bound.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quantity {
    /// A number, or the length of a FIFO.
    Slot(SlotId),
    Count(ProcId),
}

/// Lists the states that meet all the clauses, of which the cut is the last.
pub fn list(listing: &mut Listing, clauses: &[&Clause], limit: usize, budget: &Budget) -> Result<(), Halt> {
    let cut = clauses[clauses.len() - 1];
    let store = &mut listing.stepper.store;
    let mut bounds = Bounds::default();
    conjuncts(&cut.expr).into_iter().for_each(|conjunct| bounds.read(store, conjunct));
    let unbounded =
        |what: String| Halt::from(Obstacle::unsuited(format!("the cut must bound {what}"), cut.span));
    let values = (0..store.slots.all.len()).map(|slot| bounds.values(store, slot).map_err(unbounded));
    let values: Vec<Vec<Cell>> = values.collect::<Result<_, _>>()?;

    // Each conjunct is read as soon as the slots that it reads are filled.
    let mut filters = vec![Vec::new(); values.len()];
    for clause in clauses {
        for expr in conjuncts(&clause.expr) {
            let slots: Vec<SlotId> = store.slots.of_expr(expr).slots.into_iter().collect();
            filters[slots.last().copied().unwrap_or(0)]
                .push((Clause { expr: expr.clone(), ..**clause }, slots));
        }
    }
    for (slot, values) in values.iter().enumerate() {
        store.dictionaries[slot].extend(values.iter().cloned());
    }
    let numbers = |(slot, values): (SlotId, &Vec<Cell>)| {
        values.iter().filter_map(|value| store.dictionaries[slot].get_index_of(value)).collect()
    };
    let numbers: Vec<Vec<usize>> = values.iter().enumerate().map(numbers).collect();
    listing.widen();

    let mut partial = vec![(0, Packed::from_elem(0, listing.stepper.store.layout.words))];
    let mut tried = 0u64;
    while let Some((slot, state)) = partial.pop() {
        if slot == numbers.len() {
            let id = listing.meet(&state)?;
            listing.cut.push(id);
            continue;
        }
        let store = &mut listing.stepper.store;
        for number in numbers[slot].iter().rev() {
            let mut state = state.clone();
            assert!(store.layout.put(&mut state, slot, *number));
            let is_false = |(clause, slots): &(Clause, Vec<SlotId>)| {
                store.load(&state, slots);
                matches!(store.machine.holds(clause, &[]), Ok(false))
            };
            if !filters[slot].iter().any(is_false) {
                partial.push((slot + 1, state));
            }
            tried += 1;
            if tried.is_multiple_of(4096) && budget.is_over() {
                return Err(Obstacle::stopped().into());
            }
        }
        if listing.cut.len() > limit {
            return Err(Obstacle::unsuited("the cut has more states than may be listed", cut.span).into());
        }
    }
    for id in listing.cut.clone() {
        if listing.fates[id as usize] == Fate::Frontier {
            if !budget.has_room(listing)? {
                return Err(Obstacle::unsuited("the cut does not fit into the memory", cut.span).into());
            }
            listing.list(id)?;
        }
    }
    Ok(())
}

pub fn conjuncts(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::And(parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => vec![expr],
    }
}

/// Inequalities of the form `quantity <= number`, and `quantity >= number`.
#[derive(Default)]
struct Bounds {
    upper: Vec<(Quantity, Rat)>,
    lower: Vec<(Quantity, Rat)>,
}

/// The value of an expression that is the same in every state.
fn constant(store: &mut Store, expr: &Expr) -> Option<Real> {
    if store.slots.of_expr(expr).varies {
        return None;
    }
    store.machine.read(&Clause { expr: expr.clone(), frame: 0, span: expr.span }, &[]).ok()
}

fn rational(store: &mut Store, expr: &Expr) -> Option<Rat> {
    let is_number = matches!(expr.ty, Type::Real | Type::Int | Type::Nat);
    is_number.then(|| constant(store, expr))??.interval()?.exact().cloned()
}

impl Bounds {
    fn read(&mut self, store: &mut Store, conjunct: &Expr) {
        let ExprKind::Compare(relation, a, b) = &conjunct.kind else { return };
        let orders = match relation {
            Compare::Le | Compare::Lt => vec![(a, b)],
            Compare::Ge | Compare::Gt => vec![(b, a)],
            Compare::Eq => vec![(a, b), (b, a)],
            Compare::Ne => Vec::new(),
        };
        for (small, large) in orders {
            if let Some(most) = rational(store, large) {
                self.at_most(store, small, most);
            }
            if let (Some(least), [quantity]) = (rational(store, small), &quantities(store, large)[..])
                && large.ty == Type::Int
            {
                self.lower.push((*quantity, least));
            }
        }
    }

    fn at_most(&mut self, store: &mut Store, expr: &Expr, most: Rat) {
        match &expr.kind {
            ExprKind::Sum(terms) if terms.iter().all(|term| is_never_negative(store, term)) => {
                terms.iter().for_each(|term| self.at_most(store, term, most.clone()));
            }
            ExprKind::Binary(Binary::Mul, a, b) => {
                for (factor, other) in [(a, b), (b, a)] {
                    if let Some(factor) = rational(store, factor).filter(|factor| *factor > Rat::ZERO) {
                        self.at_most(store, other, &most / factor);
                    }
                }
            }
            _ => self
                .upper
                .extend(quantities(store, expr).into_iter().map(|quantity| (quantity, most.clone()))),
        }
    }

    /// The whole numbers that a quantity can be, if the cut bounds it.
    fn range(&self, quantity: Quantity, is_natural: bool) -> Option<std::ops::RangeInclusive<i64>> {
        let of = |bounds: &[(Quantity, Rat)]| {
            bounds
                .iter()
                .filter(|(own, _)| *own == quantity)
                .map(|(_, bound)| bound.clone())
                .collect::<Vec<_>>()
        };
        let least = of(&self.lower).into_iter().chain(is_natural.then_some(Rat::ZERO)).max()?.ceil();
        let most = of(&self.upper).into_iter().min()?.floor();
        let (least, most) = (i64::try_from(least).ok()?, i64::try_from(most).ok()?);
        (most.checked_sub(least)? < VALUE_LIMIT as i64).then_some(least..=most)
    }

    /// Cells that stand for all that a slot can hold in the cut, or else what has no bound.
    fn values(&self, store: &mut Store, slot: SlotId) -> Result<Vec<Cell>, String> {
        let model = store.machine.model;
        let whole = |number| Cell::Number(Real::Whole(number));
        let (var, ty) = match store.slots.all[slot] {
            Slot::Waiting(proc) => return self.pending(store, &[proc], false),
            Slot::Due => return self.pending(store, &(0..model.procs.len()).collect::<Vec<_>>(), true),
            Slot::Clock => return Ok(vec![store.first_clock()]),
            Slot::Value { var, ty, .. } => (var, ty),
        };
        let range = self.range(Quantity::Slot(slot), *ty != Type::Int);
        let values = match (store.erased(slot), ty, range) {
            (Some(any), ..) => Some(vec![any]),
            (_, Type::Nat | Type::Int, Some(range)) => Some(range.map(whole).collect()),
            (_, Type::Queue(entry), range) => {
                range.and_then(|range| sequences(&any_of(entry)?, *range.end(), true))
            }
            _ => any_of(ty),
        };
        values.ok_or_else(|| format!("`{}`", model.vars[var].name))
    }

    /// All that some procedures can have due, or else waiting.
    fn pending(&self, store: &mut Store, procs: &[ProcId], is_due: bool) -> Result<Vec<Cell>, String> {
        let (model, mut events, mut most) = (store.machine.model, Vec::new(), 0);
        for &proc in procs {
            let unbounded =
                || format!("`count({})`, and its delays or rates must be constants", model.procs[proc].name);
            let postings = store.slots.postings[proc].clone();
            let mut whens: Vec<_> =
                postings.iter().map(|it| when(store, it)).collect::<Option<_>>().ok_or_else(unbounded)?;
            whens.retain(|(when, _)| (*when == Real::Now) == is_due);
            if whens.is_empty() {
                continue;
            }
            let count = *self.range(Quantity::Count(proc), true).ok_or_else(unbounded)?.end();
            let types = model.procs[proc].params.iter().map(|(_, ty)| any_of(ty));
            let args =
                types.collect::<Option<Vec<_>>>().and_then(|each| product(&each)).ok_or_else(unbounded)?;
            for (when, is_timed) in whens.into_iter().filter(|_| count > 0) {
                events.extend(args.iter().map(|args| Cell::Event {
                    proc,
                    args: args.clone(),
                    when: when.clone(),
                    is_timed,
                }));
            }
            most += count.max(0);
        }
        events.sort();
        events.dedup();
        sequences(&events, most, is_due).ok_or_else(|| "the pending events more tightly".to_owned())
    }
}

/// What a posting leaves in the state, and whether that is a timed event. None unless that is always the same.
/// Phases are left out, since F speaks of whole steps.
pub fn when(store: &mut Store, posting: &Posting) -> Option<(Real, bool)> {
    match posting {
        Posting::Source(rate) => Some((constant(store, rate)?, false)),
        Posting::Timed(draw) => match &draw.distribution {
            Distribution::Exp(rate) => {
                Some((Real::Wait(Rc::new(Phases::exponential(constant(store, rate)?))), true))
            }
            Distribution::Dirac(delay) => {
                (constant(store, delay)? == Real::zero()).then_some((Real::Now, true))
            }
            _ => None,
        },
    }
}

fn is_never_negative(store: &mut Store, expr: &Expr) -> bool {
    match &expr.kind {
        _ if expr.ty == Type::Nat => true,
        ExprKind::Sum(parts) => parts.iter().all(|part| is_never_negative(store, part)),
        ExprKind::Binary(Binary::Mul, a, b) => is_never_negative(store, a) && is_never_negative(store, b),
        _ => rational(store, expr).is_some_and(|value| value >= Rat::ZERO),
    }
}

/// The quantities that are at most the expression. Where there is one and the expression is an `int`, it is that one.
fn quantities(store: &Store, expr: &Expr) -> Vec<Quantity> {
    let slot = |expr: &Expr| {
        let (var, indices) = entry(expr)?;
        let slots = store.slots.entries(var, indices.iter().copied());
        let Slot::Value { path, ty, .. } = store.slots.all.get(slots.start)? else { return None };
        (slots.len() == 1 && path.len() == indices.len() && **ty == expr.ty)
            .then_some(Quantity::Slot(slots.start))
    };
    match &expr.kind {
        ExprKind::Unary(Unary::Len, queue) if matches!(queue.ty, Type::Queue(_)) => {
            Vec::from_iter(slot(queue))
        }
        ExprKind::Observe(Observer::Count(target)) => {
            let procs = members(store.machine.model, target);
            // An index that is not constant names only one of the members.
            procs
                .clone()
                .filter(|_| target.index.is_none() || procs.len() == 1)
                .map(Quantity::Count)
                .collect()
        }
        _ => Vec::from_iter(slot(expr)),
    }
}

/// Cells that stand for all values of a type.
fn any_of(ty: &Type) -> Option<Vec<Cell>> {
    match ty {
        Type::Bool => Some(vec![Cell::Bool(false), Cell::Bool(true)]),
        Type::Enum(declared) => {
            Some((0..declared.values.len()).map(|at| Cell::Number(Real::Whole(at as i64))).collect())
        }
        Type::Real | Type::Int | Type::Nat => Some(vec![Cell::unknown(ty, Cause::Chance)]),
        Type::Tuple(types) => Some(
            product(&types.iter().map(any_of).collect::<Option<Vec<_>>>()?)?
                .into_iter()
                .map(Cell::list)
                .collect(),
        ),
        Type::Queue(_) | Type::Map(..) | Type::Array(..) => None,
    }
}

/// Each way to take one of each.
fn product(choices: &[Vec<Cell>]) -> Option<Vec<Vec<Cell>>> {
    choices.iter().try_fold(vec![Vec::new()], |all: Vec<Vec<Cell>>, choice| {
        let longer = all
            .iter()
            .flat_map(|some| choice.iter().map(move |next| [&some[..], std::slice::from_ref(next)].concat()));
        (all.len() * choice.len() <= VALUE_LIMIT).then(|| longer.collect())
    })
}

/// The lists of at most so many items: all of them, or else those that are sorted.
fn sequences(items: &[Cell], most: i64, in_any_order: bool) -> Option<Vec<Cell>> {
    let (mut all, mut longest) = (vec![Cell::List(Vec::new())], 0..1);
    for _ in 0..most {
        for at in longest.clone() {
            let runs = all[at].runs().to_vec();
            let fits = |item: &&Cell| in_any_order || runs.last().is_none_or(|(last, _)| last <= *item);
            all.extend(items.iter().filter(fits).map(|item| Cell::appended(runs.clone(), item.clone())));
            if all.len() > VALUE_LIMIT {
                return None;
            }
        }
        longest = longest.end..all.len();
    }
    Some(all)
}
