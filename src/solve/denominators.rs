//! Multiplies comparisons through by denominators whose sign is proved.

use std::cmp::Ordering;

use indexmap::IndexMap;

use super::abstraction::{Meanings, meaning_of};
use crate::simplify::Fractions;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Memo, Num, Rewrite, Sign};

/// A pass that keeps the truth of a formula wherever [`Self::signs`] holds.
pub struct Clear<'a> {
    meanings: &'a Meanings,
    sign_of: &'a mut dyn FnMut(Num) -> Option<Ordering>,
    signs: IndexMap<Num, Option<Ordering>>,
    fractions: Fractions,
    memo: Memo,
}

impl<'a> Clear<'a> {
    /// `sign_of` gives the sign of a polynomial, if that is proved and is not zero. A comparison that would have
    /// more than `limit` terms stays as it is.
    pub fn new(
        meanings: &'a Meanings,
        sign_of: &'a mut dyn FnMut(Num) -> Option<Ordering>,
        limit: usize,
    ) -> Self {
        let mut fractions = Fractions::new(limit);
        let bottoms =
            meanings.values().filter_map(|meaning| as_quotient(&meaning.kind)).map(|(_, bottom)| bottom);
        let mut bottoms: Vec<Num> = bottoms.filter(|bottom| !bottom.is_zero()).collect();
        // Small denominators go first, since they may divide the larger ones.
        bottoms.sort_by_key(|bottom| bottom.terms().len());
        bottoms.into_iter().for_each(|bottom| _ = fractions.factors(bottom));
        Self { meanings, sign_of, signs: IndexMap::new(), fractions, memo: Memo::default() }
    }

    /// The signs that were relied on.
    pub fn signs(&self) -> Bool {
        let known = self.signs.iter().filter_map(|(factor, sign)| Some((*factor, (*sign)?)));
        Bool::all(known.map(|(factor, sign)| if sign.is_gt() { factor.gt(0) } else { factor.lt(0) }))
    }

    /// A polynomial with the sign of `p`.
    fn cleared(&mut self, p: Num) -> Option<Num> {
        let view = |atom: Atom| as_quotient(&meaning_of(self.meanings, atom)?.kind);
        let mut top = p;
        if p.atoms().any(|atom| view(atom).is_some()) {
            let mut admits =
                |factor: Num| self.signs.entry(factor).or_insert_with(|| (self.sign_of)(factor)).is_some();
            let fraction = self.fractions.combine(p, &view, &mut admits)?;
            top = fraction.top;
            for (factor, power) in fraction.bottom {
                if (*self.signs.get(&factor)?)?.is_lt() && power % 2 == 1 {
                    top = -top;
                }
            }
        }
        Some(top.without(top.common_factor().partition(|atom| atom.sign() == Sign::Positive).0))
    }
}

fn as_quotient(kind: &AtomKind) -> Option<(Num, Num)> {
    if let AtomKind::Div(top, bottom) = kind { Some((*top, *bottom)) } else { None }
}

impl Rewrite for Clear<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_bool(&mut self, formula: Bool) -> Bool {
        match formula.kind() {
            BoolKind::And(_) => self.rebuild_bool(formula),
            BoolKind::NonNeg(p) => self.cleared(*p).map_or(formula, |p| p.ge(0)),
            BoolKind::Zero(p) => self.cleared(*p).map_or(formula, |p| p.equals(0)),
        }
    }
}
