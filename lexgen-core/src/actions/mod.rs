//! Analyses the code in a spec once, and makes a [`record`] of it. The lints, `lexgen run`,
//! `lexgen diff` and the emitter take what the code does from that record.
//!
//! For Rust, `rust` parses each piece of code and runs the passes `uses`, `shape`, `results`, `flow` and
//! `values` over it. For the C in a flex spec, `c` makes the same record from the words alone.

mod c;
mod canonical;
pub(crate) mod conflicts;
pub(crate) mod expressions;
mod flow;
mod items;
pub(crate) mod lifetimes;
#[cfg(feature = "library")]
pub(crate) mod mode_names;
pub(crate) mod parse;
pub(crate) mod record;
pub(crate) mod results;
mod rust;
mod shape;
pub(crate) mod signature;
#[cfg(test)]
mod testing;
mod uses;
mod values;
mod variables;
pub(crate) mod visit;

use lexgen_automata::grammar::requirements::{Method, Requirements};

use crate::resolve::modes::Modes;
use crate::syntax::{Dialect, SyntaxTree};
use record::{ActionToken, Actions};
use signature::Signature;

/// Each action gets a copy of at most this many mode changes from shared statements and `%before`.
const MAX_SHARED_MODE_CHANGES: usize = 16;

pub(crate) fn analyze(spec: &SyntaxTree, signature: &Signature, modes: &Modes) -> Actions {
    let mut actions = match spec.dialect {
        Dialect::Lexgen => rust::analyze(spec, signature, modes),
        Dialect::Flex => c::analyze(spec, modes),
    };
    prepend_shared_mode_changes(&mut actions);
    collect_requirements(&mut actions, spec);
    forget_tokens_beside_emit(&mut actions);
    actions
}

/// An action that may call `emit` yields more than its value shows.
fn forget_tokens_beside_emit(actions: &mut Actions) {
    let helpers_emit = actions.outside_rules.methods.has(Method::Emit);
    for action in &mut actions.by_index {
        if action.uses.methods.has(Method::Emit) || (action.uses.context_escapes && helpers_emit) {
            action.token = ActionToken::Unknown;
        }
    }
}

/// Adds to each action's mode effect that of the shared statements and `%before`, which run first.
fn prepend_shared_mode_changes(actions: &mut Actions) {
    let mut shared_changes = Vec::new();
    let mut possible_changes = 0;
    let mut may_change_otherwise = false;
    let mut may_skip_action = false;
    for code in actions.shared_statements.iter().chain(&actions.before) {
        if !may_skip_action {
            shared_changes.extend_from_slice(&code.mode_effect.certain_changes);
        }
        possible_changes += code.uses.mode_change_count;
        may_change_otherwise |= code.mode_effect.may_change_otherwise;
        may_skip_action |= code.may_leave_early;
    }
    shared_changes.truncate(MAX_SHARED_MODE_CHANGES);
    may_change_otherwise |= possible_changes > shared_changes.len();
    // Whether `%after` runs depends on the action's value, so none of its changes is certain.
    may_change_otherwise |=
        actions.after.as_ref().is_some_and(|hook| !hook.mode_effect.keeps_mode());

    for action in &mut actions.by_index {
        let effect = &mut action.mode_effect;
        if may_skip_action {
            // Nothing that the action does is certain, since it may not run at all.
            effect.may_change_otherwise |= !effect.certain_changes.is_empty();
            effect.certain_changes.clear();
            action.gives_back_whole_match = false;
        }
        effect.certain_changes = [&shared_changes[..], &effect.certain_changes].concat();
        effect.may_change_otherwise |= may_change_otherwise;
    }
}

/// Gathers the methods of `lex` that any code calls, or that an option asks for.
fn collect_requirements(actions: &mut Actions, spec: &SyntaxTree) {
    for option in &spec.options.requested_methods {
        if let Some(method) = Method::named(&option.text) {
            actions.outside_rules.methods.add(method, option.span);
        }
    }
    let mut requirements = Requirements::default();
    for code in actions.around_actions().chain(&actions.by_index) {
        requirements.add_all(&code.uses.methods);
    }
    requirements.add_all(&actions.outside_rules.methods);
    actions.requirements = requirements;
}

#[cfg(test)]
mod tests {
    use super::record::ModeChange::{Begin, Pop};
    use super::testing::analyze_spec;

    #[test]
    fn the_changes_in_before_come_ahead_of_an_actions_own() {
        let analysis = analyze_spec("%x A\n%before{\nlex.begin(Mode::A);\n}\n%%\na lex.pop()\n");
        let effect = &analysis.actions.by_index[0].mode_effect;
        assert_eq!(effect.certain_changes, [Begin(1), Pop]);
        assert!(!effect.may_change_otherwise);
    }

    #[test]
    fn an_action_that_before_may_skip_is_certain_of_nothing() {
        let analysis = analyze_spec("%before{\nif x { return; }\n}\n%%\na lex.pop()\n");
        let effect = &analysis.actions.by_index[0].mode_effect;
        assert_eq!(effect.certain_changes, []);
        assert!(effect.may_change_otherwise);
    }
}
