//! The stages up to the checker, compiled without the solver, and what must hold of them on any input.
#![allow(dead_code, unused_imports)]

#[path = "../../src/check/mod.rs"]
mod check;
#[path = "../../src/report/diagnostic.rs"]
mod diagnostic;
#[path = "../../src/report/excerpt.rs"]
mod excerpt;
#[path = "../../src/import/mod.rs"]
mod import;
#[path = "../../src/number/mod.rs"]
mod number;
#[path = "../../src/source/mod.rs"]
mod source;
#[path = "../../src/syntax/mod.rs"]
mod syntax;
#[path = "../../src/system/mod.rs"]
mod system;

use source::{Diagnostic, Source, Sources};

/// Checks a model and a certificate. There must be a system or else an error, and every error must have
/// help and true places, and be drawn in full.
pub fn examine(model: &[u8], certs: &[u8], params: &[(String, String)]) {
    let read = |name: &str, bytes| Source::from_bytes(name.to_owned(), bytes).ok();
    let Some(model) = read("model.des", model) else { return };
    let sources = Sources { model, certs: read("certs.des", certs) };
    let mut checked = match params {
        [] => check::check_with_outline(&sources).0,
        _ => check::check(&sources, params),
    };
    assert_eq!(checked.system.is_none(), checked.diagnostics.iter().any(|each| each.is_error()));
    checked.diagnostics.extend(checked.system.iter().flat_map(check::missing_clauses));
    examine_diagnostics(&checked.diagnostics, &sources);
}

/// Imports a PRISM model and its properties. Its errors must be as good as the checker's, and what it writes must
/// pass the checker, unless it passes a limit.
pub fn examine_import(model: &[u8], properties: &[u8], params: &[(String, String)]) {
    let read = |name: &str, bytes| Source::from_bytes(name.to_owned(), bytes).ok();
    let Some(model) = read("queue.prism", model) else { return };
    let inputs = Sources { model, certs: read("queue.props", properties) };
    let imported = match import::import(&inputs, params) {
        Ok(imported) => imported,
        Err(errors) => return examine_diagnostics(&errors, &inputs),
    };
    examine_diagnostics(&imported.warnings, &inputs);
    let certificates = imported.certificates.iter().map(|it| Some(Source::new("certs.des", &it.text)));
    for certs in certificates.chain([None]) {
        let written = Sources { model: Source::new("model.des", &imported.model), certs };
        for error in check::check(&written, &[]).diagnostics.iter().filter(|each| each.is_error()) {
            let is_a_limit = error.code.starts_with("limit::");
            assert!(is_a_limit, "{}", diagnostic::render(error, Some(&written), false));
        }
    }
}

fn examine_diagnostics(diagnostics: &[Diagnostic], sources: &Sources) {
    for error in diagnostics {
        assert!(error.help.is_some(), "{error:?}");
        for span in error.labels.iter().map(|label| label.span) {
            assert!(sources.get(span.file).text().get(span.start..span.end).is_some(), "{error:?}");
        }
    }
    for error in diagnostics.iter().take(2) {
        let text = diagnostic::render(error, Some(sources), false);
        let names_file =
            |label: &source::Span| text.contains(&format!("{}:", sources.get(label.file).name()));
        assert!(error.labels.first().is_none_or(|label| names_file(&label.span)), "{text}");
        assert!(!text.contains("Failed to read contents"), "{text}");
    }
}

/// Splits a fuzzer's input. A `$` parts the first file from the second, and another one that from a `--param`.
pub fn split(bytes: &[u8]) -> (&[u8], &[u8], Vec<(String, String)>) {
    let mut parts = bytes.splitn(3, |byte| *byte == b'$');
    let (first, second) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let param = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let param = param.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned()));
    (first, second, param.into_iter().collect())
}
