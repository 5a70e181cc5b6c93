//! One run, made again and written down: as CSV, or as the lines that lead up to its end.

use std::io::{self, Write};

use unicode_normalization::UnicodeNormalization;

use super::batch::Plan;
use crate::interpret::Breach;
use crate::interpret::{Data, Float, Scalar, World, show};
use crate::source::Diagnostic;
use crate::system::{Model, Type, VarId};

/// The events before a breach that its report lists.
const SHOWN_EVENTS: u64 = 20;

/// A part of the state that is one number or one boolean: a variable, an entry of an array, or a queue's length.
#[derive(Clone)]
pub struct Column {
    pub name: String,
    var: VarId,
    path: Vec<usize>,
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
    Ok(chosen)
}

/// Every column of the model, in the order of declaration. Maps have none.
fn all_columns(model: &Model) -> Vec<Column> {
    fn expand(column: Column, ty: &Type, into: &mut Vec<Column>) {
        match ty {
            Type::Map(..) => {}
            Type::Queue(_) => into.push(Column { name: format!("len({})", column.name), ..column }),
            Type::Array(entry, size) => {
                for at in 0..*size {
                    let path = column.path.iter().copied().chain([at]).collect();
                    expand(
                        Column { name: format!("{}[{at}]", column.name), var: column.var, path },
                        entry,
                        into,
                    );
                }
            }
            _ => into.push(column),
        }
    }
    let mut columns = Vec::new();
    for (id, var) in model.vars.iter().enumerate() {
        expand(Column { name: var.name.clone(), var: id, path: Vec::new() }, &var.ty, &mut columns);
    }
    columns
}

impl Column {
    /// Its value, with 1 for `true`.
    pub(super) fn read(&self, world: &World<Float>) -> f64 {
        let cell = self.path.iter().fold(&world.vars[self.var], |cell, at| match cell {
            Data::List(items) => &items[*at],
            _ => cell,
        });
        match cell {
            Data::Number(number) => number.to_f64() + 0.0,
            Data::Bool(truth) => f64::from(*truth),
            Data::List(items) => items.len() as f64,
            Data::Infinite | Data::Map(_) => f64::NAN,
        }
    }
}

impl Plan<'_> {
    /// Writes a line for `p0` and for each event of a run, with the state that its body left.
    pub fn write_csv(&self, run: u64, columns: &[Column], out: &mut dyn Write) -> io::Result<()> {
        let model = &self.system.model;
        write!(out, "time,event,args")?;
        columns.iter().try_for_each(|column| write!(out, ",{}", column.name))?;
        let mut written = writeln!(out);
        self.walker().walk(self.seed, run, |moment| {
            let mut line = || {
                let (family, index) = moment.fired.map(|fired| model.family_of(fired.proc)).unzip();
                let args = moment.fired.iter().flat_map(|fired| &fired.args).map(|arg| match arg {
                    Data::Number(number) => number.to_string(),
                    _ => show::data(arg).replace(',', ""),
                });
                let args: Vec<String> =
                    index.flatten().map(|index| index.to_string()).into_iter().chain(args).collect();
                let name = family.map_or("p0", |family| &family.name);
                write!(out, "{},{name},{}", moment.world.now, args.join(" "))?;
                columns
                    .iter()
                    .try_for_each(|column| write!(out, ",{}", Float::from_f64(column.read(moment.world))))?;
                writeln!(out)
            };
            if written.is_ok() {
                written = line();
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
        let (mut rows, mut seen) = (Vec::new(), 0);
        walker.walk(self.seed, run, |moment| {
            seen += 1;
            if seen > skipped {
                rows.push(moment.cells(model));
            }
        });
        let earlier = (skipped > 0).then(|| format!("({skipped} earlier; --trace gives them all)"));
        let pending = format!("pending: {}", show::pending(model, &walker.machine.world));
        earlier.into_iter().chain(show::table(&rows)).chain([pending]).collect()
    }
}
