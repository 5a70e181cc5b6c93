//! A cell as its vertices and rays, which depend on the parameters. They turn "a polynomial is not negative
//! throughout the cell" into conditions on its coefficients: exactly for a linear one, and sufficiently for others.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::cells::Cell;
use super::fraction::tidy;
use super::points::{Mask, Points, first, is_fixed};
use super::program::is_coefficient;
use crate::simplify::Fractions;
use crate::term::{
    Atom, AtomKind, Bool, BoolKind, Domain, Func, Num, Parts, Rewrite, Role, Sign, Substitute, Symbol,
    give_up,
};

/// The most vertices and rays that are combined.
const GENERATOR_LIMIT: usize = 200;

/// A number that must not be negative at some points.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Row {
    pub value: Num,
    pub mask: Mask,
    /// Whether it is about growth along a ray, and not about a bounded part.
    pub is_far: bool,
}

/// The generators of a polyhedron at the points where it has this shape. Coordinates that are zero are left out.
#[derive(Clone)]
pub struct Shape {
    pub mask: Mask,
    pub vertices: Vec<Vec<(Atom, Num)>>,
    pub rays: Vec<Vec<(Atom, Num)>>,
}

/// Some coordinates that no constraint links to the others.
struct Block {
    coordinates: Vec<Atom>,
    shapes: Vec<Shape>,
}

/// The blocks that have been worked out, by their constraints.
#[derive(Default)]
pub struct Blocks(FxHashMap<(Vec<Atom>, Vec<Num>), Rc<Block>>);

/// The closure of a cell, without its nonlinear constraints.
#[derive(Clone)]
pub struct Polyhedron {
    /// The points at which it is not empty.
    pub mask: Mask,
    pub terms: Vec<Num>,
    blocks: Vec<Rc<Block>>,
}

fn is_coordinate(atom: Atom) -> bool {
    !is_fixed(atom) && !is_coefficient(atom)
}

/// The coordinates of a term, both the atoms of its polynomial and the unknowns within those.
pub fn coordinates(p: Num) -> IndexSet<Atom> {
    let is_closed = |atom: &Atom| atom.symbols().iter().all(|symbol| symbol.role() != Role::Bound);
    let inner =
        Parts::of_num(p).atoms.into_iter().filter(|atom| atom.as_symbol().is_some()).filter(is_closed);
    p.atoms().chain(inner).filter(|atom| is_coordinate(*atom)).collect()
}

impl Polyhedron {
    pub fn new(cell: Cell, points: &Points, known: &mut Blocks) -> Self {
        let (fixed, others): (Vec<Bool>, Vec<Bool>) =
            cell.facts.formula().conjuncts().into_iter().partition(|part| part.symbols().only_params());
        let sides = others.iter().flat_map(|part| match (part.as_inequality(), part.kind()) {
            (Some((p, _)), _) => vec![p],
            (_, BoolKind::Zero(p)) if !part.is_negated() => vec![*p, -*p],
            _ => Vec::new(),
        });
        let is_linear = |p: &Num| p.collect(is_coordinate).iter().all(|(mono, _)| mono.degree() <= 1);
        let own = |p: Num| p.atoms().filter(|atom| is_coordinate(*atom)).collect::<IndexSet<Atom>>();
        let lone =
            cell.terms.iter().flat_map(|term| coordinates(*term)).map(|atom| ([atom].into(), Vec::new()));
        let mut groups: Vec<(IndexSet<Atom>, Vec<Num>)> = Vec::new();
        for (mut atoms, mut constraints) in sides.filter(is_linear).map(|p| (own(p), vec![p])).chain(lone) {
            for (linked, more) in
                groups.extract_if(.., |group| !group.0.is_disjoint(&atoms)).collect::<Vec<_>>()
            {
                atoms.extend(linked);
                constraints.extend(more);
            }
            groups.push((atoms, constraints));
        }
        let mut mask = points.holding(Bool::all(fixed));
        let blocks = groups.into_iter().map(|(mut atoms, mut constraints)| {
            atoms.sort();
            constraints.sort();
            let entry = known.0.entry((atoms.into_iter().collect(), constraints));
            let block = entry
                .or_insert_with_key(|(atoms, constraints)| Block::new(atoms, constraints, points).into());
            mask &= block.shapes.iter().fold(0, |all, shape| all | shape.mask);
            block.clone()
        });
        let blocks = blocks.collect();
        let mut polyhedron = Self { mask, terms: cell.terms, blocks };
        // The closure of an empty set is empty too.
        for (p, _) in others
            .iter()
            .filter_map(|part| part.as_inequality())
            .filter(|(p, strict)| *strict && is_linear(p))
        {
            polyhedron.mask &= polyhedron
                .rows(p, points)
                .iter()
                .fold(0, |all, row| all | (row.mask & points.positive(row.value)));
        }
        polyhedron
    }

