//! One open file, checked together with its model if it is a certificate.

use std::path::{Path, PathBuf};

use gen_lsp_types::{Code, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Range, Uri};

use super::places::{self, identity, path_of};
use crate::check::{self, ModelLink, Outline};
use crate::source::{Diagnostic, File, Severity, Source, Sources, Span};
use crate::system::System;

pub struct Analysis {
    pub sources: Sources,
    /// Which of the two the open file is.
    pub own: File,
    /// The identity of a certificate's model.
    pub model_path: Option<PathBuf>,
    model_uri: Uri,
    uri: Uri,
    pub system: Option<System>,
    pub outline: Outline,
    pub diagnostics: Vec<Diagnostic>,
    /// The warnings about clauses that a certificate lacks.
    pub missing: Vec<Diagnostic>,
}

/// A text with the last part of its path as its name.
pub fn source(path: &Path, text: &str) -> Source {
    Source::new(path.file_name().unwrap_or_default().to_string_lossy(), text)
}

impl Analysis {
    /// `open` gives the editor's text of the file with this identity, which counts before the disk's.
    pub fn new(uri: &Uri, own: &Source, open: impl Fn(&Path) -> Option<(Uri, Source)>) -> Self {
        let mut analysis = Self {
            sources: Sources { model: own.clone(), certs: None },
            own: File::Model,
            model_path: None,
            model_uri: uri.clone(),
            uri: uri.clone(),
            system: None,
            outline: Outline::default(),
            diagnostics: Vec::new(),
            missing: Vec::new(),
        };
        if let Some(link) = ModelLink::of(&path_of(uri), own.text()) {
            let path = analysis.model_path.insert(identity(&link.path));
            let from_disk = || {
                let model = source(path, link.read()?.text());
                Ok::<_, Box<Diagnostic>>((places::uri_of(path).unwrap_or_else(|| uri.clone()), model))
            };
            let model = open(path).map_or_else(from_disk, Ok);
            (analysis.own, analysis.sources.certs) = (File::Certs, Some(own.clone()));
            match model {
                Ok(model) => (analysis.model_uri, analysis.sources.model) = model,
                Err(error) => {
                    analysis.diagnostics = crate::syntax::parse(File::Certs, own.text()).diagnostics;
                    analysis.diagnostics.insert(0, *error);
                    return analysis;
                }
            }
        }
        let (checked, outline) = check::check_with_outline(&analysis.sources);
        let missing =
            checked.system.iter().filter(|_| analysis.own == File::Certs).flat_map(check::missing_clauses);
        analysis.missing = missing.map(|error| Diagnostic { severity: Severity::Warning, ..error }).collect();
        Self { system: checked.system, diagnostics: checked.diagnostics, outline, ..analysis }
    }

    pub fn text(&self) -> &str {
        self.sources.get(self.own).text()
    }

    /// Whether it is a certificate that the prover can take.
    pub fn is_complete(&self) -> bool {
        self.own == File::Certs && self.system.is_some() && self.missing.is_empty()
    }

    /// The goal or the first claim if the open file states it, and otherwise that file's start.
    pub fn claim(&self) -> Span {
        let certificates = self.system.iter().map(|system| &system.certificate);
        let mut spans = certificates.flat_map(|it| {
            it.goal.iter().map(|goal| goal.span).chain(it.claims.iter().map(|claim| claim.span))
        });
        spans.find(|span| span.file == self.own).unwrap_or(Span::start_of(self.own))
    }

    pub fn range(&self, span: Span) -> Range {
        let text = self.sources.get(span.file).text();
        Range::new(places::position(text, span.start), places::position(text, span.end))
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(
            if span.file == self.own { &self.uri } else { &self.model_uri }.clone(),
            self.range(span),
        )
    }

    /// A diagnostic for the open file. One that lies in the other file stands on the claim, with a link.
    pub fn present(&self, diagnostic: &Diagnostic) -> gen_lsp_types::Diagnostic {
        let labels = &diagnostic.labels;
        let here = labels.iter().position(|label| label.span.file == self.own);
        let elsewhere = labels.first().filter(|first| first.span.file != self.own).map(|first| {
            let source = self.sources.get(first.span.file);
            format!("{}:{}: ", source.name(), source.line_and_column(first.span.start).0)
        });
        let mut lines = vec![elsewhere.unwrap_or_default() + &diagnostic.message];
        lines.extend(diagnostic.details.iter().cloned());
        lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        let links = labels.iter().filter(|label| !label.text.is_empty()).map(|label| {
            DiagnosticRelatedInformation { location: self.location(label.span), message: label.text.clone() }
        });
        let severity =
            if diagnostic.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning };
        let span = here.map_or_else(|| self.claim(), |here| labels[here].span);
        gen_lsp_types::Diagnostic {
            related_information: Some(links.collect()),
            ..self.remark(span, severity, &diagnostic.code, lines.join("\n"))
        }
    }

    pub fn remark(
        &self,
        span: Span,
        severity: DiagnosticSeverity,
        code: &str,
        message: String,
    ) -> gen_lsp_types::Diagnostic {
        gen_lsp_types::Diagnostic {
            range: self.range(span),
            severity: Some(severity),
            code: Some(Code::String(code.to_owned())),
            source: Some("desvc".to_owned()),
            message: message.into(),
            ..Default::default()
        }
    }
}
