//! The language server. Checking happens in the server, as the user types. All that needs a solver runs
//! as a job in a child process, so it can neither block the server nor bring it down.

mod analysis;
mod assist;
mod background;
mod job;
mod marks;
mod places;
mod requests;
mod server;
mod transport;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::sync::mpsc;

use lsp_server::Message;

pub use job::work;
use server::Server;

/// What the server waits for.
enum Event {
    Message(Message),
    /// The input held no message, and this response says so.
    Garbled(serde_json::Value),
    /// The input has ended, perhaps with an error.
    Disconnected(Option<String>),
    /// A job has ended.
    Done(background::Ticket, Result<job::Answer, String>),
}

/// Serves one client on the standard streams, and says whether it asked to shut down before it left.
/// `worker` is a command that calls [`work`].
pub fn serve(worker: &dyn Fn() -> Command) -> Result<bool, String> {
    let (events, inbox) = mpsc::channel();
    let forward = events.clone();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        let error = loop {
            match transport::read(&mut input) {
                Ok(Some(message)) => drop(forward.send(message.map_or_else(Event::Garbled, Event::Message))),
                ended => break ended.err().map(|error| error.to_string()),
            }
        };
        forward.send(Event::Disconnected(error)).ok()
    });
    let send = |message: Message| drop(message.write(&mut std::io::stdout().lock()));
    let mut server = Server::new(Box::new(send), background::Jobs::new(worker, events));
    // Edits that arrive together are checked once.
    while let Some(event) = inbox.try_recv().ok().or_else(|| {
        guarded(|| server.refresh());
        inbox.recv().ok()
    }) {
        match event {
            Event::Disconnected(error) => return error.map_or(Ok(server.is_shut_down), Err),
            Event::Message(Message::Notification(notice)) if notice.method == "exit" => break,
            Event::Message(message) => drop(guarded(|| server.receive(message))),
            Event::Garbled(response) => {
                drop(transport::write_refusal(&mut std::io::stdout().lock(), &response))
            }
            Event::Done(ticket, answer) => drop(guarded(|| server.finish(ticket, answer))),
        }
    }
    Ok(server.is_shut_down)
}

/// A defect in one feature must not end the server.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
