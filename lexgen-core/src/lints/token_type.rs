//! A spec that neither declares the type `Token` nor names another.
//!
//! The type may be declared beside the generated code, so this can never be an error.

use crate::actions::record::Actions;
use crate::actions::signature::{DEFAULT_TOKEN, Signature, mentions_identifier};
use crate::diagnostic::Diagnostic;
use crate::syntax::SyntaxTree;

pub fn find(spec: &SyntaxTree, signature: &Signature, actions: &Actions) -> Option<Diagnostic> {
    if spec.is_inline || spec.options.token.is_some() || signature.token.is_none() {
        return None;
    }
    let outside = || spec.prologue.iter().chain(&spec.epilogue);
    if outside()
        .any(|code| mentions_identifier(spec, code, DEFAULT_TOKEN) || code.text.contains("::*"))
    {
        return None;
    }
    let finding = |span, message: String| Diagnostic::finding("undeclared-token", span, message);
    let is_spoken_of = spec.all_code().any(|code| mentions_identifier(spec, code, DEFAULT_TOKEN));

    let yielded = actions.by_index.iter().zip(&spec.actions).find_map(|(action, code)| {
        let first = action.canonical_text.trim_start_matches("return ").split(' ').next()?;
        signature
            .declared_types
            .iter()
            .find(|own| own.name == first)
            .map(|own| (&own.name, code.span))
    });
    if let Some((name, span)) = yielded.filter(|_| !is_spoken_of) {
        let message =
            format!("this makes a `{name}`, but the spec's tokens are of the type `Token`");
        return Some(
            finding(span, message)
                .help(format!("add `%option token=\"{name}\"` above the first `%%`")),
        );
    }

    let is_program = spec.options.main.is_some() || actions.helpers.contains_key("main");
    let message = "this spec's tokens are of the type `Token`, which it does not declare";
    let found = finding(spec.rules_separator(), message.into()).help(
        "declare or import it between `%{` and `%}`, or name another with `%option token=\"..\"`",
    );
    match (is_program, is_spoken_of) {
        (true, true) => Some(found),
        (true, false) => {
            Some(found.help("a program that has no tokens says `%option token=\"()\"`"))
        }
        _ => None,
    }
}

/// What to tell someone who generates a module from a spec that never speaks of `Token`.
pub fn note_on_default_type(spec: &SyntaxTree, signature: &Signature) -> Option<Diagnostic> {
    let is_default = spec.options.token.is_none() && signature.token.is_some();
    let is_spoken_of = spec.all_code().any(|code| mentions_identifier(spec, code, DEFAULT_TOKEN));
    (is_default && !is_spoken_of).then(|| {
        Diagnostic::note(
            spec.rules_separator(),
            "this spec names no token type, so its scanner needs a `Token` in scope",
        )
        .help("name the type with `%option token=\"..\"`, which is `\"()\"` if there are no tokens")
    })
}
