//! The distribution of any number of observations, in bins that are a thousandth of their value wide.

use rustc_hash::FxHashMap;

/// A float without so many of its last bits names its bin.
const DROPPED_BITS: u32 = 42;

#[derive(Clone, Copy, Debug)]
pub struct Bin {
    pub count: u64,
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
}

impl Tallies {
    #[inline]
    pub fn push(&mut self, value: f64) {
        // Adding zero turns -0 into 0.
        let value = value + 0.0;
        self.add(Bin { count: 1, least: value, most: value });
    }

    #[inline]
    fn add(&mut self, new: Bin) {
        let bin = self.0.entry(new.least.to_bits() >> DROPPED_BITS).or_insert(Bin { count: 0, ..new });
        *bin = Bin {
            count: bin.count + new.count,
            least: bin.least.min(new.least),
            most: bin.most.max(new.most),
        };
    }

    /// The observations in bins that begin at or below a value, and all of them.
    pub fn up_to(&self, value: f64) -> [f64; 2] {
        let count =
            |limit: f64| self.0.values().filter(|bin| bin.least <= limit).map(|bin| bin.count).sum::<u64>();
        [count(value) as f64, count(f64::INFINITY) as f64]
    }
}

impl Histogram {
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a Tallies>) -> Self {
        let mut all = Tallies::default();
        parts.into_iter().flat_map(|part| part.0.values()).for_each(|bin| all.add(*bin));
        let mut bins: Vec<Bin> = all.0.into_values().collect();
        bins.sort_by(|a, b| a.least.total_cmp(&b.least));
        Self { count: bins.iter().map(|bin| bin.count).sum(), bins }
    }

    pub fn of_values(values: &[f64]) -> Self {
        let mut tallies = Tallies::default();
        values.iter().for_each(|value| tallies.push(*value));
        Self::of([&tallies])
    }

    /// The bin in which this share of the observations is reached, and the quantile within it.
    pub fn locate(&self, level: f64) -> Option<(Bin, f64)> {
        let mut rank = level.clamp(0.0, 1.0) * self.count as f64;
        for bin in &self.bins {
            if rank <= bin.count as f64 {
                return Some((*bin, bin.least + (bin.most - bin.least) * rank / bin.count as f64));
            }
            rank -= bin.count as f64;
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
