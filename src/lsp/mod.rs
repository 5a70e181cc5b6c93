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

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::sync::mpsc;

use lsp_server::{Connection, Message};
use serde_json::json;

pub use job::work;
use server::Server;

/// What the server waits for.
enum Event {
    Message(Message),
    Disconnected,
    /// A job has ended.
    Done(background::Ticket, Result<job::Answer, String>),
}

/// Serves one client on the standard streams, and says whether it asked to shut down before it left.
/// `worker` is a command that calls [`work`].
pub fn serve(worker: &dyn Fn() -> Command) -> Result<bool, String> {
    let (connection, threads) = Connection::stdio();
    let (id, client) = connection.initialize_start().map_err(|error| error.to_string())?;
    let info = json!({"name": "desvc", "version": env!("CARGO_PKG_VERSION")});
    let greeting = json!({"capabilities": requests::capabilities(), "serverInfo": info});
    connection.initialize_finish(id, greeting).map_err(|error| error.to_string())?;

    let (events, inbox) = mpsc::channel();
    let Connection { sender, receiver } = connection;
    let forward = events.clone();
    std::thread::spawn(move || {
        receiver
            .into_iter()
            .map(Event::Message)
            .chain([Event::Disconnected])
            .try_for_each(|event| forward.send(event).ok())
    });
    let send = move |message| drop(sender.send(message));
    let mut server = Server::new(Box::new(send), background::Jobs::new(worker, events));
    server.takes_versions = client["capabilities"]["workspace"]["workspaceEdit"]["documentChanges"] == true;
    // Edits that arrive together are checked once.
    while let Some(event) = inbox.try_recv().ok().or_else(|| {
        guarded(|| server.refresh());
        inbox.recv().ok()
    }) {
        match event {
            Event::Disconnected => break,
            Event::Message(Message::Notification(notice)) if notice.method == "exit" => break,
            Event::Message(message) => drop(guarded(|| server.receive(message))),
            Event::Done(ticket, answer) => drop(guarded(|| server.finish(ticket, answer))),
        }
    }
    let is_orderly = server.is_shut_down;
    drop(server);
    match threads.join() {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(is_orderly),
    }
}

/// A defect in one feature must not end the server.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
