//! Writes the enum of kinds and its methods, by filling in `kinds.rs.in`.

use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;
use rustc_hash::FxHashSet;

use super::allowed_lints::OutputForm;
use super::interface::filler::{Filler, Template};
use crate::kinds::declaration::{KindEnum, STANDARD_DERIVES};
use crate::kinds::{ALL, Kind};
use crate::source::printable;

const TEMPLATE: &[Template] =
    &[Template { name: "kinds.rs.in", text: include_str!("interface/templates/kinds.rs.in") }];

/// The name of the list of variants, if one of them is called `ALL`.
const OTHER_NAME_FOR_ALL: &str = "ALL_KINDS";

const SOME: &str = "::core::option::Option::Some";
const NONE: &str = "::core::option::Option::None";

/// Returns the text that stands for some of the user's tokens. In the macro, that is a hole.
pub(crate) type WriteTokens<'a> = &'a mut dyn FnMut(&TokenStream) -> String;

/// A variant, with the texts that every list of the variants needs.
struct WrittenKind<'a> {
    kind: &'a Kind,
    /// Its `cfg` attributes, each with a blank after it.
    conditions: String,
    /// `Self::Name`
    path: String,
}

pub(crate) fn items(kinds: &KindEnum, form: OutputForm, write: WriteTokens) -> String {
    if kinds.variants.is_empty() {
        return String::new();
    }
    let mut written = Vec::new();
    for kind in &kinds.variants {
        let conditions = joined(&kind.attributes.conditions, " ", write);
        written.push(WrittenKind { kind, conditions, path: format!("Self::{}", kind.name) });
    }
    let has_variant_all = kinds.variants.iter().any(|kind| kind.name == ALL);

    let mut filler = Filler::new(TEMPLATE);
    filler.set("definition", &definition(kinds, form, write));
    let mut impl_attributes = joined(&kinds.attributes.conditions, "\n", write);
    if kinds.variants.iter().any(|kind| kind.attributes.is_deprecated) {
        impl_attributes += "#[allow(deprecated)]\n";
    }
    filler.set("impl_attributes", &(impl_attributes + &form.attributes_for_kinds()));
    filler.set("Kind", &kinds.name.to_string());
    filler.set("ALL", if has_variant_all { OTHER_NAME_FOR_ALL } else { ALL });
    filler.set("count", &count(&written));
    filler.set("variants", &lines(&written, |variant| variant.path.clone()));
    filler.set("literal_arms", &arms(&written, literal_value));
    filler.set("from_literal_arms", &from_literal_arms(&written));
    filler.set("keyword_arms", &arms(&written, |kind| kind.is_keyword().to_string()));
    filler.set("display_arms", &arms(&written, |kind| format!("{:?}", kind.display_text())));
    filler.set_condition("display", !kinds.derives_display);
    filler.fill("kinds.rs.in")
}

fn joined(attributes: &[TokenStream], terminator: &str, write: WriteTokens) -> String {
    attributes.iter().map(|attribute| write(attribute) + terminator).collect()
}

/// Returns the `enum` itself.
fn definition(kinds: &KindEnum, form: OutputForm, write: WriteTokens) -> String {
    let mut out = String::new();
    if !kinds.attributes.is_documented {
        out += "/// The kinds of token.\n";
    }
    let derives = STANDARD_DERIVES.map(|(module, name)| format!("::core::{module}::{name}"));
    out += &format!("#[derive({})]\n#[repr(u16)]\n", derives.join(", "));
    out += &form.attributes_for_kinds();
    if kinds.variants.iter().any(|kind| kind.name.to_string().contains('_')) {
        out += "#[allow(non_camel_case_types)]\n";
    }
    out += &joined(&kinds.attributes.all, "\n", write);
    let visibility = write(&kinds.visibility);
    let name = write(&kinds.name.to_token_stream());
    out += &format!("{visibility} enum {name} {{\n");
    for kind in &kinds.variants {
        if !kind.attributes.is_documented {
            let doc = format!("Shown as {}.", printable(&kind.display_text()));
            out += &format!("    #[doc = {doc:?}]\n");
        }
        let attributes = joined(&kind.attributes.all, " ", write);
        out += &format!("    {attributes}{},\n", write(&kind.name.to_token_stream()));
    }
    out + "}"
}

/// Returns the number of variants. If a `cfg` may leave some out, rustc has to count them.
fn count(written: &[WrittenKind]) -> String {
    if written.iter().all(|variant| variant.conditions.is_empty()) {
        return written.len().to_string();
    }
    format!("[{}].len()", lines(written, |_| "()".into()).replace('\n', " "))
}

/// Returns a line for each variant, under that variant's conditions.
fn lines(written: &[WrittenKind], text: impl Fn(&WrittenKind) -> String) -> String {
    let mut lines = Vec::new();
    for variant in written {
        lines.push(format!("{}{},", variant.conditions, text(variant)));
    }
    lines.join("\n")
}

fn arms(written: &[WrittenKind], value: impl Fn(&Kind) -> String) -> String {
    lines(written, |variant| format!("{} => {}", variant.path, value(variant.kind)))
}

/// Returns what the method `literal` gives for a kind.
fn literal_value(kind: &Kind) -> String {
    match kind.only_literal() {
        Some(text) => format!("{SOME}({text:?})"),
        None => NONE.into(),
    }
}

/// Returns the arms of a `match` on the bytes of a text. Of two kinds with one literal, the first gets it.
fn from_literal_arms(written: &[WrittenKind]) -> String {
    let mut taken = FxHashSet::default();
    let mut exact_arms = String::new();
    let mut caseless_arms = String::new();
    for WrittenKind { kind, conditions, path } in written {
        for literal in &kind.literals {
            if !taken.insert((&literal.text, literal.is_caseless)) {
                continue;
            }
            let bytes = Literal::byte_string(literal.text.as_bytes());
            if literal.is_caseless {
                caseless_arms += &format!(
                    "{conditions}bytes if bytes.eq_ignore_ascii_case({bytes}) => {SOME}({path}),\n"
                );
            } else {
                exact_arms += &format!("{conditions}{bytes} => {SOME}({path}),\n");
            }
        }
    }
    format!("{exact_arms}{caseless_arms}_ => {NONE},")
}
