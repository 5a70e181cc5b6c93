//! What the tests ask of a concrete state as a point of the arbitrary state.

use rand::RngExt;

use crate::interpret::Generator;
use crate::prove::Point;
use crate::term::{Bool, Domain, Num, Symbol, Symbols};

pub const NO_ROOM: &str = "the arbitrary state has no room for this one";

/// A formula that holds at a point: equations for some of the unknowns, each with the chance that `share` gives.
pub fn pinned(point: &Point, share: impl Fn(Symbol) -> f64, generator: &mut Generator) -> Bool {
    let chosen = point.0.entries.iter().filter(|((symbol, _), _)| generator.random_bool(share(*symbol)));
    Bool::all(chosen.map(|((symbol, keys), value)| {
        let unknown = Num::apply(*symbol, keys.iter().cloned().map(Num::from).collect());
        match symbol.domain() {
            Domain::Bit => unknown.as_bool().negated_if(value.is_zero()),
            _ => unknown.equals(value.clone()),
        }
    }))
}

/// Whether a point fixes these unknowns. It does not say which members of a pool outlive a `cancel` or a `remove`.
pub fn are_fixed(symbols: &Symbols) -> bool {
    symbols.iter().all(|symbol| symbol.name() != "survivor")
}
