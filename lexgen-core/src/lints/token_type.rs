//! A spec that neither declares the type `Token` nor names another.
//!
//! The type may be declared beside the generated code, so this can never be an error.

use super::foreign_names::has_glob_import;
use crate::actions::record::{Action, Actions};
use crate::actions::signature::{DEFAULT_TOKEN, Signature, mentions_identifier};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Dialect, SyntaxTree, code};

/// Returns a finding if the spec's own code shows that it does not expect a `Token` from outside.
pub(crate) fn find(
    spec: &SyntaxTree,
    signature: &Signature,
    actions: &Actions,
) -> Option<Diagnostic> {
    if spec.is_macro_call() || !has_default_type(spec, signature) || may_declare_token(spec) {
        return None;
    }
    let mentions_token = mentions_token(spec);
    if !mentions_token {
        for (action, code) in actions.by_index.iter().zip(&spec.actions) {
            let Some(name) = declared_type_made_by(action, signature) else { continue };
            let message =
                format!("this makes a `{name}`, but the spec's tokens are of the type `Token`");
            let finding = Diagnostic::finding("undeclared-token", code.span, message);
            return Some(
                finding.help(format!("add `%option token=\"{name}\"` above the first `%%`")),
            );
        }
    }

    // A module can get the type from the code around it, but a whole program cannot.
    let is_program = spec.options.main.is_some() || actions.helpers.contains_key("main");
    if !is_program {
        return None;
    }
    let message = "this spec's tokens are of the type `Token`, which it does not declare";
    let finding = Diagnostic::finding("undeclared-token", spec.rules_separator(), message).help(
        "declare or import it between `%{` and `%}`, or name another with `%option token=\"..\"`",
    );
    if mentions_token {
        return Some(finding);
    }
    Some(finding.help("a program that has no tokens says `%option token=\"()\"`"))
}

/// Returns a note for someone who generates a module from a spec that never mentions `Token`.
pub fn note_on_default_type(spec: &SyntaxTree, signature: &Signature) -> Option<Diagnostic> {
    if !has_default_type(spec, signature) || mentions_token(spec) {
        return None;
    }
    let message = "this spec names no token type, so its scanner needs a `Token` in scope";
    let help =
        "name the type with `%option token=\"..\"`, which is `\"()\"` if there are no tokens";
    Some(Diagnostic::note(spec.rules_separator(), message).help(help))
}

/// Whether the scanner has tokens, and no option names their type.
fn has_default_type(spec: &SyntaxTree, signature: &Signature) -> bool {
    spec.options.token.is_none() && signature.token.is_some()
}

fn mentions_token(spec: &SyntaxTree) -> bool {
    spec.all_code().any(|code| mentions_identifier(spec, code, DEFAULT_TOKEN))
}

/// Whether the items before or after the scanner may declare or import `Token`.
fn may_declare_token(spec: &SyntaxTree) -> bool {
    for blocks in [&spec.prologue[..], spec.epilogue.as_slice()] {
        for block in blocks {
            if mentions_identifier(spec, block, DEFAULT_TOKEN)
                || has_glob_import(&code::token_texts(&block.text, Dialect::Lexgen))
            {
                return true;
            }
        }
    }
    false
}

/// Returns `Kind` for an action such as `Kind::Number`, if the spec declares that type.
fn declared_type_made_by<'a>(action: &'a Action, signature: &Signature) -> Option<&'a str> {
    let name = match code::token_texts(&action.canonical_text, Dialect::Lexgen)[..] {
        ["return", name, ..] | [name, ..] => name,
        [] => return None,
    };
    let is_declared = signature.declared_types.iter().any(|declared| declared.name == name);
    if is_declared { Some(name) } else { None }
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::reported_names;

    #[test]
    fn an_action_that_makes_another_declared_type_is_reported() {
        let spec = "%{\nenum Kind { A }\n%}\n%%\na Kind::A\n";
        assert_eq!(reported_names(spec), ["undeclared-token"]);
    }

    #[test]
    fn a_program_has_to_declare_or_import_its_tokens() {
        let program = "%%\na Token::A\n%%\nfn main() {}\n";
        assert_eq!(reported_names(program), ["undeclared-token"]);
        assert_eq!(reported_names(&format!("{program}// use other::*;\n")), ["undeclared-token"]);
        assert!(reported_names(&format!("{program}use other::*;\n")).is_empty());
    }

    #[test]
    fn a_module_can_get_its_tokens_from_outside() {
        assert!(reported_names("%%\na Token::A\n").is_empty());
    }
}
