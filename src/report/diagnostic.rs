//! A diagnostic as text, drawn by miette, and as JSON.

use std::fmt;

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode};
use serde_json::{Value, json};

use super::excerpt::{Excerpts, harmless};
use crate::source::{Diagnostic, Severity, Sources, Span};

/// The message, the quoted places, the details and the help. It ends with a line end. Without sources,
/// the labels are left out.
pub fn render(diagnostic: &Diagnostic, sources: Option<&Sources>, colour: bool) -> String {
    let first = diagnostic.labels.first();
    let excerpts = sources.zip(first).map(|(sources, first)| Excerpts::new(sources, first.span.file));
    let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let help = theme.styles.help.style("help:").to_string();
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_links(false);
    let mut text = String::new();
    if handler.render_report(&mut text, &Drawn { diagnostic, excerpts }).is_err() {
        text = harmless(&diagnostic.message);
    }
    let mut lines = vec![text.trim_end().to_owned()];
    lines.extend(diagnostic.details.iter().map(|line| format!("  {}", harmless(line)).trim_end().to_owned()));
    lines.extend(
        diagnostic.help.iter().map(|text| format!("  {help} {}", harmless(text).replace('\n', "\n        "))),
    );
    lines.join("\n") + "\n"
}

/// An entry of the `diagnostics` list. `file`, `line` and `column` are null where there is no place.
pub fn json(diagnostic: &Diagnostic, sources: Option<&Sources>) -> Value {
    let located = |mut object: Value, span: Option<Span>| {
        let place = sources.zip(span).map(|(sources, span)| (sources.get(span.file), span.start));
        let (line, column) = place.map(|(source, offset)| source.line_and_column(offset)).unzip();
        object["file"] = json!(place.map(|(source, _)| source.name()));
        object["line"] = json!(line);
        object["column"] = json!(column);
        object
    };
    let head =
        json!({"severity": diagnostic.severity, "code": diagnostic.code, "message": diagnostic.message});
    let mut object = located(head, diagnostic.labels.first().map(|label| label.span));
    object["labels"] = diagnostic
        .labels
        .iter()
        .map(|label| located(json!({"text": label.text}), Some(label.span)))
        .collect();
    object["details"] = json!(diagnostic.details);
    object["help"] = json!(diagnostic.help);
    object["rendered"] = json!(render(diagnostic, sources, false));
    object
}

/// The whole `diagnostics` list.
pub fn json_list(diagnostics: &[Diagnostic], sources: Option<&Sources>) -> Value {
    diagnostics.iter().map(|diagnostic| json(diagnostic, sources)).collect()
}

struct Drawn<'a> {
    diagnostic: &'a Diagnostic,
    excerpts: Option<Excerpts<'a>>,
}

impl fmt::Display for Drawn<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&harmless(&self.diagnostic.message))
    }
}

impl fmt::Debug for Drawn<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(out)
    }
}

impl std::error::Error for Drawn<'_> {}

impl miette::Diagnostic for Drawn<'_> {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        let severity = if self.diagnostic.is_error() { "error" } else { "warning" };
        Some(Box::new(format!("{severity}[{}]", self.diagnostic.code)))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpts.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let excerpts = self.excerpts.as_ref()?;
        Some(Box::new(self.diagnostic.labels.iter().enumerate().map(|(position, label)| {
            let make =
                if position == 0 { LabeledSpan::new_primary_with_span } else { LabeledSpan::new_with_span };
            make(Some(harmless(&label.text)).filter(|text| !text.is_empty()), excerpts.locate(label.span))
        })))
    }
}
