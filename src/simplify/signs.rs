//! Proves signs without a solver, by taking multiples of hypotheses away until no term can be negative.

use rustc_hash::FxHashMap;

use super::fraction::{Fractions, as_quotient};
use crate::number::Rat;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Func, Mono, Num, Oracle, Sign};

/// The most terms of a hypothesis, and of a polynomial from which one is taken.
const TERM_LIMIT: usize = 120;
/// The most terms of a polynomial that is multiplied by a denominator.
const SHORT: usize = 3;
/// The most multiples that one search tries, and that one proof holds.
const STEP_LIMIT: usize = 24;
const DEPTH_LIMIT: usize = 5;

/// `excess` has this sign, and `scale · mono` is one of its terms.
#[derive(Clone, Copy)]
struct Use {
    excess: Num,
    sign: Sign,
    mono: Mono,
    scale: &'static Rat,
}

#[derive(Default)]
pub struct Signs {
    /// By the first factor of the term, and with the shortest hypotheses first.
    uses: FxHashMap<Option<Atom>, Vec<Use>>,
    known: FxHashMap<Num, Sign>,
    atoms: FxHashMap<Atom, Sign>,
}

impl Signs {
    /// Only the comparisons among the hypotheses are used.
    pub fn new(hypotheses: impl IntoIterator<Item = Bool>) -> Self {
        let mut bounds = Vec::new();
        for hypothesis in hypotheses {
            match (hypothesis.kind(), hypothesis.as_inequality()) {
                (_, Some((p, true))) => bounds.push((p, Sign::Positive)),
                (_, Some((p, false))) => bounds.push((p, Sign::NonNeg)),
                (BoolKind::Zero(p), _) if !hypothesis.is_negated() => {
                    bounds.extend([(*p, Sign::NonNeg), (-*p, Sign::NonNeg)]);
                }
                _ => {}
            }
        }
        bounds.retain(|(p, _)| p.terms().len() <= TERM_LIMIT);
        bounds.sort_by_key(|(p, _)| p.terms().len());
        let mut signs = Self::default();
        for &(excess, sign) in &bounds {
            signs.known.insert(excess, sign.max(signs.known.get(&excess).copied().unwrap_or(sign)));
            signs.index(excess, sign);
        }
        for (excess, sign) in bounds.into_iter().filter(|(p, _)| p.symbols().only_params()) {
            if let Some(numerator) = signs.numerator(excess) {
                signs.index(numerator, sign);
            }
        }
        signs.known.retain(|_, sign| *sign == Sign::Positive);
        signs.atoms.clear();
        signs
    }

    /// A positive multiple of `p` without its denominators, if it has some.
    fn numerator(&mut self, p: Num) -> Option<Num> {
        p.atoms().find_map(as_quotient)?;
        let mut is_positive = |factor| self.of(factor) == Sign::Positive;
        Some(Fractions::new(TERM_LIMIT).combine(p, &as_quotient, &mut is_positive)?.top)
    }

    fn index(&mut self, excess: Num, sign: Sign) {
        for (mono, scale) in excess.terms() {
            let first = mono.factors().first().map(|factor| factor.0);
            self.uses.entry(first).or_default().push(Use { excess, sign, mono: *mono, scale });
        }
    }

    /// The sign that `p` is shown to have.
    pub fn of(&mut self, p: Num) -> Sign {
        if let Some(known) = self.known.get(&p) {
            return *known;
        }
        let mut sign = self.search(p, DEPTH_LIMIT, &mut { STEP_LIMIT }).max(p.sign());
        if sign == Sign::Any && p.terms().len() <= SHORT {
            sign = self.cleared(p).map_or(sign, |cleared| self.of(cleared));
        }
        self.known.insert(p, sign);
        sign
    }

    /// A positive multiple of `p` without its last quotient, if it is linear in that.
    fn cleared(&mut self, p: Num) -> Option<Num> {
        let (atom, (top, bottom)) = p.atoms().filter_map(|atom| Some((atom, as_quotient(atom)?))).max()?;
        let [rest, scale] = p.coefficients_in(atom)[..] else { return None };
        let way = [1, -1].into_iter().find(|way| self.of(bottom * *way) == Sign::Positive)?;
        Some((rest * bottom + scale * top) * way)
    }

    pub fn is_nonzero(&mut self, p: Num) -> bool {
        self.of(p) == Sign::Positive || self.of(-p) == Sign::Positive
    }

