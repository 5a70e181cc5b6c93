//! Finds V, the exempt set and H, for the draft's U.

use super::bench::Bench;
use super::cone::{Cone, Row};
use super::draft::Kind;
use super::drift::{self, Drift, Motion};

use super::program::{Merge, Program};
use super::template::{Level, Template};
use super::write::sum;
use crate::rules::{Quantity, exempt};
use crate::term::{Bool, Num, Rewrite};

#[derive(Clone, Copy)]
pub enum Attempt {
    /// U is bounded, so every state can be exempt.
    Bounded,
    /// The draft's own V or U, with an exempt set where it rises if the flag is set.
    Given(Quantity, bool),
    /// The logarithm of U, for a walk whose drift away from the goal fades with the distance.
    Logarithm,
    /// A quadratic form, with an exempt box where it rises.
    Squares(fn(&Bench) -> Option<Num>),
    /// The flag asks for exact integrals at the goal's boundary.
    Template(Form, Level, bool),
}

/// What is asked of the drift.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Form {
    /// V bounds the mean time. The least such V tends to serve for all the parameters.
    Time,
    /// Likewise, it bounds the mean number of steps.
    Steps,
    /// It is nowhere positive, and V is at least U.
    Level,
    /// The same, but only where U is unbounded.
    Far,
    /// It falls in proportion to U, as in Foster's criterion, and V is at least U.
    Foster,
    /// The same, with no negative coefficient.
    Convex,
}

/// Adds V, the exempt set and H.
pub fn propose(bench: &Bench, attempt: Attempt) -> Option<()> {
    let u = bench.words.witness(Quantity::U);
    let (v, exempts, is_exact) = match attempt {
        Attempt::Bounded => {
            let most = greatest_u(bench, Bool::truth(true))?;
            bench.add(Kind::H, || bench.writer.constant(most));
            bench.add(Kind::Exempt, || "true".to_owned());
            return Some(());
        }
        Attempt::Logarithm => {
            let is_apt = bench.cx.system.model.procs.len() == 1;
            let d = bench.certificate().d.as_ref().filter(|_| is_apt).map(|d| bench.assistant(d))?;
            bench.add(Kind::V, || format!("ln({}) + 2", bench.text(u / d)));
            bench.add(Kind::H, || bench.writer.constant(d * bench.points.level.exp()));
            return Some(());
        }
        Attempt::Squares(form) => (form(bench)?, true, false),
        Attempt::Given(quantity, exempts) => (bench.words.witness(quantity), exempts, false),
        Attempt::Template(form, level, is_exact) => (
            solve(bench, form, level, is_exact)?,
            matches!(form, Form::Far | Form::Foster | Form::Convex),
            is_exact,
        ),
    };
    // The prover alone judges a V that is the user's, or a copy of a U that is.
    let is_own = matches!(attempt, Attempt::Given(quantity, false) if quantity == Quantity::V || !bench.writer.draft.borrow().kinds.contains(&Kind::U));
    let drift = Drift { is_exact, skips_exempt: true, ..Drift::of(bench, v) };
    let extents: Vec<Num> = bench.basis().sizes.iter().map(|word| word.num()).collect();
    let is_boxed = matches!(attempt, Attempt::Squares(_)) || (bench.has(Kind::V) && extents.len() > 1);
    let boxed = || is_boxed.then(|| exemption(Drift { extents: &extents, ..drift }, exempts))?;
    let caps = if is_own {
        Vec::new()
    } else {
        boxed().or_else(|| exemption(Drift { extents: &[u], ..drift }, exempts))?
    };
    if !caps.is_empty() {
        let text =
            |(size, cap): &(Num, Num)| format!("{} <= {}", bench.text(*size), bench.writer.constant(*cap));
        bench.add(Kind::Exempt, || caps.iter().map(text).collect::<Vec<_>>().join(" && "));
    }
    let is_work = matches!(attempt, Attempt::Template(Form::Time, ..));
    bench.add(
        Kind::V,
        || if is_work { bench.writer.abbreviated("work", bench.text(v)) } else { bench.text(v) },
    );
    if !bench.has(Kind::H) {
        let is_above = matches!(attempt, Attempt::Template(form, ..) if form > Form::Steps);
        let (slope, offset) = if is_above { (1.into(), Num::zero()) } else { comparison(bench, v)? };
        // A tight bound on U by a quadratic V holds only at whole numbers, which makes it hard to prove.
        let slope = if matches!(attempt, Attempt::Squares(_)) { slope * 2 } else { slope };
        let inside = match caps[..] {
            [] => None,
            [(size, cap)] if size == u => Some(cap),
            _ => Some(greatest_u(bench, Bool::all(caps.iter().map(|&(size, cap)| size.le(cap))))?),
        };
        let parts = [slope * bench.points.level, offset].into_iter().filter(|part| !part.is_zero());
        let texts = parts.map(|part| bench.writer.constant(part));
        let outside = sum(texts.map(|text| if text.starts_with("if ") { format!("({text})") } else { text }));
        bench.add(Kind::H, || {
            inside.map_or(outside.clone(), |most| format!("max({outside}, {})", bench.writer.constant(most)))
        });
    }
    Some(())
}

