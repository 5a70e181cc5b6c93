//! A simulation at each of several values of one parameter.

use serde_json::{Value, json};

use super::args::{Args, Swept};
use super::bounds::{claimed_value, is_proved};
use super::point::Point;
use crate::check::check;
use crate::cli::input::Loaded;
use crate::cli::{Exit, Outcome, Refusal, output};
use crate::report::{diagnostic, simulation as report};
use crate::simulate::{Bound, Setting, Sweep, parameters};
use crate::source::Diagnostic;
use crate::system::{self, System, Type};

/// The values at which the curve of a bound is drawn.
const CURVE_POINTS: usize = 200;

struct Sweeper<'a> {
    args: &'a Args,
    swept: &'a Swept,
    /// With the swept parameter left open, or the constant as it is written.
    loaded: Loaded,
}

pub fn run(args: &Args, swept: &Swept) -> Outcome {
    if args.inputs.params.iter().any(|(name, _)| *name == swept.name) {
        let message = format!("`--param` and `--sweep` both give `{}` a value", swept.name);
        return Err(Diagnostic::error("usage", message).help("leave it out of `--param`").into());
    }
    let sweeper = Sweeper { args, swept, loaded: args.inputs.load()? };
    let (loaded, sources) = (&sweeper.loaded, &sweeper.loaded.sources);
    let files = args.files(loaded, &[])?;
    let values = sweeper.values(args.points.map(usize::from));
    // A value that will not do is refused before the long work.
    values.iter().try_for_each(|value| sweeper.at(value).map(drop))?;
    let known = sweeper.proved_throughout();

    let mut sweep = Sweep { parameter: swept.name.clone(), values: Vec::new(), curves: Vec::new() };
    let (mut reports, mut diagnostics, mut exit) = (Vec::new(), loaded.warnings.clone(), Exit::Success);
    for value in values {
        let (system, params) = sweeper.at(&value)?;
        let simulation = Point { args, system: &system, sources, params: &params, known: &known }.simulate();
        let own = report::diagnostics(&simulation);
        let mut object = report::json(&simulation, diagnostic::json_list(&own, Some(sources)));
        object["value"] = value.number.into();
        reports.push(object);
        diagnostics.extend(own.into_iter().map(|each| sweeper.placed(each, &value)));
        if simulation.has_failed() {
            exit = Exit::Failed;
        }
        sweep.push(value, &simulation);
    }
    if let Some(file) = files.plot {
        sweeper.add_bound_curves(&mut sweep, &known);
        file.write(&sweep.plot())?;
    }
    if args.json {
        let diagnostics = diagnostic::json_list(&diagnostics, Some(sources));
        output::print_json(
            &json!({"parameter": swept.name, "points": Value::from(reports), "diagnostics": diagnostics}),
        )?;
    } else {
        output::show_diagnostics(&diagnostics, Some(sources));
        output::print(&report::csv(&sweep))?;
    }
    Ok(exit)
}

impl Sweeper<'_> {
    /// The type of what is swept, unless it is a constant.
    fn parameter_type(&self) -> Option<&Type> {
        Some(&self.loaded.system.model.params.iter().find(|param| param.name == self.swept.name)?.ty)
    }

    fn values(&self, points: Option<usize>) -> Vec<Setting> {
        match &self.swept.values[..] {
            [low, high] if self.swept.is_range => {
                let has_whole_ends = low.number.fract() == 0.0 && high.number.fract() == 0.0;
                Setting::range(
                    low,
                    high,
                    points,
                    has_whole_ends && self.parameter_type() != Some(&Type::Real),
                )
            }
            listed => listed.to_vec(),
        }
    }

    /// The system at one value, and all its parameters there.
    fn at(&self, value: &Setting) -> Result<(System, Vec<system::Value>), Refusal> {
        let mut given = self.args.inputs.params.clone();
        given.push((self.swept.name.clone(), value.text.clone()));
        let refuse = |errors: Vec<_>| {
            self.loaded.refuse(errors.into_iter().map(|error| self.placed(error, value)).collect())
        };
        let checked = check(&self.loaded.sources, &given);
        let system = checked.system.ok_or_else(|| refuse(checked.diagnostics))?;
        let params = parameters(&system.model).map_err(|error| refuse(vec![*error]))?;
        let has_measure = !system.certificate.claims.is_empty() || !system.model.series.is_empty();
        if !has_measure && system.certificate.goal.is_none() {
            let help = "add a `record` to the model, or a `claim` or a `reach` in a certificate file";
            return Err(Diagnostic::error("usage", "there is nothing to measure in a sweep")
                .help(help)
                .into());
        }
        Ok((system, params))
    }

    fn placed(&self, diagnostic: Diagnostic, value: &Setting) -> Diagnostic {
        let message = format!("at {} = {}, {}", self.swept.name, value.text, diagnostic.message);
        Diagnostic { message, ..diagnostic }
    }

    /// For each claim, whether one proof covers all values of the parameter.
    fn proved_throughout(&self) -> Vec<bool> {
        let Loaded { system, sources, .. } = &self.loaded;
        let claims = system.certificate.claims.iter();
        claims.map(|claim| self.parameter_type().is_some() && is_proved(system, sources, claim)).collect()
    }

    /// Works out the bounds of the claims between the simulated values of a real parameter.
    fn add_bound_curves(&self, sweep: &mut Sweep, known: &[bool]) {
        if self.parameter_type() != Some(&Type::Real) || !self.swept.is_range {
            return;
        }
        for value in self.values(Some(CURVE_POINTS)) {
            let Ok((system, params)) = self.at(&value) else { continue };
            for ((claim, curve), proved) in system.certificate.claims.iter().zip(&mut sweep.curves).zip(known)
            {
                // What is proved only at the simulated values is drawn only through those.
                if *proved || !curve.points.iter().any(|point| point.bound.is_some_and(|bound| bound.proved))
                {
                    let bound =
                        claimed_value(&system, &params, claim).map(|value| Bound { value, proved: *proved });
                    curve.bounds_between.extend(bound.map(|bound| (value.number, bound)));
                }
            }
        }
    }
}
