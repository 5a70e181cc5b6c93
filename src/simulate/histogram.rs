//! The distribution of any number of observations, in bins that are a thousandth of their value wide.

use rustc_hash::FxHashMap;

/// A float without so many of its last bits names its bin.
const DROPPED_BITS: u32 = 42;

#[derive(Clone, Copy, Debug)]
pub struct Bin {
    pub count: u64,
    /// What those observations weigh in the distribution.
    pub weight: f64,
    /// The two are equal where one value was seen again and again, which is thus kept exactly.
    pub least: f64,
    pub most: f64,
}

#[derive(Clone, Default)]
pub struct Tallies(FxHashMap<u64, Bin>);

/// Bins in ascending order, none of them empty.
#[derive(Clone, Debug, Default)]
pub struct Histogram {
    pub bins: Vec<Bin>,
    pub count: u64,
    pub weight: f64,
}

impl Tallies {
    #[inline]
    pub fn push(&mut self, value: f64) {
        // Adding zero turns -0 into 0.
        let value = value + 0.0;
        self.add(Bin { count: 1, weight: 1.0, least: value, most: value });
    }

    #[inline]
    fn add(&mut self, new: Bin) {
        let bin =
            self.0.entry(new.least.to_bits() >> DROPPED_BITS).or_insert(Bin { count: 0, weight: 0.0, ..new });
        *bin = Bin {
            count: bin.count + new.count,
            weight: bin.weight + new.weight,
            least: bin.least.min(new.least),
            most: bin.most.max(new.most),
        };
    }

    /// Takes in other observations, with their weights multiplied by `factor`.
    pub fn absorb(&mut self, other: &Self, factor: f64) {
        // Filling a small table in the order of a large one takes quadratic time.
        self.0.reserve(other.0.len().saturating_sub(self.0.len()));
        other.0.values().for_each(|bin| self.add(Bin { weight: factor * bin.weight, ..*bin }));
    }

    /// The weight of the bins that begin at or below a value, and that of all.
    pub fn up_to(&self, value: f64) -> [f64; 2] {
        [value, f64::INFINITY]
            .map(|limit| self.0.values().filter(|bin| bin.least <= limit).map(|bin| bin.weight).sum())
    }
}

impl Histogram {
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a Tallies>) -> Self {
        let mut all = Tallies::default();
        parts.into_iter().for_each(|part| all.absorb(part, 1.0));
        let mut bins: Vec<Bin> = all.0.into_values().collect();
        bins.sort_by(|a, b| a.least.total_cmp(&b.least));
        Self {
            count: bins.iter().map(|bin| bin.count).sum(),
            weight: bins.iter().map(|bin| bin.weight).sum(),
            bins,
        }
    }

    pub fn of_values(values: &[f64]) -> Self {
        let mut tallies = Tallies::default();
        values.iter().for_each(|value| tallies.push(*value));
        Self::of([&tallies])
    }

    /// The bin in which this share of the observations is reached, and the quantile within it.
    pub fn locate(&self, level: f64) -> Option<(Bin, f64)> {
        let mut rank = level.clamp(0.0, 1.0) * self.weight;
        for bin in &self.bins {
            if rank <= bin.weight {
                return Some((*bin, bin.least + (bin.most - bin.least) * rank / bin.weight));
            }
            rank -= bin.weight;
        }
        None
    }

    /// Whether there are observations, and they only count.
    pub fn is_all_ones(&self) -> bool {
        matches!(self.bins[..], [Bin { least: 1.0, most: 1.0, .. }])
    }

    pub fn quantile(&self, level: f64) -> Option<f64> {
        self.locate(level).map(|(_, quantile)| quantile)
    }
}
