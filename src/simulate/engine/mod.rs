//! Steps a model quickly: the interpreter's machine with mixed numbers, a calendar and prepared bodies.

mod action;
mod calendar;
mod counter;
mod operand;
mod pairing;
mod program;
mod reads;
mod step;
mod sum_tree;
#[cfg(test)]
mod tests;
mod timetable;

pub use reads::{Reads, operands, statements};
pub use step::{Condition, Ending, Engine, Excess, Winner};
