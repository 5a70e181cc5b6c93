//! One run, made again and written down: as CSV, or as the lines that lead up to its end.

use std::io::{self, Write};

use super::batch::Plan;
use crate::interpret::{Data, Float, Scalar, World, show};
use crate::system::{Model, Type, VarId};

/// A part of the state that is one number or one boolean: a variable, an entry of an array, or a queue's length.
#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub var: VarId,
    path: Vec<usize>,
}

/// Every column of the model, in the order of declaration. Maps have none.
pub fn columns(model: &Model) -> Vec<Column> {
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
    pub fn write_csv(&self, run: u64, columns: &[Column], out: &mut impl Write) -> io::Result<()> {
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

    /// The last `count` events of a run, and what is pending after them.
    pub fn last_lines(&self, run: u64, count: u64) -> Vec<String> {
        let (model, mut walker) = (&self.system.model, self.walker());
        let skipped = (walker.walk(self.seed, run, |_| {}).events + 1).saturating_sub(count);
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
