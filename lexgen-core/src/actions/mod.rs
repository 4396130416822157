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
use crate::syntax::{Dialect, Spec};
use record::{Action, Actions, ModeEffect};
use signature::Signature;

/// Each action gets a copy of the changes that come ahead of it, which this keeps small.
const MOST_CHANGES_AHEAD: usize = 16;

pub fn read(spec: &Spec, signature: &Signature, modes: &Modes) -> Actions {
    let mut actions = match spec.dialect {
        Dialect::Lexgen => rust::read(spec, signature, modes),
        Dialect::Flex => c::read(spec, modes),
    };
    let ahead = Vec::from_iter(actions.locals.iter().chain(&actions.before));
    let mut first_changes = Vec::new();
    let mut may_be_cut_short = false;
    for code in &ahead {
        first_changes.extend(code.effect.certain.iter().filter(|_| !may_be_cut_short));
        may_be_cut_short |= code.may_leave_early;
    }
    first_changes.truncate(MOST_CHANGES_AHEAD);
    let all_changes: usize = ahead.iter().map(|code| code.uses.mode_changes).sum();
    let is_open = all_changes > first_changes.len() || ahead.iter().any(|code| code.effect.is_open);
    for action in &mut actions.each {
        let mut effect = ModeEffect { certain: first_changes.clone(), is_open };
        if may_be_cut_short {
            effect.is_open |= !action.effect.is_none();
            action.gives_all_back = false;
        } else {
            effect.is_open |= action.effect.is_open;
            effect.certain.append(&mut action.effect.certain);
        }
        action.effect = effect;
    }

    for option in &spec.options.methods {
        if let Some(method) = Method::named(&option.text) {
            actions.outside.methods.add(method, option.span);
        }
    }
    let all = ahead.into_iter().chain(&actions.each).map(|code: &Action| &code.uses);
    for uses in all.chain([&actions.outside]) {
        actions.requirements.add_all(&uses.methods);
    }
    actions
}
