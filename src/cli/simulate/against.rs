//! `--against`: the difference that another setting makes to each measure.

use super::args::Args;
use super::point::Point;
use crate::cli::Refusal;
use crate::cli::input::Loaded;
use crate::simulate::{Comparison, Contrast, Design, Quantity, Simulation, compare};
use crate::system::{System, Value};

/// The design that `--against` names.
pub struct Rival {
    setting: String,
    system: System,
    params: Vec<Value>,
}

/// One pair for each name, where a text may go on as in `1,b=2`.
fn separated(settings: &[(String, String)]) -> Vec<(String, String)> {
    let mut all: Vec<(String, String)> = Vec::new();
    for (name, text) in settings {
        for piece in format!("{name}={text}").split(',') {
            match (piece.split_once('='), all.last_mut()) {
                (Some((name, value)), _) => all.push((name.trim().to_owned(), value.to_owned())),
                (None, Some((_, value))) => *value += &format!(",{piece}"),
                (None, None) => {}
            }
        }
    }
    all
}

impl Rival {
    pub fn load(args: &Args, loaded: &Loaded) -> Result<Option<Self>, Refusal> {
        if args.against.is_empty() {
            return Ok(None);
        }
        let changes = separated(&args.against);
        let setting =
            changes.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ");
        let mut given = separated(&args.inputs.params);
        given.retain(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
        given.extend(changes);
        let (system, params) = super::instance(loaded, &given, &setting)?;
        super::require_measure(&system)?;
        Ok(Some(Self { setting, system, params }))
    }

    /// Compares all that the simulation measured and the rival has too.
    pub fn compare(&self, point: &Point, simulation: &Simulation) -> Comparison {
        let (own, other) = (point.system, &self.system);
        let mut pairs = Vec::new();
        for (each, rival) in simulation.claims.iter().zip(&other.certificate.claims) {
            pairs.push((
                each.title(),
                each.claim.span,
                [&each.claim.measure, &rival.measure].map(Quantity::Measure),
            ));
        }
        for summary in simulation.series.iter().filter(|_| simulation.claims.is_empty()) {
            let series = &own.model.series[summary.series];
            let Some(rival) = other.model.series.iter().position(|rival| rival.name == series.name) else {
                continue;
            };
            let ids = [summary.series, rival];
            pairs.push(match summary.frequency {
                Some(_) => (format!("frequency({})", series.name), series.span, ids.map(Quantity::Frequency)),
                None => (format!("mean({})", series.name), series.span, ids.map(Quantity::Series)),
            });
        }
        if let (Some(goal), Some(rival)) = (&own.certificate.goal, &other.certificate.goal) {
            pairs.push(("mean time to the goal".to_owned(), goal.span, [goal, rival].map(Quantity::Time)));
        }
        let count = if simulation.breach.is_some() { 0 } else { pairs.len() };
        let contrasts = pairs.into_iter().take(count).enumerate().map(|(done, (title, span, quantities))| {
            let designs = [
                Design { model: &own.model, params: point.params, quantity: quantities[0] },
                Design { model: &other.model, params: &self.params, quantity: quantities[1] },
            ];
            Contrast { title, span, difference: compare(designs, &point.budget(1).in_time(count - done)) }
        });
        Comparison { setting: self.setting.clone(), contrasts: contrasts.collect() }
    }
}
