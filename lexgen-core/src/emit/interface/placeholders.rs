//! The placeholders and conditions that all the templates share.
//!
//! A placeholder with a capital letter is a type. Those that hold whole structs or actions are
//! defined by the modules `structs` and `actions`.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::limits::Limit;

use super::super::allowed_lints::OutputForm;
use super::super::compiled::limit_expression;
use super::super::features::Features;
use super::super::input::EmitInput;
use super::filler::Filler;
use super::type_names::{TypeNames, generic};
use crate::actions::conflicts::refused_calls;

pub(crate) fn define(
    filler: &mut Filler,
    input: &EmitInput,
    features: &Features,
    form: OutputForm,
    types: &TypeNames,
) {
    filler.set("module", &types.module);
    filler.set("prefix", &types.prefix);
    filler.set("lexer_name", &input.signature.lexer.to_string());

    filler.set("type_attributes", &form.attributes_for_types());
    filler.set("glob_attributes", &form.attributes_for_glob());
    filler.set("method_attributes", &form.attributes_for_methods(features.incremental));
    filler.set("main_attributes", &form.attributes_for_methods(false));
    filler.set("action_attributes", &form.attributes_for_actions());

    filler.set("include_limit", &limit_expression(input, Limit::IncludeDepth));
    filler.set("reads_past_match", &features.reads_past_match.to_string());

    define_lifetimes(filler, input, types);
    define_user_types(filler, input, types);
    define_generated_types(filler, input, types);
    define_conditions(filler, input, features, types);
    define_context_additions(filler, input, features);
}

/// The context gets its `Deref` only if it is needed, since the user may have written one.
fn define_context_additions(filler: &mut Filler, input: &EmitInput, features: &Features) {
    let mut traits = String::new();
    let mut methods = String::new();
    for call in refused_calls(input.spec, &input.grammar.requirements, input.signature) {
        let name = format!("__{:?}IsRefused", call.method);
        let message = format!("{:?}", call.error.message);
        let label = format!("{:?}", call.error.label);
        let arguments = [("Refusal", &*name), ("message", &message), ("label", &label)];
        traits += &filler.fill_with("refusal.rs.in", &arguments);
        for method in call.method.names() {
            let span = if method == "report_at" { "_: Range<usize>, " } else { "" };
            methods +=
                &format!("#[doc(hidden)]\npub fn {method}(&self, {span}_: impl {name}) {{}}\n");
        }
    }
    filler.set("refusal_traits", &traits);
    filler.set("refused_methods", &methods);
    let has_additions = features.report || features.opened_at || !methods.is_empty();
    filler.set_condition("has_context_additions", has_additions);
}

/// The comments show the values for a lexer that is declared as `Lexer<'src, 'a: 'b, 'b>`.
fn define_lifetimes(filler: &mut Filler, input: &EmitInput, types: &TypeNames) {
    let input_lifetime = &input.signature.lifetimes.input;
    filler.set("src", input_lifetime); // 'src
    filler.set("parameters", &types.parameters.join(", ")); // 'src, 'a: 'b, 'b
    filler.set("arguments", &types.arguments(input_lifetime)); // 'src, 'a, 'b
    filler.set("elided_arguments", &types.arguments("'_")); // '_, 'a, 'b
    filler.set("non_input_generics", &generic("", &types.non_input_parameters)); // <'a: 'b, 'b>
    filler.set("non_input_parameters", &comma_after_each(&types.non_input_parameters)); // 'a: 'b, 'b,

    // These are the lifetimes of the user's type for errors.
    match &input.signature.error {
        Some(error) => filler.set("error_parameters", &comma_after_each(&error.lifetimes)),
        None => filler.set("error_parameters", ""),
    }
}

