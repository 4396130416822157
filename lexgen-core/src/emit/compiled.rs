//! Writes the module `compiled`, which has all that is particular to a spec: its modes, its tables,
//! and the constants and types that specialise the runtime.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::grammar::{Mode, PatternlessRule};
use lexgen_automata::limits::Limit;
use lexgen_runtime::engine::ids::RuleId;

use super::direct::CodeKind;
use super::features::Features;
use super::input::EmitInput;
use super::layout::{array, indented};
use super::literals::Statics;
use super::pattern_names::PatternNames;
use super::{captures, direct, modes, pieces, prefilters, tables};
use crate::syntax::options::Unmatched;

const IMPORTS: &str = "\
//! What lexgen has made of the spec: its modes, its direct code and its tables.

use ::core::prelude::v1::{From, None, Option, Some};

use super::engine::ids::{Absent, ModeId, RuleId};
use super::engine::tables::{Numbers, Tables, Transitions, WideClasses};
use super::{cursor, engine, engine::vector::ByteSet};";

const UNUSED_IMPORT_GUARD: &str = "\
// Not every scanner has another use for these imports.
const _: [Option<Absent>; 2] = [None, Some(Absent)];";

const STATICS_COMMENT: &str = "\
// The arrays of the tables above. Each is explained at the field of the runtime that refers to it.
// They are strings because rustc reads one string much faster than many numbers.";

const COMPILED_STRUCT: &str = "\
/// Stands for this spec wherever the runtime is generic. It holds nothing, since all is constant.
#[derive(Clone, Copy)]
pub struct Compiled;";

pub(crate) fn items(input: &EmitInput, features: &Features, patterns: &PatternNames) -> String {
    let mut statics = Statics::default();
    let mut imports = vec![IMPORTS];
    if !input.shortcuts.direct.is_empty() {
        imports.push(direct::IMPORTS);
    }
    if features.batches {
        imports.push(pieces::IMPORTS);
    }
    let mut items = vec![
        imports.join("\n"),
        UNUSED_IMPORT_GUARD.into(),
        modes::items(input),
        type_aliases(input, features),
        COMPILED_STRUCT.into(),
        automaton_impl(input, features, patterns, &mut statics),
        config_impl(input, features),
    ];
    if features.batches {
        items.push(pieces::items(input.shortcuts, features, &mut statics));
    }
    items.push(tables::constant(&input.tables.view(), &mut statics));
    if features.captures {
        items.push(captures::module(input, &mut statics));
    }
    items.push(STATICS_COMMENT.into());
    items.join("\n\n") + "\n" + &statics.items
}

/// Returns the type of an optional part of the runtime, or the type that stands for its absence.
fn or_absent(is_needed: bool, part: &str) -> &str {
    if is_needed { part } else { "Absent" }
}

fn text_type(input: &EmitInput) -> &'static str {
    if input.grammar.unit == InputUnit::Char { "str" } else { "[u8]" }
}

fn batch_type(features: &Features) -> &'static str {
    or_absent(features.batches, "engine::batch::Batch")
}

fn type_aliases(input: &EmitInput, features: &Features) -> String {
    let mut aliases = Vec::new();
    if features.stream || features.edits {
        let text = text_type(input);
        aliases.push(format!("pub type Buffer = <{text} as cursor::buffer::OwnableText>::Buffer;"));
    }
    if features.incremental {
        aliases.push(format!("pub type InnerPrescan = {};", batch_type(features)));
    }
    let vector = if features.native { "native::baseline::Native" } else { "vector::Portable" };
    aliases.push(format!("type Simd = engine::{vector};"));
    aliases.join("\n")
}

/// Returns the impl of `Automaton`, which gives the engine the tables and the direct code.
fn automaton_impl(
    input: &EmitInput,
    features: &Features,
    patterns: &PatternNames,
    statics: &mut Statics,
) -> String {
    let memo_storage = if features.alloc {
        "engine::heap::HeapMemoStorage".into()
    } else {
        // Besides the attempts that may fail there is the newest, and one that has yet to give back
        // its trailing context. The memo needs room for a copy of each.
        format!("[engine::ids::StateId; {}]", 2 * (input.tables.fallible_state_count + 2))
    };
    let search = or_absent(features.search, "engine::search::TwoPassSearch");
    let choices = format!("engine::choices::ChoiceLists<{search}>");
    let trailing_context = or_absent(features.choices, &choices);
    let prescan = if features.incremental {
        "engine::tracking::ReadTracker<InnerPrescan>"
    } else {
        batch_type(features)
    };
    let is_streamed = features.stream;
    let start_count = input.grammar.start_count();
    let mut code_methods = String::new();
    for (kind, entries) in
        [(CodeKind::Direct, &input.shortcuts.direct), (CodeKind::Head, &input.shortcuts.head)]
    {
        if !entries.is_empty() {
            let function = direct::function(kind, true, entries, start_count, patterns, statics);
            code_methods += &format!("\n{}", indented(&function));
        }
    }
    if features.prefilter {
        let method = prefilters::method(&input.shortcuts.prefilters, features, statics);
        code_methods += &format!("\n{}", indented(&method));
    }
    format!(
        "impl engine::automaton::Automaton for Compiled {{
    type Vector = Simd;
    type MemoStorage = {memo_storage};
    type TrailingContext = {trailing_context};
    type Prescan = {prescan};

    const IS_STREAMED: bool = {is_streamed};

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {{
        &TABLES
    }}
{code_methods}}}"
    )
}

