//! Writes the enum of modes, and the conversions between its variants and the runtime's `ModeId`.

use codegen::Scope;
use lexgen_automata::grammar::variant_name;

use super::input::EmitInput;
use super::layout::array;

pub(crate) fn items(input: &EmitInput) -> String {
    let name = input.signature.name_with_suffix("Mode").to_string();
    let mut variants = Vec::new();
    let mut paths = Vec::new();
    for mode in &input.grammar.modes {
        let variant = variant_identifier(&mode.name.text);
        paths.push(format!("{name}::{variant}"));
        variants.push(variant);
    }
    let definition = definition(input, &name, &variants);
    let count = paths.len();
    let all = array(&paths, "");
    format!(
        "{definition}

static MODES: [{name}; {count}] = {all};

#[inline(always)]
pub fn mode_id(mode: {name}) -> ModeId {{
    ModeId(mode as u16)
}}

#[inline(always)]
pub fn mode_of(id: ModeId) -> {name} {{
    MODES[usize::from(id.0)]
}}"
    )
}

/// Returns the enum, which has one of `variants` for each of the grammar's modes.
fn definition(input: &EmitInput, name: &str, variants: &[String]) -> String {
    let mut scope = Scope::new();
    let definition = scope.new_enum(name).vis("pub");
    if variants.iter().any(|name| !name.starts_with(char::is_uppercase) || name.contains('_')) {
        definition.allow("non_camel_case_types");
    }
    definition.doc("The modes of the scanner, which flex calls start conditions.");
    definition.derive("Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash");
    definition.new_variant(&variants[0]).annotation("/// The first mode.").annotation("#[default]");
    for (variant, mode) in variants.iter().zip(&input.grammar.modes).skip(1) {
        let declared = input.spec.modes.iter().find(|declared| declared.name == mode.name);
        let doc = match declared.and_then(|declared| declared.doc.as_ref()) {
            Some(users_doc) => format!("#[doc = {users_doc:?}]"),
            None if mode.inclusive => "/// An inclusive mode.".into(),
            None => "/// An exclusive mode.".into(),
        };
        definition.new_variant(variant).annotation(doc);
    }
    scope.to_string()
}

/// Returns a mode's name as a variant of a Rust enum, with the `r#` that a keyword needs.
pub fn variant_identifier(mode: &str) -> String {
    let name = variant_name(mode);
    let is_keyword = name == "gen" || syn::parse_str::<syn::Ident>(&name).is_err();
    if is_keyword { format!("r#{name}") } else { name }
}
