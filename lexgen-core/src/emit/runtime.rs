//! Writes a scanner's hidden module: the modules of the runtime that it needs, and its tables.
//!
//! The layers are private to that module. Code beside a scanner can name only what `exports` lists.

use lexgen_runtime::source::{self, ABSENT_VARIANT, Folder, OPTIONAL_VARIANT};

use super::allowed_lints::OutputForm;
use super::compiled;
use super::features::Features;
use super::input::EmitInput;
use super::layout::block;
use super::pattern_names::PatternNames;
use crate::actions::signature::Signature;

const LEADING_COMMENT: &str = "\
// The inside of the scanner. `compiled`, at the end, has what was made of the spec. The modules
// before it are the parts of lexgen's runtime that the spec uses, the lowest layer first.";

pub(crate) fn hidden_module(
    input: &EmitInput,
    features: &Features,
    form: OutputForm,
    patterns: &PatternNames,
) -> String {
    let mut parts = vec![exports(input, features)];
    for layer in source::layers(features) {
        parts.push(block(&format!("mod {}", layer.name), &folder_items(&layer, features)));
    }
    parts.push(block("mod compiled", &compiled::items(input, features, patterns)));

    let attributes = form.attributes_for_runtime(features.incremental);
    let module = block(&format!("mod {}", input.signature.module_name()), &parts.join("\n\n"));
    format!("{LEADING_COMMENT}\n{attributes}{module}\n")
}

/// Returns the `use` items for what the generated structs need of the hidden module. There is no
/// glob, since rustc's messages show the whole path of a name that a glob imports.
fn exports(input: &EmitInput, features: &Features) -> String {
    let signature = input.signature;
    let mode = signature.name_with_suffix("Mode");
    let modes = format!("compiled::{{Compiled, {mode}, mode_id, mode_of}}");
    let token_borrows = signature.span_if_borrows_input(&signature.token).is_some();
    let platform = if features.std { "with_std" } else { "without_std" };
    let message = format!("interface::{platform}::Message");
    let paths = [
        (modes.as_str(), true),
        ("compiled::Buffer", features.stream || features.edits),
        ("cursor::location::{LexerColumns, LexerLocation}", true),
        ("engine::failure::LexerFailure", true),
        ("engine::ids::Absent", !features.has_queue() || (features.stream && token_borrows)),
        ("interface::{adapters, error::{LexerError, LexerErrorKind}, outcome}", true),
        ("interface::context::{Context, Matched}", true),
        ("interface::lexer::Lexer", true),
        ("interface::state::State", !features.stream),
        (&message, input.signature.error.is_none()),
        ("interface::emitting::EmitQueue", features.emit && !features.report),
        ("interface::reporting::ReportQueue", features.report),
        ("{compiled::captures, interface::capturing}", features.captures),
        ("{compiled::InnerPrescan, cursor::resuming::ResumeState}", features.incremental),
        (
            "tokens::{buffer::{Iter, TokenBuffer}, extent::LexerLineEnds, buffer_types::MaybeComparable}",
            features.incremental,
        ),
        ("tokens::change::{LexerChange, LexerEditError, change_or_panic}", features.incremental),
        ("tokens::source::{Chunks, WholeText}", features.incremental),
        ("interface::feeder", features.stream),
        ("interface::reader::ChunkReader", features.reader),
        ("interface::program::FilterProgram", features.main),
        ("interface::program::InputFiles", features.main && features.stream),
    ];
    let mut lines = Vec::new();
    for (path, is_needed) in paths {
        if is_needed {
            lines.push(format!("pub use self::{path};"));
        }
    }
    lines.push("pub(super) use self::interface::actions::Actions;".into());
    if features.incremental {
        lines.push("pub(super) use self::tokens::buffer_types::BufferTypes;".into());
    }
    lines.push(glob_exports(signature));
    lines.join("\n")
}

/// Returns the module of the names that are imported by a glob, so that the user's own come first.
///
/// rustc calls a glob unused if nothing is named through it, so the generated code names a marker.
/// That is the same type in every scanner, and so is never ambiguous.
fn glob_exports(signature: &Signature) -> String {
    let failure = signature.name_with_suffix("Failure");
    let marker = signature.name_with_suffix("Marker");
    let items = format!(
        "#[doc(hidden)]\n\
         pub use ::core::marker::PhantomData as __{marker};\n\
         /// Why no rule matches: where the match got stuck, and what could have come next.\n\
         pub type {failure} = super::LexerFailure;"
    );
    block("pub mod glob_exports", &items)
}

/// Returns those source files of a folder that the scanner needs, as they are written.
fn folder_items(folder: &Folder, features: &Features) -> String {
    let mut parts = Vec::new();
    if !folder.imports.is_empty() {
        parts.push(folder.imports.join("\n"));
    }
    for module in folder.modules {
        if (module.is_needed)(features) {
            let mut text = module.text.to_owned();
            if !(module.has_optional_variants)(features) {
                text = text.replace(OPTIONAL_VARIANT, ABSENT_VARIANT);
            }
            parts.push(block(&format!("pub mod {}", module.name), &text));
        }
    }
    for inner in folder.folders {
        parts.push(block(&format!("pub mod {}", inner.name), &folder_items(inner, features)));
    }
    parts.join("\n\n")
}
