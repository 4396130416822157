//! Writes the `macro_rules!` that takes the user's code, from the top of a generated file, to the
//! items that need it. `placement` writes its calls.

use std::path::Path;

use syn::Item;

use super::allowed_lints::SKIP_FORMATTING;
use super::holes::{Hole, Holes};
use super::input::EmitInput;
use super::layout::{block, indented, wrapped};
use super::users_items;
use crate::source::Source;
use crate::syntax::Dialect;
use crate::syntax::code::token_texts;

const LEADING_COMMENT: &str = "/// Takes the types and the actions above to where they are needed.";

/// The width of a line of parameters.
const PARAMETERS_WIDTH: usize = 88;

/// One rule of the macro. Each call at the top of the file matches a rule of its own.
#[derive(Default)]
pub(crate) struct MacroRule {
    pub(crate) parameters: Vec<String>,
    /// What the call expands to, with holes for the parameters.
    pub(crate) items: Vec<String>,
}

pub(crate) fn name(input: &EmitInput) -> String {
    format!("{}_spec", input.signature.module_name())
}

/// Returns the macro's variable for the code in the hole with this number.
pub(crate) fn variable(number: usize, hole: &Hole) -> String {
    match hole {
        Hole::CaptureNames(..) => format!("$captures{number}"),
        Hole::Statements(_) => format!("$statements{number}"),
        _ => format!("$action{number}"),
    }
}

/// Returns the macro, and the `use` that lets it be called above its definition.
pub(crate) fn definition(
    input: &EmitInput,
    source: &Source,
    rules: &[MacroRule],
    holes: &Holes,
    hidden_module: &str,
) -> String {
    let name = name(input);
    let mut body = String::new();
    for MacroRule { parameters, items } in rules {
        let mut parameters = wrapped(parameters, "", PARAMETERS_WIDTH);
        if parameters.len() > PARAMETERS_WIDTH {
            parameters = format!("\n{}", indented(&parameters));
        }
        body += &block(&format!("({parameters}) =>"), &items.join("\n"));
        body += ";\n";
    }
    let body = holes.fill_text(&indented(&body), &|number, hole| match hole {
        Hole::Block(_) | Hole::CaptureNames(..) => variable(number, hole),
        Hole::Statements(_) => format!("$({})*", variable(number, hole)),
        Hole::Lex => "$lex".into(),
        Hole::AfterVariable(_) => "$yielded".into(),
        Hole::Tokens(tokens) => tokens.to_string(),
    });
    if !may_be_edition_2015(input) {
        return format!(
            "{LEADING_COMMENT}\n{SKIP_FORMATTING}\nmacro_rules! {name} {{\n{body}}}\nuse {name};\n"
        );
    }
    // In edition 2015 only an exported macro can be imported. Its name is then seen in the whole
    // crate, and has to differ from that of any other scanner's.
    let exported = format!("{name}_{:08x}", fingerprint(input, source, hidden_module));
    format!(
        "{LEADING_COMMENT}\n{SKIP_FORMATTING}\n#[doc(hidden)]\n#[macro_export]\n\
         macro_rules! {exported} {{\n{body}}}\nuse {exported} as {name};\n"
    )
}

/// Whether the file is made to be a program's root, which a bare `rustc` compiles as edition 2015.
/// It then needs `extern crate core`, which the option `main` adds and a spec can add itself.
fn may_be_edition_2015(input: &EmitInput) -> bool {
    let spec = input.spec;
    if spec.options.main.is_some() {
        return true;
    }
    let Some(epilogue) = &spec.epilogue else { return false };
    users_items::parse(epilogue, &spec.options.limits).iter().any(|item| match item {
        Item::ExternCrate(import) => import.ident == "core" && import.rename.is_none(),
        _ => false,
    })
}

/// Returns a hash of the spec's name, its tables and its code, to which comments make no difference.
/// It is FNV-1a, which is the same on every machine.
fn fingerprint(input: &EmitInput, source: &Source, hidden_module: &str) -> u32 {
    const BASIS: u32 = 0x811C_9DC5;
    const PRIME: u32 = 0x0100_0193;
    let file_name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    let mut texts = vec![&file_name, hidden_module];
    for code in input.spec.all_code() {
        texts.append(&mut token_texts(&code.text, Dialect::Lexgen));
    }
    let mut hash = BASIS;
    for byte in texts.concat().bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(PRIME);
    }
    hash
}
