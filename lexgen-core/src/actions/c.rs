//! Makes the record of a flex spec. Its C is full of unexpanded macros, so it is not parsed: the
//! record goes by its words.

use lexgen_automata::grammar::requirements::Method;
use rustc_hash::{FxHashMap, FxHashSet};

use super::record::{
    Action, ActionShape, ActionToken, Actions, ContextUses, ModeChange, ModeEffect,
};
use crate::resolve::modes::Modes;
use crate::syntax::code::{statements, token_texts};
use crate::syntax::{Code, Dialect, SyntaxTree};

pub(crate) fn analyze(spec: &SyntaxTree, modes: &Modes) -> Actions {
    let mut actions = Actions::default();
    // If the code outside the actions changes the mode, any name in it may be the helper that does.
    let mut mode_changers = FxHashSet::default();
    for code in spec.prologue.iter().chain(&spec.shared_statements).chain(&spec.epilogue) {
        let words = token_texts(&code.text, Dialect::Flex);
        actions.outside_rules.add(find_uses(code, &words, modes));
        add_defines(code, &mut actions.helpers);
        for word in words {
            if word.starts_with(char::is_alphabetic) {
                mode_changers.insert(word);
            }
        }
    }
    if actions.outside_rules.mode_change_count == 0 && !actions.outside_rules.calls_stop {
        mode_changers.clear();
    }
    for code in &spec.actions {
        actions.by_index.push(analyze_action(code, modes, &mode_changers));
    }
    actions
}

/// Adds the words of each `#define` in `code` to `helpers`, under the macro's name.
fn add_defines(code: &Code, helpers: &mut FxHashMap<String, String>) {
    let without_continuations = code.text.replace("\\\n", " ");
    for line in without_continuations.lines() {
        let words = token_texts(line, Dialect::Flex);
        if let ["#", "define", name, ..] = words[..] {
            helpers.insert(name.to_string(), words.join(" "));
        }
    }
}

fn find_uses(code: &Code, words: &[&str], modes: &Modes) -> ContextUses {
    let mut uses = ContextUses::default();
    for &word in words {
        match word {
            "REJECT" => uses.methods.add(Method::Reject, code.span),
            "BEGIN" | "yy_push_state" | "yy_pop_state" => uses.mode_change_count += 1,
            "yyterminate" => uses.calls_stop = true,
            _ => {
                if let Some(mode) = modes.index_of(word) {
                    uses.add_named_mode(mode);
                }
            }
        }
    }
    uses
}

/// `mode_changers` holds the names that may stand for code that changes the mode.
fn analyze_action(code: &Code, modes: &Modes, mode_changers: &FxHashSet<&str>) -> Action {
    let words = token_texts(&code.text, Dialect::Flex);
    let statements = statements(&words);
    let mut action = Action { uses: find_uses(code, &words, modes), ..Action::default() };
    action.uses.context_escapes = runs_other_code(&words);

    let mut certain_changes = Vec::new();
    for &statement in &statements {
        if let Some(change) = mode_change(statement, modes) {
            certain_changes.push(change);
        }
        action.gives_back_whole_match |= statement == ["yyless", "(", "0", ")"];
        if may_leave_action(statement) {
            action.may_leave_early = true;
            break;
        }
    }
    let mut may_change_otherwise = action.uses.mode_change_count > certain_changes.len();
    for pair in words.windows(2) {
        if let [name, "(" | ";"] = pair {
            may_change_otherwise |= mode_changers.contains(name);
        }
    }
    action.mode_effect = ModeEffect { certain_changes, may_change_otherwise };

    if statements.is_empty() {
        action.shape = ActionShape::Skip;
        action.token = ActionToken::Nothing;
    } else {
        action.canonical_text = without_outer_braces(&words).join(" ");
        action.token = returned_token(&words, &statements);
    }
    action
}

/// Returns `NAME` for an action whose only `return` is a last `return NAME;`.
fn returned_token(words: &[&str], statements: &[&[&str]]) -> ActionToken {
    let return_count = words.iter().filter(|&&word| word == "return").count();
    match statements.last() {
        Some(["return", name] | ["return", "(", name, ")"])
            if return_count == 1 && name.starts_with(char::is_uppercase) =>
        {
            ActionToken::Named(name.to_string())
        }
        _ => ActionToken::Unknown,
    }
}

fn mode_change(statement: &[&str], modes: &Modes) -> Option<ModeChange> {
    match statement {
        ["BEGIN", argument @ ..] => Some(ModeChange::Begin(mode_in(argument, modes)?)),
        ["yy_push_state", argument @ ..] => Some(ModeChange::Push(mode_in(argument, modes)?)),
        ["yy_pop_state", "(", ..] => Some(ModeChange::Pop),
        _ => None,
    }
}

/// Returns the mode that the words after `BEGIN` or `yy_push_state` name.
fn mode_in(argument: &[&str], modes: &Modes) -> Option<usize> {
    match argument {
        ["(", "0", ")"] | ["0"] => Some(0),
        [name] | ["(", name, ")" | ",", ..] => modes.index_of(name),
        _ => None,
    }
}

/// flex puts each action in a `switch` inside a loop, so `break` and `continue` can leave it too.
fn may_leave_action(statement: &[&str]) -> bool {
    let has_own_break = matches!(statement[0], "for" | "while" | "do" | "switch");
    statement.iter().any(|&word| match word {
        "return" | "goto" | "REJECT" | "yyterminate" => true,
        "break" | "continue" => !has_own_break,
        _ => false,
    })
}

/// Whether the words call a function or use a macro. The scanner is global in C, so any of those
/// can reach it.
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

#[cfg(test)]
mod tests {
    use super::ModeChange::{Begin, Push};
    use super::ModeEffect;
    use crate::actions::testing::analyze_spec;

    fn mode_effect(action: &str, epilogue: &str) -> ModeEffect {
        let text = format!("%option dialect=flex\n%x A B\n%%\na {action}\n%%\n{epilogue}\n");
        analyze_spec(&text).actions.by_index.remove(0).mode_effect
    }

    #[test]
    fn changes_are_certain_up_to_a_way_out() {
        let effect = mode_effect("{ BEGIN A; yy_push_state(B); if (x) return 1; BEGIN(0); }", "");
        assert_eq!(effect.certain_changes, [Begin(1), Push(2)]);
        assert!(effect.may_change_otherwise);
    }

    #[test]
    fn a_call_may_change_the_mode_only_if_some_helper_does() {
        assert!(!mode_effect("f();", "void f() { BEGIN(A); }").keeps_mode());
        assert!(mode_effect("f();", "void f() {}").keeps_mode());
    }
}
