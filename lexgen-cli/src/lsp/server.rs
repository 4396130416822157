//! The protocol's requests and notifications, and where each goes.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, Position, TextDocumentIdentifier, TextDocumentSyncKind,
};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::background::Open;
use super::document::Document;
use super::navigation::{self, Occurrences};
use super::pieces::Role;
use super::transport::{self, Refusal};
use super::{completion, diagnostics, semantic_tokens};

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
    /// By their URIs.
    open: FxHashMap<String, Open>,
}

fn parsed<T: DeserializeOwned>(value: &Value) -> Result<T, Refusal> {
    T::deserialize(value).map_err(|why| Refusal(ErrorCode::InvalidParams, why.to_string()))
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": { "triggerCharacters": ["{", "<", ",", ".", ":", "("] },
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": { "legend": semantic_tokens::legend(), "full": true },
    })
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
                    Err(Refusal(ErrorCode::InternalError, "this is a fault in lexgen".into()))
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
        match method.as_str() {
            _ if self.stage != Stage::Serving => {}
            "textDocument/didOpen" => {
                let opened = parsed::<DidOpenTextDocumentParams>(params)?.text_document;
                let document = Document::new(opened.uri.clone(), opened.version, &opened.text);
                match self.open.get(opened.uri.as_str()) {
                    Some(open) => open.set(Arc::new(document)),
                    None => _ = self.open.insert(opened.uri.as_str().into(), Open::new(document)),
                }
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    parsed(params)?;
                if let Some(open) = self.open.get(text_document.uri.as_str()) {
                    let change = |document: Arc<Document>, change| {
                        Arc::new(document.changed(text_document.version, change))
                    };
                    open.set(content_changes.iter().fold(open.document(), change));
                }
            }
            "textDocument/didClose" => {
                let closed = parsed::<DidCloseTextDocumentParams>(params)?.text_document;
                if let Some(open) = self.open.remove(closed.uri.as_str()) {
                    open.cancel(|_| true);
                    open.close();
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

    /// `None` if another thread will answer.
    fn answer(&mut self, request: &Request) -> Result<Option<Value>, Refusal> {
        match (self.stage, request.method.as_str()) {
            (Stage::Starting, "initialize") => {
                self.stage = Stage::Serving;
                let server = json!({ "name": "lexgen", "version": env!("CARGO_PKG_VERSION") });
                Ok(Some(json!({ "capabilities": capabilities(), "serverInfo": server })))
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
            (_, method) => self.answer_about_spec(method, request),
        }
    }

    fn answer_about_spec(
        &self,
        method: &str,
        Request { id, params, .. }: &Request,
    ) -> Result<Option<Value>, Refusal> {
        let open = || {
            let uri = parsed::<TextDocumentIdentifier>(&params["textDocument"])?.uri;
            self.open.get(uri.as_str()).ok_or_else(|| {
                Refusal(ErrorCode::InvalidParams, format!("{} is not open", uri.as_str()))
            })
        };
        let position = || parsed::<Position>(&params["position"]);
        Ok(Some(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "hover" => {
                open()?.hover(id.clone(), position()?);
                return Ok(None);
            }
            "codeAction" => {
                let CodeActionParams { text_document, range, .. } = parsed(params)?;
                json!(diagnostics::quick_fixes(&text_document.uri, &open()?.shown(), range))
            }
            "completion" => json!(completion::at(&open()?.document(), position()?)),
            "semanticTokens/full" => json!(semantic_tokens::all(&open()?.document())),
            "documentSymbol" => {
                let document = open()?.document();
                json!(navigation::outline(&document, &document.read().spec))
            }
            method @ ("definition" | "references" | "prepareRename" | "rename") => {
                about_symbol(method, &open()?.document(), position()?, params)?
            }
            _ => {
                return Err(Refusal(
                    ErrorCode::MethodNotFound,
                    format!("there is no method {method}"),
                ));
            }
        }))
    }
}

fn about_symbol(
    method: &str,
    document: &Document,
    position: Position,
    params: &Value,
) -> Result<Value, Refusal> {
    let spec = document.read().spec;
    let Some(found) = Occurrences::at(document, &spec, position) else { return Ok(Value::Null) };
    let has_declaration = params["context"]["includeDeclaration"] != false;
    Ok(match method {
        "definition" => json!(found.locations(|role| role == Role::Declares)),
        "references" => json!(found.locations(|role| role != Role::Declares || has_declaration)),
        "prepareRename" => json!(found.renameable()?),
        _ => json!(found.rename(&spec, &parsed::<String>(&params["newName"])?)?),
    })
}
