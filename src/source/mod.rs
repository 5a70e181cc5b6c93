//! The text that users give, places in it, and the diagnostics that point at those places.

mod diagnostic;

pub use diagnostic::{Diagnostic, Label, Severity};

use serde::{Deserialize, Serialize};

/// One of the two inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum File {
    Model,
    Certs,
}

/// A range of bytes in the decoded text of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub file: File,
    pub start: usize,
    pub end: usize,
}

/// The decoded text of a model or a certificate, with the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// A source from text in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The name that messages call it by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The inputs of one run.
#[derive(Clone, Debug)]
pub struct Sources {
    pub model: Source,
    pub certs: Option<Source>,
}

impl Sources {
    pub fn get(&self, file: File) -> &Source {
        match (file, &self.certs) {
            (File::Certs, Some(certs)) => certs,
            _ => &self.model,
        }
    }

    /// The text that a span covers.
    pub fn snippet(&self, span: Span) -> &str {
        self.get(span.file).text.get(span.start..span.end).unwrap_or("")
    }
}
