//! The runtime's own source text, for the generator to copy into a scanner.

/// Which optional parts of the runtime a scanner uses.
#[derive(Default)]
pub struct Features {
    /// Whether the scanner may use `std`.
    pub std: bool,
    /// Whether it may use a heap.
    pub alloc: bool,
    /// Whether it uses vector instructions, which need `unsafe`.
    pub native: bool,
    /// Whether it is a whole program, by `%option main`.
    pub main: bool,
    /// Whether it has a feeder, for input that arrives in chunks.
    pub stream: bool,
    /// Whether it can scan an `io::Read`.
    pub reader: bool,
    /// Whether it has a buffer of tokens that follows edits.
    pub incremental: bool,
    /// Whether actions read past their match, which a buffer has to know beforehand.
    pub reads_past_match: bool,
    /// Whether lines can be asked for anywhere. A stream has to count those that it drops.
    pub locations: bool,
    /// Whether it has a stack of modes.
    pub stack: bool,
    /// Whether an action calls `opened_at`.
    pub opened_at: bool,
    /// Whether an action calls `more`.
    pub more: bool,
    /// Whether an action calls `reject`.
    pub reject: bool,
    /// Whether the spec has a rule for the bytes that an action takes.
    pub take: bool,
    /// Whether an action calls `emit`.
    pub emit: bool,
    /// Whether an action calls `report`.
    pub report: bool,
    /// Whether an action calls `echo`.
    pub echo: bool,
    /// Whether an action calls `unput` or `include`.
    pub edits: bool,
    /// Whether any accepting state has a list of rules.
    pub choices: bool,
    /// Whether any rule has trailing context in which both parts vary in length.
    pub search: bool,
    /// Whether any mode is scanned in batches.
    pub batches: bool,
    /// Whether any action uses captures.
    pub captures: bool,
    /// Whether any rule's captures are found by simulating its NFA.
    pub simulation: bool,
    /// Whether several unmatched characters can be taken at once.
    pub long_unmatched: bool,
    /// Whether any mode has a prefilter to pass over them with.
    pub prefilter: bool,
    /// Whether lines end as in the Unicode Standard.
    pub unicode_line_ends: bool,
}

impl Features {
    /// Whether an error on a stream can need the location of a mode's opening, long after its text.
    pub fn locates_dropped_openings(&self) -> bool {
        self.stream && self.locations && self.opened_at
    }

    /// Whether one action can give several items, which then wait in a queue.
    pub fn has_queue(&self) -> bool {
        self.emit || self.report
    }

    /// Whether any code is chosen by the instructions that the processor has.
    fn chooses_instructions(&self) -> bool {
        self.batches || self.prefilter
    }
}

/// A folder of modules: one of the runtime's four layers, or a part of one.
pub struct Folder {
    pub name: &'static str,
    /// The `use` items through which its modules reach those of other folders.
    pub imports: &'static [&'static str],
    pub modules: &'static [Module],
    pub folders: &'static [Folder],
}

/// One source file.
pub struct Module {
    pub name: &'static str,
    pub text: &'static str,
    /// Whether a scanner with these features needs the module.
    pub is_needed: fn(&Features) -> bool,
    /// Whether such a scanner has what the module marks with [`OPTIONAL_VARIANT`].
    pub has_optional_variants: fn(&Features) -> bool,
}

/// Marks a variant of a public enum that only some scanners have. A scanner is part of its user's
/// crate, where `non_exhaustive` has no effect, so a variant that every scanner got would break each
/// `match` that lists them all.
pub const OPTIONAL_VARIANT: &str = "#[cfg(true)]";
/// Takes the place of that mark in the other scanners.
pub const ABSENT_VARIANT: &str = "#[cfg(false)]";

/// Returns the layers that a scanner has, the lowest first.
pub fn layers(features: &Features) -> impl Iterator<Item = Folder> {
    let interface_imports: &[&str] = if features.std {
        &["use self::with_std as platform;", "use super::{cursor, engine};"]
    } else {
        &["use self::without_std as platform;", "use super::{cursor, engine};"]
    };
    let tokens_imports = &["use super::{cursor, engine, interface};"];
    let engine_folders: &[Folder] = if !features.native {
        &[]
    } else if !features.chooses_instructions() {
        &const { [native(&[])] }
    } else if features.std {
        &const { [native(&["pub use self::detected as features;"])] }
    } else {
        &const { [native(&["pub use self::built_for as features;"])] }
    };
    let all = [
        Folder { name: "engine", imports: &[], modules: ENGINE, folders: engine_folders },
        Folder { name: "cursor", imports: &["use super::engine;"], modules: CURSOR, folders: &[] },
        Folder { name: "interface", imports: interface_imports, modules: INTERFACE, folders: &[] },
        Folder { name: "tokens", imports: tokens_imports, modules: TOKENS, folders: &[] },
    ];
    let count = if features.incremental { 4 } else { 3 };
    all.into_iter().take(count)
}

