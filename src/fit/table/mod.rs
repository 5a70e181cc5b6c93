//! Reads measured times from CSV, however it was saved. What cannot be read is an error, and what is guessed or
//! left out gets a note.

mod layout;
mod rows;

use std::fs;
use std::io::Read;
use std::path::Path;

use super::numbers::DecimalMark;
use super::target::{MEANS, Target};
use crate::source::{Diagnostic, Source, Span, decode};
use layout::Layout;
use rows::{ONE_COLUMN, Row, SAMPLE, rows};

const MOST_BYTES: u64 = 1 << 30;

/// The first cells of rows that spreadsheets add below the values.
const SUMMARIES: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "median"];

type Refused = Box<Diagnostic>;

/// Reads and decodes a file, which may be far larger than a model.
pub fn read_file(path: &Path) -> Result<Source, Refused> {
    let (name, mut bytes) = (path.display().to_string(), Vec::new());
    if let Err(error) =
        fs::File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
    {
        let error = Diagnostic::error("input::unreadable", format!("cannot read `{name}`: {error}"));
        return Err(error.help("name a CSV file of times, or give a distribution with `--law`").into());
    }
    if bytes.len() as u64 > MOST_BYTES {
        let error =
            Diagnostic::error("limit::file_size", format!("`{name}` is larger than the limit of 1 GiB"));
        return Err(error.help("keep only the column of times, or a random part of the rows").into());
    }
    let text = decode(&bytes).map_err(|cause| {
        Diagnostic::error("input::encoding", format!("`{name}` {cause}")).help("save it as CSV in UTF-8")
    })?;
    // Files that were joined keep their byte-order marks, and DOS ends a file with a mark of its own.
    Ok(Source::new(name, text.replace(['\u{FEFF}', '\u{200B}', '\u{1A}'], "")))
}

impl Target {
    /// For one column of a table.
    pub fn of_table(
        source: &Source,
        column: Option<&str>,
        mark: Option<DecimalMark>,
    ) -> Result<Self, Refused> {
        let separator = rows::separator(source.text(), column);
        let sample: Vec<Row> = rows(source.text(), separator).take(SAMPLE).collect();
        let layout = Layout::of(source.text(), &sample, column)?;
        let mut reader = Reader { source, separator, layout, notes: Vec::new() };
        let mark = mark.map_or_else(|| reader.decimal_mark(), Ok)?;
        let times = reader.times(mark)?;

        let mean = times.iter().sum::<f64>() / times.len() as f64;
        if !MEANS.contains(&mean) {
            let (problem, help) = match mean {
                _ if times.is_empty() => {
                    ("holds no times", "write one number on each line, or name a `--column`")
                }
                0.0 => {
                    ("holds only times of 0", "measure in a smaller unit, or write `dirac(0)` in the model")
                }
                _ => ("has a mean outside 1e-100 to 1e100", "measure in another unit"),
            };
            return Err(Diagnostic::error("fit::no_times", format!("`{}` {problem}", source.name()))
                .help(help)
                .into());
        }
        let values = if times.len() == 1 { "1 value".to_owned() } else { format!("{} values", times.len()) };
        let description = match reader.layout.header.map_or("", |header| header.cell(reader.layout.column)) {
            "" => values,
            heading => format!("{values} of `{heading}`"),
        };
        Ok(Self { notes: reader.notes, ..Self::of_times(times, description) })
    }
}

struct Reader<'a> {
    source: &'a Source,
    separator: u8,
    layout: Layout<'a>,
    notes: Vec<String>,
}

