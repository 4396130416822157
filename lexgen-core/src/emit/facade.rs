//! An enum's tables and direct code, as the bodies of two methods of `lexgen-logos`. The names in
//! them are those of its module `internal::generated`.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::shortcuts::code::DirectFunction;
use lexgen_automata::tables::Tables;
use lexgen_automata::tables::class_dfa::ClassDfa;
use lexgen_runtime::engine::ids::ClassId;

pub(crate) use super::direct::CodeKind;
use super::layout::array;
use super::literals::Statics;
use super::pattern_names::PatternNames;
use super::{direct, pieces};

/// There is one mode, within a line and at its start.
const START_COUNT: usize = 2;
/// The first bytes of wide characters differ only in these bits.
const LOW_SIX_BITS: u8 = 0x3F;

/// Returns the body of the method that gives the tables.
pub(crate) fn compiled_method_body(tables: &Tables, shortcuts: &Shortcuts) -> String {
    let mut statics = Statics::default();
    let constant = super::tables::constant(&tables.view(), &mut statics);
    let piece_tables = pieces::all_tables(shortcuts, &mut statics);
    let mut leads = Vec::new();
    for (class, bits) in (0..).map(ClassId).zip(lead_bytes(&tables.class_dfa)) {
        if bits != 0 {
            leads.push(format!("LeadBytes {{ class: {class:?}, bits: {bits:#x} }}"));
        }
    }
    let leads = array(&leads, "");
    format!(
        "{constant}{}
        const COMPILED: &Compiled = &Compiled {{ tables: TABLES, piece_tables: &{piece_tables}, leads: &{leads} }};
        COMPILED",
        statics.items
    )
}

/// Returns the body of the method that runs the direct code, or its head.
pub(crate) fn code_method_body(kind: CodeKind, entries: &[DirectFunction]) -> String {
    if entries.is_empty() {
        return "None".into();
    }
    let mut statics = Statics::default();
    let patterns = PatternNames::default();
    let function = direct::function(kind, false, entries, START_COUNT, &patterns, &mut statics);
    format!("{function}{}{}(bytes, start, 0)", statics.items, kind.name())
}

/// Returns for each class a bit for each byte that can start one of its wide characters. A byte's
/// low six bits say which bit it has.
fn lead_bytes(automaton: &ClassDfa) -> Vec<u64> {
    let mut bits_by_class = vec![0; automaton.classes().count()];
    if automaton.unit == InputUnit::Byte {
        return bits_by_class;
    }
    let bit = |character: u32| InputUnit::Char.encode([character])[0] & LOW_SIX_BITS;
    let wide_characters = InputUnit::Char.universe().difference(&CharSet::ascii());
    for &(mut first, end) in wide_characters.ranges() {
        while first <= end {
            let (class, last_in_class) = automaton.class_run_at(first);
            let last = last_in_class.min(end);
            for bit in bit(first)..=bit(last) {
                bits_by_class[class.0 as usize] |= 1 << bit;
            }
            first = last + 1;
        }
    }
    bits_by_class
}
