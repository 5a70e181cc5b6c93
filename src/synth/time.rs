//! Finds W: the clock, plus the least term of a template that falls at least as fast as the clock runs.

use super::bench::Bench;
use super::draft::Kind;
use super::drift::{self, Drift};
use super::potential::{bound_below, overshoots};
use super::program::Program;
use super::template::{Level, Template};

/// The flag asks for exact integrals at the goal's boundary.
pub fn propose(bench: &Bench, level: Level, is_exact: bool) -> Option<()> {
    let template = Template::new(bench, level).filter(|_| !is_exact || overshoots(bench))?;
    let mut program = Program::new(bench.points, template.unknowns.clone());
    bound_below(bench, &mut program, template.term, true);
    for motion in (Drift { bench, term: template.term, is_exact, skips_exempt: false }).motions() {
        program.require(
            motion.cone.rows(-motion.change - i64::from(motion.kind == drift::Kind::Flow), bench.points),
        );
    }
    let (scale, work) = bench.writer.content(template.with(&program.solve(bench.points.all)?));
    let text = match work.symbols().only_params() {
        true => super::write::tight(bench.writer.constant(work * scale)),
        false => bench.writer.scaled(Some(bench.writer.abbreviated("work", bench.text(work))), scale),
    };
    bench.add(Kind::W, &super::write::sum(["now()".to_owned(), text]));
    Some(())
}