const fn native(imports: &'static [&'static str]) -> Folder {
    Folder { name: "native", imports, modules: NATIVE, folders: &[] }
}

/// A module of a folder. Without a condition, every scanner that has the folder needs it.
macro_rules! module {
    ($folder:literal, $name:literal) => {
        module!($folder, $name, |_| true)
    };
    ($folder:literal, $name:literal, $is_needed:expr) => {
        Module {
            name: $name,
            text: include_str!(concat!("layers/", $folder, "/", $name, ".rs")),
            is_needed: $is_needed,
            has_optional_variants: |_| true,
        }
    };
}

const ENGINE: &[Module] = &[
    module!("engine", "ids"),
    module!("engine", "vector"),
    module!("engine", "tables"),
    module!("engine", "window"),
    module!("engine", "automaton"),
    module!("engine", "attempt"),
    module!("engine", "memo"),
    module!("engine", "matcher"),
    module!("engine", "failure"),
    module!("engine", "heap", |uses| uses.alloc),
    module!("engine", "choices", |uses| uses.choices),
    module!("engine", "search", |uses| uses.search),
    module!("engine", "alternatives", |uses| uses.reject),
    module!("engine", "skipping", |uses| uses.long_unmatched),
    module!("engine", "prefilter", |uses| uses.prefilter),
    module!("engine", "piece_tables", |uses| uses.batches),
    module!("engine", "key_table", |uses| uses.batches),
    module!("engine", "lane_tables", |uses| uses.batches),
    module!("engine", "instructions", |uses| uses.batches),
    module!("engine", "masks", |uses| uses.batches),
    module!("engine", "settling", |uses| uses.batches),
    module!("engine", "matches", |uses| uses.batches),
    module!("engine", "filling", |uses| uses.batches),
    module!("engine", "batch", |uses| uses.batches),
    module!("engine", "captures", |uses| uses.captures),
    module!("engine", "simulation", |uses| uses.simulation),
    module!("engine", "tracking", |uses| uses.incremental),
];

const NATIVE: &[Module] = &[
    module!("engine/native", "baseline"),
    module!("engine/native", "avx2", |uses| uses.batches),
    module!("engine/native", "avx512", |uses| uses.batches),
    module!("engine/native", "widest", |uses| uses.batches),
    module!("engine/native", "shuffles", |uses| uses.prefilter),
    module!("engine/native", "detected", |uses| uses.chooses_instructions() && uses.std),
    module!("engine/native", "built_for", |uses| uses.chooses_instructions() && !uses.std),
];

const CURSOR: &[Module] = &[
    module!("cursor", "text"),
    module!("cursor", "location"),
    module!("cursor", "extent"),
    module!("cursor", "lines"),
    module!("cursor", "place"),
    module!("cursor", "config"),
    module!("cursor", "stepping"),
    module!("cursor", "stalls"),
    module!("cursor", "requests"),
    module!("cursor", "stack", |uses| uses.stack),
    module!("cursor", "opening", |uses| uses.opened_at),
    module!("cursor", "dropped_openings", Features::locates_dropped_openings),
    module!("cursor", "unmatched", |uses| uses.long_unmatched),
    module!("cursor", "taking", |uses| uses.take),
    module!("cursor", "buffer", |uses| uses.stream || uses.edits || uses.main || uses.incremental),
    module!("cursor", "resuming", |uses| uses.incremental),
    module!("cursor", "edits", |uses| uses.edits),
    module!("cursor", "stream", |uses| uses.stream),
];

const INTERFACE: &[Module] = &[
    module!("interface", "with_std", |uses| uses.std),
    module!("interface", "without_std", |uses| !uses.std),
    Module { has_optional_variants: |uses| uses.take, ..module!("interface", "error") },
    module!("interface", "outcome"),
    module!("interface", "state"),
    module!("interface", "context"),
    module!("interface", "actions"),
    module!("interface", "lexer"),
    module!("interface", "adapters"),
    module!("interface", "emitting", Features::has_queue),
    module!("interface", "reporting", |uses| uses.report),
    module!("interface", "added_text", |uses| uses.edits),
    module!("interface", "echo", |uses| uses.echo),
    module!("interface", "feeder", |uses| uses.stream),
    module!("interface", "reader", |uses| uses.reader),
    module!("interface", "program", |uses| uses.main),
    module!("interface", "capturing", |uses| uses.captures),
    module!("interface", "incremental", |uses| uses.incremental),
    module!("interface", "windowed", |uses| uses.incremental),
];

const TOKENS: &[Module] = &[
    module!("tokens", "buffer_types"),
    module!("tokens", "source"),
    Module { has_optional_variants: |uses| uses.unicode_line_ends, ..module!("tokens", "extent") },
    module!("tokens", "block"),
    module!("tokens", "tree"),
    module!("tokens", "scan"),
    module!("tokens", "read_ahead"),
    module!("tokens", "buffer"),
    module!("tokens", "change"),
    module!("tokens", "editing"),
    module!("tokens", "threads", |uses| uses.std),
];