/// A bound on U among the live states that meet a formula in words.
fn greatest_u(bench: &Bench, region: Bool) -> Option<Num> {
    let cones = bench.readings().into_iter().filter_map(|place| {
        let at = place.reading();
        let facts = place.facts.and(bench.words.at(bench.cx, region.symbols(), &at).bool(region))?;
        Some(bench.cones(&facts, &[bench.read(bench.words.witness(Quantity::U), &at)]))
    });
    let cones: Vec<Cone> = cones.flatten().collect();
    let parts: Vec<_> = cones.iter().map(|cone| (cone, cone.terms[0], Num::zero())).collect();
    Some(bench.affine_bound(&parts, "slope")?.1)
}

/// Each extent with a limit, within which lie all the states where a term rises. Empty if there are none.
fn exemption(drift: Drift, may_exempt: bool) -> Option<Vec<(Num, Num)>> {
    let (bench, mut rising) = (drift.bench, drift.motions());
    rising.retain(|motion| !motion.cone.is_nonnegative(-motion.change, bench.points));
    if rising.is_empty() || !may_exempt || bench.has(Kind::Exempt) {
        return rising.is_empty().then(Vec::new);
    }
    let caps = drift.extents.iter().enumerate().map(|(at, extent)| {
        let parts: Vec<_> =
            rising.iter().map(|motion| (&motion.cone, motion.extents[at], -motion.change)).collect();
        Some((*extent, bench.writer.named("cap", bench.affine_bound(&parts, "ratio")?.1)))
    });
    caps.collect()
}

/// A slope and an offset that bound U in terms of `v`, which counts as zero on the draft's exempt set.
fn comparison(bench: &Bench, v: Num) -> Option<(Num, Num)> {
    let cones = bench.readings().into_iter().flat_map(|place| {
        let (at, cx) = (place.reading(), bench.cx);
        let u = bench.read(bench.words.witness(Quantity::U), &at);
        let terms = [u, Num::ite(exempt(cx, &at).0, 0, bench.read(v, &at))];

        bench.cones(&place.facts, &[&terms[..], &bench.bits(&place)].concat())
    });
    let cones: Vec<Cone> = cones.collect();
    bench.affine_bound(
        &cones.iter().map(|cone| (cone, cone.terms[0], cone.terms[1])).collect::<Vec<_>>(),
        "slope",
    )
}

