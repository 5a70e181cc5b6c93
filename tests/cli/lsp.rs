//! `desvc lsp`, over its real protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::common::{CERTS, Folder, MODEL};

/// Only a server that hangs makes a test wait this long.
const PATIENCE: Duration = Duration::from_secs(120);

struct Editor {
    folder: Folder,
    server: Child,
    inbox: Receiver<Value>,
    /// Messages that came while another was awaited.
    unread: Vec<Value>,
    count: i32,
}

/// `Message::read` cannot read a response without an id.
fn next_message(output: &mut impl BufRead) -> Option<Value> {
    let header: Vec<String> = output.lines().take(2).collect::<Result<_, _>>().ok()?;
    let length = header.first()?.strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Editor {
    /// The files lie in a folder whose name needs escapes in a URI.
    fn start(model: &str) -> Self {
        let kinds = json!({"codeActionKind": {"valueSet": ["quickfix", "source"]}});
        Self::with(
            model,
            json!({"hover": {"contentFormat": ["markdown"]}, "codeAction": {"codeActionLiteralSupport": kinds}}),
        )
    }

    /// An editor with these capabilities for text documents.
    fn with(model: &str, text_document: Value) -> Self {
        let folder = Folder::empty();
        folder.write("my größe/model.des", model);
        let mut server =
            folder.command(&["lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            while let Some(message) = next_message(&mut output) {
                let _ = sender.send(message);
            }
        });
        let mut editor = Self { folder, server, inbox, unread: Vec::new(), count: 0 };
        let workspace = json!({"applyEdit": true, "workspaceEdit": {"documentChanges": true}});
        assert_eq!(
            editor.ask(
                "initialize",
                json!({"capabilities": {"workspace": workspace, "textDocument": text_document}})
            )["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.tell("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!(
            "file://{}/my%20gr%C3%B6%C3%9Fe/{name}",
            self.folder.path("").canonicalize().unwrap().display()
        )
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(Request::new(id.into(), method.to_owned(), params));
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(position) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(position);
            }
            let message = self.inbox.recv_timeout(PATIENCE);
            self.unread.push(message.unwrap_or_else(|error| panic!("{error}, after {:#?}", self.unread)));
        }
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "languageId": "des", "version": 0, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    fn edit(&mut self, name: &str, text: &str) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        self.tell(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"text": text}]}),
        );
    }

    fn save(&mut self, name: &str) {
        self.tell("textDocument/didSave", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The next diagnostics of a file that pass a test. Earlier ones are forgotten.
    fn diagnostics(&mut self, name: &str, is_wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        let uri = self.uri(name);
        loop {
            let message = self.wait(|message| message["params"]["uri"] == uri);
            let diagnostics = message["params"]["diagnostics"].as_array().unwrap();
            if is_wanted(diagnostics) {
                return diagnostics.clone();
            }
        }
    }

    /// The result of a request at the first character of `word` in `text`, which is the file's.
    fn at(&mut self, method: &str, name: &str, text: &str, word: &str) -> Value {
        let params = json!({"textDocument": {"uri": self.uri(name)}, "position": position(text, word)});
        self.ask(&format!("textDocument/{method}"), params)["result"].take()
    }

    fn hover(&mut self, name: &str, text: &str, word: &str) -> String {
        self.at("hover", name, text, word)["contents"]["value"].as_str().unwrap_or("").to_owned()
    }

    /// The processes that the server has started and not yet waited for.
    fn jobs(&self) -> Vec<i32> {
        let parent = |id: i32| {
            let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
            status.lines().find_map(|line| line.strip_prefix("PPid:")?.trim().parse().ok())
        };
        let all = std::fs::read_dir("/proc")
            .unwrap()
            .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        all.filter(|id| parent(*id) == Some(self.server.id())).collect()
    }

    fn signal_job(&mut self, signal: i32) {
        self.diagnostics("certs.des", has("running"));
        let [job] = self.jobs()[..] else { panic!("not one job") };
        // SAFETY: a plain system call, on a child of this test's server.
        assert_eq!(unsafe { libc::kill(job, signal) }, 0);
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn position(text: &str, word: &str) -> Value {
    let before = &text[..text.find(word).unwrap()];
    json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count()})
}

fn has(code: &str) -> impl Fn(&[Value]) -> bool {
    move |diagnostics| diagnostics.iter().any(|diagnostic| diagnostic["code"] == code)
}

fn has_error(diagnostics: &[Value]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic["severity"] == 1)
}

