//! Has a second solver check the queries of a proof. A contradiction withdraws what rests on the query.

use super::advice::REPORT_A_BUG;
use super::answer::Answer;
use super::options::Options;
use super::report::{Rechecked, Status};
use super::summary::Summary;
use crate::solve::{Opinion, recheck};
use crate::source::Diagnostic;

pub fn run(solver: &[String], answers: &mut [Answer], summary: &Summary, options: &Options) -> Rechecked {
    let proofs = answers.iter().enumerate().filter(|(_, answer)| answer.status == Status::Proved);
    let own = proofs.flat_map(|(at, answer)| answer.scripts.iter().map(move |script| (at..at + 1, script)));
    let scripts: Vec<_> =
        summary.scripts.iter().map(|script| (0..answers.len(), script)).chain(own).collect();
    let texts: Vec<&str> = scripts.iter().map(|(_, script)| &*script.text).collect();
    let opinions = recheck(solver, &texts, options.limits(), options.progress);

    let mut rechecked = Rechecked { queries: scripts.len(), ..Rechecked::default() };
    let mut objections = Vec::new();
    for ((resting, script), opinion) in scripts.into_iter().zip(opinions) {
        match opinion {
            Opinion::Confirmed => rechecked.confirmed += 1,
            Opinion::Open(reason) => rechecked.open.push((script.name.clone(), reason)),
            Opinion::Contradicted => {
                rechecked.contradicted.push(script.name.clone());
                let message =
                    format!("the second solver contradicts the first on the query `{}`", script.name);
                let help = format!(
                    "`--dump-smt` writes that query. One of the solvers is wrong, or desvc is: {REPORT_A_BUG}"
                );
                objections.push((resting, Diagnostic::warning("prove::recheck", message).help(help)));
            }
        }
    }
    for (resting, objection) in objections {
        answers[resting].iter_mut().for_each(|answer| answer.withdraw(&objection));
    }
    rechecked
}