    /// The generators of its projection on some coordinates.
    pub fn shapes(&self, wanted: &IndexSet<Atom>) -> Vec<Shape> {
        let mut shapes = vec![Shape { mask: self.mask, vertices: vec![Vec::new()], rays: Vec::new() }];
        for block in
            self.blocks.iter().filter(|block| block.coordinates.iter().any(|atom| wanted.contains(atom)))
        {
            let projected = |generators: &[Vec<(Atom, Num)>]| -> IndexSet<Vec<(Atom, Num)>> {
                let kept =
                    |all: &Vec<(Atom, Num)>| all.iter().filter(|x| wanted.contains(&x.0)).copied().collect();
                generators.iter().map(kept).collect()
            };
            let pairs = shapes.iter().flat_map(|a| block.shapes.iter().map(move |b| (a, b)));
            let products = pairs.filter(|(a, b)| a.mask & b.mask != 0).map(|(a, b)| {
                let (vertices, rays) = (projected(&b.vertices), projected(&b.rays));
                let vertices =
                    a.vertices.iter().flat_map(|v| vertices.iter().map(move |w| [&v[..], w].concat()));
                let rays = a.rays.iter().cloned().chain(rays.into_iter().filter(|ray| !ray.is_empty()));
                Shape { mask: a.mask & b.mask, vertices: vertices.collect(), rays: rays.collect() }
            });
            shapes = products.collect();
            if shapes.iter().any(|shape| shape.vertices.len() + shape.rays.len() > GENERATOR_LIMIT) {
                give_up("the model has too many bounded quantities");
            }
        }
        shapes
    }

    /// Conditions under which `p` is not negative: the coefficients of `p` at a mixture of the generators.
    pub fn rows(&self, p: Num, points: &Points) -> Vec<Row> {
        let groups = self.without_quotients(p, points).collect(is_coordinate);
        let wanted = groups.iter().flat_map(|(mono, _)| mono.factors()).map(|(atom, _)| *atom).collect();
        let degree = groups.iter().map(|(mono, _)| mono.degree()).max().unwrap_or(0);
        let mut rows = Vec::new();
        for Shape { mask, vertices, rays } in self.shapes(&wanted) {
            let weights = weights(vertices.len() + rays.len());
            let mixed = |atom: Atom| {
                let generators = vertices.iter().chain(&rays).zip(&weights);
                Num::sum(generators.map(|(generator, weight)| entry(generator, atom) * *weight))
            };
            let one = Num::sum(weights[..vertices.len()].iter().map(|weight| Num::from(*weight)));
            let mixture = Num::sum(groups.iter().map(|(mono, scale)| {
                let powers = mono.factors().iter().map(|&(atom, power)| mixed(atom).powi(power));
                powers.fold(one.powi(degree - mono.degree()), |a, b| a * b) * *scale
            }));
            let unit = one.powi(degree);
            let terms = mixture.collect(|atom| weights.contains(&atom));
            let absent = unit.terms().iter().filter(|(mono, _)| terms.iter().all(|term| term.0 != *mono));
            rows.extend(absent.map(|_| Row { value: Num::zero(), mask, is_far: false }).take(1));
            rows.extend(terms.into_iter().map(|(mono, value)| match unit.coefficient(mono) {
                count if count.is_zero() => Row { value, mask, is_far: true },
                count => Row { value: value / count, mask, is_far: false },
            }));
        }
        rows
    }

