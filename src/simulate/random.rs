//! Seeded random choices.

use dashu_int::{IBig, UBig};
use indexmap::IndexSet;
use rand::{RngExt, SeedableRng};

use crate::interpret::{Chance, Generator, Posted, Run, Scalar, Stop, pick, sample};
use crate::number::Rat;
use crate::system::{Distribution, Site};

/// Up to this shape a Pareto law has no fourth moment, and the wait behind such work has no interval.
const HEAVY_SHAPE: f64 = 4.0;

pub struct Random {
    generator: Generator,
    /// For those who watch a run, and must not change its course.
    spare: Generator,
    /// The significant digits that a sample keeps in exact arithmetic, where short numbers are faster and
    /// easier to read.
    pub digits: i32,
    /// Whether this run has drawn from such a Pareto law.
    pub has_heavy_tail: bool,
    /// In a paired run: the streams with their names, and for each body the stream of each site.
    streams: Vec<(u64, Generator)>,
    sites: Vec<Vec<usize>>,
    /// The body that runs: 0 for `p0`, and then the procedures.
    pub body: usize,
}

/// A distribution in floats. One that only shifts is drawn at zero and moved, so that a large offset takes no digits.
pub struct Law<N> {
    offset: Option<N>,
    shape: Distribution<f64>,
}

impl<N: Scalar> Law<N> {
    pub fn of(distribution: &Distribution<N>) -> Self {
        use Distribution::*;
        let (offset, shape) = match distribution {
            UniformInt(low, high) => (Some(low), UniformInt(0.0, high.sub(low).to_f64())),
            Uniform(low, high) if !N::RIGOROUS => (Some(low), Uniform(0.0, high.sub(low).to_f64())),
            Normal(mean, deviation) if !N::RIGOROUS => (Some(mean), Normal(0.0, deviation.to_f64())),
            other => (None, other.map(N::to_f64)),
        };
        Self { offset: offset.cloned(), shape }
    }
}

impl Random {
    pub fn new() -> Self {
        let [generator, spare] = [0, 1].map(Generator::seed_from_u64);
        Self {
            generator,
            spare,
            digits: 12,
            has_heavy_tail: false,
            streams: Vec::new(),
            sites: Vec::new(),
            body: 0,
        }
    }

    /// Lets the sites of each body draw from the streams that are named for them.
    pub fn pair(&mut self, keys: &[Vec<(Site, u64)>]) {
        let mut names = IndexSet::new();
        for body in keys {
            let mut streams = vec![0; body.iter().map(|(site, _)| site + 1).max().unwrap_or(0)];
            body.iter().for_each(|(site, key)| streams[*site] = names.insert_full(*key).0);
            self.sites.push(streams);
        }
        self.streams = names.into_iter().map(|key| (key, self.generator.clone())).collect();
    }

    /// Starts the stream of one run, which depends on these two numbers alone. Gives the number that stands for them.
    pub fn reseed(&mut self, seed: u64, run: u64) -> u64 {
        let base: u64 = Generator::seed_from_u64(seed).random();
        let origin = base.wrapping_add(run);
        self.generator = Generator::seed_from_u64(origin);
        self.spare = Generator::seed_from_u64((!base).wrapping_add(run));
        self.streams.iter_mut().for_each(|(key, stream)| *stream = Generator::seed_from_u64(origin ^ *key));
        self.has_heavy_tail = false;
        origin
    }

    #[inline(always)]
    fn stream(&mut self, site: Site) -> &mut Generator {
        match self.sites.get(self.body).and_then(|streams| streams.get(site)) {
            Some(stream) => &mut self.streams[*stream].1,
            None => &mut self.generator,
        }
    }

    /// A share for the choice at this site of the running body.
    #[inline(always)]
    pub fn share_at(&mut self, site: Site) -> f64 {
        self.stream(site).random()
    }

    /// A number that is uniform in [0, 1).
    #[inline(always)]
    pub fn share(&mut self) -> f64 {
        self.generator.random()
    }

    pub fn spare_share(&mut self) -> f64 {
        self.spare.random()
    }

    #[inline(always)]
    pub fn wait(&mut self, rate: f64) -> f64 {
        sample(Distribution::Exp(rate), &mut self.generator)
    }

    /// A sample for the choice at this site of the running body.
    #[inline(always)]
    pub fn draw_from<N: Scalar>(&mut self, site: Site, Law { offset, shape }: &Law<N>) -> Run<N> {
        let (low, high) = match *shape {
            Distribution::Uniform(low, high) | Distribution::Triangular(low, _, high) => (low, high),
            Distribution::Pareto(shape, least) => {
                self.has_heavy_tail |= shape <= HEAVY_SHAPE;
                (least, f64::INFINITY)
            }
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        };
        let value = sample(shape.clone(), self.stream(site));
        let value = value.is_finite().then(|| self.number::<N>(value, low, high)).ok_or(Stop::Undecided)?;
        Ok(match offset {
            Some(offset) => offset.add(&value),
            None => value,
        })
    }

    /// A continuous sample as a number, rounded if it then stays between `low` and `high`.
    #[inline]
    fn number<N: Scalar>(&self, value: f64, low: f64, high: f64) -> N {
        if N::RIGOROUS && value.is_normal() && value.fract() != 0.0 {
            let places = (self.digits - 1 - value.abs().log10().floor() as i32).clamp(1, 200);
            let scale = 10f64.powi(places);
            let scaled = (value * scale).round();
            if low < scaled / scale && scaled / scale < high {
                return N::from_rat(&Rat::from_parts(
                    IBig::from(scaled as i128),
                    UBig::from(10u8).pow(places as usize),
                ));
            }
        }
        N::from_f64(value)
    }
}

impl<N: Scalar> Chance<N> for Random {
    #[inline(always)]
    fn draw(&mut self, site: Site, distribution: Distribution<N>) -> Run<N> {
        let Distribution::Exp(rate) = &distribution else {
            return self.draw_from(site, &Law::of(&distribution));
        };
        let value = sample(Distribution::Exp(rate.to_f64()), self.stream(site));
        if value.is_finite() { Ok(self.number(value, 0.0, f64::INFINITY)) } else { Err(Stop::Undecided) }
    }

    #[inline]
    fn flip(&mut self, site: Site, probability: N) -> Run<bool> {
        Ok(self.share_at(site) < probability.to_f64())
    }

    #[inline(always)]
    fn race(&mut self, sources: &[Posted<N>], limit: Option<N>) -> Run<Option<(usize, N)>> {
        let rates = sources.iter().map(|source| source.when.to_f64());
        let (total, limit) = (rates.clone().sum(), limit.map_or(f64::INFINITY, |limit| limit.to_f64()));
        let wait = self.wait(total);
        let winner = (wait < limit).then(|| pick(rates, total, &mut self.generator));
        Ok(winner.map(|winner| (winner, self.number(wait, 0.0, limit))))
    }
}
