//! Numbers as spreadsheets write them: with either decimal mark, and with digits in groups.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// What may stand between groups of digits, besides the mark that is not the decimal one.
const SPACERS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

impl DecimalMark {
    /// The finite number in a cell, if it is one under this mark.
    pub(super) fn read(self, cell: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let plain = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
        if (self == Self::Point || !cell.contains('.'))
            && let Some(value) = plain(cell)
        {
            return Some(value);
        }
        let (sign, digits) = match cell.strip_prefix(['-', '−']) {
            Some(digits) => ("-", digits),
            None => ("", cell.strip_prefix('+').unwrap_or(cell)),
        };
        let (whole, fraction) = digits.split_once(mark).map_or((digits, None), |(a, b)| (a, Some(b)));
        if fraction == Some("") {
            return None;
        }
        let groups: Vec<&str> = whole.split(|c| c == other || SPACERS.contains(&c)).collect();
        if let [first, middle @ .., last] = &groups[..] {
            // India writes 12,34,567.
            let is_grouped = (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| (2..=3).contains(&group.len()))
                && last.len() == 3
                && last.bytes().all(|byte| byte.is_ascii_digit());
            is_grouped.then_some(())?;
        }
        let fraction = fraction.map_or(String::new(), |digits| format!(".{digits}"));
        plain(&format!("{sign}{}{fraction}", groups.concat()))
    }

    /// The mark under which alone a cell is a number. `1,234` is one under both.
    pub(super) fn shown_by(cell: &str) -> Option<Self> {
        match (Self::Point.read(cell), Self::Comma.read(cell)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

pub fn is_number(cell: &str) -> bool {
    DecimalMark::Point.read(cell).or_else(|| DecimalMark::Comma.read(cell)).is_some()
}

/// Whether a cell is meant as a value, readable or not, and so is no heading.
pub fn is_value(cell: &str) -> bool {
    const GAPS: [&str; 10] = ["", "na", "n/a", "nan", "null", "none", "inf", "#n/a", "#value!", "#div/0!"];
    let rest = cell.trim_start_matches(['-', '−', '+', '.', '<', '>', '~', '?']);
    let has_fraction = |word: &str| word.contains(['.', ',']) && is_number(word);
    let words: Vec<&str> = rest.split_whitespace().collect();
    let is_numeral =
        words.len() <= 2 && (rest.starts_with(char::is_numeric) || words.into_iter().any(has_fraction));
    is_numeral || !cell.is_empty() && GAPS.contains(&rest.to_lowercase().as_str())
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};

    #[test]
    fn each_mark_reads_only_its_own_spellings() {
        for (cell, point, comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("1.5e3", Some(1500.0), None),
            ("1,5E-1", None, Some(0.15)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,234", None, Some(0.234)),
            ("1.234,5", None, Some(1234.5)),
            ("1'234.5", Some(1234.5), None),
            ("1\u{202F}234,5", None, Some(1234.5)),
            ("−2", Some(-2.0), Some(-2.0)),
            ("25.12.2026", None, None),
            ("1 2", None, None),
            ("NaN", None, None),
            ("1e999", None, None),
            ("", None, None),
        ] {
            assert_eq!((Point.read(cell), Comma.read(cell)), (point, comma), "{cell}");
        }
    }
}
