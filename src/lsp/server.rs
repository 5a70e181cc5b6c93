//! The open documents: what their edits invalidate, which proofs are due, and what is published.

use std::collections::BTreeMap;
use std::path::Path;

use gen_lsp_types::{
    DiagnosticSeverity, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    DidSaveTextDocumentParams, PublishDiagnosticsParams, TextDocumentContentChangeEvent as Change, Uri,
};
use lsp_server::{Message, Notification, RequestId, Response};
use serde::Serialize;
use serde_json::from_value;

use super::analysis::{self, Analysis};
use super::background::{Jobs, Running};
use super::job::{Job, Task};
use super::marks::Marks;
use super::places::{identity, path_of};
use crate::source::{Source, Span};

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    source: Source,
    /// Whether the buffer's lines end in CR LF. Those of `source` never do.
    pub has_crlf: bool,
    /// Out of date if `is_stale`.
    pub analysis: Option<Analysis>,
    is_stale: bool,
    wants_proof: bool,
    /// The result of the proof of the present text.
    pub proof: Option<Result<Marks, String>>,
    pub jobs: Vec<(Purpose, Running)>,
}

pub enum Purpose {
    Proof,
    Synthesis,
    /// The request to answer, the name that it is about, and what is known of that without the job.
    Hover(RequestId, Span, String),
}

pub struct Server<'a> {
    pub send: Box<dyn Fn(Message)>,
    pub jobs: Jobs<'a>,
    /// By URI.
    pub documents: BTreeMap<String, Document>,
    /// What the client can do. None until it has said so.
    pub client: Option<serde_json::Value>,
    /// The edits that await the client's reply, each with what to say if it is applied.
    pub edits: Vec<(RequestId, String)>,
    pub is_shut_down: bool,
}

impl<'a> Server<'a> {
    pub fn new(send: Box<dyn Fn(Message)>, jobs: Jobs<'a>) -> Self {
        Self { send, jobs, documents: BTreeMap::new(), client: None, edits: Vec::new(), is_shut_down: false }
    }