/// The diagnostics that start where `word` does.
fn on<'d>(diagnostics: &'d [Value], text: &str, word: &str) -> Vec<&'d Value> {
    diagnostics.iter().filter(|diagnostic| diagnostic["range"]["start"] == position(text, word)).collect()
}

#[test]
fn errors_follow_the_typing_with_ranges_in_utf16() {
    let mut editor = Editor::start("");
    let text = "var 𝜆, größe: nat;\r\nproc p0() { /* 🙂 */ 𝜆 := gröse; }";
    editor.open("model.des", text);
    let errors = editor.diagnostics("model.des", has("check::unknown_name"));
    assert_eq!(
        errors[0]["range"],
        json!({"start": {"line": 1, "character": 27}, "end": {"line": 1, "character": 32}})
    );
    assert!(errors[0]["message"].as_str().unwrap().contains("did you mean `größe`?"));
    editor.edit("model.des", &text.replace("gröse;", "größe"));
    editor.diagnostics("model.des", has("syntax::missing_semicolon"));
    editor.edit("model.des", &text.replace("gröse", "größe"));
    editor.diagnostics("model.des", <[Value]>::is_empty);
}

#[test]
fn a_proof_marks_its_clauses_and_a_failure_stands_on_its_own() {
    let mut editor = Editor::start(MODEL);
    editor.open("certs.des", CERTS);
    let marks = editor.diagnostics("certs.des", has("theorem"));
    assert!(!has_error(&marks));
    assert!(on(&marks, CERTS, "always reach")[0]["message"].as_str().unwrap().contains("mu - lambda"));
    for clause in
        ["assume", "invariant count", "V = n", "U = n", "H(r) = r", "d(r) = 1", "eps(r) = mu", "W = now"]
    {
        assert_eq!(on(&marks, CERTS, clause)[0]["code"], "proved", "{clause}");
    }

    let overloaded = CERTS.replace("assume lambda < mu;", "").replace("W = now() + n / (mu - lambda);", "");
    editor.edit("certs.des", &overloaded);
    editor.diagnostics("certs.des", <[Value]>::is_empty);
    editor.save("certs.des");
    let marks = editor.diagnostics("certs.des", has_error);
    let [failure] = on(&marks, &overloaded, "V = n")[..] else { panic!("{marks:#?}") };
    assert!(
        failure["severity"] == 1 && failure["message"].as_str().unwrap().contains("lambda = "),
        "{failure}"
    );
    let links = failure["relatedInformation"].as_array().unwrap();
    assert!(links.iter().any(|link| link["location"]["uri"] == editor.uri("model.des")), "{failure}");
    assert_eq!(on(&marks, &overloaded, "invariant count")[0]["code"], "proved");
    assert!(!has("theorem")(&marks));
}

#[test]
fn a_certificate_follows_the_unsaved_text_of_the_model_that_it_names() {
    let mut editor = Editor::start("");
    editor.folder.write("my größe/queue.des", MODEL);
    editor.open("proofs.des", &format!("model \"../my größe/queue.des\";\n{CERTS}"));
    editor.diagnostics("proofs.des", has("theorem"));
    editor.open("queue.des", MODEL);
    editor.edit("queue.des", &MODEL.replace("n := n + 1", "n := m + 1"));
    let errors = editor.diagnostics("proofs.des", has_error);
    assert!(errors[0]["message"].as_str().unwrap().starts_with("queue.des:15: "), "{errors:?}");
    editor.edit("queue.des", &MODEL.replace("n := n + 1", "n := n + 2"));
    editor.save("queue.des");
    editor.diagnostics("proofs.des", |marks| has_error(marks) && has("proved")(marks));
    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("queue.des")}}));
    editor.diagnostics("proofs.des", has("theorem"));
}

