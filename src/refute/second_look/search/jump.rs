//! Blind moves, for what no comparison points to: a drift that turns at large values, zeros, and ties.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::coordinate::{Coordinate, Root, Turn};
use super::point::Point;
use crate::interpret::Generator;
use crate::system::Model;

const NUDGES: [f64; 7] = [-7.0, -1.0, -0.5, 1.0, 2.0, 7.0, 30.0];
/// Blind moves make no longer list than this, since that makes all that follows slow.
const LIST_LIMIT: f64 = 40.0;

/// Moves a point, perhaps towards another one. Gives the coordinates that a repair should leave where they are.
pub fn jump(
    model: &Model,
    point: &mut Point,
    coordinates: &[Coordinate],
    other: &Point,
    generator: &mut Generator,
) -> Option<Vec<Coordinate>> {
    let variables: Vec<&Coordinate> =
        coordinates.iter().filter(|it| matches!(it.root, Root::Var(_))).collect();
    let chosen = match variables.choose(generator) {
        Some(variable) if generator.random() => variable,
        _ => coordinates.choose(generator)?,
    };
    let own = point.get(chosen)?;
    let large =
        10f64.powi(generator.random_range(2..8)) * if generator.random_ratio(1, 8) { -1.0 } else { 1.0 };
    let mut set = |coordinate: &Coordinate, number: f64| {
        let is_list =
            matches!(coordinate.root, Root::Count { .. }) || coordinate.path.last() == Some(&Turn::Length);
        point.set(model, coordinate, if is_list { number.min(LIST_LIMIT) } else { number })
    };
    match generator.random_range(0..10) {
        0 => set(chosen, 0.0)?,
        1..=3 => set(chosen, own + large)?,
        4 | 5 => set(chosen, own + NUDGES.choose(generator)?)?,
        6 => {
            // All the numbers among the variables, or in one of them, become equal.
            let (is_one, number) = (generator.random::<bool>(), *[0.0, own, large].choose(generator)?);
            let numbers = variables.iter().filter(|it| it.range.high > LIST_LIMIT || number == 0.0);
            numbers.filter(|it| !is_one || it.root == chosen.root).for_each(|it| _ = set(it, number));
            return Some(Vec::new());
        }
        7 => {
            let twin = coordinates.choose(generator)?;
            set(twin, own)?;
        }
        _ => {
            // What has been found at two points may be needed together.
            for coordinate in coordinates.iter().filter(|_| other.proc.is_some() && generator.random()) {
                other.get(coordinate).and_then(|number| set(coordinate, number));
            }
            return Some(Vec::new());
        }
    }
    Some(vec![chosen.clone()])
}
