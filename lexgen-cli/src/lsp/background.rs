//! The work that may take seconds. Each open spec has a thread for its
//! checks and one for its hovers, while it has any to do. They drop what is no longer wanted.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lexgen_core::internal::{report_all_findings, report_code_errors};
use lsp_server::{ErrorCode, RequestId};
use lsp_types::Position;

use super::diagnostics::Shown;
use super::document::Document;
use super::transport::{self, Refusal};
use super::{diagnostics, hover};
use crate::stack::STACK;

/// What the threads share of one open spec.
#[derive(Clone)]
pub struct Open(Arc<Mutex<State>>);

struct State {
    document: Arc<Document>,
    /// The diagnostics of this version that the editor has.
    shown: Vec<Shown>,
    /// Whether it has errors, perhaps of an earlier version.
    shows_errors: bool,
    needs_check: bool,
    is_checking: bool,
    /// It is set to end the check that is under way.
    abandons_check: Arc<AtomicBool>,
    /// The requests that have no answer yet. The first may be under way.
    hovers: VecDeque<HoverRequest>,
    is_hovering: bool,
}

#[derive(Clone)]
struct HoverRequest {
    id: RequestId,
    document: Arc<Document>,
    position: Position,
    is_cancelled: Arc<AtomicBool>,
}

impl State {
    fn abandon_check(&mut self) {
        std::mem::take(&mut self.abandons_check).store(true, Ordering::Relaxed);
    }

    /// Answers the requests that pass a test at once, with an error.
    fn cancel(&mut self, code: ErrorCode, is_cancelled: impl Fn(&HoverRequest) -> bool) {
        for request in self.hovers.iter().filter(|request| is_cancelled(request)) {
            request.is_cancelled.store(true, Ordering::Relaxed);
            transport::respond(request.id.clone(), Err(Refusal(code, "cancelled".into())));
        }
        self.hovers.retain(|request| !is_cancelled(request));
    }

    fn show(&mut self, diagnostics: Vec<Shown>) {
        diagnostics::publish(&self.document.uri, Some(self.document.version), &diagnostics);
        self.shown = diagnostics;
    }
}

impl Open {
    pub fn new(document: Arc<Document>) -> Open {
        let open = Open(Arc::new(Mutex::new(State {
            document,
            shown: Vec::new(),
            shows_errors: false,
            needs_check: false,
            is_checking: false,
            abandons_check: Arc::default(),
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

    pub fn shown(&self) -> Vec<Shown> {
        self.state().shown.clone()
    }

    /// Takes a new version, to be checked unless a newer one comes first.
    pub fn set(&self, document: Arc<Document>) {
        let mut state = self.state();
        state.abandon_check();
        state.document = document;
        state.shown.clear();
        state.needs_check = true;
        if !std::mem::replace(&mut state.is_checking, true) {
            drop(state);
            self.start(Open::check);
        }
    }

    pub fn close(&self) {
        let mut state = self.state();
        diagnostics::publish(&state.document.uri, None, &[]);
        state.abandon_check();
        state.needs_check = false;
    }

    /// Does the work on a new thread. If none can be started, it does the work before it returns.
    fn start(&self, work: fn(&Open)) {
        let open = self.clone();
        if std::thread::Builder::new().stack_size(STACK).spawn(move || work(&open)).is_err() {
            work(self);
        }
    }

    fn check(&self) {
        let mut state = self.state();
        while std::mem::take(&mut state.needs_check) {
            let document = state.document.clone();
            let is_abandoned = state.abandons_check.clone();
            drop(state);
            if catch_unwind(AssertUnwindSafe(|| self.check_version(&document, &is_abandoned)))
                .is_err()
            {
                self.state_unless(&is_abandoned)
                    .iter_mut()
                    .for_each(|state| state.show(Vec::new()));
            }
            state = self.state();
        }
        state.is_checking = false;
    }

    /// Shows the errors as soon as the text is read. If there are none, the findings follow.
    fn check_version(&self, document: &Document, is_abandoned: &Arc<AtomicBool>) -> Option<()> {
        let mut job = document.read();
        job.abandon_on(is_abandoned);
        report_code_errors(&mut job);
        let has_errors = job.stop_on_errors().is_none();
        let found = job.take_diagnostics();
        let mut state = self.state_unless(is_abandoned)?;
        if std::mem::replace(&mut state.shows_errors, has_errors) || has_errors {
            state.show(diagnostics::converted(document, &found));
        }
        drop(state);
        if has_errors {
            return None;
        }

        job.report(found);
        report_all_findings(&mut job, &[]);
        let shown = diagnostics::converted(document, &job.take_diagnostics());
        self.state_unless(is_abandoned)?.show(shown);
        Some(())
    }

    /// Returns `None` if the check has been abandoned, which cannot happen while the state is locked.
    fn state_unless(&self, is_abandoned: &AtomicBool) -> Option<MutexGuard<'_, State>> {
        let state = self.state();
        if is_abandoned.load(Ordering::Relaxed) { None } else { Some(state) }
    }

    pub fn hover(&self, id: RequestId, position: Position) {
        let mut state = self.state();
        let document = state.document.clone();
        state.cancel(ErrorCode::ContentModified, |earlier| {
            !Arc::ptr_eq(&earlier.document, &document)
        });
        state.hovers.push_back(HoverRequest {
            id,
            document,
            position,
            is_cancelled: Arc::default(),
        });
        if !std::mem::replace(&mut state.is_hovering, true) {
            drop(state);
            self.start(Open::answer_hovers);
        }
    }

    fn answer_hovers(&self) {
        let mut state = self.state();
        while let Some(HoverRequest { id, document, position, is_cancelled }) =
            state.hovers.front().cloned()
        {
            drop(state);
            let found =
                catch_unwind(AssertUnwindSafe(|| hover::at(&document, position, &is_cancelled)));
            state = self.state();
            if !is_cancelled.load(Ordering::Relaxed) {
                state.hovers.pop_front();
                transport::respond(id, Ok(serde_json::json!(found.unwrap_or_default())));
            }
        }
        state.is_hovering = false;
    }

    pub fn cancel(&self, is_cancelled: impl Fn(&RequestId) -> bool) {
        self.state().cancel(ErrorCode::RequestCanceled, |request| is_cancelled(&request.id));
    }
}
