//! Messages from a forked process to its parent, over a pipe.

use std::io::{ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A kind, a number and the length of what follows.
const HEADER: usize = 1 + 2 * size_of::<usize>();

pub enum Message {
    /// The set-up has finished, and there are so many tasks.
    Tasks(usize),
    /// A task's result as JSON, or why it has none.
    Done(usize, Result<Vec<u8>, String>),
    /// A result as JSON, which stands if the task gives no other.
    Interim(usize, Vec<u8>),
}

pub fn encode<T: Serialize>(result: &T) -> Result<Vec<u8>, String> {
    serde_json::to_vec(result).map_err(|error| error.to_string())
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    serde_json::from_slice(bytes).map_err(|error| format!("a worker's answer could not be read: {error}"))
}

pub struct Sender(pub PipeWriter);

impl Sender {
    /// A failure means that the parent has gone, and then this process is about to be killed.
    pub fn send(&self, message: Message) {
        let (kind, number, body) = match message {
            Message::Tasks(count) => (0, count, Vec::new()),
            Message::Done(index, Ok(bytes)) => (1, index, bytes),
            Message::Done(index, Err(reason)) => (2, index, reason.into_bytes()),
            Message::Interim(index, bytes) => (3, index, bytes),
        };
        let bytes = [&[kind][..], &number.to_ne_bytes(), &body.len().to_ne_bytes(), &body].concat();
        let _ = (&self.0).write_all(&bytes);
    }
}

pub struct Receiver {
    pipe: PipeReader,
    unread: Vec<u8>,
    is_closed: bool,
}

impl Receiver {
    pub fn new(pipe: PipeReader) -> Self {
        Self { pipe, unread: Vec::new(), is_closed: false }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The next message, if the whole of it has arrived.
    pub fn next(&mut self) -> Option<Message> {
        let (kind, rest) = self.unread.split_first()?;
        let (number, rest) = rest.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let (number, body) = (usize::from_ne_bytes(*number), rest.get(..usize::from_ne_bytes(*length))?);
        let message = match kind {
            0 => Message::Tasks(number),
            1 => Message::Done(number, Ok(body.to_vec())),
            2 => Message::Done(number, Err(String::from_utf8_lossy(body).into_owned())),
            _ => Message::Interim(number, body.to_vec()),
        };
        self.unread.drain(..HEADER + body.len());
        Some(message)
    }
}

/// Waits until something arrives, though no longer than `patience`, and takes it in.
pub fn receive(receivers: Vec<&mut Receiver>, patience: Duration) {
    let mut watched: Vec<PollFd> =
        receivers.iter().map(|receiver| PollFd::new(&receiver.pipe, PollFlags::IN)).collect();
    let _ = poll(&mut watched, Timespec::try_from(patience).ok().as_ref());
    let is_ready: Vec<bool> = watched.iter().map(|watched| !watched.revents().is_empty()).collect();
    let mut chunk = [0; 1 << 16];
    for (receiver, _) in receivers.into_iter().zip(is_ready).filter(|(_, is_ready)| *is_ready) {
        match receiver.pipe.read(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Ok(0) | Err(_) => receiver.is_closed = true,
            Ok(count) => receiver.unread.extend_from_slice(&chunk[..count]),
        }
    }
}