fn solve(bench: &Bench, form: Form, level: Level, is_exact: bool) -> Option<Num> {
    let (template, mut program) = program(bench, form, level, is_exact)?;
    if form > Form::Steps {
        program.merges = if form == Form::Foster { &[Merge::Sum] } else { &[Merge::Sum, Merge::Extreme] };
        let values = program.solve(bench.points.all)?;
        let named = values
            .iter()
            .map(|value| if form >= Form::Foster { bench.writer.alias("weight", *value) } else { *value });
        return Some(template.with(&named.collect::<Vec<_>>()));
    }
    // On a boundary of the assumptions the mean may be infinite, and a multiple of it still a supermartingale.
    let values = program.solve(bench.points.all).or_else(|| program.solve(bench.points.generic))?;
    let v = bench.writer.content(template.with(&values)).1;
    let varying = v.partition(|mono| !mono.symbols().only_params()).0;
    let is_positive = |v: &Num| {
        bench.readings().iter().all(|place| {
            let cones = bench.cones(&place.facts, &[bench.read(*v, &place.reading())]);
            let mut corners = cones.iter().flat_map(|cone| cone.corners(cone.terms[0], None, bench.points));
            corners.all(|(p, mask)| mask & !bench.points.positive(p) == 0)
        })
    };
    // A constant may always be added, since V counts as zero at the goal.
    let raised = Some(varying).filter(|_| bench.points.positive(v - varying) == 0);
    Some(raised.into_iter().chain([v]).find(is_positive).unwrap_or(v + 1))
}

/// Requires a term to be at least `floor` on live states and, with `is_least`, minimises it there.
pub fn bound_below(bench: &Bench, program: &mut Program, term: Num, is_least: bool) {
    for place in bench.readings() {
        for cone in bench.cones(&place.facts, &[bench.read(term, &place.reading())]) {
            let rows = cone.rows(cone.terms[0], bench.points);
            let generic =
                rows.iter().filter(|row| is_least && row.mask & bench.points.generic == bench.points.generic);
            program.objective = program.objective + Num::sum(generic.map(|row| row.value));
            program.require(rows);
        }
    }
}

/// Whether a step can cross the goal's boundary by a continuous sample.
pub fn overshoots(bench: &Bench) -> bool {
    let motions = Drift::of(bench, 1.into()).motions();
    motions.iter().any(|motion| motion.kind == drift::Kind::Overshoot)
}

pub fn program<'a>(
    bench: &'a Bench,
    form: Form,
    level: Level,
    is_exact: bool,
) -> Option<(Template, Program<'a>)> {
    let (points, u) = (bench.points, bench.words.witness(Quantity::U));
    let mut template = Template::new(bench, level, Quantity::V).filter(|_| !is_exact || overshoots(bench))?;
    let mut program = Program::new(points, template.unknowns.clone());
    if form == Form::Convex {
        program.require(template.unknowns.iter().map(|unknown| Row {
            value: *unknown,
            mask: points.all,
            is_far: false,
        }));
    }
    let form = if form == Form::Convex { Form::Foster } else { form };
    if form == Form::Foster {
        template.term = template.term + u;
    }
    let floor = if form > Form::Steps { u } else { i64::from(form == Form::Steps).into() };
    bound_below(bench, &mut program, template.term - floor, form != Form::Foster);
    let motions = Drift { is_exact, skips_exempt: true, ..Drift::of(bench, template.term) }.motions();
    let has_sources =
        motions.iter().any(|motion| motion.kind == drift::Kind::Flow && !motion.steps.is_zero());
    if form == Form::Time && !has_sources {
        return None;
    }
    let driving = if has_sources { drift::Kind::Flow } else { drift::Kind::Jump };
    for Motion { kind, cone, change, time, steps, size, .. } in &motions {
        let rows = |p: Num| cone.rows(p, points);
        match (form, *kind) {
            (Form::Time, _) => program.require(rows(-*change - *time)),
            (Form::Steps, _) => program.require(rows(-*change - *steps)),
            (Form::Far | Form::Foster, _) if cone.is_bounded(*size, points) => {}
            (Form::Foster, kind) if kind == driving => {
                program.require(rows(-*change - *size).into_iter().filter(|row| row.is_far))
            }
            _ => program.require(rows(-*change)),
        }
    }
    Some((template, program))
}