/// Defines the types that the spec's options choose.
fn define_user_types(filler: &mut Filler, input: &EmitInput, types: &TypeNames) {
    if input.grammar.unit == InputUnit::Char {
        filler.set("Text", "str");
        filler.set("QualifiedText", "::core::primitive::str");
        filler.set("Character", "char");
    } else {
        filler.set("Text", "[u8]");
        filler.set("QualifiedText", "[::core::primitive::u8]");
        filler.set("Character", "u8");
    }

    let input_lifetime = &input.signature.lifetimes.input;
    filler.set("Token", &types.token(input_lifetime));
    filler.set("Error", &types.error(input_lifetime));
    filler.set("ActionError", &types.action_error(input_lifetime));
    filler.set("Extra", &types.extra(input_lifetime));

    // A stream has no lifetime for its input. What it keeps is static, and what it lends is elided.
    filler.set("StaticToken", &types.token("'static"));
    filler.set("StaticError", &types.error("'static"));
    filler.set("StaticExtra", &types.extra("'static"));
    filler.set("ElidedToken", &types.token("'_"));
    filler.set("ElidedError", &types.error("'_"));
}

/// Defines the types that lexgen declares, each with its generic arguments.
fn define_generated_types(filler: &mut Filler, input: &EmitInput, types: &TypeNames) {
    for suffix in ["Mode", "Location", "Columns", "ErrorKind"] {
        filler.set(suffix, &format!("{}{suffix}", types.prefix));
    }
    for suffix in ["Checkpoint", "Context"] {
        filler.set(suffix, &types.borrowing_type(suffix));
    }
    for suffix in ["Feeder", "State", "Tokens"] {
        filler.set(suffix, &types.owning_type(suffix));
    }
    let input_lifetime = &input.signature.lifetimes.input;
    filler.set("Lexer", &types.lexer(input_lifetime));
    filler.set("StaticLexer", &types.lexer("'static"));
    filler.set("LexerAdditions", &format!("__{}", types.borrowing_type("Additions")));
    filler.set("ContextAdditions", &format!("__{}", types.borrowing_type("ContextAdditions")));
    filler.set("FeederAdditions", &format!("__{}", types.owning_type("FeederAdditions")));
    filler.set("Storage", &types.storage(input_lifetime));

    let others = &types.non_input_lifetimes;
    filler.set("Reader", &format!("{}Reader<{}R>", types.prefix, comma_after_each(others)));
    filler.set("Items", &format!("__Items<'__own{}>", comma_before_each(others)));
    filler.set("ElidedItems", &format!("__Items<'_{}>", comma_before_each(others)));
}

fn define_conditions(
    filler: &mut Filler,
    input: &EmitInput,
    features: &Features,
    types: &TypeNames,
) {
    filler.set_condition("std", features.std);
    filler.set_condition("main", features.main);
    filler.set_condition("stream", features.stream);
    filler.set_condition("reader", features.reader);
    filler.set_condition("incremental", features.incremental);
    filler.set_condition("locations", features.locations);
    filler.set_condition("stack", features.stack);
    filler.set_condition("opened_at", features.opened_at);
    filler.set_condition("more", features.more);
    filler.set_condition("reject", features.reject);
    filler.set_condition("take", features.take);
    filler.set_condition("emit", features.emit);
    filler.set_condition("report", features.report);
    filler.set_condition("has_queue", features.has_queue());
    filler.set_condition("echo", features.echo);
    filler.set_condition("edits", features.edits);
    filler.set_condition("captures", features.captures);

    let token_borrows = types.token_borrows_input();
    filler.set_condition("token_borrows", token_borrows);
    filler.set_condition("has_tab_stops", input.spec.options.tab_width() > 1);
    filler.set_condition("has_error_type", input.signature.error.is_some());
    filler.set_condition("has_non_input_lifetimes", !types.non_input_lifetimes.is_empty());
    // A feeder keeps the items that are emitted, and one that is peeked at unless it borrows.
    filler.set_condition("feeder_keeps_items", features.has_queue() || !token_borrows);

    // A stream holds only a part of its input. A buffer of tokens has to know what each action can
    // depend on, so that it can tell which tokens an edit may change.
    let sees_whole_input = !features.stream && !features.incremental;
    let reads_past_match = !features.stream && features.reads_past_match;
    filler.set_condition("actions_see_whole_input", sees_whole_input);
    filler.set_condition("actions_can_read_past_match", sees_whole_input || reads_past_match);
    filler.set_condition("actions_see_locations", features.locations && !features.incremental);
}

fn comma_after_each(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { items.join(", ") + ", " }
}

fn comma_before_each(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!(", {}", items.join(", ")) }
}
