//! Phrases that the text and the diagnostics of a simulation share.

use crate::number::decimal;
use crate::simulate::{Estimate, Excess};

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A share in percent, which is 100 only for the whole.
pub fn percent(share: f64, digits: usize) -> String {
    let mut texts = (digits..17).map(|digits| decimal(100.0 * share, digits));
    texts.find(|text| text != "100" || share == 1.0).unwrap_or_else(|| "100".to_owned()) + "%"
}

pub fn figures(Estimate { mean, ci95: [low, high] }: Estimate) -> String {
    // Enough digits that the ends of the interval differ in the last two.
    let digits =
        if low == high { 15 } else { ((mean.abs() / (high - low)).log10() + 3.0).clamp(4.0, 15.0) as usize };
    let [mean, low, high] = [mean, low, high].map(|value| decimal(value, digits));
    format!("{mean} (95% interval {low} to {high})")
}

/// Why a run was cut off.
pub fn excess(excess: Excess) -> &'static str {
    match excess {
        Excess::Digits => "a number grew too large, or too long to compare exactly",
        Excess::Pending => "the event queue grew too large",
        Excess::Entries => "its queues and maps grew too large",
        Excess::Time => "the time ran out",
        Excess::Work => "the events took too much computing",
    }
}
