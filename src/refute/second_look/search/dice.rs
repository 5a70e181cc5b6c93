//! The random choices of a traced step. An outcome, however rare, is a coordinate like any other.

use rand::SeedableRng;

use super::coordinate::Range;
use crate::interpret::{Chance, Float, Generator, Posted, Run, Scalar, Stop};
use crate::refute::law::Law;
use crate::system::{Distribution, Site};

#[derive(Default)]
pub struct Dice {
    /// The outcomes to give, where they are possible. Those that were given in their place are written back.
    pub outcomes: Vec<(Site, f64)>,
    /// The choices that were made.
    pub drawn: Vec<(Site, Range)>,
    /// The decisions of the interpreter that no mark has been made of yet: a sign, and the number that had it.
    pub notes: Vec<(i8, f64)>,
}

fn support(distribution: &Distribution<Float>) -> Range {
    use Distribution::*;
    match distribution.map(Float::to_f64) {
        Bernoulli(_) => Range::whole(0.0, 1.0),
        UniformInt(low, high) => Range::whole(low, high),
        Categorical(weights) => Range::whole(0.0, weights.len() as f64 - 1.0),
        Binomial(trials, _) => Range::whole(0.0, trials),
        Geometric(_) => Range::whole(1.0, f64::INFINITY),
        Poisson(_) => Range::whole(0.0, f64::INFINITY),
        Uniform(low, high) | Triangular(low, _, high) => Range::open(low, high),
        Normal(..) => Range::real(f64::NEG_INFINITY, f64::INFINITY),
        Pareto(_, least) => Range::open(least, f64::INFINITY),
        _ => Range::open(0.0, f64::INFINITY),
    }
}

impl Chance<Float> for Dice {
    fn draw(&mut self, site: Site, distribution: Distribution<Float>) -> Run<Float> {
        self.drawn.push((site, support(&distribution)));
        let law = Law::Draw(distribution);
        if let Some(at) = self.outcomes.iter().position(|(own, _)| *own == site) {
            let wanted = Float::from_f64(self.outcomes[at].1);
            if law.admits(&wanted)? {
                return Ok(wanted);
            }
            self.outcomes.swap_remove(at);
        }
        let outcome = law.sample(&mut Generator::seed_from_u64(site as u64));
        self.outcomes.push((site, outcome));
        if outcome.is_finite() { Ok(Float::from_f64(outcome)) } else { Err(Stop::Undecided) }
    }

    fn flip(&mut self, site: Site, probability: Float) -> Run<bool> {
        Ok(self.draw(site, Distribution::Bernoulli(probability))?.to_f64() > 0.5)
    }

    /// A point names the procedure that runs, so there is no race.
    fn race(&mut self, _: &[Posted<Float>], _: Option<Float>) -> Run<Option<(usize, Float)>> {
        Err(Stop::Undecided)
    }

    fn note(&mut self, side: i64, value: impl FnOnce() -> f64) {
        self.notes.push((side.signum() as i8, value()));
    }
}