#[test]
fn a_stuck_or_crashed_prover_neither_blocks_nor_ends_the_server() {
    let mut editor =
        Editor::start(&format!("{MODEL} proc Many(i: 0..5000) {{ post(Many, i, exp(mu + i)); }}"));
    editor.open("certs.des", CERTS);
    editor.signal_job(libc::SIGSTOP);
    assert!(editor.hover("certs.des", CERTS, "mu;").contains("param mu: real"));
    editor.edit("certs.des", CERTS);
    editor.diagnostics("certs.des", <[Value]>::is_empty);
    assert_eq!(editor.jobs(), [0; 0]);

    editor.save("certs.des");
    editor.signal_job(libc::SIGKILL);
    assert_eq!(editor.diagnostics("certs.des", has("unknown"))[0]["severity"], 2);
    assert!(editor.hover("certs.des", CERTS, "mu;").contains("param mu: real"));
}

#[test]
fn hover_and_definition_cross_the_files() {
    let mut editor = Editor::start(MODEL);
    let certs = "def load(k) = k * lambda / mu;\nreach n == 0; invariant count(Depart) <= load(1);";
    editor.open("certs.des", certs);
    assert!(
        editor
            .hover("certs.des", certs, "n == 0")
            .ends_with("var n: nat\n````\nThe jobs that wait or are in service.")
    );
    assert!(editor.hover("certs.des", certs, "load(1)").contains("def load(k) = k * lambda / mu; // real"));
    assert!(editor.hover("certs.des", certs, "k *").contains("k: nat"));
    assert!(editor.hover("certs.des", certs, "count").contains("count(P)"));
    let target = editor.at("definition", "certs.des", certs, "Depart");
    assert_eq!(
        (&target["uri"], &target["range"]["start"]),
        (&editor.uri("model.des").into(), &position(MODEL, "Depart()"))
    );
    let target = editor.at("definition", "certs.des", certs, "load(1)");
    assert_eq!(
        (&target["uri"], &target["range"]["start"]),
        (&editor.uri("certs.des").into(), &position(certs, "load"))
    );
}

#[test]
fn hover_on_v_shows_its_drift_before_the_other_witnesses_are_there() {
    let mut editor = Editor::start(MODEL);
    let certs = &CERTS[..CERTS.find("// U is").unwrap()];
    editor.open("certs.des", certs);
    let hover = editor.hover("certs.des", certs, "V = n");
    assert!(hover.contains("(lambda - mu) / (lambda + mu)"), "{hover}");
}

#[test]
fn a_code_action_completes_a_true_claim_and_leaves_a_false_one() {
    let mut editor = Editor::start(MODEL);
    let run_action = |editor: &mut Editor| {
        let missing = editor.diagnostics("certs.des", has("check::missing_clause"));
        let place = json!({"textDocument": {"uri": editor.uri("certs.des")}, "range": missing[0]["range"], "context": {"diagnostics": missing}});
        let actions = editor.ask("textDocument/codeAction", place);
        assert_eq!(actions["result"][0]["title"], "Find the missing clauses");
        editor.ask("workspace/executeCommand", actions["result"][0]["command"].clone());
    };
    let shown = |editor: &mut Editor| {
        editor.wait(|message| message["method"] == "window/showMessage")["params"]["message"].to_string()
    };
    editor.open("certs.des", "assume lambda > mu;\nalways reach n == 0;");
    run_action(&mut editor);
    assert!(shown(&mut editor).contains("unchanged"));
    assert!(editor.unread.iter().all(|message| message["method"] != "workspace/applyEdit"));

    let claim = "// für λ < μ\nassume lambda < mu;\nalways reach n == 0; // 🙂";
    editor.edit("certs.des", claim);
    let version = editor.count;
    run_action(&mut editor);
    let request = editor.wait(|message| message["method"] == "workspace/applyEdit");
    editor.send(Response::new_ok(
        serde_json::from_value(request["id"].clone()).unwrap(),
        json!({"applied": true}),
    ));
    assert!(shown(&mut editor).contains("Added"));
    let change = &request["params"]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({"uri": editor.uri("certs.des"), "version": version}));
    let edit = &change["edits"][0];
    assert_eq!(
        edit["range"],
        json!({"start": {"line": 0, "character": 0}, "end": {"line": 2, "character": 26}})
    );
    let text = edit["newText"].as_str().unwrap();
    assert!(text.starts_with(claim), "{text}");
    editor.edit("certs.des", text);
    editor.save("certs.des");
    editor.diagnostics("certs.des", has("theorem"));
}

