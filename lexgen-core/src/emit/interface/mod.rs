//! Writes the items that stand beside the user's own: the structs that users see, their methods,
//! and the impl that holds the actions.
//!
//! The crate `codegen` builds the structs. Everything else is Rust text in the folder `templates`,
//! which starts from `items.rs.in` and `actions.rs.in`. [`filler`] explains the syntax of a
//! template, and [`placeholders`] defines the names in it.

mod actions;
pub(super) mod filler;
mod placeholders;
mod structs;
mod type_names;

use super::allowed_lints::OutputForm;
use super::features::Features;
use super::holes::Holes;
use super::input::EmitInput;
use super::pattern_names::PatternNames;
use crate::actions::signature::TypeOrVisibility;
use filler::{Filler, Template};
use type_names::TypeNames;

macro_rules! templates {
    ($($name:literal,)*) => {
        &[$(Template { name: $name, text: include_str!(concat!("templates/", $name)) },)*]
    };
}

const TEMPLATES: &[Template] = templates![
    "actions.rs.in",
    "additions.rs.in",
    "capturing_arm.rs.in",
    "context.rs.in",
    "feeder.rs.in",
    "items.rs.in",
    "lexer.rs.in",
    "main.rs.in",
    "reader.rs.in",
    "refusal.rs.in",
    "state.rs.in",
    "tokens.rs.in",
    "shared/chunks_doc.rs.in",
    "shared/clone.rs.in",
    "shared/controls.rs.in",
    "shared/debug.rs.in",
    "shared/debug_additions.rs.in",
    "shared/deref.rs.in",
    "shared/failure.rs.in",
    "shared/location.rs.in",
    "shared/main_loop.rs.in",
    "shared/mode.rs.in",
    "shared/source_text.rs.in",
    "shared/spanned.rs.in",
    "shared/text.rs.in",
];

/// A scanner's items outside its hidden module. Both texts have [`Holes`] for the user's code.
pub(crate) struct Interface<'a> {
    pub(crate) aliases: Vec<Alias<'a>>,
    /// The impl that holds the actions.
    pub(crate) actions: String,
    /// The structs and their methods.
    pub(crate) items: String,
}

/// A private alias for a type that the user has named. The type is then written only once, so
/// rustc reports a mistake in it only once.
pub(crate) struct Alias<'a> {
    /// The option that names the type.
    pub(crate) option: &'static str,
    pub(crate) written: &'a TypeOrVisibility,
    /// The alias's name, with its lifetimes.
    pub(crate) name: String,
}

/// Writes a scanner's interface, and adds the places that it leaves for the user's code to `holes`.
///
/// `additional_methods` is the text of any further methods for the impl of the runtime's trait `Actions`.
pub(crate) fn generate<'a>(
    input: &EmitInput<'a>,
    features: &Features,
    form: OutputForm,
    patterns: &PatternNames,
    holes: &mut Holes<'a>,
    additional_methods: &str,
) -> Interface<'a> {
    let types = TypeNames::new(input, features);
    let mut filler = Filler::new(TEMPLATES);
    placeholders::define(&mut filler, input, features, form, &types);
    structs::define(&mut filler, input, features, form, &types, holes);
    actions::define(&mut filler, input, &types, patterns, holes, additional_methods);

    let mut actions = filler.fill("actions.rs.in");
    actions.truncate(actions.trim_end().len());
    Interface { aliases: aliases(input, &types), actions, items: filler.fill("items.rs.in") }
}

fn aliases<'a>(input: &EmitInput<'a>, types: &TypeNames) -> Vec<Alias<'a>> {
    let signature = input.signature;
    let lifetime = &signature.lifetimes.input;
    let mut aliases = Vec::new();
    if let Some(written) = &signature.token {
        aliases.push(Alias { option: "token", written, name: types.token(lifetime) });
    }
    if let Some(written) = &signature.error {
        aliases.push(Alias { option: "error", written, name: types.action_error(lifetime) });
    }
    if let Some(written) = &signature.extra {
        aliases.push(Alias { option: "extra", written, name: types.extra(lifetime) });
    }
    aliases
}

#[cfg(test)]
mod tests;
