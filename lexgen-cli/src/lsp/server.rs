//! The protocol's requests and notifications, and where each goes.

use std::io;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use lexgen_core::internal::{normalized, read_regular_file};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::{Position, TextDocumentContentChangeEvent};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::background::Open;
use super::capabilities::{APPLY_FIX, Client};
use super::document::Document;
use super::rename::Rename;
use super::transport::{self, Refusal};
use super::{completion, diagnostics, navigation, outline, semantic_tokens};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    stage: Stage,
    client: Client,
    /// By their URIs.
    open: FxHashMap<String, Open>,
}

fn parsed<T: DeserializeOwned>(value: &Value) -> Result<T, Refusal> {
    T::deserialize(value).map_err(|why| Refusal(ErrorCode::InvalidParams, why.to_string()))
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    /// A fault in one answer is no reason to stop giving others.
    pub fn handle(&mut self, message: Message) -> ControlFlow<()> {
        match message {
            Message::Notification(notification) if notification.method == "exit" => {
                return ControlFlow::Break(());
            }
            Message::Notification(notification) => {
                _ = catch_unwind(AssertUnwindSafe(|| self.notice(&notification)))
            }
            Message::Request(request) => {
                let outcome = catch_unwind(AssertUnwindSafe(|| self.answer(&request)));
                let outcome = outcome.unwrap_or_else(|_| {
                    Err(Refusal(ErrorCode::InternalError, "this is a bug in lexgen".into()))
                });
                outcome
                    .transpose()
                    .into_iter()
                    .for_each(|outcome| transport::respond(request.id.clone(), outcome));
            }
            Message::Response(_) => {}
        }
        ControlFlow::Continue(())
    }

    /// A notification that is wrong can get no answer, and so is dropped.
    fn notice(&mut self, Notification { method, params }: &Notification) -> Result<(), Refusal> {
        let about = &params["textDocument"];
        match method.as_str() {
            _ if self.stage != Stage::Serving => {}
            "textDocument/didOpen" => {
                let text: String = parsed(&about["text"])?;
                self.set(Document::new(parsed(&about["uri"])?, parsed(&about["version"])?, &text));
            }
            "textDocument/didChange" => {
                let version = parsed(&about["version"])?;
                let changes: Vec<TextDocumentContentChangeEvent> =
                    parsed(&params["contentChanges"])?;
                let Some((first, others)) = changes.split_first() else { return Ok(()) };
                let document = self.open(params)?.document().changed(version, first);
                self.set(
                    others
                        .iter()
                        .fold(document, |document, change| document.changed(version, change)),
                );
            }
            "textDocument/didClose" => {
                if let Some(open) = self.open.remove(&parsed::<String>(&about["uri"])?) {
                    open.cancel(|_| true);
                    open.close();
                    self.read_includes_again(&open.document());
                }
            }
            "$/cancelRequest" => {
                let id: RequestId = parsed(&params["id"])?;
                self.open.values().for_each(|open| open.cancel(|waiting| *waiting == id));
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&self, params: &Value) -> Result<&Open, Refusal> {
        let uri: String = parsed(&params["textDocument"]["uri"])?;
        self.open
            .get(&uri)
            .ok_or_else(|| Refusal(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }

    /// Takes a new version of a document.
    fn set(&mut self, document: Document) {
        let document = Arc::new(document.with_includes(&|path| self.read_file(path)));
        match self.open.get(&document.uri) {
            Some(open) => open.set(document.clone()),
            None => _ = self.open.insert(document.uri.clone(), Open::new(document.clone())),
        }
        self.read_includes_again(&document);
    }

    /// Returns the editor's text of a file if that is open, and otherwise what is on disk.
    fn read_file(&self, path: &Path) -> io::Result<Vec<u8>> {
        let wanted = Some(normalized(path));
        match self.open.values().map(Open::document).find(|document| document.path == wanted) {
            Some(document) => Ok(document.text().into_bytes()),
            None => read_regular_file(path),
        }
    }

    /// Checks each open spec again that includes a file which has `changed`, or has failed to include some file.
    fn read_includes_again(&self, changed: &Document) {
        for open in self.open.values() {
            let old = open.document();
            let includes_it = old
                .source
                .included
                .iter()
                .any(|file| Some(&file.identity) == changed.path.as_ref());
            if old.uri != changed.uri && (includes_it || old.source.has_include_errors()) {
                let new = Document::new(old.uri.clone(), old.version, &old.text());
                open.set(Arc::new(new.with_includes(&|path| self.read_file(path))));
            }
        }
    }

    /// `None` if another thread will answer.
    fn answer(&mut self, request: &Request) -> Result<Option<Value>, Refusal> {
        match (self.stage, request.method.as_str()) {
            (Stage::Starting, "initialize") => {
                self.stage = Stage::Serving;
                self.client = Client::new(&request.params["capabilities"]);
                let server = json!({ "name": "lexgen", "version": env!("CARGO_PKG_VERSION") });
                Ok(Some(json!({ "capabilities": self.client.offered(), "serverInfo": server })))
            }
            (Stage::Starting, _) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".into()))
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err(Refusal(ErrorCode::InvalidRequest, "it is too late for this request".into()))
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                self.open.values().for_each(|open| open.cancel(|_| true));
                Ok(Some(Value::Null))
            }
            (_, "workspace/executeCommand") if request.params["command"] == APPLY_FIX => {
                // Each side numbers its own requests, so the editor's number is free to be used again.
                let edit = &request.params["arguments"][0];
                transport::request(
                    request.id.clone(),
                    "workspace/applyEdit",
                    json!({ "edit": edit }),
                );
                Ok(Some(Value::Null))
            }
            (_, method) => self.answer_about_spec(method, request),
        }
    }

    fn answer_about_spec(
        &self,
        method: &str,
        Request { id, params, .. }: &Request,
    ) -> Result<Option<Value>, Refusal> {
        let document = || self.open(params).map(Open::document);
        let position = || parsed::<Position>(&params["position"]);
        let offset = || Ok(document()?.offset(position()?));
        Ok(Some(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "hover" => {
                self.open(params)?.hover(id.clone(), position()?);
                return Ok(None);
            }
            "codeAction" => {
                let shown = self.open(params)?.shown();
                diagnostics::quick_fixes(
                    &*document()?,
                    &shown,
                    parsed(&params["range"])?,
                    &self.client,
                )
            }
            "completion" => json!(completion::at(&*document()?, position()?, &self.client)),
            "semanticTokens/full" => json!(semantic_tokens::all(&*document()?)),
            "documentSymbol" => outline::symbols(&*document()?, &self.client),
            "definition" => navigation::definition(&*document()?, offset()?),
            "references" => {
                let has_declaration = params["context"]["includeDeclaration"] != false;
                navigation::references(&*document()?, offset()?, has_declaration)
            }
            "prepareRename" => {
                json!(Rename::at(&*document()?, offset()?)?.map(|rename| rename.range()))
            }
            "rename" => match Rename::at(&*document()?, offset()?)? {
                Some(rename) => rename.workspace_edit(&parsed::<String>(&params["newName"])?)?,
                None => Value::Null,
            },
            _ => {
                return Err(Refusal(
                    ErrorCode::MethodNotFound,
                    format!("there is no method {method}"),
                ));
            }
        }))
    }
}
