//! What a search has done so far. It spares a later pass the same work, and tells what cut the search short.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::miss::{Miss, Tried};
use super::text::Draft;
use crate::prove::Status;

/// What became of an attempt.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outcome {
    pub work: u64,
    pub proposal: Tried<Draft>,
}

/// What the rules make of some clauses.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Ruling {
    pub status: Status,
    /// The obligation that is not proved.
    pub obligation: String,
    /// The parameters of the counterexample.
    pub point: Option<Vec<f64>>,
}

impl Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.status {
            Status::Proved => write!(f, "proved"),
            Status::Failed => write!(f, "`{}` fails", self.obligation),
            _ => write!(f, "`{}` is left open", self.obligation),
        }
    }
}

#[derive(Default)]
pub struct Journal {
    outcomes: RefCell<HashMap<String, Outcome>>,
    pub rulings: RefCell<HashMap<String, Ruling>>,
    /// Whether something was left undone for which a larger budget or more time might do.
    pub has_passed_over: Cell<bool>,
    /// Whether a clock has ended anything. The result may then depend on the machine and its load.
    pub timed_out: Cell<bool>,
    /// A sentence for each panic or crash.
    pub bugs: RefCell<Vec<String>>,
}

impl Journal {
    pub fn record(&self, key: String, outcome: Outcome) {
        self.outcomes.borrow_mut().insert(key, outcome);
    }

    /// What an attempt comes to on a budget, if an earlier run of it shows that.
    pub fn recall(&self, key: &str, budget: u64) -> Option<Outcome> {
        let outcomes = self.outcomes.borrow();
        let known = outcomes.get(key)?;
        match known.proposal {
            _ if known.work > budget => Some(Outcome { work: budget, proposal: Err(Miss::OutOfWork) }),
            Err(Miss::OutOfWork) => None,
            _ => Some(known.clone()),
        }
    }

    /// Takes note of a miss that says nothing of the model. `task` is what missed.
    pub fn note(&self, task: &str, miss: &Miss) {
        match miss {
            Miss::OutOfWork => self.has_passed_over.set(true),
            Miss::OutOfTime => {
                self.has_passed_over.set(true);
                self.timed_out.set(true);
            }
            Miss::Bug(what) => {
                // A user still gets what the other attempts find, but no test passes.
                debug_assert!(false, "{task}: {what}");
                self.bugs.borrow_mut().push(format!("A bug in desvc ended {task}: {what}."));
            }
            _ => {}
        }
    }
}
