//! Puts the queries of a proof to a second solver.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::smt::{Answer, External, Status};
use crate::workers::{self, Limits};

/// How long the solver gets for one query.
const PATIENCE: Duration = Duration::from_secs(5);

/// What the second solver made of the answer that the proof relied on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Opinion {
    Confirmed,
    Contradicted,
    /// Why it has none.
    Open(String),
}

/// One opinion for each script, as [`super::Query::script`] writes them.
pub fn recheck(
    command: &[String],
    scripts: &[&str],
    limits: Limits,
    progress: impl FnMut(usize, usize),
) -> Vec<Opinion> {
    let opinion = |(): &(), index: usize| {
        let (status, question) = Status::take_from(scripts[index]).ok_or("the query states no status")?;
        match (External(command).answer(&question, PATIENCE)?, status) {
            (Some(Answer::Unsat), Status::Unsat | Status::Unknown) | (Some(Answer::Sat(_)), Status::Sat) => {
                Ok(Opinion::Confirmed)
            }
            (Some(Answer::Sat(_)), Status::Unknown) => Err("the query's lemmas do not suffice".to_owned()),
            (Some(Answer::Unsat | Answer::Sat(_)), _) => Ok(Opinion::Contradicted),
            (Some(Answer::Unknown), _) => Err("it answered unknown".to_owned()),
            (None, _) => Err(format!("it gave no answer in {} s", PATIENCE.as_secs())),
        }
    };
    let results = workers::each(limits, scripts.len(), || (), opinion, progress);
    results
        .into_iter()
        .map(|result| result.and_then(|opinion| opinion).unwrap_or_else(Opinion::Open))
        .collect()
}
