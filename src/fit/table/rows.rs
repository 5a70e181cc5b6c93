//! Splits a text into rows of cells, and finds the separator.

use csv::StringRecord;

use crate::fit::numbers::{DecimalMark, is_number};
use crate::source::{File, Span};

/// The rows from which the layout is judged.
pub const SAMPLE: usize = 2000;

/// Stands for no separator: decoded text holds no zero byte.
pub const ONE_COLUMN: u8 = 0;

/// A row that is neither empty nor a comment.
pub struct Row {
    cells: StringRecord,
    pub span: Span,
}

impl Row {
    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| {
            // The reader keeps the quotes of a cell that starts with a space.
            let cell = cell.trim();
            cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
        })
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// The number of cells up to the last one that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|column| !self.cell(*column).is_empty()).map_or(0, |last| last + 1)
    }
}

pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let all = std::iter::from_fn(move || {
        let (mut cells, start) = (StringRecord::new(), reader.position().byte() as usize);
        // Text in memory, in rows of any length, gives no error.
        reader.read_record(&mut cells).ok()?.then_some(())?;
        let raw = text.get(start..reader.position().byte() as usize)?.trim_end_matches('\n');
        let span = Span {
            file: File::Model,
            start: start + raw.len() - raw.trim_start().len(),
            end: start + raw.len(),
        };
        if separator == b' ' {
            cells = cells.iter().filter(|cell| !cell.is_empty()).collect();
        }
        Some(Row { cells, span })
    });
    all.filter(|row| row.width() > 0 && !is_remark(&text[row.span.start..row.span.end]))
}

/// Whether a line is a comment or a Markdown fence, or names the separator as Excel does.
fn is_remark(line: &str) -> bool {
    ["# ", "//", "```", "sep="].iter().any(|start| line.starts_with(start))
}

/// The later half of the rows, where no title is.
pub fn body(sample: &[Row]) -> &[Row] {
    let first_number = sample.iter().position(|row| row.cells().any(is_number));
    &sample[first_number.unwrap_or(0).midpoint(sample.len())..]
}

/// The first separator that splits most rows, and leaves a number in them. Spaces count only where a column is asked
/// for, since `12 ms` is no row of two cells.
pub fn separator(text: &str, column: Option<&str>) -> u8 {
    let splits = |separator: &u8| {
        let sample: Vec<Row> = rows(text, *separator).take(SAMPLE).collect();
        let body = body(&sample);
        let split = body.iter().filter(|row| row.cells.len() > 1 && row.cells().any(is_number));
        2 * split.count() >= body.len().max(1) && (*separator != b',' || !has_decimal_commas(text, column))
    };
    let spaces = column.map(|_| b' ').filter(|_| !is_one_column(text));
    [b'\t', b';', b'|', b','].into_iter().chain(spaces).find(splits).unwrap_or(ONE_COLUMN)
}

fn is_one_column(text: &str) -> bool {
    let sample: Vec<Row> = rows(text, ONE_COLUMN).take(SAMPLE).collect();
    let body = body(&sample);
    2 * body.iter().filter(|row| is_number(row.cell(0))).count() > body.len()
}

/// Whether lines such as `1,5` are one number each, and not two.
fn has_decimal_commas(text: &str, column: Option<&str>) -> bool {
    if !is_one_column(text) {
        return false;
    }
    let sample: Vec<Row> = rows(text, ONE_COLUMN).take(SAMPLE).collect();
    let first = sample.iter().position(|row| is_number(row.cell(0))).unwrap_or(0);
    if let Some(header) = sample[..first].last() {
        return rows(&text[header.span.start..header.span.end], b',').all(|header| header.cells.len() == 1);
    }
    // Without a header, there are two columns if the second is asked for, or if the first counts the rows.
    let before_comma = sample.iter().map(|row| DecimalMark::Point.read(row.cell(0).split_once(',')?.0));
    column != Some("2") && !counts_up(before_comma)
}

/// Whether the values number the rows.
pub fn counts_up(values: impl Iterator<Item = Option<f64>>) -> bool {
    let values: Vec<f64> = values.collect::<Option<_>>().unwrap_or_default();
    values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
