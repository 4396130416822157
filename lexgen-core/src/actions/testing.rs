//! Runs the passes of this module on a small spec, for their unit tests.

use super::record::{Action, Actions};
use super::signature::Signature;
use crate::diagnostic::Diagnostic;
use crate::resolve::modes::Modes;
use crate::source::Source;
use crate::syntax::SyntaxTree;
use crate::syntax::file::{self, Settings};

pub(crate) struct Analysis {
    pub(crate) spec: SyntaxTree,
    pub(crate) signature: Signature,
    pub(crate) signature_errors: Vec<Diagnostic>,
    pub(crate) actions: Actions,
}

pub(crate) fn analyze_spec(text: &str) -> Analysis {
    let source = Source::new("test.l", text.as_bytes());
    let (spec, mut diagnostics) = file::parse(&source, &Settings::default());
    let modes = Modes::declare(&spec, &mut diagnostics);
    assert!(!diagnostics.iter().any(Diagnostic::is_error), "{diagnostics:?}");
    let mut signature_errors = Vec::new();
    let signature = Signature::new(&spec, &mut signature_errors);
    let actions = super::analyze(&spec, &signature, &modes);
    Analysis { spec, signature, signature_errors, actions }
}

/// Analyses `code` as the only action of a spec whose modes are `INITIAL` (0), `A` (1) and `B` (2).
pub(crate) fn analyze_action(code: &str) -> Action {
    analyze_action_with_items(code, "")
}

/// Does what [`analyze_action`] does, in a spec that has `items` after its rules.
pub(crate) fn analyze_action_with_items(code: &str, items: &str) -> Action {
    let text = format!("%option dialect=lexgen\n%x A B\n%%\na {code}\n%%\n{items}\n");
    analyze_spec(&text).actions.by_index.remove(0)
}
