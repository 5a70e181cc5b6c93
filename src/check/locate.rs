//! Finds the model of a certificate that is given alone.

use std::path::{Path, PathBuf};

use crate::source::{Diagnostic, File, Source, Span};
use crate::syntax;

/// The model that a certificate means without a `model` clause.
const BESIDE: &str = "model.des";

/// Where a certificate's model is.
pub struct ModelLink {
    pub path: PathBuf,
    /// The `model` clause that says so.
    clause: Option<Span>,
}

impl ModelLink {
    /// The link from the file at `path`, unless that is a model itself.
    pub fn of(path: &Path, text: &str) -> Option<Self> {
        let parsed = syntax::parse(File::Certs, text);
        let folder = path.parent().unwrap_or(Path::new(""));
        if let Some((named, clause)) = parsed.model_path().filter(|_| !parsed.is_model()) {
            return Some(Self { path: folder.join(named), clause: Some(clause) });
        }
        let is_certificate = match parsed.items.iter().find_map(|item| item.kind.home()) {
            _ if parsed.is_model() || path.ends_with(BESIDE) => false,
            Some(home) => home == File::Certs,
            None => folder.join(BESIDE).exists(),
        };
        is_certificate.then(|| Self { path: folder.join(BESIDE), clause: None })
    }

    /// Reads the model. An error's label lies in the certificate.
    pub fn read(&self) -> Result<Source, Box<Diagnostic>> {
        // Reading a pipe or a terminal could wait for ever.
        let read = if self.path.metadata().is_ok_and(|found| !found.is_file()) {
            let error =
                Diagnostic::error("input::unreadable", format!("`{}` is not a file", self.path.display()));
            Err(error.help("name the file that holds the model").into())
        } else {
            Source::read(&self.path)
        };
        read.map_err(|error| {
            let whole_file = Span::start_of(File::Certs);
            Box::new(match self.clause {
                Some(clause) => error.label(clause, "the path starts at this file's folder"),
                None => error
                    .label(whole_file, "this certificate needs a model")
                    .help("put `model.des` beside it, or add a clause `model \"path\";`"),
            })
        })
    }
}
