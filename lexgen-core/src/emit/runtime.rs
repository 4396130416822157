//! Writes a scanner's hidden module: the modules of the runtime that it needs, and its tables.
//!
//! The layers are private to it. Code beside a scanner can name only what `exports` lists.

use super::allowed::Form;
use super::compiled;
use super::features::Features;
use super::scanner::Scanner;

struct Module {
    name: &'static str,
    source: &'static str,
    is_needed: bool,
}

/// The modules of a layer, each perhaps with the condition on which a scanner gets it.
macro_rules! layer {
    ($layer:ident: $($name:ident $(if $condition:expr)?),* $(,)?) => {
        [$(Module {
            name: stringify!($name),
            source: include_str!(
                concat!("../../../lexgen-runtime/src/layers/", stringify!($layer), "/", stringify!($name), ".rs")
            ),
            is_needed: true $(&& $condition)?,
        }),*]
    };
}

/// The modules that users have reason to read. The others lose their comments and most blanks, which
/// would make a file a third larger.
const DOCUMENTED: [&str; 6] = ["change", "error", "extent", "location", "native", "without_std"];

pub fn hidden_module(scanner: &Scanner, features: &Features, form: Form) -> String {
    let engine = layer!(engine:
        ids, vector, native if features.native, tables, window, automaton, attempt, memo, matcher,
        heap if features.alloc, choices if features.choices, search if features.search,
        alternatives if features.reject, word_tables if features.masks, words if features.masks,
        captures if features.captures, watching if features.incremental,
    );
    let cursor = layer!(cursor:
        text, location, lines, place, spec, position, requests, stack if features.stack,
        buffer if features.stream || features.edits || features.main || features.incremental,
        resuming if features.incremental,
        edits if features.edits, stream if features.stream,
    );
    let interface = layer!(interface:
        with_std if features.std, without_std if !features.std, error, outcome, state, context,
        actions, lexer, adapters, emitting if features.emit, editing if features.edits,
        echo if features.echo, feeder if features.stream, reader if features.reader,
        program if features.main, capturing if features.captures,
        watching if features.incremental, guarded if features.incremental,
    );
    let tokens = layer!(tokens:
        family, source, extent, block, tree, scan, buffer, change, editing, threads if features.std,
    );
    let tokens = features
        .incremental
        .then(|| layer("tokens", "use super::{cursor, engine, interface};\n", &tokens));
    let platform = if features.std { "with_std" } else { "without_std" };
    let interface_imports =
        format!("use super::{{cursor, engine}};\nuse self::{platform} as platform;\n");
    [
        format!(
            "{}mod {} {{\n",
            form.around_runtime(features.incremental),
            scanner.signature.module()
        ),
        exports(scanner, features, platform),
        layer("engine", "", &engine),
        layer("cursor", "use super::engine;\n", &cursor),
        layer("interface", &interface_imports, &interface),
        tokens.unwrap_or_default(),
        format!("\nmod compiled {{\n{}}}\n}}\n", compiled::items(scanner, features)),
    ]
    .concat()
}

/// The source of one of the modules that `lexgen-logos` holds.
#[cfg(feature = "logos")]
pub fn engine_module(name: &str) -> Option<&'static str> {
    let engine = layer!(engine:
        ids, vector, native, tables, window, automaton, attempt, memo, matcher, heap, choices,
        word_tables, words,
    );
    engine.iter().find(|module| module.name == name).map(|module| module.source)
}

/// Each is named: of a name that a glob imports, rustc's messages show the whole path.
fn exports(scanner: &Scanner, features: &Features, platform: &str) -> String {
    let modes =
        format!("compiled::{{Compiled, {}, mode_id, mode_of}}", scanner.signature.named("Mode"));
    let token_borrows = scanner.signature.borrowing(&scanner.signature.token).is_some();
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
        ("{compiled::Shortcut, cursor::resuming::Resumable}", features.incremental),
        (
            "tokens::{buffer::{Iter, Tokens}, extent::LexerLineEnds, family::Pair}",
            features.incremental,
        ),
        ("tokens::change::{LexerChange, LexerEditError, required}", features.incremental),
        ("tokens::source::{Chunks, Whole}", features.incremental),
        ("interface::feeder", features.stream),
        ("interface::reader::Source", features.reader),
        ("interface::program::Filter", features.main),
        ("interface::program::Inputs", features.main && features.stream),
    ];
    let needed = paths.iter().filter(|(_, is_needed)| *is_needed);
    let mut out = String::from_iter(needed.map(|(path, _)| format!("pub use self::{path};\n")));
    out += "pub(super) use self::interface::actions::Actions;\n";
    out.extend(features.incremental.then_some("pub(super) use self::tokens::family::Family;\n"));
    out
}

fn layer(name: &str, imports: &str, modules: &[Module]) -> String {
    let mut out = format!("\nmod {name} {{\n{imports}");
    for module in modules.iter().filter(|module| module.is_needed) {
        out.extend(["\npub mod ", module.name, " {\n"]);
        if DOCUMENTED.contains(&module.name) {
            out += module.source;
        } else {
            let lines = module.source.lines().map(str::trim_start);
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
