//! `desvc simulate`.

mod args;
mod bounds;
mod point;
mod single;
mod sweep;

pub use args::Args;

use super::Outcome;

impl Args {
    pub fn run(&self) -> Outcome {
        match &self.sweep {
            Some(values) => sweep::run(self, values),
            None => single::run(self),
        }
    }
}
