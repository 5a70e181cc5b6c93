//! A simulation at each of several values of one parameter.

use std::time::Instant;

use serde_json::{Value, json};

use super::args::{Args, Swept};
use super::bounds::{claimed_value, is_proved};
use super::point::{Aim, Point};
use crate::cli::input::Loaded;
use crate::cli::{Exit, Outcome, Refusal, output};
use crate::report::{diagnostic, simulation as report};
use crate::simulate::{Bound, Decision, Setting, Sweep};
use crate::source::Diagnostic;
use crate::system::{self, System, Type};

/// The values at which the curve of a bound is drawn.
const CURVE_POINTS: usize = 200;

struct Sweeper<'a> {
    args: &'a Args,
    swept: &'a Swept,
    /// With the swept parameter left open, or the constant as it is written.
    loaded: &'a Loaded,
}

pub fn run(args: &Args, loaded: &Loaded, swept: &Swept, deadline: Option<Instant>) -> Outcome {
    if args.inputs.params.iter().any(|(name, _)| *name == swept.name) {
        let message = format!("`--param` and `--sweep` both give `{}` a value", swept.name);
        return Err(Diagnostic::error("usage", message).help("leave it out of `--param`").into());
    }
    let sweeper = Sweeper { args, swept, loaded };
    let sources = &loaded.sources;
    let files = args.files(loaded, &[])?;
    let values = sweeper.values(args.points.map(usize::from));
    // A value that will not do is refused before the long work.
    values.iter().try_for_each(|value| sweeper.at(value).map(drop))?;
    let known = sweeper.proved_throughout(deadline);

    let mut sweep = Sweep { parameter: swept.name.clone(), values: Vec::new(), curves: Vec::new() };
    let (mut reports, mut diagnostics, mut decisions) = (Vec::new(), loaded.warnings.clone(), Vec::new());
    if !args.json {
        output::print(&report::csv_heading(&swept.name, args.decide))?;
    }
    for (done, value) in values.iter().enumerate() {
        let (system, params) = sweeper.at(value)?;
        let point = Point {
            args,
            system: &system,
            sources,
            params: &params,
            known: &known,
            aim: Aim::of(args),
            deadline,
        };
        let simulation = point.in_time(values.len() - done).simulate();
        let own = report::diagnostics(&simulation);
        let mut object = report::json(&simulation, diagnostic::json_list(&own, Some(sources)));
        object["value"] = value.number.into();
        reports.push(object);
        diagnostics.extend(own.into_iter().map(|each| super::placed(each, &sweeper.place(value))));
        decisions.push(simulation.decision());
        sweep.push(value.clone(), &simulation);
        // What is printed at once survives an interrupt.
        if !args.json {
            output::show_diagnostics(&std::mem::take(&mut diagnostics), Some(sources));
            output::print(&report::csv_rows(&sweep, done, args.decide))?;
        }
    }
    let mut exit = args.exit(Decision::of_all(decisions));
    if let Some(file) = files.plot {
        sweeper.add_bound_curves(&mut sweep, &known);
        if let Err(refusal) = file.write(&sweep.plot()) {
            diagnostics.extend(refusal.diagnostics);
            exit = Exit::Error;
        }
    }
    if args.json {
        let diagnostics = diagnostic::json_list(&diagnostics, Some(sources));
        output::print_json(
            &json!({"parameter": swept.name, "points": Value::from(reports), "diagnostics": diagnostics}),
        )?;
    } else {
        output::show_diagnostics(&diagnostics, Some(sources));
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
        let (system, params) = super::instance(self.loaded, &given, &self.place(value))?;
        super::require_measure(&system)?;
        Ok((system, params))
    }

    fn place(&self, value: &Setting) -> String {
        format!("{} = {}", self.swept.name, value.text)
    }

    /// For each claim, whether one proof covers all values of the parameter.
    fn proved_throughout(&self, deadline: Option<Instant>) -> Vec<bool> {
        let Loaded { system, sources, .. } = self.loaded;
        let claims = system.certificate.claims.iter();
        claims
            .map(|claim| self.parameter_type().is_some() && is_proved(system, sources, claim, deadline))
            .collect()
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
