//! The work that takes an automaton, and so may take seconds. Each open spec has a thread for its
//! checks and one for its hovers, while it has any to do. They skip what is no longer wanted.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lexgen_core::internal::check;
use lsp_server::{ErrorCode, RequestId};
use lsp_types::Position;

use super::document::Document;
use super::transport::{self, Refusal};
use super::{diagnostics, hover};

/// As much as the command's own thread has.
const STACK: usize = 256 << 20;

/// What the threads share of one open spec.
#[derive(Clone)]
pub struct Open(Arc<Mutex<State>>);

struct State {
    document: Arc<Document>,
    /// The diagnostics of this version that the editor has.
    shown: Vec<lsp_types::Diagnostic>,
    /// Whether it has errors, perhaps of an earlier version.
    shows_errors: bool,
    needs_check: bool,
    is_checking: bool,
    /// The requests that have no answer yet. The first may be under way.
    hovers: VecDeque<(RequestId, Arc<Document>, Position)>,
    is_hovering: bool,
}

impl State {
    fn show(&mut self, diagnostics: Vec<lsp_types::Diagnostic>) {
        diagnostics::publish(&self.document.uri, Some(self.document.version), &diagnostics);
        self.shown = diagnostics;
    }
}

impl Open {
    pub fn new(document: Document) -> Open {
        let open = Open(Arc::new(Mutex::new(State {
            document: Arc::new(document),
            shown: Vec::new(),
            shows_errors: false,
            needs_check: false,
            is_checking: false,
            hovers: VecDeque::new(),
            is_hovering: false,
        })));
        open.set(open.document());
        open
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn document(&self) -> Arc<Document> {
        self.state().document.clone()
    }

    pub fn shown(&self) -> Vec<lsp_types::Diagnostic> {
        self.state().shown.clone()
    }

    /// Takes a new version. Its errors are shown now, and if it has none, its findings later.
    pub fn set(&self, document: Arc<Document>) {
        let mut job = document.read();
        check::code(&mut job);
        let has_errors = job.stop_on_errors().is_none();
        let found = diagnostics::converted(&document, &job.take_diagnostics());
        let mut state = self.state();
        state.document = document.clone();
        state.shown.clear();
        if has_errors || state.shows_errors {
            state.show(found);
        }
        state.shows_errors = has_errors;
        state.needs_check = !has_errors;
        if state.needs_check && !state.is_checking {
            state.is_checking = self.spawn(Open::check);
        }
    }

    pub fn close(&self) {
        let mut state = self.state();
        diagnostics::publish(&state.document.uri, None, &[]);
        // A check that is under way then finds that its version is not the last.
        state.document = Arc::new(Document::new(state.document.uri.clone(), 0, ""));
        state.needs_check = false;
    }

    fn spawn(&self, work: fn(&Open)) -> bool {
        let open = self.clone();
        std::thread::Builder::new().stack_size(STACK).spawn(move || work(&open)).is_ok()
    }

    fn check(&self) {
        let mut state = self.state();
        while std::mem::take(&mut state.needs_check) {
            let document = state.document.clone();
            drop(state);
            let found = catch_unwind(AssertUnwindSafe(|| {
                let mut job = document.read();
                check::everything(&mut job, &[]);
                diagnostics::converted(&document, &job.take_diagnostics())
            }));
            state = self.state();
            if Arc::ptr_eq(&document, &state.document) {
                state.show(found.unwrap_or_default());
            }
        }
        state.is_checking = false;
    }

    pub fn hover(&self, id: RequestId, position: Position) {
        let mut state = self.state();
        let document = state.document.clone();
        state.hovers.push_back((id, document, position));
        if !state.is_hovering {
            state.is_hovering = self.spawn(Open::answer_hovers);
        }
    }

    fn answer_hovers(&self) {
        let mut state = self.state();
        while let Some((id, document, position)) = state.hovers.front().cloned() {
            drop(state);
            let found = catch_unwind(AssertUnwindSafe(|| hover::at(&document, position)));
            state = self.state();
            if state.hovers.front().is_some_and(|(waiting, ..)| *waiting == id) {
                state.hovers.pop_front();
                transport::respond(id, Ok(serde_json::json!(found.unwrap_or_default())));
            }
        }
        state.is_hovering = false;
    }

    /// Answers the requests that pass a test at once, with the error for a cancelled one.
    pub fn cancel(&self, is_cancelled: impl Fn(&RequestId) -> bool) {
        self.state().hovers.retain(|(id, ..)| {
            if is_cancelled(id) {
                transport::respond(
                    id.clone(),
                    Err(Refusal(ErrorCode::RequestCanceled, "cancelled".into())),
                );
            }
            !is_cancelled(id)
        });
    }
}
