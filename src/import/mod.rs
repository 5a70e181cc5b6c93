//! Reads PRISM's continuous-time chains and their properties, and writes a model and certificates.
//!
//! Nothing here is trusted: what it writes is checked and proved as any other text. In the inputs, the property
//! file takes the place of the certificate.

mod claims;
mod compose;
mod expr;
mod facts;
mod model;
mod modules;
mod names;
mod rewards;
mod scope;
mod syntax;
mod term;
mod write;

use rustc_hash::FxHashSet;

use crate::source::{Diagnostic, Severity, Sources, Span, limits};
use model::Model;
use syntax::Property;

type Error = Box<Diagnostic>;
type Result<T> = std::result::Result<T, Error>;

/// The properties of one file. Each becomes a file.
const PROPERTIES: usize = 1_000;

pub struct Imported {
    pub model: String,
    pub certificates: Vec<Certificate>,
    /// The properties that are left out, and those whose claims say less.
    pub warnings: Vec<Diagnostic>,
}

pub struct Certificate {
    /// A file's name without folder or extension. It is not `model`, and differs from the others in more than case.
    pub name: String,
    pub text: String,
}

/// `params` are the names and values of `--param`. It fails if there are properties and none can be said.
pub fn import(
    inputs: &Sources,
    params: &[(String, String)],
) -> std::result::Result<Imported, Vec<Diagnostic>> {
    let mut imported = translate(inputs, params).map_err(|error| vec![*error])?;
    if imported.certificates.is_empty() && !imported.warnings.is_empty() {
        return Err(imported.warnings.into_iter().take(limits::ERRORS).collect());
    }
    imported.warnings.iter_mut().for_each(|warning| warning.severity = Severity::Warning);
    Ok(imported)
}

fn translate(inputs: &Sources, params: &[(String, String)]) -> Result<Imported> {
    let items = syntax::parse_model(inputs.model.text())?;
    let properties_text = inputs.certs.as_ref().map_or("", |file| file.text());
    let file = syntax::parse_properties(properties_text)?;
    if let Some(excess) = file.properties.get(PROPERTIES) {
        let error = limits::exceeded(
            "properties",
            "there are too many properties",
            excess.span,
            PROPERTIES,
            "in a file",
        );
        return Err(error.help("split the file").into());
    }
    let settings: Vec<_> = params.iter().flat_map(|(name, text)| settings(name, text)).collect();
    let mut model = Model::new(&items, &file.declarations, &settings)?;

    let (mut certificates, mut warnings) = (Vec::new(), Vec::new());
    let mut taken = FxHashSet::from_iter(["model".to_owned()]);
    for (index, property) in file.properties.iter().enumerate() {
        let name = file_name(property, index + 1, &mut taken);
        let claims = match property.query.as_ref().map_err(Error::clone).and_then(|query| model.claims(query))
        {
            Ok(claims) => claims,
            Err(mut error) => {
                error.message = format!("property `{name}` is left out: {}", error.message);
                warnings.push(*error);
                continue;
            }
        };
        let mut comments = syntax::comment(properties_text, property.span);
        comments.push(syntax::on_one_line(inputs.snippet(property.span)));
        if let Some(caveat) = claims.caveat {
            comments.push(format!("Note: {caveat}."));
            warnings.push(*error(
                "weaker",
                caveat,
                property.span,
                "ask for the value with `=?`, and compare",
            ));
        }
        let text = comments.iter().map(|line| format!("// {line}\n")).collect::<String>() + &claims.text;
        certificates.push(Certificate { name, text });
    }
    Ok(Imported { model: write::model_text(&mut model, inputs)?, certificates, warnings })
}

/// The names and values in `name=text`, where the text may go on as in `1,b=2`.
fn settings<'t>(name: &'t str, text: &'t str) -> impl Iterator<Item = (&'t str, &'t str)> {
    let mut parts = text.split(',');
    let first = (name, parts.next().unwrap_or_default());
    let rest = parts.map(move |part| part.split_once('=').unwrap_or((name, "")));
    std::iter::once(first).chain(rest).map(|(name, value)| (name.trim(), value))
}

fn file_name(property: &Property, number: usize, taken: &mut FxHashSet<String>) -> String {
    let given = property.name.map(|name| name.text).filter(|name| !name.is_empty());
    let mut name = given.map_or(number.to_string(), |name| {
        let is_safe = |at: usize, c: char| c.is_alphanumeric() || (at > 0 && matches!(c, '-' | '.'));
        let letters = name.char_indices().take_while(|(at, _)| *at < 200);
        letters.map(|(at, c)| if is_safe(at, c) { c } else { '_' }).collect()
    });
    while !taken.insert(name.to_lowercase()) {
        name += &format!("_{number}");
    }
    name
}

fn error(code: &str, message: impl Into<String>, span: Span, help: &str) -> Error {
    Diagnostic::error(&format!("import::{code}"), message).label(span, "here").help(help).into()
}
