//! Reward structures. One on states is a `def`, and one on transitions is a series.

use super::Result;
use super::compose::Source;
use super::scope::{Scope, View};
use super::syntax::ast::{self, Type};
use super::term::{Symbol, Term};

pub struct Rewards<'a> {
    pub title: Option<&'a str>,
    pub name: Symbol,
    /// What a state earns per unit of time, if any does.
    pub on_states: Option<Term>,
    pub on_transitions: Vec<Earning<'a>>,
    /// The name and the value of all that is earned per unit of time on average, for the measures that neither
    /// the states' reward nor the series can give alone.
    pub flow: Option<(Symbol, Term)>,
}

pub struct Earning<'a> {
    pub action: Option<&'a str>,
    pub guard: Term,
    pub value: Term,
}

impl<'a> Rewards<'a> {
    pub fn new(written: &ast::Rewards<'a>, sources: &[Source<'a>], scope: &mut Scope<'a>) -> Result<Self> {
        let (mut on_states, mut on_transitions, mut flows) = (Vec::new(), Vec::new(), Vec::new());
        for item in &written.items {
            let guard = scope.typed(&item.guard, Type::Bool, &View::default())?;
            let value = scope.typed(&item.value, Type::Double, &View::default())?;
            let Some(action) = item.action.map(|action| action.map(|name| name.text)) else {
                on_states.push(value.only_if(guard));
                continue;
            };
            scope.spend(sources.len() / 16, item.guard.span)?;
            let before = flows.len();
            for source in sources.iter().filter(|source| source.action == action) {
                let flow = Term::product([value.clone(), source.rate.clone()]);
                let flow = flow.only_if(Term::all([source.guard.clone(), guard.clone()]));
                scope.spend(flow.size(), item.guard.span)?;
                flows.push(flow);
            }
            // A series that nothing records would not exist.
            if flows.len() > before {
                on_transitions.push(Earning { action, guard, value });
            }
        }
        let name = scope.names.take(written.name.unwrap_or("reward"), "_reward");
        let on_states = (!on_states.is_empty() || on_transitions.is_empty()).then(|| Term::sum(on_states));
        let only_counts = on_states.is_none() && on_transitions.iter().all(|it| it.value == Term::integer(1));
        let flow = (!on_transitions.is_empty() && !only_counts).then(|| {
            let of_states = on_states.as_ref().map(|_| Term::Name(name.clone()));
            (scope.names.take(&format!("{name}_rate"), "_"), Term::sum(of_states.into_iter().chain(flows)))
        });
        Ok(Self { title: written.name, name, on_states, on_transitions, flow })
    }

    pub fn is_series(&self) -> bool {
        self.on_states.is_none()
    }

    /// What `total` adds up.
    pub fn amount(&self) -> &str {
        match &self.flow {
            Some((flow, _)) if !self.is_series() => flow,
            _ => &self.name,
        }
    }

    /// The measure of what is earned per unit of time in the long run.
    pub fn long_run(&self) -> String {
        match &self.flow {
            Some((flow, _)) => format!("average({flow})"),
            None if self.is_series() => format!("frequency({})", self.name),
            None => format!("average({})", self.name),
        }
    }
}
