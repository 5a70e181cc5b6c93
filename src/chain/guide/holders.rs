//! Finds the places that hold time stamps.

use std::collections::BTreeSet;

use crate::chain::listing::Listing;
use crate::chain::obstacle::Halt;
use crate::chain::step::{Cell, Slot};
use crate::chain::{Effort, ages};
use crate::system::Type;

/// A place in which a stamp can stand.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    /// A variable, or its entry at some indices.
    Scalar { var: usize, path: Vec<usize> },
    /// The entries of a FIFO, or the part of each at this position, of so many.
    Entries { var: usize, path: Vec<usize>, part: Option<(usize, usize)> },
    /// This argument of a procedure's events.
    Argument { proc: usize, position: usize },
}

/// Where stamps stand on their way through the listed states. It serves the search for a G, and nothing rests on it.
pub fn holders(listing: &mut Listing, effort: Effort) -> Result<BTreeSet<Holder>, Halt> {
    let chain = listing.chain();
    ages::follow(listing, &chain, &vec![1.0; chain.len()], 0.0, effort)?;
    let store = &listing.stepper.store;
    let mut holders = BTreeSet::new();
    let tagged = |cells: Vec<&Cell>| Vec::from_iter((0..cells.len()).filter(|at| *cells[*at] == Cell::TAG));
    for (slot, values) in store.slots.all.iter().zip(&store.dictionaries) {
        for value in values {
            for item in value.runs().iter().map(|(item, _)| item).chain([value]) {
                match (slot, item) {
                    (_, Cell::Event { proc, args, .. }) => {
                        holders.extend(
                            tagged(args.iter().collect())
                                .into_iter()
                                .map(|position| Holder::Argument { proc: *proc, position }),
                        );
                    }
                    (Slot::Value { var, path, ty: Type::Queue(entry) }, _) => {
                        let parts =
                            item.runs().iter().flat_map(|(part, length)| std::iter::repeat_n(part, *length));
                        let parts = match **entry {
                            Type::Tuple(ref all) => {
                                tagged(parts.collect()).into_iter().map(|at| Some((at, all.len()))).collect()
                            }
                            _ => Vec::from_iter((*item == Cell::TAG).then_some(None)),
                        };
                        holders.extend(parts.into_iter().map(|part| Holder::Entries {
                            var: *var,
                            path: path.clone(),
                            part,
                        }));
                    }
                    (Slot::Value { var, path, .. }, _) if *item == Cell::TAG => {
                        holders.insert(Holder::Scalar { var: *var, path: path.clone() });
                    }
                    _ => {}
                }
            }
        }
    }
    Ok(holders)
}
