//! Between the protocol's places and ours: URIs and paths, UTF-16 positions and byte offsets.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Position, Uri};

/// The path of a `file:` URI. Any other gives a path that names no file.
pub fn path_of(uri: &Uri) -> PathBuf {
    match uri.scheme().as_str().eq_ignore_ascii_case("file") {
        true => OsStr::from_bytes(&uri.path().decode().to_bytes()).into(),
        false => uri.as_str().into(),
    }
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let escape = |byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(byte) {
        true => char::from(*byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let escaped: String = identity(path).as_os_str().as_bytes().iter().map(escape).collect();
    format!("file://{escaped}").parse().ok()
}

/// The same path for all ways to name one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}

pub fn position(text: &str, offset: usize) -> Position {
    let before = text.get(..offset).unwrap_or(text);
    let line = before.rsplit('\n').next().unwrap_or("");
    Position::new(before.matches('\n').count() as u32, line.encode_utf16().count() as u32)
}

/// A position past the end of its line means that end.
pub fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut units = 0;
    let reached = text[start..].find(|c: char| {
        units += c.len_utf16();
        c == '\n' || units > position.character as usize
    });
    reached.map_or(text.len(), |length| start + length)
}
