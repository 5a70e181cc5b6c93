//! A body with many samples. Each would double a condition that reads them all, unless its own path and its own
//! outcome settle that condition.

use super::integrator::Integrator;
use crate::system::Distribution;
use crate::term::{Bool, Num, Parts, Rewrite, Substitute};
use crate::wp::Sample;

/// From this many samples on, each is integrated on its own path.
pub const MANY_SAMPLES: usize = 7;
/// How many questions in vain one answer pays for.
const REWARD: usize = 4;

impl Integrator<'_> {
    /// The expectation of `f` over one sample, which matters only on the path where it is drawn.
    pub(super) fn draw_on_path(&mut self, sample: Sample, f: Num) -> Num {
        let (x, own) = (sample.symbol, sample.symbol.num().as_bool().unsigned());
        let readers = |f: Num| {
            Parts::of_num(f)
                .comparisons
                .into_iter()
                .filter(move |c| c.mentions(x) && *c != own && c.is_closed())
        };
        if readers(f).next().is_none() {
            return self.draw(sample, f);
        }
        self.patience = self.patience.max(2);
        let (f, constant) = f.partition(|mono| mono.symbols().contains(x));
        let value = self.cases(sample.path, |this, is_drawn| {
            let on_path = || sample.path.conjuncts().into_iter().fold(f, Num::given);
            match (&*sample.law, is_drawn) {
                (&Distribution::Bernoulli(p), true) => {
                    let f = on_path();
                    let [no, yes] = [0, 1].map(|outcome| {
                        let mut substitute = Substitute::symbols([(x, outcome.into())]);
                        readers(f)
                            .fold(substitute.num(f), |f, reader| this.settled_in(f, substitute.bool(reader)))
                    });
                    p * yes + (Num::from(1) - p) * no
                }
                (Distribution::Bernoulli(_), false) => f.with(x, 0),
                (_, true) => this.draw(sample, on_path()),
                (_, false) => f.with(x, 1),
            }
        });
        constant + value
    }

    /// A condition on a sum of coins has many variants, of which the hypotheses decide none. So the oracle is asked
    /// only for as long as that pays.
    fn settled_in(&mut self, f: Num, condition: Bool) -> Num {
        if condition.as_constant().is_some() || self.patience == 0 {
            return f;
        }
        let decision = self.decided(condition);
        self.patience = if decision.is_ok() { self.patience + REWARD } else { self.patience - 1 };
        decision.map_or(f, |holds| f.given(condition.negated_if(!holds)))
    }
}
