//! The continuous samples of one path through a body, and what its comparisons have shown of them.
//!
//! To compare a sample with a constant is a random choice, after which the sample has a truncated law. All that a path
//! knows is thus a range for each sample, and given that, the samples are still independent.

use std::cmp::Ordering;

use super::bounds::Bounds;
use super::law::Truncated;
use super::term::{Atom, Part, SampleId, Term};
use crate::number::{Interval, Rat};
use crate::system::Distribution;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Samples(Vec<Truncated>);

/// A term with the laws of its samples, as they are once its body has ended.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value {
    pub term: Term,
    pub samples: Samples,
}

/// Takes one side of a comparison, from the chances of being less and greater.
pub type Choose<'a> = dyn FnMut([Interval; 2]) -> Ordering + 'a;

impl Samples {
    pub fn get(&self, id: SampleId) -> &Truncated {
        &self.0[id]
    }

    /// None for a discrete law.
    pub fn draw(&mut self, distribution: &Distribution<Interval>) -> Option<Term> {
        self.0.push(Truncated::whole(distribution)?);
        Some(Term::atom(Atom::Sample(self.0.len() - 1)))
    }

    /// How a term compares with a number on this path, almost surely. None if that takes the law of a sum,
    /// or if enclosures overlap. The choices so far then stand.
    pub fn order(&mut self, term: &Term, x: &Interval, choose: &mut Choose) -> Option<Ordering> {
        let rest = x - &term.constant;
        let Part { atom, factor } = match &term.parts[..] {
            [] => return rest.sign().map(Ordering::reverse),
            [part] => part,
            _ => return None,
        };
        let x = rest.div(factor)?;
        let order = match atom {
            Atom::Sample(id) => self.split(*id, x, choose)?,
            Atom::Extreme(extreme) => {
                let mut furthest = extreme.direction.reverse();
                for operand in &extreme.operands {
                    if furthest == extreme.direction {
                        break;
                    }
                    let own = self.order(operand, &x, choose)?;
                    furthest = if extreme.direction.is_gt() { furthest.max(own) } else { furthest.min(own) };
                }
                furthest
            }
        };
        Some(if factor.sign()?.is_gt() { order } else { order.reverse() })
    }

    fn split(&mut self, id: SampleId, x: Interval, choose: &mut Choose) -> Option<Ordering> {
        let sample = &mut self.0[id];
        for (end, inward) in [(&sample.least, Ordering::Greater), (&sample.most, Ordering::Less)] {
            if let Some(end) = end
                && (&x - end).sign()? != inward
            {
                return Some(inward);
            }
        }
        let ([first, last], here) = (sample.ends(), sample.law.at(Bounds::of(&x)));
        let chance = |part: Bounds| (part / first.up_to(last)).clamped().interval();
        let order = choose([chance(first.up_to(here))?, chance(here.up_to(last))?]);
        *(if order.is_lt() { &mut sample.most } else { &mut sample.least }) = Some(x);
        sample.is_whole = false;
        Some(order)
    }

    /// A number beyond which a term does not lie in a direction, if one is plain.
    pub fn end(&self, term: &Term, direction: Ordering) -> Option<Rat> {
        let outer =
            |x: &Interval, direction: Ordering| if direction.is_gt() { x.hi() } else { x.lo() }.clone();
        let mut sum = term.constant.clone();
        for Part { atom, factor } in &term.parts {
            let direction = if factor.sign()?.is_gt() { direction } else { direction.reverse() };
            let end = match atom {
                Atom::Sample(id) => {
                    let Truncated { least, most, .. } = self.get(*id);
                    outer(if direction.is_gt() { most } else { least }.as_ref()?, direction)
                }
                Atom::Extreme(extreme) => {
                    let mut ends: Vec<_> =
                        extreme.operands.iter().map(|it| self.end(it, direction)).collect();
                    // Each operand of a `max` bounds it from below, but it takes all to bound it from above.
                    if extreme.direction != direction {
                        ends.retain(Option::is_some);
                    }
                    let ends = ends.into_iter().collect::<Option<Vec<_>>>()?.into_iter();
                    if extreme.direction.is_gt() { ends.max() } else { ends.min() }?
                }
            };
            sum = &sum + &(factor * &Interval::point(end));
        }
        Some(outer(&sum, direction))
    }
}
