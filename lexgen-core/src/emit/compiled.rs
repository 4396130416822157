//! The part of the hidden module that is particular to a spec: its modes, its tables, and the
//! constants and types that specialise the runtime.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::limits::Limit;
use lexgen_runtime::engine::tables::{Numbers, Tables, Transitions, WideClasses};

use super::features::Features;
use super::input::EmitInput;
use super::literals::{Statics, byte_set, list};
use super::{captures, direct, modes, words};

/// It ends by using the names that some scanners have no other use for.
const IMPORTS: &str = "\
use ::core::prelude::v1::{From, None, Option, Some};
use super::engine::ids::{Absent, ModeId, RuleId};
use super::engine::tables::{Numbers, Tables, Transitions, WideClasses};
use super::{cursor, engine, engine::vector::ByteSet};
const _: [Option<Absent>; 2] = [None, Some(Absent)];
";

pub fn items(scanner: &EmitInput, features: &Features) -> String {
    let mut statics = Statics::default();
    let items = [
        IMPORTS.to_owned() + if scanner.shortcuts.direct.is_empty() { "" } else { direct::IMPORTS },
        modes::items(scanner),
        parts(scanner, features, &mut statics),
        words::items(scanner.shortcuts, &mut statics),
        tables(&scanner.tables.view(), &mut statics),
    ];
    items.join("\n") + &captures::items(scanner, &mut statics) + &statics.items
}

fn parts(scanner: &EmitInput, features: &Features, statics: &mut Statics) -> String {
    let EmitInput { spec, grammar, dispatch, tables, .. } = scanner;
    let or_absent = |is_needed, part| if is_needed { part } else { "Absent" };
    let text = if grammar.unit == InputUnit::Char { "str" } else { "[u8]" };
    let vector = if features.native { "native::Native" } else { "vector::Portable" };
    let slots = if features.alloc {
        "engine::heap::HeapMemoStorage".into()
    } else {
        // Besides those that may fail there is the newest, and one that has yet to give back its
        // trailing context. Each needs room for a copy.
        format!("[engine::ids::StateId; {}]", 2 * (tables.fallible_state_count + 2))
    };
    let choices = if features.search {
        "engine::choices::Choices<engine::search::TwoPassSearch>"
    } else {
        "engine::choices::Choices<Absent>"
    };
    let endings = or_absent(features.choices, choices);
    let lookahead = or_absent(features.masks, "engine::words::Masks");
    let (shortcut, lookahead) = match features.incremental {
        true => (
            format!("pub type InnerPrescan = {lookahead};\n\n"),
            "engine::tracking::ReadTracker<InnerPrescan>",
        ),
        false => (String::new(), lookahead),
    };
    let direct =
        direct::function("&self, ", &scanner.shortcuts.direct, 2 * grammar.modes.len(), statics);
    let stack = or_absent(features.stack, "cursor::stack::Stack");
    let edits = or_absent(features.edits, "cursor::edits::Sources<Buffer>");
    let losers = or_absent(features.reject, "engine::alternatives::Alternatives");
    let buffer = if features.stream || features.edits {
        format!("pub type Buffer = <{text} as cursor::buffer::OwnableText>::Buffer;\n\n")
    } else {
        String::new()
    };
    let eof_rules = grammar.modes.iter().map(|mode| mode.eof.map(|eof| dispatch.ids[eof.action]));
    let eof_rules = list(eof_rules.map(|rule| format!("{rule:?}")), "        ");
    let Features { stream, locations, .. } = features;
    let skips_mark = spec.options.skip_bom;
    let stack_limit = limit(scanner, Limit::StackDepth);
    format!(
        "{buffer}{shortcut}type Simd = engine::{vector};

#[derive(Clone, Copy)]
pub struct Compiled;

impl engine::automaton::Automaton for Compiled {{
    type Vector = Simd;
    type MemoStorage = {slots};
    type TrailingContext = {endings};
    type Prescan = {lookahead};

    const IS_STREAMED: bool = {stream};

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {{
        &TABLES
    }}
{direct}}}

impl cursor::config::Config for Compiled {{
    type Text = {text};
    type Stack = {stack};
    type Edits = {edits};
    type RejectCandidates = {losers};

    const COUNTS_LINES: bool = {locations};

    #[inline(always)]
    fn skips_byte_order_mark(&self) -> bool {{
        {skips_mark}
    }}

    #[inline(always)]
    fn stack_limit(&self) -> usize {{
        {stack_limit}
    }}

    #[inline(always)]
    fn eof_rule(&self, mode: ModeId) -> Option<RuleId> {{
        let rules: &[Option<RuleId>] = &{eof_rules};
        rules[TABLES.mode_index(mode)]
    }}
}}
"
    )
}

/// An expression for a limit, which on a small processor may be more than a `usize` holds.
pub fn limit(scanner: &EmitInput, limit: Limit) -> String {
    let value = scanner.grammar.limits.get(limit);
    format!("::core::convert::TryFrom::try_from({value}_u32).unwrap_or(usize::MAX)")
}

/// `add` makes a static of an array.
pub fn wide_classes(classes: WideClasses, mut add: impl FnMut(&str, Numbers) -> String) -> String {
    match classes {
        WideClasses::One(class) => format!("WideClasses::One(engine::ids::{class:?})"),
        WideClasses::Trie { roots, pages, leaves } => format!(
            "WideClasses::Trie {{\n        roots: {},\n        pages: {},\n        leaves: {},\n    }}",
            add("ROOTS", roots),
            add("PAGES", pages),
            add("LEAVES", leaves),
        ),
    }
}

/// The constant `TABLES`.
pub fn tables(tables: &Tables, statics: &mut Statics) -> String {
    let wide_classes =
        wide_classes(tables.wide_classes, |name, numbers| statics.numbers(name, numbers));
    let transitions = match tables.transitions {
        Transitions::Dense { cells, state_count } => format!(
            "Dense {{\n        cells: {},\n        state_count: {state_count},\n    }}",
            statics.numbers("TRANSITIONS", cells),
        ),
        Transitions::Packed { rows, exceptions, templates } => format!(
            "Packed {{\n        rows: {},\n        exceptions: {},\n        templates: {},\n    }}",
            statics.numbers("ROWS", rows),
            statics.numbers("EXCEPTIONS", exceptions),
            statics.numbers("TEMPLATES", templates),
        ),
    };
    let narrow_classes = statics.numbers("NARROW_CLASSES", tables.narrow_classes);
    let starts = statics.numbers("STARTS", tables.starts);
    let states = statics.numbers("STATES", tables.states);
    let accepts_at_end = statics.numbers("ACCEPTS_AT_END", tables.accepts_at_end);
    let choices = statics.numbers("CHOICES", tables.choices);
    let loop_count = tables.loops.len();
    let loops = list(tables.loops.iter().map(byte_set), "");
    let Tables {
        is_text, mode_count, has_line_starts, first_choice, max_unmemoized_backup, ..
    } = tables;
    format!(
        "const TABLES: Tables<'static> = Tables {{
    is_text: {is_text},
    narrow_classes: {narrow_classes},
    wide_classes: {wide_classes},
    transitions: Transitions::{transitions},
    starts: {starts},
    mode_count: {mode_count},
    has_line_starts: {has_line_starts},
    states: {states},
    accepts_at_end: {accepts_at_end},
    first_choice: {first_choice},
    choices: {choices},
    loops: &LOOPS,
    max_unmemoized_backup: {max_unmemoized_backup},
}};

static LOOPS: [ByteSet; {loop_count}] = {loops};
"
    )
}
