//! A PRISM model, translated but not yet written.

use super::compose::{Composer, Source, find_naturals};
use super::modules::{Variables, instances};
use super::names::Names;
use super::rewards::Rewards;
use super::scope::{Scope, View};
use super::syntax::ast::Item;
use super::term::{Operator, Symbol, Term};
use super::{Result, error};
use crate::source::{File, Span};

pub struct Model<'a> {
    pub scope: Scope<'a>,
    pub variables: Variables<'a>,
    pub sources: Vec<Source<'a>>,
    pub rewards: Vec<Rewards<'a>>,
    /// None if some command is plainly always enabled.
    pub deadlock: Option<Deadlock>,
}

pub struct Deadlock {
    pub name: Symbol,
    pub condition: Term,
    /// The source that lets time pass there.
    pub idle: Symbol,
}

impl<'a> Model<'a> {
    /// `declarations` are those of the property file. They are translated only if a property uses them.
    pub fn new(items: &'a [Item<'a>], declarations: &'a [Item<'a>], params: &[(&str, &str)]) -> Result<Self> {
        let (mut scope, instances) = (Scope::default(), instances(items)?);
        if instances.is_empty() {
            let help = "a model has at least one `module ... endmodule`";
            return Err(error("empty", "this model has no module", Span::start_of(File::Model), help));
        }
        scope.declare_definitions(items)?;
        scope.declare_variables(items, &instances)?;
        scope.declare_definitions(declarations)?;
        scope.assign_symbols();
        for (name, value) in params {
            scope.give(name, value)?;
        }
        define_all(&mut scope, items)?;
        let mut variables = scope.variables(items, &instances)?;
        let commands = scope.commands(&instances, &variables)?;
        find_naturals(&scope, &mut variables, &commands);

        let mut procedures = Names::default();
        procedures.take("p0", "");
        let mut composer = Composer { scope: &mut scope, variables: &variables };
        let sources = composer.sources(&commands, &mut procedures)?;
        let condition = composer.deadlock(&sources);
        let mut rewards = Vec::new();
        for item in items {
            if let Item::Rewards(written) = item {
                rewards.push(Rewards::new(written, &sources, &mut scope)?);
            }
        }
        let deadlock = (condition != Term::Bool(false)).then(|| Deadlock {
            name: scope.names.take("deadlock", "_"),
            condition,
            idle: procedures.take("Idle", "_"),
        });
        let is_stuck = deadlock.as_ref().map_or(Term::Bool(false), |it| Term::Name(it.name.clone()));
        let starts = variables
            .iter()
            .map(|(name, it)| Term::apply(Operator::Eq, [Term::Name(name.clone()), it.start.clone()]));
        scope.built_in_labels = vec![("deadlock", is_stuck), ("init", Term::all(starts))];
        Ok(Self { scope, variables, sources, rewards, deadlock })
    }
}

/// Translates every definition, used or not. Labels come last, so that one can tell a formula that says the same.
fn define_all<'a>(scope: &mut Scope<'a>, items: &'a [Item<'a>]) -> Result<()> {
    for item in items {
        match item {
            Item::Constant(constant) => drop(scope.name(constant.name, &View::default())?),
            Item::Formula(formula) => drop(scope.name(formula.name, &View::default())?),
            _ => {}
        }
    }
    for item in items {
        if let Item::Label(label) = item {
            scope.label(label.name)?;
        }
    }
    Ok(())
}
