//! The text of `model.des`.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use super::Result;
use super::compose::Source;
use super::facts::Facts;
use super::model::{Deadlock, Model};
use super::modules::Variable;
use super::syntax::{self, ast::Type};
use super::term::{Operator, Symbol, Term};
use crate::source::{Sources, Span};

const LINE_WIDTH: usize = 110;

pub fn model_text(model: &mut Model, inputs: &Sources) -> Result<String> {
    let has_margins = model.sources.iter().any(|source| !source.margins.is_empty());
    let mut writer =
        Writer { inputs, text: String::new(), commented: IndexSet::new(), new_names: BTreeMap::new() };
    writer.comment(&syntax::comment_lines(inputs.model.text().trim_start().lines()));
    writer.definitions(model, false);
    writer.assumptions(model);
    writer.variables(model);
    writer.definitions(model, true);
    writer.rewards(model);
    if has_margins {
        writer.paragraph();
        writer.line(
            "// An update out of range is an error. So is a negative `nat`, which each proof must rule out.",
        );
        writer.line("fn in_range(margin: nat) { skip; }");
    }
    writer.paragraph();
    for index in 0..model.sources.len() {
        let body = writer.body(model, index)?;
        writer.source(&model.sources[index], &body);
    }
    if let Some(Deadlock { name, condition, idle }) = &model.deadlock {
        writer.paragraph();
        writer.line("// Where no command is enabled, the state stays and time goes on.");
        writer.line(&format!("proc {idle}() rate 1 when {name} {{ skip; }}"));
        writer.line(&format!("def {name} = {};", condition.on_lines()));
    }
    Ok(writer.text)
}

