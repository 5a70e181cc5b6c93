//! Reads a file, in whichever encoding it was saved.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Diagnostic, Source, limits};

impl Source {
    /// Reads and decodes a file. The error has no label, as there is no text to point at.
    pub(crate) fn read(path: &Path) -> Result<Self, Box<Diagnostic>> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        fs::File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| unreadable(&name, &error))?;
        Self::from_bytes(name, &bytes)
    }

    pub(crate) fn from_bytes(name: String, bytes: &[u8]) -> Result<Self, Box<Diagnostic>> {
        if bytes.len() > limits::FILE_BYTES {
            let message = format!("`{name}` is larger than the limit of {} MiB", limits::FILE_BYTES >> 20);
            let help = "arrays, families and `for` loops say the same in less text";
            return Err(Diagnostic::error("limit::file_size", message).help(help).into());
        }
        match decode(bytes) {
            Ok(text) => Ok(Self::new(name, text)),
            Err(cause) => Err(Diagnostic::error("input::encoding", format!("`{name}` {cause}"))
                .help("save it as plain text in UTF-8")
                .into()),
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    let help = match error.kind() {
        io::ErrorKind::NotFound => "check the path, or start from the files that `desvc new DIR` writes",
        io::ErrorKind::IsADirectory => "name a file in that folder, such as model.des",
        _ => "check that it is a file that you may read",
    };
    Diagnostic::error("input::unreadable", format!("cannot read `{name}`: {error}")).help(help)
}

/// The text of a file, or what keeps it from being text.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    let text = match (marked, std::str::from_utf8(bytes)) {
        _ if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") => {
            return Err("is in UTF-32".to_owned());
        }
        _ if bytes.starts_with(b"%PDF-") => return Err("is a PDF document".to_owned()),
        _ if bytes.starts_with(b"{\\rtf") => return Err("is a rich text document".to_owned()),
        (Some(encoding), _) => encoding.decode_with_bom_removal(bytes).0,
        (None, Ok(text)) => Cow::Borrowed(text),
        // One stray byte must not garble the rest. Outside a comment, the lexer points at it.
        (None, Err(_)) if mostly_utf8(bytes) => UTF_8.decode_without_bom_handling(bytes).0,
        (None, Err(_)) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    match text.find('\0') {
        Some(at) => Err(format!("is not text: line {} holds a zero byte", text[..at].split('\n').count())),
        None => Ok(text),
    }
}

/// UTF-16 without a byte-order mark shows in the zero half of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0) > bytes.len() / 4, zeros(1) > bytes.len() / 4) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

fn mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}
