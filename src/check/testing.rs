//! Systems from text, for the tests of every later stage.

use crate::source::{Source, Sources};
use crate::system::System;

pub fn sources(model: &str, certs: &str) -> Sources {
    Sources { model: Source::new("model.des", model), certs: Some(Source::new("certs.des", certs)) }
}

/// The system of two texts that must be well formed.
#[track_caller]
pub fn system(model: &str, certs: &str) -> System {
    let sources = sources(model, certs);
    let checked = super::check(&sources, &[]);
    let errors = checked.diagnostics.iter().map(|error| {
        let place = error.labels.first().map_or("", |label| sources.snippet(label.span));
        format!("{} at `{place}`", error.message)
    });
    match checked.system {
        Some(system) => system,
        None => panic!("{:#?}", errors.collect::<Vec<_>>()),
    }
}
