//! Shorter forms of a checked term, for a reader.
//!
//! Settling and simplifying only propose a form. It is shown once the solver has proved that it equals the checked
//! term, and that it is defined wherever the hypotheses hold. A term gives x / 0 a value, and a reader does not.

use rustc_hash::FxHashMap;

use crate::rules::Settle;
use crate::simplify;
use crate::solve::Solver;
use crate::term::{Atom, AtomKind, Bool, Func, Num, Oracle, Parts, Rewrite};

/// The most cases, one within the other, that are told apart to keep a divisor from 0.
const SPLIT_LIMIT: usize = 3;

/// Looks for forms that mean the same as a term wherever some hypotheses hold.
pub struct Faithful<'a> {
    solver: &'a mut Solver,
    hypotheses: Bool,
}

impl<'a> Faithful<'a> {
    pub fn new(solver: &'a mut Solver, hypotheses: Bool) -> Self {
        Self { solver, hypotheses }
    }

    /// The shortest form that is known to be defined and to equal `checked`.
    pub fn number(&mut self, checked: Num) -> Option<Num> {
        self.by_cases(checked, SPLIT_LIMIT)
    }

    /// A condition that is known to be defined and to be equivalent to `checked`.
    pub fn condition(&mut self, checked: Bool) -> Option<Bool> {
        let settled = Settle::new(&mut self.solver.oracle(self.hypotheses)).bool(checked);
        [settled, checked]
            .into_iter()
            .find(|form| self.proves(Defined::default().bool(*form)) && self.proves(form.iff(checked)))
    }

    /// `checked` without the conditions that the hypotheses decide, unless one of them guards a divisor.
    pub fn settled(&mut self, checked: Num) -> Num {
        let settled = Settle::new(&mut self.solver.oracle(self.hypotheses)).num(checked);
        let is_harmless = settled == checked || self.is_defined(settled) || !self.is_defined(checked);
        if is_harmless { settled } else { checked }
    }

    /// Whether a reader may take `form` for `checked`.
    fn accepts(&mut self, form: Num, checked: Num) -> bool {
        self.is_defined(form) && (form == checked || self.proves(form.equals(checked)))
    }

    pub fn is_defined(&mut self, form: Num) -> bool {
        self.proves(Defined::default().num(form))
    }

    fn by_cases(&mut self, checked: Num, splits: usize) -> Option<Num> {
        if checked.as_constant().is_some() {
            return Some(checked);
        }
        let settled = Settle::new(&mut self.solver.oracle(self.hypotheses)).num(checked);
        let mut forms = vec![simplify::number(settled, self.hypotheses), settled];
        if settled != checked {
            forms.extend([simplify::number(checked, self.hypotheses), checked]);
        }
        forms.dedup();
        if let Some(form) = forms.into_iter().find(|form| self.accepts(*form, checked)) {
            return Some(form);
        }
        // Within a case, a divisor may be known not to be 0.
        let splits = splits.checked_sub(1)?;
        let condition = Parts::of_num(checked).conditions().next()?;
        let mut within = |case: Bool| {
            Faithful::new(self.solver, self.hypotheses & case).by_cases(checked.given(case), splits)
        };
        let form = Num::ite(condition, within(condition)?, within(!condition)?);
        self.accepts(form, checked).then_some(form)
    }

    fn proves(&mut self, formula: Bool) -> bool {
        let is_plain = self.solver.oracle(self.hypotheses).refutes(!formula);
        is_plain || self.solver.quickly(self.hypotheses & !formula)
    }
}

/// Where a printed term is defined. A reader skips the branch of an `if` that is not taken, and nothing else.
#[derive(Default)]
struct Defined(FxHashMap<Atom, Bool>);

impl Defined {
    fn num(&mut self, p: Num) -> Bool {
        Bool::all(p.atoms().map(|atom| self.atom(atom)).collect::<Vec<_>>())
    }

    fn bool(&mut self, formula: Bool) -> Bool {
        let sides = Parts::of(formula).comparisons.into_iter().filter_map(Bool::compared);
        Bool::all(sides.map(|side| self.num(side)).collect::<Vec<_>>())
    }

    fn atom(&mut self, atom: Atom) -> Bool {
        if let Some(known) = self.0.get(&atom) {
            return *known;
        }
        let defined = match *atom.kind() {
            AtomKind::Apply(_, ref keys) => {
                Bool::all(keys.iter().map(|key| self.num(*key)).collect::<Vec<_>>())
            }
            // `min` and `max` read both.
            AtomKind::Ite(_, a, b) if atom.extremum().is_some() => self.num(a) & self.num(b),
            AtomKind::Ite(condition, a, b) => {
                self.bool(condition) & condition.select(self.num(a), self.num(b))
            }
            AtomKind::Div(a, b) => self.num(a) & self.num(b) & !b.equals(0),
            AtomKind::Func(Func::Ln | Func::Gamma, a) => self.num(a) & a.gt(0),
            AtomKind::Func(Func::Sqrt, a) => self.num(a) & a.ge(0),
            AtomKind::Func(_, a) => self.num(a),
            // The hypotheses know no member of a sum, so a body that needs a condition is not known to be defined.
            AtomKind::Sum(sum) => Bool::truth(self.num(sum.body).is_true()),
        };
        self.0.insert(atom, defined);
        defined
    }
}
