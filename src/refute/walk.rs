//! Short seeded runs in exact arithmetic, as probes.

use crate::interpret::{Data, Machine, Run, World, show};
use crate::number::Interval;
use crate::simulate::Random;
use crate::system::{Probe, System, Value};

/// A state of a run.
pub struct Visit {
    /// It names the winner of the run's next race.
    pub probe: Probe,
    /// Whether it is the state itself, and no rational one beside it.
    pub is_exact: bool,
    /// Its line in a trace, if that was asked for.
    pub cells: Vec<String>,
}

/// A run's states between events, and the operations that it took. It ends after so many steps, or in the goal under
/// plain `reach`. Samples keep three digits.
pub fn walk(system: &System, params: &[Value], run: u64, steps: usize, traces: bool) -> (Vec<Visit>, u64) {
    let System { model, certificate } = system;
    let mut machine = Machine::<Interval, _>::new(model, params, Random::new());
    machine.chance.reseed(0, run);
    machine.chance.digits = 3;
    let mut visits: Vec<Visit> = Vec::new();
    let mut go = || -> Run<()> {
        machine.run(&model.start, &[])?;
        let mut fired = "p0".to_owned();
        for step in 0..=steps {
            let world = &machine.world;
            let (state, posted) = (Some(world.to_state()), world.sources.len());
            let probe = Probe { params: params.to_vec(), state, winner: None, r: None, draws: Vec::new() };
            let cells =
                if traces { show::moment(model, std::mem::take(&mut fired), world) } else { Vec::new() };
            visits.push(Visit { probe, is_exact: is_rational(world), cells });
            let goal = certificate.goal.as_ref().filter(|_| !certificate.always);
            if goal.map_or(Ok(false), |goal| machine.holds(goal, &[]))? {
                break;
            }
            let Some(winner) = machine.race()? else { break };
            let source = winner.source.map(|at| if at < posted { at } else { posted + winner.proc });
            visits[step].probe.winner = source.map(|source| (source, winner.time.lo().clone()));
            let event = machine.take(winner)?;
            machine.run(&model.procs[event.proc], &event.args)?;
            fired = if traces { show::call(model, &event) } else { String::new() };
        }
        Ok(())
    };
    // A run that cannot go on has still shown the states before.
    go().ok();
    (visits, machine.work)
}

fn is_rational(world: &World<Interval>) -> bool {
    fn is_point(data: &Data<Interval>) -> bool {
        match data {
            Data::Number(number) => number.exact().is_some(),
            Data::Infinite | Data::Bool(_) => true,
            Data::List(items) => items.iter().all(is_point),
            Data::Map(map) => map.entries.values().all(|(_, entry)| is_point(entry)),
        }
    }
    let mut pending = world.events.iter().chain(&world.sources);
    world.now.exact().is_some()
        && world.vars.iter().all(is_point)
        && pending.all(|posted| posted.when.exact().is_some() && posted.args.iter().all(is_point))
}
