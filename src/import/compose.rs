//! Composes the modules: each way in which commands can fire together becomes a standing source.

use indexmap::{IndexMap, IndexSet};

use super::facts::Facts;
use super::modules::{Command, Variables};
use super::names::Names;
use super::scope::Scope;
use super::syntax::ast::Type;
use super::term::{Operator, Symbol, Term};
use super::{Result, error};
use crate::source::{Span, limits};

/// An action with more combinations of commands than this is one source, in which each module draws its command.
const COMBINATIONS: usize = 32;
/// How many of the shortest guards each other one is compared with.
const SHORT_WAYS: usize = 32;

pub struct Source<'a> {
    pub name: Symbol,
    pub action: Option<&'a str>,
    pub guard: Term,
    pub rate: Term,
    /// Names for draws from `categorical`, with their weights. The assignments read them.
    pub draws: Vec<(Symbol, Vec<Term>)>,
    /// All of them read the old state.
    pub assignments: IndexMap<Symbol, Term>,
    /// What must not be negative afterwards, or else a variable has left its range.
    pub margins: IndexSet<Term>,
    /// That of its first command.
    pub span: Span,
}

pub struct Composer<'s, 'a> {
    pub scope: &'s mut Scope<'a>,
    pub variables: &'s Variables<'a>,
}