struct Writer<'s> {
    inputs: &'s Sources,
    text: String,
    /// The declarations whose comments have been copied.
    commented: IndexSet<Span>,
    /// For each variable, the local name of its next value.
    new_names: BTreeMap<Symbol, Symbol>,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn paragraph(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn comment(&mut self, lines: &[String]) {
        lines.iter().for_each(|line| self.line(&format!("// {line}")));
    }

    /// Copies the comment of a declaration, but not again for its copies.
    fn comment_of(&mut self, span: Span) {
        if self.commented.insert(span) {
            self.comment(&syntax::comment(self.inputs.get(span.file).text(), span));
        }
    }

    fn definitions(&mut self, model: &Model, of_state: bool) {
        self.paragraph();
        let mut all: Vec<_> =
            model.scope.definitions.iter().filter(|(_, it)| it.reads.is_empty() != of_state).collect();
        all.sort_by_key(|(_, definition)| definition.span);
        for (name, definition) in all {
            self.comment_of(definition.span);
            self.line(&match (&definition.body, definition.ty) {
                (Some(body), _) if definition.is_known => format!("const {name} = {body};"),
                (Some(body), _) => format!("def {name} = {};", body.on_lines()),
                (None, Type::Int) => format!("param {name}: int;"),
                (None, Type::Double) => format!("param {name}: real;"),
                (None, Type::Bool) => format!("param {name}: bool;"),
            });
        }
    }

    /// PRISM refuses constants for which a variable starts outside its range.
    fn assumptions(&mut self, model: &Model) {
        let facts = Facts::new(&Term::Bool(true), &model.scope, &model.variables);
        let mut needed = IndexSet::new();
        for Variable { low, high, start, .. } in model.variables.values() {
            let pairs = low.iter().map(|low| (low, start)).chain(high.iter().map(|high| (start, high)));
            needed.extend(pairs.filter(|(small, large)| small != large && !facts.show_at_most(small, large)));
        }
        for (small, large) in needed {
            self.line(&format!("assume {};", Term::apply(Operator::Ge, [large.clone(), small.clone()])));
        }
    }

    fn variables(&mut self, model: &Model) {
        let mut last_module = None;
        for (name, variable) in &model.variables {
            if last_module.replace(variable.module) != Some(variable.module) {
                self.paragraph();
                self.line(
                    &variable.module.map_or("// Global".to_owned(), |module| format!("// Module {module}")),
                );
            }
            let ty = match (variable.ty, &variable.low) {
                (Type::Bool, _) => "bool",
                (_, Some(Term::Number(_))) => "nat",
                _ => "int",
            };
            let is_default = [Term::integer(0), Term::Bool(false)].contains(&variable.start);
            let start = if is_default { String::new() } else { format!(" = {}", variable.start) };
            let range = variable.low.iter().zip(&variable.high).map(|(low, high)| format!("{low} to {high}"));
            let comment = syntax::comment(self.inputs.model.text(), variable.span).join(" ");
            let notes: Vec<_> = range.chain([comment]).filter(|note| !note.is_empty()).collect();
            let note = if notes.is_empty() { String::new() } else { format!("  // {}", notes.join(": ")) };
            self.line(&format!("var {name}: {ty}{start};{note}"));
        }
    }

    fn rewards(&mut self, model: &Model) {
        self.paragraph();
        for rewards in &model.rewards {
            if let Some(value) = &rewards.on_states {
                self.line(&format!("def {} = {};", rewards.name, value.on_lines()));
            }
            if let Some((name, value)) = &rewards.flow {
                self.line(
                    "// The mean reward per unit of time, with each transition's reward counted at its rate.",
                );
                self.line(&format!("def {name} = {};", value.on_lines()));
            }
        }
    }

    fn source(&mut self, source: &Source, body: &[String]) {
        self.comment_of(source.span);
        let condition =
            if source.guard == Term::Bool(true) { String::new() } else { format!(" when {}", source.guard) };
        let heading = format!("proc {}() rate {}{condition}", source.name, source.rate);
        let short = format!("{heading} {{ {} }}", body.join(" "));
        if short.len() <= LINE_WIDTH {
            self.line(&short);
        } else {
            self.line(&format!("{heading} {{\n  {}\n}}", body.join("\n  ")));
        }
    }

    fn body(&mut self, model: &mut Model, index: usize) -> Result<Vec<String>> {
        let source = &model.sources[index];
        let mut body = Vec::new();
        for rewards in model.rewards.iter().filter(|rewards| rewards.is_series()) {
            for earning in rewards.on_transitions.iter().filter(|earning| earning.action == source.action) {
                let value = if earning.value == Term::integer(1) {
                    String::new()
                } else {
                    format!(" = {}", earning.value)
                };
                let record = format!("record {}{value};", rewards.name);
                body.push(match &earning.guard {
                    Term::Bool(true) => record,
                    guard => format!("if {guard} {{ {record} }}"),
                });
            }
        }
        for (name, weights) in &source.draws {
            body.push(format!("let {name} ~ {};", Term::call("categorical", weights.clone())));
        }
        // An update reads the old state. So a variable that a later assignment reads is changed at the end.
        let mut last_reader = IndexMap::new();
        for (position, value) in source.assignments.values().enumerate() {
            last_reader
                .extend(model.scope.reads(value, source.span)?.into_iter().map(|name| (name, position)));
        }
        let mut postponed = Vec::new();
        for (position, (name, value)) in source.assignments.iter().enumerate() {
            if last_reader.get(name).is_none_or(|last| *last <= position) {
                body.push(assignment(name, value));
            } else if value.names().iter().all(|read| {
                *read == name || model.scope.definitions.get(*read).is_some_and(|it| it.reads.is_empty())
            }) {
                postponed.push(assignment(name, value));
            } else {
                let fresh = || model.scope.names.take(&format!("new_{name}"), "_");
                let new = self.new_names.entry(name.clone()).or_insert_with(fresh);
                body.push(format!("let {new} = {value};"));
                postponed.push(format!("{name} := {new};"));
            }
        }
        body.extend(postponed);
        body.extend(source.margins.iter().map(|margin| format!("in_range({margin});")));
        if body.is_empty() {
            body.push("skip;".to_owned());
        }
        Ok(body)
    }
}

fn assignment(name: &Symbol, value: &Term) -> String {
    match value.operands(Operator::Sum) {
        [Term::Name(first), Term::Apply(Operator::Neg, step)] if first == name => {
            format!("{name} -= {};", step[0])
        }
        [Term::Name(first), step] if first == name => format!("{name} += {step};"),
        _ => format!("{name} := {value};"),
    }
}