    /// `p` times a positive multiple of its denominators that depend on the state.
    fn without_quotients(&self, p: Num, points: &Points) -> Num {
        let view = |atom: Atom| match *atom.kind() {
            AtomKind::Div(top, bottom) if !is_fixed(atom) => Some((top, bottom)),
            _ => None,
        };
        let has_quotient = p.atoms().any(|atom| view(atom).is_some());
        let fraction = has_quotient.then(|| Fractions::new(2_000).combine(p, &view, &mut |_| true)).flatten();
        fraction.map_or(p, |fraction| {
            let odd = fraction.bottom.into_iter().filter(|(_, power)| power % 2 == 1);
            odd.fold(
                fraction.top,
                |top, (factor, _)| if self.is_nonnegative(factor, points) { top } else { -top },
            )
        })
    }

    pub fn is_nonnegative(&self, p: Num, points: &Points) -> bool {
        self.rows(p, points).iter().all(|row| row.mask & !points.such_that(row.value, |x| x >= 0.0) == 0)
    }

    pub fn is_bounded(&self, p: Num, points: &Points) -> bool {
        let rows = self.rows(p, points);
        rows.iter().all(|row| !row.is_far || row.mask & points.positive(row.value) == 0)
    }

    /// The values of any term at the vertices and, with a `size`, as far along each ray as raises that by r.
    /// Where the term is quasi-concave and `size` is at most r, the least of them bounds it from below.
    pub fn corners(&self, p: Num, size: Option<Num>, points: &Points) -> Vec<(Num, Mask)> {
        let is_leaf = |atom: &Atom| matches!(atom.kind(), AtomKind::Apply(..) | AtomKind::Sum(_));
        let leaves = |p: Num| coordinates(p).into_iter().filter(is_leaf);
        let wanted: IndexSet<Atom> = leaves(p).chain(size.into_iter().flat_map(leaves)).collect();
        let at = |p: Num, vertex: &[(Atom, Num)], ray: &[(Atom, Num)], length: Num| {
            let values = wanted.iter().map(|atom| (*atom, entry(vertex, *atom) + entry(ray, *atom) * length));
            Substitute::atoms(values).num(p)
        };
        if p.symbols().only_params() {
            return vec![(p, self.mask)];
        }
        let mut corners = Vec::new();
        for Shape { mask, vertices, rays } in self.shapes(&wanted) {
            for vertex in &vertices {
                corners.push((at(p, vertex, &[], Num::zero()), mask));
                for (ray, size) in rays.iter().flat_map(|ray| size.map(|size| (ray, size))) {
                    let rise = at(size, vertex, ray, 1.into()) - at(size, vertex, &[], Num::zero());
                    if mask & !points.positive(rise) == 0 {
                        corners.push((at(p, vertex, ray, points.level / rise), mask));
                    }
                }
            }
        }
        corners
    }
}

fn entry(generator: &[(Atom, Num)], atom: Atom) -> Num {
    generator.iter().find(|(own, _)| *own == atom).map_or_else(Num::zero, |(_, value)| *value)
}

/// Unknowns for the weights of a mixture.
fn weights(count: usize) -> Vec<Atom> {
    thread_local! {
        static WEIGHTS: Vec<Atom> = (0..GENERATOR_LIMIT)
            .filter_map(|_| Symbol::new("weight", "weight", Domain::Real, Role::Bound).num().as_atom())
            .collect();
    }
    WEIGHTS.with(|weights| weights[..count].to_vec())
}

