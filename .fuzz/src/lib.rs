//! The stages up to the checker, compiled without the solver, and what must hold of them on any input.
#![allow(dead_code, unused_imports)]

#[path = "../../src/check/mod.rs"]
mod check;
#[path = "../../src/report/diagnostic.rs"]
mod diagnostic;
#[path = "../../src/report/excerpt.rs"]
mod excerpt;
#[path = "../../src/number/mod.rs"]
mod number;
#[path = "../../src/source/mod.rs"]
mod source;
#[path = "../../src/syntax/mod.rs"]
mod syntax;
#[path = "../../src/system/mod.rs"]
mod system;

use source::{Source, Sources};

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
    for error in &checked.diagnostics {
        assert!(error.help.is_some(), "{error:?}");
        for span in error.labels.iter().map(|label| label.span) {
            assert!(sources.get(span.file).text().get(span.start..span.end).is_some(), "{error:?}");
        }
    }
    for error in checked.diagnostics.iter().take(2) {
        let text = diagnostic::render(error, Some(&sources), false);
        assert!(error.labels.is_empty() || text.contains(".des:"), "{text}");
        assert!(!text.contains("Failed to read contents"), "{text}");
    }
}
