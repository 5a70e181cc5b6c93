//! Reads the client's messages, and forgives what real clients get wrong.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// The next message or the response that refuses it, or none at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Value>>> {
    Ok(body(input)?.map(|body| decode(&without_lone_surrogates(&String::from_utf8_lossy(&body)))))
}

fn decode(text: &str) -> Result<Message, Value> {
    let refusal = |code: ErrorCode, error: serde_json::Error| json!({"jsonrpc": "2.0", "id": null, "error": {"code": code as i32, "message": error.to_string()}});
    let mut message: Value =
        serde_json::from_str(text).map_err(|error| refusal(ErrorCode::ParseError, error))?;
    if let Some(Value::String(uri)) = message.pointer_mut("/params/textDocument/uri") {
        *uri = escaped(uri);
    }
    serde_json::from_value(message).map_err(|error| refusal(ErrorCode::InvalidRequest, error))
}

/// Writes a response without an id, for which `lsp_server` has no type.
pub fn write_refusal(output: &mut impl Write, response: &Value) -> io::Result<()> {
    let body = response.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

fn body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.trim_end().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok()
            }
            Some(_) => {}
            None => break,
        }
    }
    let (length, mut body) =
        (length.ok_or_else(|| io::Error::other("a message has no `Content-Length`"))?, Vec::new());
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(body))
}

/// Some clients leave brackets and other letters in a URI as they are, which its standard forbids.
fn escaped(uri: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"%/:@?#-._~!$&'()*+,;=".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    uri.bytes().map(escape).collect()
}

/// JSON text with a replacement character for each escape of half a surrogate pair, which a buffer may hold.
fn without_lone_surrogates(mut rest: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(rest.len());
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, false),
            (Some(0xD800..0xE000), _) => (6, true),
            _ => (if rest[1..].starts_with('\\') { 2 } else { 1 }, false),
        };
        mended += if is_lone { "\u{fffd}" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}
