//! Reads the code in a spec once, and makes a [`record`] of it. The lints, `lexgen run`,
//! `lexgen diff` and the emitter go by that record, and never by the code's text.

mod c;
pub mod conflicts;
mod flow;
mod items;
pub mod lifetimes;
pub mod parse;
pub mod record;
mod rust;
mod shape;
pub mod signature;
mod uses;
mod values;

use lexgen_automata::grammar::requirements::Method;

use crate::resolve::modes::Modes;
use crate::syntax::{Dialect, SyntaxTree};
use record::{Action, Actions, ModeEffect};
use signature::Signature;

/// Each action gets a copy of the changes that come ahead of it, which this keeps small.
const MOST_CHANGES_AHEAD: usize = 16;

pub fn analyze(spec: &SyntaxTree, signature: &Signature, modes: &Modes) -> Actions {
    let mut actions = match spec.dialect {
        Dialect::Lexgen => rust::read(spec, signature, modes),
        Dialect::Flex => c::read(spec, modes),
    };
    let ahead = Vec::from_iter(actions.locals.iter().chain(&actions.before));
    let mut first_changes = Vec::new();
    let mut may_be_cut_short = false;
    for code in &ahead {
        first_changes.extend(code.mode_effect.certain_changes.iter().filter(|_| !may_be_cut_short));
        may_be_cut_short |= code.may_leave_early;
    }
    first_changes.truncate(MOST_CHANGES_AHEAD);
    let all_changes: usize = ahead.iter().map(|code| code.uses.mode_changes).sum();
    let is_open = all_changes > first_changes.len()
        || ahead.iter().any(|code| code.mode_effect.may_change_otherwise);
    for action in &mut actions.by_index {
        let mut effect =
            ModeEffect { certain_changes: first_changes.clone(), may_change_otherwise: is_open };
        if may_be_cut_short {
            effect.may_change_otherwise |= !action.mode_effect.keeps_mode();
            action.gives_back_whole_match = false;
        } else {
            effect.may_change_otherwise |= action.mode_effect.may_change_otherwise;
            effect.certain_changes.append(&mut action.mode_effect.certain_changes);
        }
        action.mode_effect = effect;
    }

    for option in &spec.options.requested_methods {
        if let Some(method) = Method::named(&option.text) {
            actions.outside_rules.methods.add(method, option.span);
        }
    }
    let all = ahead.into_iter().chain(&actions.by_index).map(|code: &Action| &code.uses);
    for uses in all.chain([&actions.outside_rules]) {
        actions.requirements.add_all(&uses.methods);
    }
    actions
}
