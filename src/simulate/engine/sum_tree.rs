//! Weights from which one is drawn in logarithmic time.

/// A complete binary tree whose leaves are the weights. Each sum is made afresh, so that no rounding piles up.
#[derive(Clone, Default)]
pub struct SumTree {
    /// The root is node 1, and the leaves are the second half.
    nodes: Vec<f64>,
}

impl SumTree {
    /// With room for so many weights, which are all zero.
    pub fn new(size: usize) -> Self {
        Self { nodes: vec![0.0; 2 * size.next_power_of_two()] }
    }

    pub fn clear(&mut self) {
        self.nodes.fill(0.0);
    }

    #[inline(always)]
    pub fn total(&self) -> f64 {
        self.nodes.get(1).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub fn get(&self, position: usize) -> f64 {
        self.nodes[self.nodes.len() / 2 + position]
    }

    #[inline(always)]
    pub fn set(&mut self, position: usize, weight: f64) {
        if position >= self.nodes.len() / 2 {
            self.grow(position + 1);
        }
        let (mut node, mut sum) = (self.nodes.len() / 2 + position, weight);
        self.nodes[node] = sum;
        while node > 1 {
            sum += self.nodes[node ^ 1];
            node /= 2;
            self.nodes[node] = sum;
        }
    }

    #[cold]
    fn grow(&mut self, size: usize) {
        let old = std::mem::replace(self, Self::new(size));
        for position in 0..old.nodes.len() / 2 {
            self.set(position, old.get(position));
        }
    }

    /// The position at which the weights add up to this share of their total, which is positive. Its weight is too.
    #[inline(always)]
    pub fn find(&self, share: f64) -> usize {
        let (mut node, mut mark, leaves) = (1, share * self.total(), self.nodes.len() / 2);
        while node < leaves {
            let (left, right) = (self.nodes[2 * node], self.nodes[2 * node + 1]);
            // Arithmetic spares the processor a guess.
            let goes_right = (mark >= left) & (right > 0.0);
            mark -= f64::from_bits(left.to_bits() * u64::from(goes_right));
            node = 2 * node + usize::from(goes_right);
        }
        node - leaves
    }
}