impl<'a> Reader<'a> {
    /// The rows below the header. Files that were joined repeat it.
    fn rows(&self) -> impl Iterator<Item = Row> + use<'a> {
        let header = self.layout.header;
        let all = rows(self.source.text(), self.separator).skip(self.layout.first);
        all.filter(move |row| header.is_none_or(|header| !row.cells().eq(header.cells())))
    }

    /// The mark that the first telling number shows. If each could be read both ways, the form of the file decides.
    fn decimal_mark(&mut self) -> Result<DecimalMark, Refused> {
        let column = self.layout.column;
        let (mut open, mut has_plain) = (None, false);
        for row in self.rows() {
            let cell = row.cell(column);
            if !cell.contains([',', '.']) {
                has_plain |= !cell.is_empty();
            } else if let Some(mark) = DecimalMark::shown_by(cell) {
                return Ok(mark);
            } else if open.is_none() && DecimalMark::Point.read(cell).is_some() {
                open = Some(row);
            }
        }
        let Some(row) = open else { return Ok(DecimalMark::Point) };
        let cell = row.cell(column);
        let is_comma = cell.contains(',');
        // Whole numbers in groups of thousands mostly come with some that are too small for a mark.
        if has_plain && (is_comma != (self.separator == b';')) {
            let help = "say which is the decimal mark, with `--decimal point` or `--decimal comma`";
            return Err(self.refusal(
                &row,
                &format!("`{cell}` may have a fraction or a group of thousands"),
                help,
            ));
        }
        if is_comma {
            self.notes.push(format!(
                "The comma in `{cell}` is read as a decimal mark. If it is none, add `--decimal point`."
            ));
        }
        Ok(if is_comma { DecimalMark::Comma } else { DecimalMark::Point })
    }

    fn times(&mut self, mark: DecimalMark) -> Result<Vec<f64>, Refused> {
        let (mut times, mut empty) = (Vec::new(), 0);
        for row in self.rows() {
            self.check_form(&row)?;
            let cell = row.cell(self.layout.column);
            match mark.read(cell) {
                Some(time) if time >= 0.0 => times.push(time.abs()),
                Some(_) => {
                    return Err(self.refusal(
                        &row,
                        &format!("the time `{cell}` is negative"),
                        "correct or remove it",
                    ));
                }
                None if cell.is_empty() => empty += 1,
                None => {
                    let example = if mark == DecimalMark::Point { "12.5" } else { "12,5" };
                    let help = format!(
                        "write each time as in `{example}`, without a unit; if the header is further down, name its `--column`"
                    );
                    let shown: String = cell.chars().take(40).collect();
                    return Err(self.refusal(&row, &format!("`{shown}` is not a number"), &help));
                }
            }
        }
        if empty > 0 {
            self.notes.push(format!("Rows without a value in this column are left out: {empty}."));
        }
        if mark == DecimalMark::Comma && self.separator == ONE_COLUMN && self.layout.header.is_none() {
            self.notes
                .push("Each line is read as one number. If it has two columns, add `--column 2`.".to_owned());
        }
        Ok(times)
    }

    /// Refuses a row whose cell may be a number and still not be one measured time.
    fn check_form(&self, row: &Row) -> Result<(), Refused> {
        let raw = &self.source.text()[row.span.start..row.span.end];
        if raw.contains('\n') && raw.matches('"').count() % 2 == 1 {
            return Err(self.refusal(row, "a quote is never closed", "close it, or remove it"));
        }
        if row.width() > self.layout.width {
            let message =
                format!("this row has {} cells, and the table has {}", row.width(), self.layout.width);
            return Err(self.refusal(row, &message, "put quotes around a cell that holds the separator"));
        }
        let is_summary =
            SUMMARIES.iter().any(|word| row.cell(0).trim_end_matches(':').eq_ignore_ascii_case(word));
        if is_summary && self.layout.column > 0 {
            return Err(self.refusal(row, "this row sums up the others", "remove it"));
        }
        Ok(())
    }

    fn refusal(&self, row: &Row, problem: &str, help: &str) -> Refused {
        let (line, _) = self.source.line_and_column(row.span.start);
        let text = &self.source.text()[row.span.start..row.span.end];
        let span = Span { end: row.span.start + text.find('\n').unwrap_or(text.len()), ..row.span };
        Diagnostic::error("fit::value", format!("line {line}: {problem}"))
            .label(span, "this row")
            .help(help)
            .into()
    }
}
