//! Writes a positive sample as an exponential, so that its powers, roots and logarithm have closed forms.

use crate::term::{Atom, AtomKind, Bool, Func, Memo, Num, Parts, Rewrite, Symbol, Symbols};

/// `f` with `scale`·eʸ in the place of `x`. The scale is positive.
pub fn on_log_scale(f: Num, x: Symbol, scale: Num, y: Num) -> Num {
    LogScale { x, is_scaled: scale.gt(0), value: scale * y.exp(), memo: Memo::default() }.num(f)
}

/// Whether `f` has a power of `x` itself that is written with its logarithm.
pub fn has_fractional_power(f: Num, x: Symbol) -> bool {
    let is_its_logarithm = |atom: Atom| matches!(*atom.kind(), AtomKind::Func(Func::Ln, p) if p == x.num());
    let is_power =
        |atom: &Atom| matches!(atom.kind(), AtomKind::Func(Func::Exp, p) if p.atoms().any(is_its_logarithm));
    Parts::of_num(f).atoms.iter().any(is_power)
}

struct LogScale {
    x: Symbol,
    /// That the scale is positive.
    is_scaled: Bool,
    value: Num,
    memo: Memo,
}

impl LogScale {
    /// c and w, if `p` is a multiple of a power of the sample, and so becomes c·eʷ.
    fn exponential(&mut self, p: Num) -> Option<(Num, Num)> {
        let is_exponential = |atom: Atom| matches!(atom.kind(), AtomKind::Func(Func::Exp, _));
        let [(mono, scale)] = self.num(p).collect(is_exponential)[..] else { return None };
        Some((scale, mono.as_atom()?.kind().operands()[0])).filter(|_| p.mentions(self.x))
    }
}

impl Rewrite for LogScale {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn spares(&self, symbols: &Symbols) -> bool {
        !symbols.contains(self.x)
    }

    /// Each equation also holds outside the domain of its left side, where both sides are 0.
    fn on_atom(&mut self, atom: Atom) -> Num {
        let simpler = match *atom.kind() {
            _ if atom.as_symbol() == Some(self.x) => Some(self.value),
            AtomKind::Func(Func::Ln, p) => self.exponential(p).map(|(c, w)| {
                let is_inside = c.gt(0).indicator().given(self.is_scaled);
                c.func(Func::Ln) + is_inside * w
            }),
            AtomKind::Func(Func::Sqrt, p) => {
                self.exponential(p).map(|(c, w)| c.func(Func::Sqrt) * (w / 2).exp())
            }
            AtomKind::Div(top, p) => self.exponential(p).map(|(c, w)| self.num(top) * (-w).exp() / c),
            _ => None,
        };
        simpler.unwrap_or_else(|| self.rebuild_atom(atom))
    }
}
