//! Conditions under which a term with exponentials is not negative in a cell: its values at some of the cell's points.

use crate::synth::linear::{Points, Polyhedron, Row, coordinates, is_fixed, tidy};
use crate::term::{Atom, AtomKind, Func, Memo, Num, Parts, Rewrite, Substitute};

/// How far along each ray the points lie.
const LENGTHS: [i64; 5] = [1, 2, 4, 12, 48];
/// Into how many parts the points cut the line between two vertices.
const PARTS: i64 = 4;

type Point = Vec<(Atom, Num)>;

/// Whether an exponential in it depends on the state.
pub fn is_curved(p: Num) -> bool {
    Parts::of_num(p)
        .atoms
        .iter()
        .any(|atom| matches!(atom.kind(), AtomKind::Func(Func::Exp, _)) && !is_fixed(*atom))
}

pub fn rows(cell: &Polyhedron, p: Num, points: &Points) -> Vec<Row> {
    let cancelled = |p: Num| {
        Num::sum(p.collect(|atom| !is_fixed(atom)).into_iter().map(|(mono, scale)| tidy(scale) * mono))
    };
    let p = if is_curved(p) { cancelled(separated(p)) } else { separated(p) };
    if !is_curved(p) {
        return cell.rows(p, points);
    }
    let is_leaf = |atom: &Atom| matches!(atom.kind(), AtomKind::Apply(..) | AtomKind::Sum(_));
    let coordinates = coordinates(p).into_iter().filter(is_leaf).collect();
    let mut rows = Vec::new();
    for shape in cell.shapes(&coordinates) {
        let mut sample = |parts: &[(&Point, Num)], is_far: bool| {
            let entry = |atom: Atom| {
                let own =
                    parts.iter().flat_map(|(point, weight)| point.iter().map(move |entry| (entry, *weight)));
                Num::sum(own.filter(|(entry, _)| entry.0 == atom).map(|(entry, weight)| entry.1 * weight))
            };
            let value =
                separated(Substitute::atoms(coordinates.iter().map(|atom| (*atom, entry(*atom)))).num(p));
            let scales = value.collect(|atom| !is_fixed(atom)).into_iter();
            let mask = scales
                .fold(shape.mask, |mask, (_, scale)| mask & points.such_that(scale, |x| x.abs() < 1e150));
            rows.push(Row { value, mask, is_far });
        };
        for (at, vertex) in shape.vertices.iter().enumerate() {
            sample(&[(vertex, 1.into())], false);
            for (other, part) in
                shape.vertices[..at].iter().flat_map(|other| (1..PARTS).map(move |k| (other, k)))
            {
                let share = Num::from(part) / PARTS;
                sample(&[(vertex, share), (other, Num::from(1) - share)], false);
            }
            for length in LENGTHS {
                let is_far = length == LENGTHS[LENGTHS.len() - 1];
                let steps: Vec<(&Point, Num)> = shape.rays.iter().map(|ray| (ray, length.into())).collect();
                steps.iter().for_each(|step| sample(&[(vertex, 1.into()), *step], is_far));
                if steps.len() > 1 {
                    sample(&[&[(vertex, 1.into())], &steps[..]].concat(), is_far);
                }
            }
        }
    }
    rows
}

/// `p` with each exponential as a product of one in the state and one in the parameters, so that like terms cancel.
pub fn separated(p: Num) -> Num {
    struct Separate(Memo);
    impl Rewrite for Separate {
        fn memo(&mut self) -> &mut Memo {
            &mut self.0
        }

        fn on_atom(&mut self, atom: Atom) -> Num {
            let AtomKind::Func(Func::Exp, exponent) = *atom.kind() else { return self.rebuild_atom(atom) };
            let (fixed, state) = self.num(exponent).partition(|mono| mono.symbols().only_params());
            let (mut factor, mut rest) = (Num::from(1), fixed);
            for term in fixed.terms() {
                if let Some(AtomKind::Func(Func::Ln, base)) = term.0.as_atom().map(Atom::kind)
                    && term.1.is_int()
                {
                    (factor, rest) =
                        (factor * base.pow(term.1.clone().into()), rest - Num::new([term.clone()]));
                }
            }
            state.exp() * factor * rest.exp()
        }
    }
    Separate(Memo::default()).num(p)
}
