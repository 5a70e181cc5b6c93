//! The text that users give, places in it, and the diagnostics that point at those places.

mod decode;
mod diagnostic;
pub mod limits;

pub(crate) use decode::decode;
pub use diagnostic::{Diagnostic, Severity};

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

impl Span {
    /// The place of what concerns a whole file.
    pub fn start_of(file: File) -> Self {
        Self { file, start: 0, end: 0 }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// The decoded text of a model or a certificate, with the name that messages call it by.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// A source from text in memory. Every line end becomes `\n`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text }
    }

    /// The name that messages call it by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and the column of a byte offset. Both count from 1, the column in characters.
    pub(crate) fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let line = before.rsplit('\n').next().unwrap_or("");
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

/// The inputs of one run.
#[derive(Clone, Debug, Serialize, Deserialize)]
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
