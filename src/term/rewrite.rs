//! Rebuilding terms from the leaves up, each shared part once.

use rustc_hash::FxHashMap;

use super::{Atom, AtomKind, Bool, BoolKind, Num, Symbol, Symbols};

#[derive(Default)]
pub struct Memo {
    nums: FxHashMap<Num, Num>,
    atoms: FxHashMap<Atom, Num>,
    bools: FxHashMap<Bool, Bool>,
}

/// A pass over terms. It overrides `on_atom` or `on_bool`, and is run through `num` or `bool`.
pub trait Rewrite {
    fn memo(&mut self) -> &mut Memo;

    /// Whether a term with these free symbols stays as it is.
    fn spares(&self, _symbols: &Symbols) -> bool {
        false
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        self.rebuild_atom(atom)
    }

    /// Called on formulas without their negation.
    fn on_bool(&mut self, formula: Bool) -> Bool {
        self.rebuild_bool(formula)
    }

    fn num(&mut self, p: Num) -> Num {
        if self.spares(p.symbols()) {
            return p;
        }
        if let Some(done) = self.memo().nums.get(&p) {
            return *done;
        }
        let (mut terms, mut changed) = (Vec::new(), false);
        for (mono, scale) in p.terms() {
            if mono.factors().iter().all(|(atom, _)| self.atom(*atom).as_atom() == Some(*atom)) {
                terms.push((*mono, scale.clone()));
                continue;
            }
            changed = true;
            // Mostly atoms become numbers, which needs no product of polynomials.
            let mut number = Some(scale.clone());
            for &(atom, power) in mono.factors() {
                let value = self.atom(atom);
                if value.as_atom() != Some(atom) {
                    number = number.zip(value.as_constant().filter(|_| power == 1)).map(|(a, b)| a * b);
                }
            }
            if let Some(number) = number {
                terms.push((mono.partition(|atom| self.atom(atom).as_atom() == Some(atom)).0, number));
                continue;
            }
            let powers = mono.factors().iter().map(|&(atom, power)| self.atom(atom).powi(power));
            let product = powers.reduce(|a, b| a * b).unwrap_or_else(|| 1.into());
            terms.extend(product.terms().iter().map(|(mono, factor)| (*mono, scale * factor)));
        }
        let result = if changed { Num::new(terms) } else { p };
        self.memo().nums.insert(p, result);
        result
    }

    fn atom(&mut self, atom: Atom) -> Num {
        if let Some(done) = self.memo().atoms.get(&atom) {
            return *done;
        }
        let result = if self.spares(atom.symbols()) { atom.into() } else { self.on_atom(atom) };
        self.memo().atoms.insert(atom, result);
        result
    }

    fn bool(&mut self, formula: Bool) -> Bool {
        if self.spares(formula.symbols()) {
            return formula;
        }
        let key = formula.unsigned();
        let result = self.memo().bools.get(&key).copied().unwrap_or_else(|| {
            let result = self.on_bool(key);
            self.memo().bools.insert(key, result);
            result
        });
        result.negated_if(formula.is_negated())
    }

    /// The atom with its operands rewritten.
    fn rebuild_atom(&mut self, atom: Atom) -> Num {
        let rebuilt = match atom.kind() {
            AtomKind::Apply(symbol, arguments) => {
                return Num::apply(*symbol, arguments.iter().map(|argument| self.num(*argument)).collect());
            }
            AtomKind::Ite(condition, a, b) => match self.bool(*condition) {
                decided if decided.is_true() => return self.num(*a),
                decided if decided.is_false() => return self.num(*b),
                open => AtomKind::Ite(open, self.num(*a), self.num(*b)),
            },
            AtomKind::Div(a, b) => AtomKind::Div(self.num(*a), self.num(*b)),
            AtomKind::Func(func, a) => AtomKind::Func(*func, self.num(*a)),
            AtomKind::Sum(sum) => {
                return Num::pool_sum(sum.pool, self.num(sum.count), sum.binder, self.num(sum.body));
            }
        };
        match rebuilt {
            AtomKind::Ite(condition, a, b) if rebuilt != *atom.kind() => Num::ite(condition, a, b),
            AtomKind::Div(a, b) if rebuilt != *atom.kind() => a / b,
            AtomKind::Func(func, a) if rebuilt != *atom.kind() => a.func(func),
            _ => atom.into(),
        }
    }

    /// The formula with its operands rewritten.
    fn rebuild_bool(&mut self, formula: Bool) -> Bool {
        let rebuilt = match formula.kind() {
            BoolKind::And(parts) => Bool::all(parts.iter().map(|part| self.bool(*part))),
            BoolKind::NonNeg(p) | BoolKind::Zero(p) if self.num(*p) == *p => return formula,
            BoolKind::NonNeg(p) => self.num(*p).ge(0),
            BoolKind::Zero(p) => self.num(*p).equals(0),
        };
        rebuilt.negated_if(formula.is_negated())
    }
}

/// Replaces atoms and formulas, all at once.
#[derive(Default)]
pub struct Substitute {
    memo: Memo,
    touched: Symbols,
    /// Something without symbols is replaced, so no term can be passed over.
    everywhere: bool,
}

impl Substitute {
    pub fn symbols(pairs: impl IntoIterator<Item = (Symbol, Num)>) -> Self {
        Self::atoms(pairs.into_iter().filter_map(|(symbol, value)| Some((symbol.num().as_atom()?, value))))
    }

    pub fn atoms(pairs: impl IntoIterator<Item = (Atom, Num)>) -> Self {
        let mut this = Self::default();
        for (atom, value) in pairs {
            this.touch(atom.symbols());
            this.memo.atoms.insert(atom, value);
        }
        this
    }

    /// For two formulas that are known to be equivalent. With a loose binder, that is known of one member of a sum
    /// and not of all, so nothing is replaced.
    pub fn formula(old: Bool, new: Bool) -> Self {
        let mut this = Self::default();
        if !old.symbols().has_loose_binder() && !new.symbols().has_loose_binder() {
            this.touch(old.symbols());
            this.memo.bools.insert(old.unsigned(), new.negated_if(old.is_negated()));
        }
        this
    }

    /// One symbol of a term is enough to tell which terms cannot hold it, and the newest is the rarest.
    fn touch(&mut self, symbols: &Symbols) {
        match symbols.iter().next_back() {
            Some(newest) => self.touched.insert(newest),
            None => self.everywhere = true,
        }
    }
}

impl Rewrite for Substitute {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn spares(&self, symbols: &Symbols) -> bool {
        !self.everywhere && !symbols.meets(&self.touched)
    }
}

impl Num {
    /// Itself with `value` in the place of `symbol`.
    pub fn with(self, symbol: Symbol, value: impl Into<Self>) -> Self {
        Substitute::symbols([(symbol, value.into())]).num(self)
    }

    /// Itself where `condition` is known to hold.
    pub fn given(self, condition: Bool) -> Self {
        Substitute::formula(condition, Bool::truth(true)).num(self)
    }
}
