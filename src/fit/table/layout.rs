//! Finds the header and the column of times, below any title.

use super::rows::{Row, body, counts_up};
use crate::fit::numbers::{DecimalMark, is_number, is_value};
use crate::source::Diagnostic;

pub struct Layout<'r> {
    pub header: Option<&'r Row>,
    /// The position of the first row of values.
    pub first: usize,
    pub column: usize,
    /// No row of values has more cells.
    pub width: usize,
}

impl<'r> Layout<'r> {
    /// `wanted` is a heading, or the number of a column from 1.
    pub fn of(text: &str, sample: &'r [Row], wanted: Option<&str>) -> Result<Self, Box<Diagnostic>> {
        let body = body(sample);
        let mut widths: Vec<usize> = body.iter().map(Row::width).collect();
        widths.sort_unstable();
        let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
        let is_numeric = |column: &usize| {
            let numbers = body.iter().filter(|row| is_number(row.cell(*column))).count();
            numbers > 0 && 2 * numbers >= body.iter().filter(|row| !row.cell(*column).is_empty()).count()
        };
        let numeric: Vec<usize> = (0..usual).filter(is_numeric).collect();

        let named = wanted.and_then(|name| heading(sample, name));
        let (header, first) = match named {
            Some((row, _)) => (Some(row), row + 1),
            None => header_and_first(text, sample, &numeric, usual),
        };
        let header = header.map(|row| &sample[row]);
        let width = header.map_or(usual, Row::width).max(1);
        let choices = |columns: &[usize]| {
            let name = |column: &usize| match header.map_or("", |header| header.cell(*column)) {
                "" => (column + 1).to_string(),
                heading => format!("`{heading}`"),
            };
            match columns.iter().take(20).map(name).collect::<Vec<_>>().join(", ") {
                names if names.is_empty() => "write each time as a plain number, such as 12.5".to_owned(),
                names => format!("give `--column` one of {names}"),
            }
        };
        let refuse = |message: String, help| Box::new(Diagnostic::error("fit::column", message).help(help));
        let column = match (named, wanted) {
            (Some((row, column)), Some(name)) => {
                let twins = sample[row].cells().filter(|cell| *cell == sample[row].cell(column)).count();
                if twins > 1 {
                    let help = "give `--column` the number of one, counted from 1".to_owned();
                    return Err(refuse(format!("{twins} columns are called `{name}`"), help));
                }
                column
            }
            (_, Some(name)) => match name.parse::<usize>() {
                Ok(number) if (1..=width).contains(&number) => number - 1,
                _ => return Err(refuse(format!("there is no column `{name}`"), choices(&numeric))),
            },
            (_, None) => {
                let values =
                    |column| sample[first..].iter().map(move |row| DecimalMark::Point.read(row.cell(column)));
                let mut times = numeric.clone();
                times.retain(|column| numeric.len() == 1 || !counts_up(values(*column)));
                match times[..] {
                    [only] => only,
                    [] if usual <= 1 => 0,
                    [] if numeric.is_empty() => {
                        return Err(refuse("no column holds numbers".to_owned(), choices(&[])));
                    }
                    _ => return Err(refuse("several columns hold numbers".to_owned(), choices(&numeric))),
                }
            }
        };
        Ok(Self { header, first, column, width })
    }
}

/// The row and the column of a heading. Case counts only where it tells two apart.
fn heading(sample: &[Row], name: &str) -> Option<(usize, usize)> {
    let (name, lower) = (name.trim(), name.trim().to_lowercase());
    let column_in = |row: &Row| {
        let exact = row.cells().position(|cell| cell == name);
        exact.or_else(|| row.cells().position(|cell| cell.to_lowercase() == lower))
    };
    let places = sample.iter().enumerate().filter_map(|(at, row)| Some((at, column_in(row)?)));
    let mut places = places.filter(|_| !name.is_empty() && !is_number(name));
    let first = places.next()?;
    // The first is a title if the word comes again before any number.
    let is_above_numbers =
        |(at, _): &(usize, usize)| !sample[first.0..*at].iter().any(|row| row.cells().any(is_number));
    Some(places.next().filter(is_above_numbers).unwrap_or(first))
}

/// The positions of the header, if there is one, and of the first row of values.
fn header_and_first(text: &str, sample: &[Row], numeric: &[usize], usual: usize) -> (Option<usize>, usize) {
    let has = |row: &Row, test: fn(&str) -> bool| match numeric {
        [] => row.cells().any(test),
        _ => 2 * row.width() > usual && numeric.iter().any(|column| test(row.cell(*column))),
    };
    let has_values = |row: &Row| has(row, is_number) || has(row, is_value);
    let is_header = |row: &Row| row.width() >= usual && !has_values(row);
    let are_adjacent = |above: usize| sample[above + 1].span.start - sample[above].span.end <= 1;
    let first_number = sample.iter().position(|row| has(row, is_number)).unwrap_or(sample.len());
    let mut first = sample[..first_number].iter().rposition(|row| !has_values(row)).map_or(0, |at| at + 1);

    // A few lines such as `Exported,2026` may stand above an empty line and the header.
    let starts_table = |at: &usize| {
        !are_adjacent(at - 1) && is_header(&sample[*at]) && sample.get(at + 1).is_some_and(has_values)
    };
    let has_no_header = !sample[..first].iter().any(is_header);
    let has_labels = |end: usize| sample[..end].iter().all(|row| !is_number(row.cell(0)));
    if let Some(header) = (first + 1..sample.len().min(12)).find(starts_table)
        && has_no_header
        && has_labels(header)
    {
        first = header + 1;
    }
    let Some(mut header) = sample[..first].iter().rposition(is_header) else { return (None, first) };

    // A title has spaces. A full line without any is the header, and what follows it is a bad value.
    let is_terse = |row: &Row| !text[row.span.start..row.span.end].contains([' ', ':', '#']);
    while header > 0
        && are_adjacent(header - 1)
        && is_header(&sample[header - 1])
        && is_terse(&sample[header - 1])
    {
        header -= 1;
    }
    (Some(header), header + 1)
}
