//! The arguments that the subcommands share, and the way from them to a checked system.

use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::Refusal;
use super::output::OutputFile;
use crate::check::{self, ModelLink};
use crate::source::{Diagnostic, Source, Sources};
use crate::system::System;

#[derive(clap::Args)]
pub struct Inputs {
    /// The model. Or a certificate alone: its model is what its `model "path";` clause names, or model.des beside it
    #[arg(value_hint = ValueHint::FilePath)]
    model: PathBuf,
    /// The certificate
    #[arg(value_hint = ValueHint::FilePath)]
    certs: Option<PathBuf>,
    /// Fix a parameter (mu=3/2, mu=[1,2,3]) or override a constant
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = name_and_value)]
    pub params: Vec<(String, String)>,
}

pub fn name_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE without spaces, as in mu=3/2")?;
    Ok((name.to_owned(), value.to_owned()))
}

/// Inputs without errors.
pub struct Loaded {
    pub sources: Sources,
    pub system: System,
    pub warnings: Vec<Diagnostic>,
    /// The files that were read, the model first.
    paths: Vec<PathBuf>,
}

impl Inputs {
    /// Reads and checks the model and, if there is one, the certificate. It may lack any clause.
    pub fn load(&self) -> Result<Loaded, Refusal> {
        let (sources, paths) = self.read()?;
        let checked = check::check(&sources, &self.params);
        match checked.system {
            Some(system) => Ok(Loaded { sources, system, warnings: checked.diagnostics, paths }),
            None => Err(Refusal::new(checked.diagnostics, &sources)),
        }
    }

    /// The same, where a model alone is not enough.
    pub fn load_with_certificate(&self) -> Result<Loaded, Refusal> {
        let loaded = self.load()?;
        if loaded.sources.certs.is_none() {
            let message =
                format!("`{}` is a model, and no certificate follows it", loaded.sources.model.name());
            let help = "name a second file with the claim, such as `reach n == 0;`; `desvc synth` searches for the rest";
            return Err(Diagnostic::error("usage", message).help(help).into());
        }
        Ok(loaded)
    }

    /// The same, with every clause that a proof needs.
    pub fn load_complete(&self) -> Result<Loaded, Refusal> {
        let loaded = self.load_with_certificate()?;
        let missing = check::missing_clauses(&loaded.system);
        if missing.is_empty() { Ok(loaded) } else { Err(loaded.refuse(missing)) }
    }

    fn read(&self) -> Result<(Sources, Vec<PathBuf>), Refusal> {
        let read = |path: &Path| Source::read(path).map_err(|error| Refusal::from(*error));
        let first = read(&self.model)?;
        if let Some(certs) = &self.certs {
            return Ok((
                Sources { model: first, certs: Some(read(certs)?) },
                vec![self.model.clone(), certs.clone()],
            ));
        }
        let Some(link) = ModelLink::of(&self.model, first.text()) else {
            return Ok((Sources { model: first, certs: None }, vec![self.model.clone()]));
        };
        match link.read() {
            Ok(model) => Ok((Sources { model, certs: Some(first) }, vec![link.path, self.model.clone()])),
            Err(error) => Err(Refusal::new(vec![*error], &Sources { model: first, certs: None })),
        }
    }
}

impl Loaded {
    /// The refusal for errors that point into these inputs.
    pub fn refuse(&self, errors: Vec<Diagnostic>) -> Refusal {
        Refusal::new(errors, &self.sources)
    }

    /// A file to write later. Ask before the long work: this refuses an input, and a folder that is not there.
    pub fn output(&self, path: &Path) -> Result<OutputFile, Refusal> {
        OutputFile::new(path, &self.paths)
    }
}
