//! One run, made again and written down: as CSV, or as the lines that lead up to its end.

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::batch::Plan;
use super::engine::Engine;
use crate::interpret::{Breach, Data, Mixed, Scalar, show};
use crate::source::Diagnostic;
use crate::system::{Model, Type, VarId};

/// The events before a breach that its report lists.
const SHOWN_EVENTS: u64 = 20;
const FIXED_HEADINGS: [&str; 3] = ["time", "event", "args"];

/// A part of the state that is one number or one boolean: a variable, an entry of an array, or a queue's length.
#[derive(Clone)]
pub struct Column {
    pub name: String,
    var: VarId,
    path: Vec<usize>,
    ty: Type,
}

/// The columns with these names or, without any, all of them. A name may also be that of an array or a queue.
pub fn columns(model: &Model, names: &[String]) -> Result<Vec<Column>, Box<Diagnostic>> {
    let all = all_columns(model);
    if names.is_empty() {
        return Ok(all);
    }
    let mut chosen = Vec::new();
    for name in names {
        let name: String = name.nfkc().filter(|c| !c.is_whitespace()).collect();
        let is_meant = |column: &&Column| {
            let own: String = column.name.nfkc().collect();
            let inner = own.strip_prefix("len(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&own);
            own == name
                || inner.strip_prefix(&name).is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
        };
        let before = chosen.len();
        chosen.extend(all.iter().filter(is_meant).cloned());
        if chosen.len() == before {
            let help = match show::list(all.iter().map(|column| format!("`{}`", column.name))) {
                known if known.is_empty() => "the model has none".to_owned(),
                known => format!("the model has {known}"),
            };
            let message = format!("`--vars` names `{name}`, which is no variable that can be traced");
            return Err(Box::new(Diagnostic::error("usage", message).help(help)));
        }
    }
    let mut seen = FxHashSet::default();
    chosen.retain(|column: &Column| seen.insert(column.name.clone()));
    Ok(chosen)
}

/// Every column of the model, in the order of declaration. Maps have none.
fn all_columns(model: &Model) -> Vec<Column> {
    fn expand(column: Column, into: &mut Vec<Column>) {
        match &column.ty {
            Type::Map(..) => {}
            Type::Queue(_) => {
                into.push(Column { name: format!("len({})", column.name), ty: Type::Nat, ..column })
            }
            Type::Array(entry, size) => {
                for at in 0..*size {
                    let path = column.path.iter().copied().chain([at]).collect();
                    let name = format!("{}[{at}]", column.name);
                    expand(Column { name, var: column.var, path, ty: Type::clone(entry) }, into);
                }
            }
            _ => into.push(column),
        }
    }
    let mut columns = Vec::new();
    for (id, var) in model.vars.iter().enumerate() {
        expand(
            Column { name: var.name.clone(), var: id, path: Vec::new(), ty: var.ty.clone() },
            &mut columns,
        );
    }
    columns
}

impl Column {
    /// Its value, with 1 for `true`.
    pub(super) fn read(&self, engine: &Engine) -> Mixed {
        let cell = self.path.iter().fold(&engine.machine.world.vars[self.var], |cell, at| match cell {
            Data::List(items) => &items[*at],
            _ => cell,
        });
        match cell {
            Data::Number(number) => number.clone(),
            Data::Bool(truth) => Mixed::from_f64(f64::from(*truth)),
            Data::List(items) => Mixed::from_f64(items.len() as f64),
            Data::Infinite | Data::Map(_) => Mixed::zero(),
        }
    }
}

/// The heading of a variable or a series. No name has a dot, so a prefix keeps it apart from the fixed headings.
fn heading(name: &str, prefix: &str) -> String {
    if FIXED_HEADINGS.contains(&name) { format!("{prefix}.{name}") } else { name.to_owned() }
}

/// A value as a cell of CSV, with all the digits that are known.
fn cell(value: &Data<Mixed>, ty: &Type) -> String {
    match value {
        Data::Number(number) if !matches!(ty, Type::Enum(_)) => number.to_string(),
        _ => show::typed(value, ty).replace(',', ""),
    }
}

/// The event that has just run, the state that it left, and what it recorded.
fn csv_line(engine: &Engine, columns: &[Column], series: usize) -> String {
    let machine = &engine.machine;
    let (mut name, mut args) = ("p0", Vec::new());
    if let Some(proc) = engine.fired {
        let (family, index) = machine.model.family_of(proc);
        name = &family.name;
        args.extend(index.map(|index| index.to_string()));
        args.extend(
            engine.args.iter().zip(&machine.model.procs[proc].params).map(|(arg, (_, ty))| cell(arg, ty)),
        );
    }
    let mut cells = vec![machine.world.now.to_string(), name.to_owned(), args.join(" ")];
    cells.extend(columns.iter().map(|column| cell(&Data::Number(column.read(engine)), &column.ty)));
    for series in 0..series {
        let observed = machine.observations.iter().filter(|(each, _)| *each == series);
        cells.push(observed.map(|(_, value)| value.to_string()).collect::<Vec<_>>().join(" "));
    }
    cells.join(",")
}

impl Plan<'_> {
    /// Writes a line for `p0` and for each event of a run, with the state that its body left and what it recorded.
    pub fn write_csv(&self, run: u64, columns: &[Column], out: &mut dyn Write) -> io::Result<()> {
        let series = &self.system.model.series;
        let mut headings = FIXED_HEADINGS.map(str::to_owned).to_vec();
        headings.extend(columns.iter().map(|column| heading(&column.name, "var")));
        headings.extend(series.iter().map(|series| heading(&series.name, "series")));
        let mut written = writeln!(out, "{}", headings.join(","));
        self.walker().walk(self.seed, run, |engine| {
            if written.is_ok() {
                written = writeln!(out, "{}", csv_line(engine, columns, series.len()));
            }
        });
        written
    }

    /// The error for a run that ends in a breach.
    pub fn explain(&self, run: u64, breach: &Breach) -> Diagnostic {
        let error = match breach {
            Breach::Invariant(span) => {
                Diagnostic::error("simulate::invariant", format!("run {} breaks the invariant", run + 1))
                    .label(*span, "false after the last event below")
                    .help("the model does reach this state, so weaken the clause, or mend the model")
            }
            Breach::Fault(fault) => {
                Diagnostic::error("simulate::defined", format!("run {} does something undefined", run + 1))
                    .label(fault.span, &fault.message)
                    .help("guard it with an `if`, or rule these parameters out with an `assume`")
            }
        };
        Diagnostic { details: self.last_lines(run), ..error }
    }

    /// The last events of a run, and what is pending after them.
    fn last_lines(&self, run: u64) -> Vec<String> {
        let (model, mut walker) = (&self.system.model, self.walker());
        let skipped = (walker.walk(self.seed, run, |_| {}).events + 1).saturating_sub(SHOWN_EVENTS);
        let mut rows = Vec::new();
        walker.walk(self.seed, run, |engine| {
            if engine.events >= skipped {
                rows.push(show::moment(model, engine.event(), &engine.machine.world));
            }
        });
        let earlier = (skipped > 0).then(|| format!("({skipped} earlier; --trace gives them all)"));
        let pending = format!("pending: {}", show::pending(model, &walker.engine.machine.world));
        earlier.into_iter().chain(show::table(&rows)).chain([pending]).collect()
    }
}