    fn search(&mut self, p: Num, depth: usize, steps: &mut usize) -> Sign {
        let (mut best, mut doubtful) = (Sign::NonNeg, Vec::new());
        for term @ (mono, scale) in p.terms() {
            match self.monomial(*mono) {
                sign if sign >= Sign::NonNeg && *scale > Rat::ZERO => best = best.max(sign),
                _ => doubtful.push(term),
            }
        }
        let Some((mono, scale)) = doubtful.last() else { return best };
        if doubtful.len() > 2 * depth || p.terms().len() > TERM_LIMIT {
            return Sign::Any;
        }
        self.cancel(p, *mono, scale, depth, steps)
    }

    /// Tries each hypothesis that has a multiple with the term `scale · mono` of `p`.
    fn cancel(&mut self, p: Num, mono: Mono, scale: &Rat, depth: usize, steps: &mut usize) -> Sign {
        let firsts = mono.factors().iter().map(|factor| Some(factor.0)).chain(mono.is_one().then_some(None));
        let uses = firsts.filter_map(|first| self.uses.get(&first)).flatten();
        let uses: Vec<Use> = uses.filter(|one| one.scale.sign() == scale.sign()).copied().collect();
        let mut best = Sign::Any;
        for one in uses {
            let Some(cofactor) = mono.over(one.mono) else { continue };
            let taken = self.monomial(cofactor).min(one.sign);
            if taken == Sign::Any || *steps == 0 || best == Sign::Positive {
                continue;
            }
            *steps -= 1;
            let rest = p - one.excess * Num::new([(cofactor, scale / one.scale)]);
            match self.search(rest, depth - 1, steps) {
                Sign::Any => {}
                sign => best = best.max(sign).max(taken),
            }
        }
        best
    }

    fn monomial(&mut self, mono: Mono) -> Sign {
        if mono.sign() == Sign::Positive && mono.factors().iter().all(|(atom, _)| atom.as_symbol().is_some())
        {
            return Sign::Positive;
        }
        let signs = mono.factors().iter().map(|&(atom, power)| match self.atom(atom) {
            Sign::Any if power % 2 == 0 => Sign::NonNeg,
            sign => sign,
        });
        signs.min().unwrap_or(Sign::Positive)
    }

    /// On the first visit, the atom's upper bound joins the hypotheses.
    fn atom(&mut self, atom: Atom) -> Sign {
        if let Some(known) = self.atoms.get(&atom) {
            return *known;
        }
        self.atoms.insert(atom, atom.sign());
        let (by_operands, below_one) = match atom.kind() {
            _ if atom.is_unit() => (Sign::NonNeg, Sign::NonNeg),
            AtomKind::Ite(_, a, b) | AtomKind::Div(a, b) => (self.of(*a).min(self.of(*b)), Sign::Any),
            AtomKind::Func(Func::Exp, a) => (Sign::Positive, self.of(-*a)),
            AtomKind::Func(Func::NormalCdf | Func::NormalPdf, _) => (Sign::Positive, Sign::Positive),
            AtomKind::Func(Func::Sqrt, a) => (self.of(*a), Sign::Any),
            AtomKind::Func(Func::Ln, a) => (self.of(*a - 1), Sign::Any),
            AtomKind::Func(Func::Floor, a) => (self.of(*a).min(Sign::NonNeg), Sign::Any),
            AtomKind::Apply(..) | AtomKind::Sum(_) | AtomKind::Func(Func::Gamma, _) => (Sign::Any, Sign::Any),
        };
        if below_one != Sign::Any {
            self.index(Num::from(1) - atom, below_one);
        }
        let mut sign = by_operands.max(atom.sign());
        if sign != Sign::Positive && self.uses.contains_key(&Some(atom)) {
            sign = sign
                .max(self.cancel(atom.into(), Mono::of(atom), &Rat::ONE, DEPTH_LIMIT, &mut { STEP_LIMIT }));
        }
        self.atoms.insert(atom, sign);
        sign
    }
}

impl Oracle for Signs {
    fn refutes(&mut self, formula: Bool) -> bool {
        match (formula.kind(), formula.is_negated()) {
            (BoolKind::And(parts), false) => {
                parts.iter().any(|part| part.compared().is_some() && self.refutes(*part))
            }
            (BoolKind::And(parts), true) => {
                parts.iter().all(|part| part.compared().is_some() && self.proves(*part))
            }
            (BoolKind::NonNeg(p), false) => self.of(-*p) == Sign::Positive,
            (BoolKind::NonNeg(p), true) if p.is_integer() && self.of(*p + 1) == Sign::Positive => true,
            (BoolKind::NonNeg(p), true) => self.of(*p) >= Sign::NonNeg,
            (BoolKind::Zero(p), false) => self.is_nonzero(*p),
            (BoolKind::Zero(p), true) => self.of(*p) >= Sign::NonNeg && self.of(-*p) >= Sign::NonNeg,
        }
    }
}
