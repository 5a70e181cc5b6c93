//! Brings a sample out of dividends and out of sums over pending events, so that it stands as a factor.

use crate::term::{Atom, AtomKind, Func, Memo, Mono, Num, PoolSum, Rewrite, Symbol, Symbols};

pub fn factored_out(f: Num, x: Symbol) -> Num {
    FactorOut { x, memo: Memo::default() }.num(f)
}

struct FactorOut {
    x: Symbol,
    memo: Memo,
}

impl Rewrite for FactorOut {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn spares(&self, symbols: &Symbols) -> bool {
        !symbols.contains(self.x)
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        match *atom.kind() {
            AtomKind::Div(top, bottom) => self.num(top) * (Num::from(1) / self.num(bottom)),
            AtomKind::Sum(PoolSum { pool, count, binder, body }) => {
                let mut groups: indexmap::IndexMap<Num, Vec<Num>> = indexmap::IndexMap::new();
                for (mono, scale) in self.num(body).terms() {
                    let (outside, inside) = self.separated(*mono, binder);
                    groups.entry(outside).or_default().push(inside.scaled(scale));
                }
                let count = self.num(count);
                let sum = |inside: Vec<Num>| Num::pool_sum(pool, count, binder, Num::sum(inside));
                Num::sum(groups.into_iter().map(|(outside, inside)| outside * sum(inside)))
            }
            _ => self.rebuild_atom(atom),
        }
    }
}

impl FactorOut {
    /// The factor that has the sample but not the event, and the other factor.
    fn separated(&self, mono: Mono, binder: Symbol) -> (Num, Num) {
        let is_outside = |symbols: &Symbols| symbols.contains(self.x) && !symbols.contains(binder);
        let (outside, inside) = mono.partition(|atom| is_outside(atom.symbols()));
        let (exponential, inside) =
            inside.partition(|atom| matches!(atom.kind(), AtomKind::Func(Func::Exp, _)));
        let exponent = exponential.as_atom().map_or_else(Num::zero, |atom| atom.kind().operands()[0]);
        let (outer, inner) = exponent.partition(|mono| is_outside(mono.symbols()));
        (outer.exp() * outside, inner.exp() * inside)
    }
}
