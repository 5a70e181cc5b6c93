//! The stationary law by multilevel aggregation. Nothing is subtracted, so tiny probabilities keep their digits.

use super::aggregation::Aggregates;
use super::direct::Direct;
use super::ordering::{self, Budget, Envelope};
use super::vectors::normalize;
use super::{Rates, tune};

pub const FLOOR: f64 = 1e-280;

pub fn coarsest(rates: Rates, recurrent: usize, most: usize) -> Option<Direct> {
    if rates.states() > most {
        return None;
    }
    let order = ordering::order(rates, Envelope::new(rates), Budget { work: 1e99, entries: 1e99 })?;
    Direct::new(rates, &order, recurrent, &|| false)
}

pub fn stays(rates: Rates) -> Vec<f64> {
    (0..rates.states()).map(|state| 1.0 / rates.exit(state).max(1e-300)).collect()
}

fn sweep(rates: Rates, stays: &[f64], law: &mut [f64], count: usize) {
    let states = law.len();
    let mut inflow = vec![0.0; states];
    if tune("SYM", 0.0) > 0.0 {
        // inflow from later states, and from earlier
        let mut other = vec![0.0; states];
        for s in 0..states {
            rates.row(s).for_each(|(t, q)| {
                if t < s {
                    inflow[t] += law[s] * q
                }
            });
        }
        for _ in 0..count.div_ceil(2) {
            other.fill(0.0);
            for s in 0..states {
                law[s] = ((inflow[s] + other[s]) * stays[s]).max(FLOOR);
                rates.row(s).for_each(|(t, q)| other[t] += if t > s { law[s] * q } else { 0.0 });
            }
            inflow.fill(0.0);
            for s in (0..states).rev() {
                law[s] = ((inflow[s] + other[s]) * stays[s]).max(FLOOR);
                rates.row(s).for_each(|(t, q)| inflow[t] += if t < s { law[s] * q } else { 0.0 });
            }
        }
        return;
    }
    for state in 0..states {
        rates.row(state).for_each(|(target, rate)| {
            inflow[target] += if target < state { law[state] * rate } else { 0.0 }
        });
    }
    for _ in 0..count {
        for state in 0..states {
            let fresh = (std::mem::take(&mut inflow[state]) * stays[state]).max(FLOOR);
            law[state] = fresh;
            rates.row(state).for_each(|(target, rate)| inflow[target] += fresh * rate);
        }
    }
}

fn cycle(rates: Rates, recurrent: usize, law: &mut [f64], credit: f64, depth: usize) {
    if let Some(direct) = coarsest(rates, recurrent, tune("PCO", 100.0) as usize) {
        law.iter_mut().zip(direct.law).for_each(|(law, exact)| *law = exact.max(FLOOR));
        return;
    }
    let stays = stays(rates);
    let count = tune("PS", 4.0) as usize;
    if depth == 0 || tune("PRE", 1.0) > 0.0 {
        sweep(rates, &stays, law, count);
    }
    normalize(law);
    let aggregates = Aggregates::new(rates, law);
    let mut totals = aggregates.share(law);
    let chain = aggregates.chain(rates, law);
    let shrink = credit * rates.targets.len() as f64 / chain.view().targets.len().max(1) as f64;
    let visits = if shrink >= tune("PSHR", 2.5) { 2 } else { 1 };
    let before = totals.clone();
    for _ in 0..visits {
        cycle(
            chain.view(),
            aggregates.of[recurrent] as usize,
            &mut totals,
            if visits == 2 { 1.0 } else { shrink },
            depth + 1,
        );
    }
    let over = tune("POV", 0.0);
    if over > 0.0 {
        for (t, b) in totals.iter_mut().zip(before) {
            *t *= (*t / b).powf(over).clamp(0.5, 2.0);
        }
    }
    for (law, &aggregate) in law.iter_mut().zip(&aggregates.of) {
        *law = (*law * totals[aggregate as usize]).max(FLOOR);
    }
    sweep(rates, &stays, law, count);
    normalize(law);
}

pub fn law(rates: Rates, recurrent: usize) -> Vec<f64> {
    let mut law = vec![1.0; rates.states()];
    if tune("INIT", 0.0) > 0.0 {
        law.fill(FLOOR);
        law[recurrent] = 1.0;
        sweep(rates, &stays(rates), &mut law, tune("INIT", 0.0) as usize);
    }
    for _ in 0..tune("PN", 60.0) as usize {
        let before = law.clone();
        cycle(rates, recurrent, &mut law, 1.0, 0);
        let change = before
            .iter()
            .zip(&law)
            .filter(|(a, b)| a.max(**b) > 1e-250)
            .map(|(a, b)| (a / b).max(b / a))
            .fold(1.0, f64::max)
            .ln();
        if tune("V", 0.0) > 0.0 {
            eprint!("{change:.2} ");
        }
        if change < tune("PT", 0.1) {
            break;
        }
    }
    law
}