#[test]
fn a_plain_editor_gets_plain_text_and_commands_and_keeps_its_line_ends() {
    let mut editor = Editor::with(MODEL, json!({}));
    let claim = "assume lambda < mu;\r\nalways reach n == 0;\r\n";
    editor.open("certs.des", claim);
    let hover = editor.at("hover", "certs.des", claim, "n == 0");
    let text = "var n: nat\nThe jobs that wait or are in service.";
    assert_eq!(hover["contents"], json!({"kind": "plaintext", "value": text}));

    let document = json!({"uri": editor.uri("certs.des")});
    let place = json!({"textDocument": document, "range": hover["range"], "context": {"diagnostics": []}});
    let command = editor.ask("textDocument/codeAction", place)["result"][0].take();
    assert_eq!(command["command"], "desvc.synth");
    editor.ask("workspace/executeCommand", command);
    let request = editor.wait(|message| message["method"] == "workspace/applyEdit");
    let text = request["params"]["edit"]["documentChanges"][0]["edits"][0]["newText"].as_str().unwrap();
    assert!(text.starts_with(claim) && !text.replace("\r\n", "").contains('\n'), "{text:?}");
}

#[test]
fn completion_works_in_broken_text() {
    let mut editor = Editor::start(&format!("{MODEL} proc Job(size: real) {{ }}"));
    let certs = "invariant count(De) == 1 &&;\nat Job { V = si + }";
    editor.open("certs.des", certs);
    let mut labels = |word| -> Vec<_> {
        let items = editor.at("completion", "certs.des", certs, word);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(labels(") == 1"), ["Arrive", "Depart", "Job"]);
    let offered = labels(" + }");
    assert!(
        ["size", "lambda", "n", "next", "descent"].iter().all(|name| offered.contains(&name.to_string())),
        "{offered:?}"
    );
}

#[test]
fn bad_requests_get_errors_and_the_exit_status_follows_the_protocol() {
    let mut editor = Editor::start(MODEL);
    assert_eq!(editor.ask("textDocument/unheardOf", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.ask("textDocument/hover", json!({"position": 3}))["error"]["code"], -32602);
    for (body, code) in [("{\"id\": ", -32700), ("[1, 2]", -32600)] {
        write!(editor.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
        assert_eq!(editor.wait(|message| message["error"]["code"] == code)["id"], Value::Null);
    }
    editor.tell("textDocument/didOpen", json!(7));
    assert_eq!(editor.at("hover", "closed.des", "n", "n"), Value::Null);
    editor.open("certs.des", CERTS);
    assert_eq!(editor.at("definition", "certs.des", &format!("{}n", "\n".repeat(999)), "n"), Value::Null);
    editor.ask("shutdown", Value::Null);
    assert_eq!(editor.jobs(), [0; 0]);
    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let mut abandoned = Editor::start(MODEL);
    assert_eq!(abandoned.server.wait().unwrap().code(), Some(1));
}
