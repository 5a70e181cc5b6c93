//! `desvc import`.

use std::fs;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::input::name_and_value;
use super::output::{self, OutputFile};
use super::{Exit, Outcome, Refusal};
use crate::check::check;
use crate::import::import;
use crate::source::{Diagnostic, Source, Sources};

/// Read a continuous-time chain in PRISM's language, and its properties
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  desvc import queue.prism queue.props -o queue --param K=20\n  desvc synth queue/1.des"
)]
pub struct Args {
    /// The model, of type `ctmc`
    #[arg(value_hint = ValueHint::FilePath)]
    model: PathBuf,
    /// Its properties. Each becomes a certificate, by its name or else its number
    #[arg(value_hint = ValueHint::FilePath)]
    properties: Option<PathBuf>,
    /// The folder for model.des and the certificates; it is made if need be
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
    /// Give a constant its value. One that is left open becomes a parameter
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = name_and_value)]
    params: Vec<(String, String)>,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let read = |path: &PathBuf| Source::read(path).map_err(|error| Refusal::from(*error));
        let inputs =
            Sources { model: read(&self.model)?, certs: self.properties.as_ref().map(read).transpose()? };
        let imported = import(&inputs, &self.params).map_err(|errors| Refusal::new(errors, &inputs))?;
        let model = sealed(&imported.model);
        refuse_invalid(&model)?;
        let certificates =
            imported.certificates.iter().map(|it| (format!("{}.des", it.name), sealed(&it.text)));
        let files: Vec<_> = std::iter::once(("model.des".to_owned(), model)).chain(certificates).collect();

        for (name, _) in &files {
            refuse_loss(&self.output.join(name))?;
        }
        output::make_folder(&self.output)?;
        let targets = files.iter().map(|(name, _)| OutputFile::new(&self.output.join(name), &[]));
        for (target, (_, text)) in targets.collect::<Result<Vec<_>, _>>()?.iter().zip(&files) {
            target.write(text)?;
        }
        output::show_diagnostics(&imported.warnings, Some(&inputs));
        let names: Vec<_> = files.iter().map(|(name, _)| name.as_str()).collect();
        let (verb, file) = names.get(1).map_or(("check", names[0]), |first| ("synth", first));
        let next =
            shlex::try_join(["desvc", verb, &self.output.join(file).to_string_lossy()]).unwrap_or_default();
        output::print(&format!(
            "Wrote {} in {}. Next:\n  {next}\n",
            names.join(", "),
            self.output.display()
        ))?;
        Ok(Exit::Success)
    }
}

/// Some limits, such as the size of a constant, are passed only when the translation is checked.
fn refuse_invalid(model: &str) -> Result<(), Refusal> {
    let model = Source::from_bytes("the imported model".to_owned(), model.as_bytes());
    let sources = Sources { model: model.map_err(|error| Refusal::from(*error))?, certs: None };
    let checked = check(&sources, &[]);
    checked.system.map(drop).ok_or_else(|| Refusal::new(checked.diagnostics, &sources))
}

/// The text under a first line by which a later import can tell that nobody has edited it.
fn sealed(text: &str) -> String {
    let checksum = rustc_hash::FxBuildHasher.hash_one(text) as u32;
    format!("// Imported from PRISM. Checksum {checksum:08x}.\n{text}")
}

/// Refuses to replace anything but what an import has written.
fn refuse_loss(path: &Path) -> Result<(), Refusal> {
    let Ok(found) = path.symlink_metadata() else { return Ok(()) };
    let is_sealed = |old: String| old.split_once('\n').is_some_and(|(_, text)| sealed(text) == old);
    if found.is_file() && fs::read_to_string(path).is_ok_and(is_sealed) {
        return Ok(());
    }
    let message = format!("`{}` is already there, and is not as an import left it", path.display());
    Err(Diagnostic::error("output::exists", message)
        .help("nothing was written; remove it, or name another folder")
        .into())
}
