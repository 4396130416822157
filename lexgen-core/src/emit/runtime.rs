//! Writes a scanner's hidden module: the modules of the runtime that it needs, and its tables.
//!
//! The layers are private to it. Code beside a scanner can name only what `exports` lists.

use lexgen_runtime::source::{self, Layer};

use super::allowed::Form;
use super::compiled;
use super::features::Features;
use super::input::EmitInput;

/// The modules that users have reason to read. The others lose their comments and most blanks, which
/// would make a file a third larger.
const DOCUMENTED: [&str; 6] = ["change", "error", "extent", "location", "native", "without_std"];

pub fn hidden_module(scanner: &EmitInput, features: &Features, form: Form) -> String {
    let allowed = form.around_runtime(features.incremental);
    let mut out = format!("{allowed}mod {} {{\n", scanner.signature.module_name());
    let platform = if features.std { "with_std" } else { "without_std" };
    out += &exports(scanner, features, platform);
    for each in source::layers(features) {
        out += &layer(&each, features);
    }
    out + &format!("\nmod compiled {{\n{}}}\n}}\n", compiled::items(scanner, features))
}

/// Each is named: of a name that a glob imports, rustc's messages show the whole path.
fn exports(scanner: &EmitInput, features: &Features, platform: &str) -> String {
    let modes = format!(
        "compiled::{{Compiled, {}, mode_id, mode_of}}",
        scanner.signature.name_with_suffix("Mode")
    );
    let token_borrows = scanner.signature.span_if_borrows_input(&scanner.signature.token).is_some();
    let message = format!("interface::{platform}::Message");
    let paths = [
        (modes.as_str(), true),
        ("compiled::Buffer", features.stream || features.edits),
        ("cursor::location::{LexerColumns, LexerLocation}", true),
        ("engine::ids::Absent", !features.emit || (features.stream && token_borrows)),
        ("interface::{adapters, error::{LexerError, LexerErrorKind}, outcome}", true),
        ("interface::context::{Context, Matched}", true),
        ("interface::lexer::Lexer", true),
        ("interface::state::State", !features.stream),
        (&message, scanner.signature.error.is_none()),
        ("interface::emitting::Emitted", features.emit),
        ("{compiled::captures, interface::capturing}", features.captures),
        ("{compiled::InnerPrescan, cursor::resuming::ResumeState}", features.incremental),
        (
            "tokens::{buffer::{Iter, Tokens}, extent::LexerLineEnds, buffer_types::Pair}",
            features.incremental,
        ),
        ("tokens::change::{LexerChange, LexerEditError, change_or_panic}", features.incremental),
        ("tokens::source::{Chunks, Whole}", features.incremental),
        ("interface::feeder", features.stream),
        ("interface::reader::Source", features.reader),
        ("interface::program::Filter", features.main),
        ("interface::program::InputFiles", features.main && features.stream),
    ];
    let needed = paths.iter().filter(|(_, is_needed)| *is_needed);
    let mut out = String::from_iter(needed.map(|(path, _)| format!("pub use self::{path};\n")));
    out += "pub(super) use self::interface::actions::Actions;\n";
    out.extend(
        features.incremental.then_some("pub(super) use self::tokens::buffer_types::BufferTypes;\n"),
    );
    out
}

fn layer(layer: &Layer, features: &Features) -> String {
    let mut out = format!("\nmod {} {{\n{}\n", layer.name, layer.imports.join("\n"));
    for module in layer.modules.iter().filter(|module| (module.is_needed)(features)) {
        out.extend(["\npub mod ", module.name, " {\n"]);
        if DOCUMENTED.contains(&module.name) {
            out += module.text;
        } else {
            let lines = module.text.lines().map(str::trim_start);
            let code = lines.filter(|line| !line.is_empty() && !line.starts_with("//"));
            out += &String::from_iter(code.map(|line| tight(line) + "\n")).replace("\n}", "}");
        }
        out += "}\n";
    }
    out + "}\n"
}

/// A line without the blanks that can never matter.
fn tight(line: &str) -> String {
    if line.contains('"') || line.contains("b'") {
        return line.into();
    }
    let spaced = [
        ", ", ": ", " {", "{ ", " }", "} ", " -> ", " => ", " = ", " == ", " + ", " += ", " && ",
        "; ",
    ];
    let line = spaced.iter().fold(line.to_owned(), |line, mark| line.replace(mark, mark.trim()));
    // These would be misread, the first by rustc and the others by people.
    let kept = [(":::", ": ::"), ("=!", "= !"), ("=-", "= -"), ("=*", "= *")];
    kept.iter().fold(line, |line, (joined, apart)| line.replace(joined, apart))
}