/// Returns the impl of `Config`, which gives the cursor its types, its limits and the EOF rules.
fn config_impl(input: &EmitInput, features: &Features) -> String {
    let text = text_type(input);
    let opening = or_absent(features.opened_at, "cursor::opening::OpeningSpan");
    let dropped_openings = or_absent(
        features.locates_dropped_openings(),
        "cursor::dropped_openings::OpeningLocations",
    );
    let stack = or_absent(features.stack, "cursor::stack::Stack<Self::Opening>");
    let edits = or_absent(features.edits, "cursor::edits::SourceStack<Buffer>");
    let reject_candidates = or_absent(features.reject, "engine::alternatives::UntriedMatches");
    let counts_lines = features.locations;
    let skips_byte_order_mark = input.spec.options.skip_bom;
    let ends = input.spec.options.line_ends;
    let tab_width = input.spec.options.tab_width();
    let stack_limit = limit_expression(input, Limit::StackDepth);
    let taking = or_absent(features.take, "cursor::taking::TakeRequest");
    let mut rule_methods = rule_by_mode_method("eof_rule", input, |mode| mode.eof);
    if features.take {
        rule_methods += &rule_by_mode_method("taken_rule", input, |mode| mode.taken);
    }
    let unmatched_methods = unmatched_methods(input);
    format!(
        "impl cursor::config::Config for Compiled {{
    type Text = {text};
    type Opening = {opening};
    type DroppedOpenings = {dropped_openings};
    type Stack = {stack};
    type Edits = {edits};
    type RejectCandidates = {reject_candidates};
    type Taking = {taking};

    const COUNTS_LINES: bool = {counts_lines};

    #[inline(always)]
    fn skips_byte_order_mark(&self) -> bool {{
        {skips_byte_order_mark}
    }}

    #[inline(always)]
    fn line_rules(&self) -> cursor::extent::LineRules {{
        cursor::extent::LineRules {{ ends: cursor::extent::LineEnds::{ends:?}, tab_width: {tab_width} }}
    }}

    #[inline(always)]
    fn stack_limit(&self) -> usize {{
        {stack_limit}
    }}
{rule_methods}{unmatched_methods}}}"
    )
}

/// Returns the method of `Config` that looks up one of a mode's rules without a pattern.
fn rule_by_mode_method(
    name: &str,
    input: &EmitInput,
    rule_of: fn(&Mode) -> Option<PatternlessRule>,
) -> String {
    let mut ids = Vec::new();
    for mode in &input.grammar.modes {
        let id = rule_of(mode).map(|rule| input.dispatch.ids[rule.action]);
        ids.push(format!("{id:?}"));
    }
    let ids = array(&ids, "        ");
    format!(
        "
    #[inline(always)]
    fn {name}(&self, mode: ModeId) -> Option<RuleId> {{
        let rules: &[Option<RuleId>] = &{ids};
        rules[TABLES.mode_index(mode)]
    }}
"
    )
}

/// Returns the methods of `Config` that the options `unmatched` and `main` ask for.
fn unmatched_methods(input: &EmitInput) -> String {
    const BUFFERED_RUN: &str = "cursor.extend_over_buffered_run(input)";
    let spec = input.spec;
    let mut body = match spec.options.unmatched {
        Unmatched::Char if !spec.copies_unmatched_input() => return String::new(),
        Unmatched::Char => "true",
        Unmatched::Run => "cursor.extend_over_run(input)",
        Unmatched::Attempt => "cursor.extend_over_attempt(input)",
        Unmatched::Skip => BUFFERED_RUN,
    }
    .to_owned();
    if spec.copies_unmatched_input() {
        // Any other lexer that the program makes has to keep to the option.
        body = format!("if cursor.may_split_unmatched() {{ {BUFFERED_RUN} }} else {{ {body} }}");
    }
    let default_rule = match spec.options.unmatched {
        Unmatched::Skip => Some(RuleId::SKIP),
        _ => spec.rule_for_unmatched_input().map(|rule| input.dispatch.ids[rule.action]),
    };
    format!(
        "
    fn extend_unmatched(cursor: &mut cursor::stepping::Cursor<Self>, input: &Self::Text) -> bool {{
        {body}
    }}

    fn default_rule(&self) -> Option<RuleId> {{
        {default_rule:?}
    }}
"
    )
}

/// Returns an expression for a limit, which on a small processor may be more than a `usize` holds.
pub(crate) fn limit_expression(input: &EmitInput, limit: Limit) -> String {
    let value = input.grammar.limits.get(limit);
    format!("::core::convert::TryFrom::try_from({value}_u32).unwrap_or(usize::MAX)")
}