impl Block {
    fn new(coordinates: &[Atom], constraints: &[Num], points: &Points) -> Self {
        // Templates take the logarithm only of what is at least 1.
        let is_log = |atom: &Atom| matches!(atom.kind(), AtomKind::Func(Func::Ln, _));
        let signs = coordinates.iter().filter(|atom| atom.sign() >= Sign::NonNeg || is_log(atom));
        let signs = signs.map(|atom| Num::from(*atom));
        let is_bit = |atom: &&Atom| atom.domain() == Domain::Bit || atom.is_unit();
        let bits = coordinates.iter().filter(is_bit).map(|atom| Num::from(1) - *atom);
        // The last entry of a vector is 1 in a vertex and 0 in a ray.
        let vector = |p: Num| -> Vec<Num> {
            let groups = p.collect(is_coordinate);
            let of =
                |atom| groups.iter().find(|(mono, _)| mono.as_atom() == atom).map_or_else(Num::zero, |g| g.1);
            coordinates.iter().map(|atom| of(Some(*atom))).chain([of(None)]).collect()
        };
        let all = [Num::from(1)].into_iter().chain(signs).chain(bits).chain(constraints.iter().copied());
        let normals: Vec<Vec<Num>> = all.map(vector).collect();
        let (mut left, mut shapes) = (points.all, Vec::new());
        while let Some(point) = first(left) {
            let mut description = Description { points, point, alike: left };
            let generators = description.generators(&normals);
            let mut shape = Shape { mask: 0, vertices: Vec::new(), rays: Vec::new() };
            for generator in generators {
                let weight = generator[coordinates.len()];
                let is_vertex = description.sign(weight) > 0;
                let entries = coordinates.iter().zip(generator).filter(|(_, x)| !x.is_zero());
                let entries = entries.map(|(atom, x)| (*atom, if is_vertex { tidy(x / weight) } else { x }));
                if is_vertex { &mut shape.vertices } else { &mut shape.rays }.push(entries.collect());
            }
            shape.mask = description.alike;
            left &= !shape.mask;
            shapes.extend(Some(shape).filter(|shape| !shape.vertices.is_empty()));
        }
        Self { coordinates: coordinates.to_vec(), shapes }
    }
}

/// The double description method, on symbolic numbers whose signs are read at one point.
struct Description<'a> {
    points: &'a Points,
    point: usize,
    /// The points at which all the signs so far are the same.
    alike: Mask,
}

impl Description<'_> {
    fn sign(&mut self, p: Num) -> i8 {
        let sign = |x: f64| i8::from(x > 0.0) - i8::from(x < 0.0);
        let own = sign(self.points.table.num(p)[self.point]);
        self.alike &= self.points.such_that(p, |x| sign(x) == own);
        own
    }

    /// Vectors whose cone is the set on the inner side of all the normals.
    fn generators(&mut self, normals: &[Vec<Num>]) -> Vec<Vec<Num>> {
        let size = normals[0].len();
        let axis = |at: usize| (0..size).map(|other| i64::from(other == at).into()).collect();
        let mut lines: Vec<Vec<Num>> = (0..size).map(axis).collect();
        // Each ray with the normals that it is orthogonal to.
        let mut rays: Vec<(Vec<Num>, Vec<usize>)> = Vec::new();
        for (number, normal) in normals.iter().enumerate() {
            let height = |vector: &[Num]| tidy(Num::sum(vector.iter().zip(normal).map(|(a, b)| *a * *b)));
            // The mixture of the two that has height zero. `up` has a positive height.
            let level = |vector: &[Num], up: &[Num]| -> Vec<Num> {
                let share = tidy(height(vector) / height(up));
                vector.iter().zip(up).map(|(a, b)| tidy(*a - share * *b)).collect()
            };
            if let Some(at) = lines.iter().position(|line| self.sign(height(line)) != 0) {
                let line = lines.remove(at);
                let side = i64::from(self.sign(height(&line)));
                let up: Vec<Num> = line.into_iter().map(|x| x * side).collect();
                lines.iter_mut().for_each(|line| *line = level(line, &up));
                for (ray, tight) in &mut rays {
                    *ray = level(ray, &up);
                    tight.push(number);
                }
                rays.push((up, (0..number).collect()));
                continue;
            }
            let sides: Vec<i8> = rays.iter().map(|(ray, _)| self.sign(height(ray))).collect();
            let on = |side: i8| rays.iter().zip(&sides).filter(move |ray| *ray.1 == side).map(|ray| ray.0);
            let mut next: Vec<_> = on(1).cloned().collect();
            next.extend(on(0).map(|(ray, tight)| (ray.clone(), [&tight[..], &[number]].concat())));
            for (inside, outside) in on(1).flat_map(|a| on(-1).map(move |b| (a, b))) {
                let shared: Vec<usize> =
                    inside.1.iter().copied().filter(|at| outside.1.contains(at)).collect();
                if rays.iter().filter(|(_, tight)| shared.iter().all(|at| tight.contains(at))).count() == 2 {
                    next.push((level(&outside.0, &inside.0), [shared, vec![number]].concat()));
                }
            }
            rays = next;
        }
        let both_ways = lines.into_iter().flat_map(|line| [line.iter().map(|x| -*x).collect(), line]);
        rays.into_iter().map(|(ray, _)| ray).chain(both_ways).collect()
    }
}
