//! Both inputs as one text for miette, which quotes from a single source. However long a line or a
//! span is, the quotation stays short.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use crate::source::{File, Source, Sources, Span};

/// The most bytes of a line that are quoted on either side of a span.
const MARGIN: usize = 160;
/// The most lines that one label covers.
const LABEL_LINES: usize = 8;

pub struct Excerpts<'a> {
    /// Each file with its offset in the joint text, and its text without control characters.
    files: [(File, usize, &'a Source, String); 2],
}

impl<'a> Excerpts<'a> {
    /// Quotations from `first` come before those from the other file.
    pub fn new(sources: &'a Sources, first: File) -> Self {
        let second = if first == File::Model { File::Certs } else { File::Model };
        let entry = |file, offset| (file, offset, sources.get(file), harmless(sources.get(file).text()));
        Self { files: [entry(first, 0), entry(second, sources.get(first).text().len() + 2)] }
    }

    /// The place of a span in the joint text, cut down if it is long.
    pub fn locate(&self, span: Span) -> SourceSpan {
        let (_, offset, _, text) = &self.files[usize::from(self.files[0].0 != span.file)];
        let covered = text.get(span.start..span.end).unwrap_or("");
        let is_short =
            covered.lines().count() <= LABEL_LINES && covered.lines().all(|line| line.len() <= MARGIN);
        let length = if is_short { covered.len() } else { forwards(covered, 0) };
        (offset + span.start.min(text.len()), length).into()
    }
}

/// The text with `?` for each byte of a character that a terminal would obey.
pub fn harmless(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c.is_control() && !matches!(c, '\n' | '\t') {
            true => plain.extend(std::iter::repeat_n('?', c.len_utf8())),
            false => plain.push(c),
        }
    }
    plain
}

/// The end of the line at `from`, or of its margin.
fn forwards(text: &str, from: usize) -> usize {
    let stops = |(at, c): &(usize, char)| *c == '\n' || *at >= MARGIN;
    text[from..].char_indices().find(stops).map_or(text.len(), |(at, _)| from + at)
}

/// The start of the line at `from`, or of its margin.
fn backwards(text: &str, from: usize) -> usize {
    let stops = |(at, c): &(usize, char)| *c == '\n' || from - at > MARGIN;
    text[..from].char_indices().rev().find(stops).map_or(0, |(at, c)| at + c.len_utf8())
}

/// The lines that hold `span`, with the one before them if `context` is asked for.
fn window(text: &str, span: Range<usize>, context: bool) -> Range<usize> {
    let (mut start, end) = (backwards(text, span.start), forwards(text, span.end));
    if context && text[..start].ends_with('\n') {
        start = backwards(text, start - 1);
    }
    start..end + usize::from(text[end..].starts_with('\n'))
}

impl SourceCode for Excerpts<'_> {
    /// Refuses a span across the files or over long lines, so that miette quotes its two ends apart.
    fn read_span<'s>(
        &'s self,
        span: &SourceSpan,
        before: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'s> + 's>, MietteError> {
        let (_, offset, source, text) = &self.files[usize::from(span.offset() >= self.files[1].1)];
        let wanted = span.offset() - offset..span.offset() - offset + span.len();
        if !text
            .get(wanted.clone())
            .is_some_and(|covered| covered.lines().all(|line| line.len() <= 4 * MARGIN))
        {
            return Err(MietteError::OutOfBounds);
        }
        let window = window(text, wanted.clone(), before > 0);
        let (line, _) = source.line_and_column(window.start);
        let column = if before > 0 { 1 } else { source.line_and_column(wanted.start).1 };
        let quoted = &text[window.clone()];
        let place = (offset + window.start, window.len()).into();
        let name = harmless(source.name());
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            quoted.as_bytes(),
            place,
            line - 1,
            column - 1,
            quoted.lines().count(),
        )))
    }
}
