//! Mixtures of Erlang laws.

use std::fmt;

use crate::number::decimal;

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub weight: f64,
    pub phases: u32,
    pub rate: f64,
}

/// The weights add up to 1.
#[derive(Clone, Debug)]
pub struct Mixture(pub Vec<Branch>);

impl Branch {
    pub fn mean(&self) -> f64 {
        f64::from(self.phases) / self.rate
    }

    /// The chance to exceed x, and the density there.
    fn tail_and_density(&self, x: f64) -> (f64, f64) {
        // The chance that exactly `done` phases have ended by x.
        let mut poisson = (-self.rate * x).exp();
        let mut tail = poisson;
        for done in 1..self.phases {
            poisson *= self.rate * x / f64::from(done);
            tail += poisson;
        }
        (tail, self.rate * poisson)
    }
}

impl Mixture {
    pub fn phases(&self) -> u32 {
        self.0.iter().map(|branch| branch.phases).sum()
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().map(|branch| branch.weight * branch.mean()).sum()
    }

    pub fn deviation(&self) -> f64 {
        let mean = self.mean();
        let square =
            |branch: &Branch| (branch.mean() / mean).powi(2) * (1.0 + 1.0 / f64::from(branch.phases));
        mean * (self.0.iter().map(|branch| branch.weight * square(branch)).sum::<f64>() - 1.0).sqrt()
    }

    pub fn tail(&self, x: f64) -> f64 {
        self.tail_and_density(x).0
    }

    fn tail_and_density(&self, x: f64) -> (f64, f64) {
        self.0.iter().fold((0.0, 0.0), |(tail, density), branch| {
            let (own_tail, own_density) = branch.tail_and_density(x);
            (tail + branch.weight * own_tail, density + branch.weight * own_density)
        })
    }

    /// By Newton's method on the logarithm of the tail, which is nearly straight, from a positive guess.
    pub fn quantile(&self, level: f64, guess: f64) -> f64 {
        // Markov's inequality gives the upper end.
        let (mut low, mut high) = (0.0, self.mean() / (1.0 - level));
        let mut x = guess.min(high);
        for _ in 0..100 {
            let (tail, density) = self.tail_and_density(x);
            *(if tail > 1.0 - level { &mut low } else { &mut high }) = x;
            let next = x + (tail / (1.0 - level)).ln() * tail / density;
            if (next - x).abs() < 1e-5 * x {
                return next;
            }
            x = if low < next && next < high { next } else { low.midpoint(high) };
        }
        x
    }

    /// The same shape on another scale of time.
    pub fn with_mean(mut self, mean: f64) -> Self {
        let factor = self.mean() / mean;
        self.0.iter_mut().for_each(|branch| branch.rate *= factor);
        self
    }

    /// With this mean and with short numbers, the heaviest branch first. The weights are rounded before the rates
    /// are scaled, so the mean is kept to six digits.
    pub fn rounded(mut self, mean: f64) -> Self {
        let round = |value: f64, digits| decimal(value, digits).parse().unwrap_or(value);
        self.0.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        self.0.iter_mut().for_each(|branch| branch.weight = round(branch.weight, 4));
        self.0[0].weight = round(1.0 - self.0[1..].iter().map(|branch| branch.weight).sum::<f64>(), 12);
        let mut scaled = self.with_mean(mean);
        scaled.0.iter_mut().for_each(|branch| branch.rate = round(branch.rate, 7));
        scaled
    }
}

impl fmt::Display for Mixture {
    /// As a model writes it.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let law = |branch: &Branch| match branch.phases {
            1 => format!("exp({})", decimal(branch.rate, 12)),
            phases => format!("erlang({phases}, {})", decimal(branch.rate, 12)),
        };
        if let [only] = &self.0[..] {
            return out.write_str(&law(only));
        }
        let branches: Vec<_> =
            self.0.iter().map(|it| format!("{}: {}", decimal(it.weight, 12), law(it))).collect();
        write!(out, "mixture({})", branches.join(", "))
    }
}