impl<'a> Composer<'_, 'a> {
    pub fn sources(&mut self, commands: &[Command<'a>], names: &mut Names) -> Result<Vec<Source<'a>>> {
        // The commands of an action, module by module. Those without one are grouped by their module alone.
        let mut groups: IndexMap<_, IndexMap<_, Vec<_>>> = IndexMap::new();
        for command in commands {
            let group = groups.entry(command.action.ok_or(command.module)).or_default();
            group.entry(command.module).or_default().push(command);
        }
        let mut all = Vec::new();
        for (Ok(title) | Err(title), modules) in groups {
            let modules: Vec<_> = modules.into_values().collect();
            refuse_shared_updates(&modules)?;
            let count = modules.iter().fold(1, |count: usize, commands| count.saturating_mul(commands.len()));
            let is_vast = count > COMBINATIONS.max(modules.iter().map(Vec::len).sum());
            let mut sources =
                if is_vast { vec![self.drawing(&modules)?] } else { self.combinations(&modules)? };
            let is_alone = sources.len() == 1;
            for (index, source) in sources.iter_mut().enumerate() {
                let wanted = if is_alone { title.to_owned() } else { format!("{title}_{}", index + 1) };
                source.name = names.take(&wanted, "_");
            }
            all.extend(sources);
        }
        Ok(all)
    }

    /// A source for each choice of one command from each module, unless their guards exclude each other.
    fn combinations(&mut self, modules: &[Vec<&Command<'a>>]) -> Result<Vec<Source<'a>>> {
        let mut sources = Vec::new();
        for mut number in 0..modules.iter().map(Vec::len).product() {
            let mut chosen = Vec::new();
            for commands in modules.iter().rev() {
                chosen.push(commands[number % commands.len()]);
                number /= commands.len();
            }
            chosen.reverse();
            let source = self.together(&chosen)?;
            if chosen.len() == 1 || !self.facts(&source.guard).are_contradictory() {
                sources.push(source);
            }
        }
        Ok(sources)
    }

    fn together(&mut self, commands: &[&Command<'a>]) -> Result<Source<'a>> {
        for command in commands {
            let terms = [&command.guard, &command.rate].into_iter().chain(command.assignments.values());
            self.scope.spend(terms.map(Term::size).sum(), command.span)?;
        }
        let conditions = commands.iter().flat_map(|command| command.guard.operands(Operator::And));
        let guard = Term::all(conditions.cloned().collect::<IndexSet<_>>());
        let assignments = commands.iter().flat_map(|command| command.assignments.clone()).collect();
        Ok(Source {
            name: Symbol::default(),
            action: commands[0].action,
            rate: Term::product(commands.iter().map(|command| command.rate.clone())),
            draws: Vec::new(),
            margins: self.margins(&guard, &assignments, commands[0].span)?,
            guard,
            assignments,
            span: commands[0].span,
        })
    }

    /// One source for all combinations. Since rates multiply, their sum is the product of each module's sum, and the
    /// modules choose their commands independently, in proportion to the rates.
    fn drawing(&mut self, modules: &[Vec<&Command<'a>>]) -> Result<Source<'a>> {
        let (mut merged, mut draws, mut margins) = (Vec::new(), Vec::new(), IndexSet::new());
        for commands in modules {
            for command in commands {
                margins.extend(self.margins(&command.guard, &command.assignments, command.span)?);
            }
            if let [only] = commands[..] {
                merged.push(only.clone());
                continue;
            }
            let choice = self.scope.names.take(&format!("{}_choice", commands[0].module), "_");
            let weights: Vec<_> =
                commands.iter().map(|it| it.rate.clone().only_if(it.guard.clone())).collect();
            merged.push(Command {
                guard: Term::any(
                    commands.iter().map(|command| command.guard.clone()).collect::<IndexSet<_>>(),
                ),
                rate: Term::sum(weights.clone()),
                assignments: by_choice(commands, &choice)?,
                ..commands[0].clone()
            });
            draws.push((choice, weights));
        }
        Ok(Source { draws, margins, ..self.together(&merged.iter().collect::<Vec<_>>())? })
    }

    fn facts(&self, guard: &Term) -> Facts<'_, 'a> {
        Facts::new(guard, self.scope, self.variables)
    }

    /// The distances to those ends of their ranges that the variables might pass. A `nat` guards its 0 itself.
    fn margins(
        &mut self,
        guard: &Term,
        assignments: &IndexMap<Symbol, Term>,
        span: Span,
    ) -> Result<IndexSet<Term>> {
        for (name, value) in assignments {
            let ends = [&self.variables[name].low, &self.variables[name].high].into_iter().flatten();
            self.scope.spend(value.size().saturating_mul(ends.map(Term::size).sum()) / 4, span)?;
        }
        let (facts, mut margins) = (self.facts(guard), IndexSet::new());
        for (name, value) in assignments {
            let (variable, after) = (&self.variables[name], Term::Name(name.clone()));
            if let Some(low) = &variable.low
                && *low != Term::integer(0)
                && !facts.show_at_most(low, value)
            {
                margins.insert(after.clone().minus(low.clone()));
            }
            if let Some(high) = variable.high.as_ref().filter(|high| !facts.show_at_most(value, high))
                && variable.low.as_ref() != Some(value)
            {
                margins.insert(high.clone().minus(after));
            }
        }
        Ok(margins)
    }

    /// The condition that no source has a positive rate.
    pub fn deadlock(&self, sources: &[Source]) -> Term {
        let mut ways = IndexSet::new();
        for Source { guard, rate, .. } in sources {
            let is_positive = self.facts(guard).show_positive(rate);
            let test = (!is_positive).then(|| Term::apply(Operator::Gt, [rate.clone(), Term::integer(0)]));
            ways.insert(Term::all(std::iter::once(guard.clone()).chain(test)));
        }
        if ways.iter().any(|way| *way == Term::Bool(true) || ways.contains(&way.clone().negated())) {
            return Term::Bool(false);
        }
        // The short ways come first, to be read first. One that needs all that a short one needs adds nothing.
        ways.sort_by_cached_key(Term::size);
        let mut least: Vec<Term> = Vec::new();
        for way in ways {
            let needs: IndexSet<_> = way.operands(Operator::And).iter().collect();
            let is_covered = |short: &Term| short.operands(Operator::And).iter().all(|it| needs.contains(it));
            if !least.iter().take(SHORT_WAYS).any(is_covered) {
                least.push(way.clone());
            }
        }
        Term::any(least).negated()
    }
}

/// The assignments of the command whose index is `choice`.
fn by_choice(commands: &[&Command], choice: &Symbol) -> Result<IndexMap<Symbol, Term>> {
    let limit = limits::NESTING / 2;
    if commands.len() > limit {
        let message = "a module has too many commands for this action";
        let error = limits::exceeded("nesting", message, commands[limit].span, limit, "commands");
        return Err(error.help("merge commands that differ in a constant only").into());
    }
    let mut merged = IndexMap::new();
    for (index, command) in commands.iter().enumerate().rev() {
        let is_chosen = Term::apply(Operator::Eq, [Term::Name(choice.clone()), Term::integer(index)]);
        for (name, value) in &command.assignments {
            let otherwise = merged.entry(name.clone()).or_insert_with(|| Term::Name(name.clone()));
            *otherwise = Term::apply(Operator::If, [is_chosen.clone(), value.clone(), otherwise.clone()]);
        }
    }
    Ok(merged)
}

fn refuse_shared_updates(modules: &[Vec<&Command>]) -> Result<()> {
    let mut writers = IndexMap::new();
    for command in modules.iter().flatten() {
        for name in command.assignments.keys() {
            let first = *writers.entry(name).or_insert(command);
            if first.module != command.module {
                let message = format!("two commands that fire together both update `{name}`");
                let error = error("update", message, command.span, "let one of them update it");
                return Err(error.label(first.span, "the other").into());
            }
        }
    }
    Ok(())
}

/// Gives the lower end 0 to each unbounded integer that plainly never falls below it. Proofs about infinitely many
/// states need to know that.
pub fn find_naturals<'a>(scope: &Scope<'a>, variables: &mut Variables<'a>, commands: &[Command]) {
    let zero = Term::integer(0);
    let is_candidate = |name: &&Symbol| {
        let variable = &variables[*name];
        let start = scope.body_of(&variable.start).unwrap_or(&variable.start);
        variable.ty == Type::Int && variable.low.is_none() && matches!(start, Term::Number(_))
    };
    let mut naturals: IndexSet<Symbol> = variables.keys().filter(is_candidate).cloned().collect();
    // They are assumed together, so the loss of one puts the others in doubt. A few rounds settle real models.
    for _ in 0..8 {
        naturals.iter().for_each(|name| variables[name].low = Some(zero.clone()));
        let mut lost = IndexSet::new();
        for command in commands {
            for (name, value) in command.assignments.iter().filter(|(name, _)| naturals.contains(*name)) {
                if !Facts::new(&command.guard, scope, variables).show_at_most(&zero, value) {
                    lost.insert(name);
                }
            }
        }
        if lost.is_empty() {
            return;
        }
        naturals.iter().for_each(|name| variables[name].low = None);
        naturals.retain(|name| !lost.contains(name));
    }
}
