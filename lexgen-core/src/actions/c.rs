//! The record of a flex spec. Its C is full of unexpanded macros, so this goes by its words.

use lexgen_automata::grammar::requirements::Method;
use rustc_hash::FxHashSet;

use super::record::{Action, ActionShape, Actions, ContextUses, ModeChange, ModeEffect};
use crate::resolve::modes::Modes;
use crate::syntax::code::{statements, token_texts};
use crate::syntax::{Code, Dialect, SyntaxTree};

pub fn read(spec: &SyntaxTree, modes: &Modes) -> Actions {
    let mut actions = Actions::default();
    let mut helpers = FxHashSet::default();
    for code in spec.prologue.iter().chain(&spec.shared_statements).chain(&spec.epilogue) {
        let words = token_texts(&code.text, Dialect::Flex);
        actions.outside_rules.add(uses(code, &words, modes));
        actions.helpers.extend(definitions(code));
        helpers.extend(words.into_iter().filter(|word| word.starts_with(char::is_alphabetic)));
    }
    if actions.outside_rules.mode_changes == 0 && !actions.outside_rules.calls_stop {
        helpers.clear();
    }
    actions.by_index.extend(spec.actions.iter().map(|code| action(code, modes, &helpers)));
    actions
}

/// The name and the words of each `#define`.
fn definitions(code: &Code) -> Vec<(String, String)> {
    let joined = code.text.replace("\\\n", " ");
    let definition = |line| match &token_texts(line, Dialect::Flex)[..] {
        all @ ["#", "define", name, ..] => Some((name.to_string(), all.join(" "))),
        _ => None,
    };
    joined.lines().filter_map(definition).collect()
}

fn uses(code: &Code, words: &[&str], modes: &Modes) -> ContextUses {
    let mut uses = ContextUses::default();
    for &word in words {
        match word {
            "REJECT" => uses.methods.add(Method::Reject, code.span),
            "BEGIN" | "yy_push_state" | "yy_pop_state" => uses.mode_changes += 1,
            "yyterminate" => uses.calls_stop = true,
            _ => uses.named_modes.extend(modes.index_of(word)),
        }
    }
    uses
}

/// `helpers` holds the names that may stand for code that changes the mode.
fn action(code: &Code, modes: &Modes, helpers: &FxHashSet<&str>) -> Action {
    let words = token_texts(&code.text, Dialect::Flex);
    let statements = statements(&words);
    let mut action = Action { uses: uses(code, &words, modes), ..Action::default() };
    let mut certain = Vec::new();
    for &statement in &statements {
        certain.extend(mode_change(statement, modes));
        action.gives_back_whole_match |= statement == ["yyless", "(", "0", ")"];
        if may_leave(statement) {
            action.may_leave_early = true;
            break;
        }
    }
    let calls_helper = |pair: &[&str]| helpers.contains(pair[0]) && matches!(pair[1], "(" | ";");
    let is_open = action.uses.mode_changes > certain.len() || words.windows(2).any(calls_helper);
    action.mode_effect = ModeEffect { certain_changes: certain, may_change_otherwise: is_open };
    action.uses.context_escapes = runs_other_code(&words);
    if statements.is_empty() {
        action.shape = ActionShape::Skip;
    } else {
        action.canonical_text = without_outer_braces(&words).join(" ");
    }
    action
}

fn mode_change(statement: &[&str], modes: &Modes) -> Option<ModeChange> {
    let mode = |argument: &[&str]| match argument {
        ["(", "0", ")"] | ["0"] => Some(0),
        [name] | ["(", name, ")" | ",", ..] => modes.index_of(name),
        _ => None,
    };
    match statement {
        ["BEGIN", argument @ ..] => mode(argument).map(ModeChange::Begin),
        ["yy_push_state", argument @ ..] => mode(argument).map(ModeChange::Push),
        ["yy_pop_state", "(", ..] => Some(ModeChange::Pop),
        _ => None,
    }
}

fn may_leave(statement: &[&str]) -> bool {
    let has_own_break = matches!(statement[0], "for" | "while" | "do" | "switch");
    statement.iter().any(|&word| match word {
        "return" | "goto" | "REJECT" | "yyterminate" => true,
        "break" | "continue" => !has_own_break,
        _ => false,
    })
}

/// The scanner is global in C, so any function or macro can move it.
fn runs_other_code(words: &[&str]) -> bool {
    let is_call = |pair: &[&str]| {
        pair[1] == "(" && pair[0] != "yyless" && pair[0].starts_with(char::is_alphabetic)
    };
    let is_macro = |word: &&str| word.len() > 2 && !word.contains(char::is_lowercase);
    words.windows(2).any(is_call) || words.iter().any(is_macro)
}

fn without_outer_braces<'a, 'b>(mut words: &'b [&'a str]) -> &'b [&'a str] {
    while let ["{", inner @ .., "}"] = words {
        words = inner;
    }
    words
}