    pub fn notice(&mut self, notice: Notification) -> serde_json::Result<()> {
        match notice.method.as_str() {
            "textDocument/didOpen" => {
                let opened = from_value::<DidOpenTextDocumentParams>(notice.params)?.text_document;
                let document = Document {
                    source: analysis::source(&path_of(&opened.uri), &opened.text),
                    has_crlf: opened.text.contains("\r\n"),
                    uri: opened.uri.clone(),
                    version: opened.version,
                    analysis: None,
                    is_stale: true,
                    wants_proof: true,
                    proof: None,
                    jobs: Vec::new(),
                };
                self.documents.insert(opened.uri.to_string(), document);
                self.reload(&opened.uri, &opened.text);
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: changed, content_changes } =
                    from_value(notice.params)?;
                let uri = changed.text_document_identifier.uri;
                if let Some(document) = self.documents.get_mut(uri.as_str())
                    && let Some(Change::TextDocumentContentChangeWholeDocument(change)) =
                        content_changes.last()
                {
                    document.source = Source::new(document.source.name(), &change.text);
                    document.has_crlf = change.text.contains("\r\n");
                    document.version = changed.version;
                    self.invalidate(&uri, |_| Some(false));
                }
            }
            "textDocument/didSave" => {
                self.invalidate(
                    &from_value::<DidSaveTextDocumentParams>(notice.params)?.text_document.uri,
                    |_| Some(true),
                );
            }
            "textDocument/didClose" => {
                let uri = from_value::<DidCloseTextDocumentParams>(notice.params)?.text_document.uri;
                self.cancel(|document, _| document.uri == uri);
                self.documents.remove(uri.as_str());
                self.reload(&uri, Source::read(&path_of(&uri)).as_ref().map_or("", Source::text));
                self.notify(
                    "textDocument/publishDiagnostics",
                    PublishDiagnosticsParams { uri, version: None, diagnostics: Vec::new() },
                );
            }
            "$/cancelRequest" => {
                let cancelled: RequestId = from_value(notice.params["id"].clone())?;
                self.cancel(|_, purpose| matches!(purpose, Purpose::Hover(id, ..) if *id == cancelled));
            }
            _ => {}
        }
        Ok(())
    }

    /// A file is now read from another place. Certificates keep their proofs if its text is the same.
    fn reload(&mut self, uri: &Uri, text: &str) {
        let source = Source::new("", text);
        let is_same =
            |analysis: &Analysis| analysis.sources.model.text() == source.text() && analysis.system.is_some();
        self.invalidate(uri, |document| (!document.analysis.as_ref().is_some_and(is_same)).then_some(true));
    }

    /// Drops what is known of a document and of the certificates whose model it is. `reprove` says of
    /// each whether a new proof is due, or gives None to leave it as it is.
    fn invalidate(&mut self, uri: &Uri, reprove: impl Fn(&Document) -> Option<bool>) {
        let path = Some(identity(&path_of(uri)));
        for document in self.documents.values_mut() {
            let depends = document.uri == *uri
                || document.analysis.as_ref().is_none_or(|analysis| analysis.model_path == path);
            if let Some(wants_proof) = reprove(document).filter(|_| depends) {
                let keeps_wish = document.analysis.is_none() && document.uri != *uri;
                (document.is_stale, document.proof) = (true, None);
                document.wants_proof = wants_proof || (keeps_wish && document.wants_proof);
            }
        }
        // Saving changes no text, so a search goes on.
        self.cancel(|document, purpose| {
            document.is_stale && !(document.wants_proof && matches!(purpose, Purpose::Synthesis))
        });
    }

    /// Ends jobs. A hover that waits for one gets what is known without it.
    pub fn cancel(&mut self, condemned: impl Fn(&Document, &Purpose) -> bool) {
        let takes_markdown = self.takes_markdown();
        for document in self.documents.values_mut() {
            let (ended, kept) = std::mem::take(&mut document.jobs)
                .into_iter()
                .partition(|(purpose, _)| condemned(document, purpose));
            document.jobs = kept;
            for (purpose, _) in ended {
                if let Purpose::Hover(id, span, text) = purpose {
                    (self.send)(
                        Response::new_ok(
                            id,
                            document
                                .analysis
                                .as_ref()
                                .map(|analysis| analysis.hover(span, text, takes_markdown)),
                        )
                        .into(),
                    );
                }
            }
        }
    }

    /// Checks the documents that have changed, and starts the proofs that are due.
    pub fn refresh(&mut self) {
        while let Some(document) = self.documents.values_mut().find(|document| document.is_stale) {
            (document.is_stale, document.analysis) = (false, None);
            let (uri, source) = (document.uri.clone(), document.source.clone());
            let open = |path: &Path| {
                let found = self.documents.values().find(|other| identity(&path_of(&other.uri)) == path)?;
                Some((found.uri.clone(), found.source.clone()))
            };
            let analysis = Analysis::new(&uri, &source, open);
            let Some(document) = self.documents.get_mut(uri.as_str()) else { return };
            if std::mem::take(&mut document.wants_proof) && analysis.is_complete() {
                let job = Job { task: Task::Prove, sources: analysis.sources.clone() };
                document.jobs.push((Purpose::Proof, self.jobs.start(&job)));
            }
            document.analysis = Some(analysis);
            self.publish(&uri);
        }
    }

    pub fn publish(&self, uri: &Uri) {
        let Some(document @ Document { analysis: Some(analysis), .. }) = self.documents.get(uri.as_str())
        else {
            return;
        };
        let mut shown: Vec<_> =
            analysis.diagnostics.iter().chain(&analysis.missing).map(|each| analysis.present(each)).collect();
        let on_claim = |severity, code, message| analysis.remark(analysis.claim(), severity, code, message);
        for (purpose, _) in &document.jobs {
            let doing = match purpose {
                Purpose::Proof => "proving…",
                Purpose::Synthesis => "searching for a certificate…",
                Purpose::Hover(..) => continue,
            };
            shown.push(on_claim(DiagnosticSeverity::Information, "running", doing.to_owned()));
        }
        match &document.proof {
            Some(Ok(marks)) => {
                shown.extend(marks.diagnostics.iter().map(|each| analysis.present(each)));
                shown.extend(
                    marks
                        .theorem
                        .iter()
                        .map(|theorem| on_claim(DiagnosticSeverity::Information, "theorem", theorem.clone())),
                );
                let mark = |(clause, names): &(Span, String)| {
                    analysis.remark(*clause, DiagnosticSeverity::Hint, "proved", format!("proved: {names}"))
                };
                shown.extend(marks.proved.iter().map(mark));
                shown.extend(marks.claims.iter().map(|(claim, status)| {
                    analysis.remark(*claim, DiagnosticSeverity::Information, "claim", status.clone())
                }));
            }
            Some(Err(reason)) => {
                shown.push(on_claim(DiagnosticSeverity::Warning, "unknown", format!("unknown: {reason}")))
            }
            None => {}
        }
        self.notify(
            "textDocument/publishDiagnostics",
            PublishDiagnosticsParams {
                uri: uri.clone(),
                version: Some(document.version),
                diagnostics: shown,
            },
        );
    }

    pub fn notify(&self, method: &str, params: impl Serialize) {
        (self.send)(Notification::new(method.to_owned(), params).into());
    }
}
