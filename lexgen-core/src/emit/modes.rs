//! Writes the enum of modes, and the way between its variants and the runtime's numbers.

use codegen::Scope;
use lexgen_automata::grammar::variant_name;

use super::input::EmitInput;
use super::literals::list;

pub fn items(scanner: &EmitInput) -> String {
    let name = scanner.signature.name_with_suffix("Mode");
    let variants = Vec::from_iter(
        scanner.grammar.modes.iter().map(|mode| variant_identifier(&mode.name.text)),
    );
    let mut scope = Scope::new();
    let modes = scope.new_enum(&name).vis("pub");
    if variants.iter().any(|name| !name.starts_with(char::is_uppercase) || name.contains('_')) {
        modes.allow("non_camel_case_types");
    }
    modes.doc("The modes of the scanner, which flex calls start conditions.");
    modes.derive("Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash");
    modes.new_variant(&variants[0]).annotation("/// The first mode.").annotation("#[default]");
    for (variant, mode) in variants.iter().zip(&scanner.grammar.modes).skip(1) {
        let kind = if mode.inclusive { "inclusive" } else { "exclusive" };
        let own = scanner
            .spec
            .modes
            .iter()
            .find(|own| own.name == mode.name)
            .and_then(|own| own.doc.as_ref());
        let doc = own.map_or(format!("/// An {kind} mode."), |own| format!("#[doc = {own:?}]"));
        modes.new_variant(variant).annotation(doc);
    }
    let all = list(variants.iter().map(|variant| format!("{name}::{variant}")), "");
    let count = variants.len();
    format!(
        "{}

static MODES: [{name}; {count}] = {all};

#[inline(always)]
pub fn mode_id(mode: {name}) -> ModeId {{
    ModeId(mode as u16)
}}

#[inline(always)]
pub fn mode_of(id: ModeId) -> {name} {{
    MODES[usize::from(id.0)]
}}
",
        scope.to_string()
    )
}

/// A name as a variant of a Rust enum, with the `r#` that a keyword needs.
pub fn variant_identifier(mode: &str) -> String {
    let name = variant_name(mode);
    let is_keyword = name == "gen" || syn::parse_str::<syn::Ident>(&name).is_err();
    if is_keyword { format!("r#{name}") } else { name }
}
