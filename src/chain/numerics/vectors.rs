//! Operations on dense vectors. Each adds up in a fixed order, so results are reproducible.

/// How many partial sums a reduction keeps, so that additions need not wait for each other.
const LANES: usize = 8;

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (left_blocks, left_rest) = left.as_chunks::<LANES>();
    let (right_blocks, right_rest) = right.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (left, right) in left_blocks.iter().zip(right_blocks) {
        for lane in 0..LANES {
            sums[lane] += left[lane] * right[lane];
        }
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(left, right)| left * right).sum();
    sums.iter().sum::<f64>() + rest
}

pub fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

pub fn scale(values: &mut [f64], factor: f64) {
    values.iter_mut().for_each(|value| *value *= factor);
}

pub fn subtract(values: &mut [f64], constant: f64) {
    values.iter_mut().for_each(|value| *value -= constant);
}

/// The smallest and the largest of some values.
pub struct Extremes {
    least: f64,
    most: f64,
    are_finite: bool,
}

impl Extremes {
    pub const NONE: Self = Extremes { least: f64::INFINITY, most: f64::NEG_INFINITY, are_finite: true };

    #[inline]
    pub fn include(&mut self, value: f64) {
        self.least = if value < self.least { value } else { self.least };
        self.most = if value > self.most { value } else { self.most };
        self.are_finite &= value.is_finite();
    }

    /// The largest value less the smallest, or infinity if some value is not finite.
    pub fn spread(&self) -> f64 {
        if self.are_finite { self.most - self.least } else { f64::INFINITY }
    }
}

pub fn spread(values: &[f64]) -> f64 {
    let mut extremes = Extremes::NONE;
    values.iter().for_each(|&value| extremes.include(value));
    extremes.spread()
}

/// The largest power of two that is at most a positive normal number.
pub fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}

/// The first position of the largest value.
pub fn argmax(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, at| if values[at] > values[best] { at } else { best })
}

/// Scales non-negative values so that they add up to 1.
pub fn normalize(values: &mut [f64]) {
    let total: f64 = values.iter().sum();
    scale(values, 1.0 / total);
}

/// A number in [0, 1) that looks random and depends on `index` alone (the SplitMix64 generator).
pub fn noise(index: usize) -> f64 {
    let mut bits = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 11) as f64 / (1u64 << 53) as f64
}
