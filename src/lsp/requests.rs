//! The answer to each request, at once or when its job has ended.

use gen_lsp_types::{CodeActionParams, ExecuteCommandParams, MessageType, TextDocumentPositionParams, Uri};
use lsp_server::{ErrorCode, Message, Request, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, from_value, json};

use super::analysis::Analysis;
use super::background::Ticket;
use super::job::{Answer, Job, Task};
use super::server::{Purpose, Server};
use super::{guarded, places};
use crate::source::{File, Span};
use crate::system::Bound;

/// The command behind the code actions. Its arguments are the URI, and whether a time bound is wanted.
const SYNTH: &str = "desvc.synth";

fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": gen_lsp_types::TextDocumentSyncKind::Full, "save": true},
        "hoverProvider": true,
        "definitionProvider": true,
        "completionProvider": {},
        "codeActionProvider": true,
        "executeCommandProvider": {"commands": [SYNTH]},
    })
}

/// The result of a request, unless a job will give it later.
type Reply = Result<Option<Value>, (ErrorCode, String)>;

fn now(result: impl Serialize) -> Reply {
    Ok(Some(json!(result)))
}

fn params<T: serde::de::DeserializeOwned>(value: Value) -> Result<T, (ErrorCode, String)> {
    from_value(value).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

impl Server<'_> {
    pub fn receive(&mut self, message: Message) {
        match message {
            Message::Request(request) => {
                let id = request.id.clone();
                match guarded(|| self.request(request))
                    .unwrap_or(Err((ErrorCode::InternalError, "internal error".to_owned())))
                {
                    Ok(Some(result)) => (self.send)(Response::new_ok(id, result).into()),
                    Ok(None) => {}
                    Err((code, message)) => (self.send)(Response::new_err(id, code as i32, message).into()),
                }
            }
            Message::Notification(notice) => drop(self.notice(notice)),
            Message::Response(response) => self.edited(response),
        }
    }

    fn request(&mut self, request: Request) -> Reply {
        if self.is_shut_down {
            return Err((ErrorCode::InvalidRequest, "the server is shutting down".to_owned()));
        }
        self.refresh();
        match request.method.as_str() {
            "initialize" => {
                self.client = Some(request.params["capabilities"].clone());
                let info = json!({"name": "desvc", "version": env!("CARGO_PKG_VERSION")});
                now(json!({"capabilities": capabilities(), "serverInfo": info}))
            }
            _ if self.client.is_none() => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".to_owned()))
            }
            "shutdown" => {
                self.cancel(|_, _| true);
                self.is_shut_down = true;
                now(())
            }
            "textDocument/hover" => self.hover(request.id, params(request.params)?),
            "textDocument/definition" => now(self
                .at(&params(request.params)?)
                .and_then(|(analysis, offset)| analysis.definition(offset))),
            "textDocument/completion" => {
                now(self.at(&params(request.params)?).map(|(analysis, offset)| analysis.completions(offset)))
            }
            "textDocument/codeAction" => now(self.actions(&params(request.params)?)),
            "workspace/executeCommand" => self.execute(params(request.params)?),
            method => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    fn capability(&self, path: &str) -> Option<&Value> {
        self.client.as_ref()?.pointer(path)
    }

    fn client_has(&self, path: &str) -> bool {
        self.capability(path) == Some(&json!(true))
    }

    pub fn takes_markdown(&self) -> bool {
        let formats = self.capability("/textDocument/hover/contentFormat").and_then(Value::as_array);
        formats.is_some_and(|formats| formats.contains(&json!("markdown")))
    }

    /// Takes the client's reply to an edit.
    fn edited(&mut self, response: Response) {
        let Some((_, summary)) = self.edits.extract_if(.., |(id, _)| *id == response.id).next() else {
            return;
        };
        let (kind, message) = match json!(response)["result"]["applied"] == true {
            true => (MessageType::Info, summary),
            false => {
                (MessageType::Warning, "A certificate was found, but the editor did not take it.".to_owned())
            }
        };
        self.notify("window/showMessage", json!({"type": kind, "message": message}));
    }

    fn analysis(&self, uri: &Uri) -> Option<&Analysis> {
        self.documents.get(uri.as_str())?.analysis.as_ref()
    }

    fn at(&self, cursor: &TextDocumentPositionParams) -> Option<(&Analysis, usize)> {
        let analysis = self.analysis(&cursor.text_document.uri)?;
        Some((analysis, places::offset(analysis.text(), cursor.position)))
    }

    /// Starts a job on a certificate without errors, in place of any other of its kind.
    fn start(&mut self, uri: &Uri, task: Task, purpose: Purpose) -> Option<()> {
        let analysis =
            self.analysis(uri).filter(|analysis| analysis.own == File::Certs && analysis.system.is_some())?;
        let job = Job { task, sources: analysis.sources.clone() };
        self.cancel(|document, other| {
            document.uri == *uri && std::mem::discriminant(other) == std::mem::discriminant(&purpose)
        });
        self.documents.get_mut(uri.as_str())?.jobs.push((purpose, self.jobs.start(&job)));
        Some(())
    }

    fn hover(&mut self, id: RequestId, cursor: TextDocumentPositionParams) -> Reply {
        let described = self.at(&cursor).and_then(|(analysis, offset)| {
            let name = analysis.name_at(offset)?;
            Some((analysis, name.span, analysis.describe(&name)?))
        });
        let Some((analysis, span, text)) = described else { return now(()) };
        let witnesses = analysis.system.iter().flat_map(|system| system.certificate.witnesses.all());
        let clause = witnesses
            .filter_map(|witness| witness.v.as_ref())
            .find(|v| v.span.file == span.file && v.span.start == span.start);
        match clause.map(|clause| clause.span) {
            Some(clause) => {
                let started = self.start(
                    &cursor.text_document.uri,
                    Task::Drift(clause),
                    Purpose::Hover(id, span, text),
                );
                started.map_or(now(()), |()| Ok(None))
            }
            None => now(analysis.hover(span, text, self.takes_markdown())),
        }
    }

    fn actions(&self, asked: &CodeActionParams) -> Vec<Value> {
        let uri = &asked.text_document.uri;
        let Some(analysis @ Analysis { own: File::Certs, system: Some(system), .. }) = self.analysis(uri)
        else {
            return Vec::new();
        };
        let lacks_w = system.certificate.witnesses.all().iter().all(|witness| witness.w.is_none());
        let is_incomplete = !analysis.missing.is_empty();
        let has_gap =
            system.certificate.claims.iter().any(|claim| matches!(claim.bound, Some((_, Bound::Wanted(_)))));
        let offers = [
            (
                is_incomplete,
                false,
                if has_gap { "Fill in `?` with the best bound" } else { "Find the missing clauses" },
            ),
            (
                lacks_w && system.certificate.goal.is_some(),
                true,
                if is_incomplete {
                    "Find the missing clauses, with a time bound"
                } else {
                    "Find a time bound"
                },
            ),
        ];
        let fixed: Vec<_> = analysis.missing.iter().map(|missing| analysis.present(missing)).collect();
        let kind = if is_incomplete { "quickfix" } else { "source" };
        let is_wanted =
            asked.context.only.as_ref().is_none_or(|only| only.iter().any(|only| json!(only) == kind));
        let offers = offers
            .into_iter()
            .filter(|(applies, ..)| *applies && is_wanted && self.client_has("/workspace/applyEdit"));
        let literals = self.capability("/textDocument/codeAction/codeActionLiteralSupport");
        let action = |(_, time, title)| {
            let command = json!({"title": title, "command": SYNTH, "arguments": [uri, time]});
            if literals.is_some_and(Value::is_object) {
                json!({"title": title, "kind": kind, "diagnostics": fixed, "command": command})
            } else {
                command
            }
        };
        offers.map(action).collect()
    }

    fn execute(&mut self, asked: ExecuteCommandParams) -> Reply {
        if asked.command != SYNTH {
            return Err((ErrorCode::InvalidParams, format!("there is no command `{}`", asked.command)));
        }
        if !self.client_has("/workspace/applyEdit") {
            return Err((
                ErrorCode::RequestFailed,
                "this editor takes no edits: run `desvc synth`".to_owned(),
            ));
        }
        let (uri, time): (Uri, bool) = params(json!(asked.arguments))?;
        let refusal = (ErrorCode::RequestFailed, "this needs an open certificate without errors".to_owned());
        self.start(&uri, Task::Synth { time }, Purpose::Synthesis).ok_or(refusal)?;
        self.publish(&uri);
        now(())
    }

    /// Takes a job's answer, unless the job has been cancelled.
    pub fn finish(&mut self, ticket: Ticket, answer: Result<Answer, String>) {
        let takes_markdown = self.takes_markdown();
        let takes_versions = self.client_has("/workspace/workspaceEdit/documentChanges");
        let found = self.documents.values_mut().find_map(|document| {
            let position = document.jobs.iter().position(|(_, running)| running.ticket == ticket)?;
            Some((document.jobs.remove(position).0, document))
        });
        let Some((purpose, document)) = found else { return };
        let Some(analysis) = &document.analysis else { return };
        let uri = document.uri.clone();
        match (purpose, answer) {
            (Purpose::Hover(id, span, known), answer) => {
                let more = match answer {
                    Ok(Answer::Drift(drift)) => drift,
                    Ok(_) => String::new(),
                    Err(reason) => format!("The drift is not known: {reason}."),
                };
                return (self.send)(
                    Response::new_ok(id, analysis.hover(span, format!("{known}\n\n{more}"), takes_markdown))
                        .into(),
                );
            }
            (_, Ok(Answer::Marks(marks))) => document.proof = Some(Ok(marks)),
            (_, Ok(Answer::Drift(_))) => {}
            (_, Ok(Answer::Found { text, summary })) => {
                let whole =
                    analysis.range(Span { end: analysis.text().len(), ..Span::start_of(File::Certs) });
                let text = if document.has_crlf { text.replace('\n', "\r\n") } else { text };
                let edits = json!([{"range": whole, "newText": text}]);
                let edit = match takes_versions {
                    true => {
                        json!({"documentChanges": [{"textDocument": {"uri": uri, "version": document.version}, "edits": edits}]})
                    }
                    false => json!({"changes": {uri.as_str(): edits}}),
                };
                let edit = json!({"label": "desvc synth", "edit": edit});
                let id = RequestId::from(format!("synth-{ticket}"));
                (self.send)(Request::new(id.clone(), "workspace/applyEdit".to_owned(), edit).into());
                self.edits.push((id, summary));
            }
            (Purpose::Proof, Err(reason)) => document.proof = Some(Err(reason)),
            (Purpose::Synthesis, Err(reason)) => {
                self.notify("window/showMessage", json!({"type": MessageType::Warning, "message": reason}))
            }
        }
        self.publish(&uri);
    }
}
