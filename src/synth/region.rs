//! Finds a condition on the parameters under which a V exists. The coefficients of a V with a strictly negative
//! drift grow without bound towards the edge of stability, so that edge is among their denominators.

use super::diagnosis::{backlog, observe};
use super::linear::{Mask, Piece, Program, cover, factors};
use super::reach::{self, Wishes};
use super::search::{Focus, Search};
use super::text::{Draft, Kind};
use super::witness::drift::Drift;
use super::witness::supermartingale::{Form, program};
use super::witness::template::Level;
use super::workspace::Workspace;
use crate::rules::Quantity;
use crate::simplify::lowest_terms;
use crate::source::{File, Span};
use crate::term::Bool;

const FORMS: [(Form, Level); 5] = [
    (Form::Time, Level::Linear),
    (Form::Steps, Level::Linear),
    (Form::Level, Level::Linear),
    (Form::Foster, Level::Quadratic),
    (Form::Steps, Level::Modal),
];

/// Adds the assumption that admits the most sample points, from the linear templates or from all. None if a
/// template needs none.
pub fn propose(ws: &Workspace, is_linear: bool) -> Option<()> {
    let points = ws.points;
    let regions: Vec<Bool> = match ws.has(Kind::V) {
        true => {
            let mut program = Program::new(points, Vec::new());
            let drift = Drift { skips_exempt: true, ..Drift::of(ws, ws.features.witness(Quantity::V)) };
            drift
                .motions()
                .iter()
                .for_each(|motion| program.require(motion.polyhedron.rows(-motion.change, points)));
            Vec::from_iter(region(ws, &program))
        }
        false => {
            let is_apt = |(form, level): &&(Form, Level)| {
                (*level == Level::Linear || !is_linear) && (*form <= Form::Steps || ws.has(Kind::U))
            };
            FORMS
                .iter()
                .filter(is_apt)
                .filter_map(|(form, level)| region(ws, &program(ws, *form, *level, false)?.1.whole()))
                .collect()
        }
    };
    let widest = regions.into_iter().min_by_key(|region| points.holding(!*region).count_ones());
    let region = widest.filter(|region| !region.is_true())?;
    ws.add(Kind::Assume, || ws.writer.condition(region));
    Some(())
}

/// A draft of claims, with the assumption under which its counters keep coming back to zero.
pub fn for_stability(search: &Search, draft: &Draft) -> Option<Draft> {
    let search = search.with(Focus::Reach, search.options);
    (search.system(draft)?.certificate.goal.is_none() && draft.assumption().is_none()).then_some(())?;
    let backlog = observe(&search.with(Focus::All, search.options), draft, backlog)?;
    let mut asked = draft.clone();
    asked.replace(Span::start_of(File::Certs), &format!("always reach {backlog} == 0;\n"));
    let (found, proof) = reach::run(&search, Wishes { region: true, ..Wishes::default() }, &asked);
    let mut assuming = proof.map(|_| draft.clone())?;
    assuming.add(Kind::Assume, found.assumption()?.strip_prefix("assume ")?.strip_suffix(';')?, None);
    Some(assuming)
}

/// The points at which a program has a solution, as a condition.
fn region(ws: &Workspace, program: &Program) -> Option<Bool> {
    let (points, pieces) = (ws.points, program.pieces(ws.points.generic));
    let inside = pieces.iter().fold(0, |all, piece| all | piece.valid) & points.generic;
    let divisors =
        pieces.iter().flat_map(|piece| &piece.values).flat_map(|value| factors(lowest_terms(*value).1).1);
    let sides = divisors.flat_map(|(divisor, _)| [divisor.gt(0), divisor.lt(0)]);
    let edges: Vec<(Bool, Mask)> =
        sides.map(|side| (side, points.holding(!side))).filter(|(_, out)| out & inside == 0).collect();
    let widest = || pieces.iter().max_by_key(|piece: &&Piece| piece.valid.count_ones());
    let conditions =
        cover(&edges, points.generic & !inside).or_else(|| program.conditions(widest()?, points.generic))?;
    Some(Bool::all(conditions))
}
