//! `--least` and `--greatest`: a search for a certificate at one value after another.

use super::{Args, Conclusion};
use crate::check::check;
use crate::cli::Refusal;
use crate::cli::input::Loaded;
use crate::cli::sizing::{Search, Words};
use crate::prove::{Claimed, Options, Verdict};
use crate::simulate::{Decision, is_stated, parameters};
use crate::source::Diagnostic;
use crate::synth::{Inputs, Synthesis, try_briefly};

const WORDS: Words = Words {
    holds: "all claims are proved",
    violated: "a claim or an assumption is refuted",
    undecided: "a claim is neither proved nor refuted",
};

const ASK_THE_SIMULATOR: &str = "`desvc simulate` takes the same option and decides by runs. `--param` shows what stops the proof at one value.";

pub fn run(
    args: &Args,
    loaded: &Loaded,
    search: &Search,
    options: &Options,
    progress: &dyn Fn(&str),
) -> Result<Conclusion, Refusal> {
    let (sources, certificate) = (&loaded.sources, &loaded.system.certificate);
    if certificate.goal.is_none() && !certificate.claims.iter().any(is_stated) {
        let help = "write the objective in the place of a `?`, as in `claim mean(wait) <= 2;`";
        return Err(Diagnostic::error("usage", "no claim has a bound to meet").help(help).into());
    }
    let (mut proved, mut timed_out) = (Vec::new(), false);
    let findings = search.run(&args.inputs, Some(options.deadline), |trial| {
        let place = format!("{} = {}", search.name, trial.value.text);
        let checked = check(sources, &trial.params);
        let Some(system) = checked.system else {
            let placed =
                |error: Diagnostic| Diagnostic { message: format!("at {place}, {}", error.message), ..error };
            return Err(loaded.refuse(checked.diagnostics.into_iter().map(placed).collect()));
        };
        if parameters(&system.model).is_err_and(|error| error.code == "simulate::assumption") {
            return Ok(Decision::Violated);
        }
        let options = Options { deadline: trial.deadline.unwrap_or(options.deadline), ..options.clone() };
        let inputs = Inputs { sources, params: &trial.params };
        let result =
            try_briefly(inputs, args.wishes(), &options, &|doing| progress(&format!("{place}: {doing}")));
        timed_out |= result.timed_out && result.verdict() == Verdict::Unknown;
        Ok(match result.verdict() {
            Verdict::Proved => {
                proved.push((trial.value.text.clone(), result));
                Decision::Holds
            }
            Verdict::Failed => Decision::Violated,
            _ => Decision::Undecided,
        })
    })?;

    let solution =
        findings.solution().and_then(|value| proved.into_iter().find(|(own, _)| *own == value.text));
    let untouched = || Synthesis {
        text: sources.certs.as_ref().map_or("", |certs| certs.text()).to_owned(),
        claims: certificate.claims.iter().map(Claimed::open).collect(),
        ..Synthesis::default()
    };
    let mut result = solution.map_or_else(untouched, |(_, result)| result);
    result.timed_out = timed_out || findings.timed_out;
    let mut account = findings.text(&WORDS);
    if timed_out && !findings.timed_out {
        account += "Some values ran out of time, so a longer `--timeout` may give a better one.\n";
    }
    let verdict = match findings.decision() {
        Decision::Holds => Verdict::Proved,
        Decision::Violated => Verdict::Failed,
        Decision::Undecided => {
            account += &format!("{ASK_THE_SIMULATOR}\n");
            Verdict::Unknown
        }
    };
    Ok(Conclusion { result, verdict, account: Some(account), solution: findings.json() })
}
