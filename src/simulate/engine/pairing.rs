//! Common random numbers. Each source and each random choice draws from a stream of its own, which it finds again
//! in another design of the model. So the nth arrival comes at the same time there, and brings the same work.

use std::hash::{BuildHasher, Hash};

use rand::SeedableRng;
use rustc_hash::FxBuildHasher;

use super::reads::statements;
use super::sum_tree::SumTree;
use crate::interpret::{Generator, sample};
use crate::system::{Distribution, Model, Proc, ProcId, Site, StmtKind};

fn key(name: impl Hash) -> u64 {
    FxBuildHasher.hash_one(name)
}

/// For `p0` and then for each procedure, the name of the stream of each of its sites. A delay is named after what is
/// posted, since several procedures may start the same work. Any other choice is named after its place in the text.
pub fn site_keys(model: &Model) -> Vec<Vec<(Site, u64)>> {
    let members = model.procs.iter().enumerate().map(|(id, proc)| (proc, model.family_of(id).1));
    let bodies = [(&model.start, None)].into_iter().chain(members);
    let of_body = |(proc, index): (&Proc, Option<i64>)| {
        let sites = statements(&proc.body).into_iter().filter_map(|statement| match &statement.kind {
            StmtKind::Post { target, delay, .. } => {
                Some((delay.site, key((&model.families[target.family].name, "delay"))))
            }
            StmtKind::Sample(_, draw) => Some((draw.site, key((draw.span, index)))),
            StmtKind::Prob(site, ..) => Some((*site, key((statement.span, index)))),
            _ => None,
        });
        sites.collect()
    };
    bodies.map(of_body).collect()
}

/// The sources of one procedure fire whenever the integral of their rate has used up an exponential sample.
struct Clock {
    key: u64,
    stream: Generator,
    left: f64,
}

/// Anderson's modified next-reaction method. A step reads every procedure, unlike the usual race.
pub struct Clocks(Vec<Clock>);

impl Clocks {
    pub fn new(model: &Model) -> Self {
        let clock = |name: &String| Clock { key: key(name), stream: Generator::seed_from_u64(0), left: 0.0 };
        Self(model.procs.iter().map(|proc| clock(&proc.name)).collect())
    }

    /// `origin` stands for the seed and the run.
    pub fn restart(&mut self, origin: u64) {
        for clock in &mut self.0 {
            clock.stream = Generator::seed_from_u64(origin ^ clock.key);
            clock.left = sample(Distribution::Exp(1.0), &mut clock.stream);
        }
    }

    /// Runs the clocks until one of them fires, and gives that with its wait. None if `limit` passes first.
    pub fn race(&mut self, rates: &SumTree, limit: f64) -> Option<(ProcId, f64)> {
        let running = self.0.iter().enumerate().filter(|(proc, _)| rates.get(*proc) > 0.0);
        let waits = running.map(|(proc, clock)| (proc, clock.left / rates.get(proc)));
        let winner = waits.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, wait)| *wait < limit);
        let wait = winner.map_or(limit, |(_, wait)| wait);
        for (proc, clock) in self.0.iter_mut().enumerate() {
            clock.left = (clock.left - wait * rates.get(proc)).max(0.0);
        }
        if let Some((proc, _)) = winner {
            self.0[proc].left = sample(Distribution::Exp(1.0), &mut self.0[proc].stream);
        }
        winner
    }
}
