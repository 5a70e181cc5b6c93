use std::time::Duration;

use super::graph::{Chain, END};
use super::guide::growth::breadth_first;
use super::listing::Listing;
use super::numerics::Solver;
use super::recipe::Recipe;
use super::residual::{Residual, Side};
use crate::check::testing::system;
use crate::prove::Options;

/// A queue with room for 3 at load 1/2. Its states have the weights 8, 4, 2 and 1.
const QUEUE: &str = "
    var n: nat;
    proc Arrive() rate 1 when n < 3 { n += 1; }
    proc Serve() rate 2 when n > 0 { n -= 1; }";
const MEAN_LENGTH: f64 = 11.0 / 15.0;

fn chain() -> Chain {
    let system = system(QUEUE, "claim average(n) <= 1 { states = 100; }");
    let recipe = Recipe::new(&system, &system.certificate.claims[0]).unwrap();
    let options = Options::within(Duration::from_secs(60));
    let listed = super::in_any_way(&recipe, |question| {
        super::in_enough_detail(&recipe, super::Abstraction::NONE, |store| {
            let mut listing = Listing::new(question, store)?;
            breadth_first(&mut listing, recipe.states, &options.budget())?;
            Ok(listing.chain())
        })
    });
    listed.unwrap()
}

/// The lower and the upper bound that the checker accepts for a proposal.
fn checked(chain: &Chain, h: &[f64]) -> [f64; 2] {
    [Side::Lower, Side::Upper].map(|side| {
        let mut residual = Residual::new(chain, side, chain.rows.amount.clone(), false);
        residual.apply(chain, h);
        residual.bound()
    })
}

#[test]
fn a_damaged_solution_loses_its_bounds_and_never_the_truth() {
    let chain = chain();
    let h = Solver::new(chain.rates(), END as u32 + 1, 1).flatten(&chain.rows.amount, 1e-12, &|| false);
    let tight = [MEAN_LENGTH - 1e-9, MEAN_LENGTH + 1e-9];
    let [low, high] = checked(&chain, &h);
    assert!(tight[0] < low && low < MEAN_LENGTH && MEAN_LENGTH < high && high < tight[1], "{low}, {high}");

    assert_eq!(chain.len(), END + 1 + 4);
    for row in END + 1..chain.len() {
        for damage in [1e-7, -1e-7, 1.0, -1e6, 1e300, f64::MAX] {
            let mut damaged = h.clone();
            damaged[row] += damage;
            let [low, high] = checked(&chain, &damaged);
            assert!(low < tight[0] && tight[1] < high, "{damage} in row {row} gives {low}, {high}");
        }
    }
}
