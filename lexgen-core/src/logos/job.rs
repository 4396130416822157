//! Makes a [`Job`] of an enum in a Rust file, so that the tools can treat it as they do any spec.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::grammar::Grammar;
use proc_macro2::TokenStream;
use rustc_hash::FxHashSet;
use syn::parse::Parser;
use syn::{Block, Expr};

use super::arguments::Callback;
use super::errors::Errors;
use super::item::{Definition, Target, TokenEnum};
use super::{determinize, regexes};
use crate::actions::expressions::{last_segment, owner_segment};
use crate::actions::results::{Value, for_each_value};
use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::source::{Source, Span};
use crate::syntax::options::Unmatched;
use crate::syntax::tokens::span_in_file;
use crate::syntax::{AstEnding, AstKind, Code, FrontEnd, Rule, RulePattern, SyntaxTree};

/// The action that skips its match.
const SKIP: &str = "()";

/// `input` is the enum, whose name is at `name` in `source`. `options` are from the command line.
pub(crate) fn job<'a>(
    source: &'a Source,
    input: TokenStream,
    name: Span,
    options: &[String],
    skipping_functions: &FxHashSet<String>,
) -> Job<'a> {
    let mut tree = SyntaxTree { front_end: FrontEnd::Derive, ..SyntaxTree::default() };
    let mut diagnostics = Vec::new();
    for option in options {
        diagnostics.extend(tree.options.set_from_argument(option).err());
    }
    if tree.options.given.iter().any(|option| option.key != "allow") {
        diagnostics
            .push(Diagnostic::error(name, "`#[derive(Logos)]` takes none of lexgen's options"));
    }
    tree.options.unmatched = Unmatched::Attempt;

    let (item, grammar) = match read(input, name) {
        Ok(parts) => parts,
        Err(mut errors) => {
            diagnostics.append(&mut errors);
            return Job::resolve(Some(source), tree, diagnostics);
        }
    };
    tree.options.bytes = item.unit() == InputUnit::Byte;
    for definition in &item.definitions {
        let span = literal_span(definition, name);
        tree.actions.push(Code {
            span,
            text: action_text(definition, &item, skipping_functions),
            tokens: None,
        });
    }
    // The rules are added afterwards, since their patterns have been resolved in logos's way.
    let mut job = Job::resolve(Some(source), tree, diagnostics);
    for (action, code) in job.spec.actions.iter().enumerate() {
        job.spec.rules.push(Rule {
            action,
            ..Rule::new(code.span, Vec::new(), Some(placeholder_pattern(code.span)))
        });
    }
    job.grammar.rules = grammar.rules;
    for rule in &mut job.grammar.rules {
        rule.span = job.spec.rules[rule.source_index].span;
    }
    job
}

/// Reads the enum as the derive does, and fails with the errors that the derive would give.
fn read(input: TokenStream, name: Span) -> Result<(TokenEnum, Grammar), Vec<Diagnostic>> {
    let mut errors = Errors::default();
    let as_diagnostics =
        |errors: &Errors| Vec::from_iter(errors.0.iter().map(|error| as_diagnostic(error, name)));
    let Some(item) = TokenEnum::read(input, &mut errors) else {
        return Err(as_diagnostics(&errors));
    };
    let regexes = regexes::parse_all(&item, &mut errors);
    if !errors.is_empty() {
        return Err(as_diagnostics(&errors));
    }
    match determinize(&item, &regexes) {
        Ok((grammar, _)) => Ok((item, grammar)),
        Err(mut errors) => {
            // The passes have the index of a definition in place of its span.
            let in_file = |span: Span| {
                item.definitions.get(span.start).map_or(name, |found| literal_span(found, name))
            };
            for error in &mut errors {
                error.span = in_file(error.span);
                error.related.iter_mut().for_each(|(span, _)| *span = in_file(*span));
            }
            Err(errors)
        }
    }
}

/// An error for rustc is plain text, whose first line is the message.
fn as_diagnostic(error: &syn::Error, name: Span) -> Diagnostic {
    let text = error.to_string();
    let mut lines = text.lines();
    let span = span_in_file(error.span()).unwrap_or(name);
    let mut diagnostic = Diagnostic::error(span, lines.next().unwrap_or_default());
    diagnostic.help.extend(lines.map(|line| line.trim_start_matches("help: ").to_owned()));
    diagnostic
}

fn literal_span(definition: &Definition, name: Span) -> Span {
    span_in_file(definition.arguments.literal.span).unwrap_or(name)
}

/// Returns a pattern that no pass looks into. Without one, a rule would be for the end of input.
fn placeholder_pattern(span: Span) -> RulePattern {
    let head = AstKind::Any.with_span(span);
    RulePattern {
        line_start: false,
        head,
        ending: AstEnding::Anything,
        spliced_definitions: Vec::new(),
    }
}

/// Returns an action that yields the same variant as the definition.
fn action_text(
    definition: &Definition,
    item: &TokenEnum,
    skipping_functions: &FxHashSet<String>,
) -> String {
    let callback = definition.arguments.callback.as_ref();
    if let Some(text) =
        callback.and_then(|callback| fixed_result(callback, item, skipping_functions))
    {
        return text;
    }
    match &definition.target {
        Target::Skip => SKIP.into(),
        Target::Unit(variant) => format!("{}::{variant}", item.name),
        Target::Tuple(variant) => format!("{}::{variant}(..)", item.name),
    }
}

/// Returns the action for a callback that always skips its match, or always returns one variant.
fn fixed_result(
    callback: &Callback,
    item: &TokenEnum,
    skipping_functions: &FxHashSet<String>,
) -> Option<String> {
    let result_of = |path: &syn::Path| {
        let text = path_within_logos(path);
        let skips = match callback {
            Callback::Function(_) => text == "skip" || skipping_functions.contains(&text),
            Callback::Closure { .. } => {
                ["Skip", "Filter::Skip", "FilterResult::Skip"].contains(&text.as_str())
            }
        };
        let is_variant =
            matches!(callback, Callback::Closure { .. }) && owner_segment(path) == Some(&item.name);
        if is_variant {
            return Some(format!("{}::{}", item.name, last_segment(path)?));
        }
        skips.then(|| SKIP.to_owned())
    };
    let mut statements = Block::parse_within.parse2(callback.code().clone()).ok()?;
    let mut results = Vec::new();
    for_each_value(&mut statements, &mut |value| match value {
        Value::Expression(Expr::Path(value)) => results.push(result_of(&value.path)),
        _ => results.push(None),
    });
    results.dedup();
    if results.len() == 1 { results.remove(0) } else { None }
}

/// Returns a path as text, without any `logos::` in front.
fn path_within_logos(path: &syn::Path) -> String {
    let segments = path.segments.iter().map(|segment| segment.ident.to_string());
    Vec::from_iter(segments.skip_while(|name| name == "logos")).join("::")
}
