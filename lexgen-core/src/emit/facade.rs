//! An enum's tables and direct code, as the bodies of two methods of `lexgen-logos`. The names in
//! them are those of its module `internal::generated`.

use std::collections::BTreeMap;

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;
use lexgen_automata::tables::class_dfa::ClassDfa;
use lexgen_runtime::engine::ids::ClassId;

use super::literals::{Statics, list};
use super::{compiled, direct, words};

/// There is one mode, within a line and at its start.
const START_COUNT: usize = 2;
/// The first bytes of wide characters differ only in these bits.
const LOW_SIX_BITS: u8 = 0x3F;

pub fn compiled(tables: &Tables, shortcuts: &Shortcuts) -> String {
    let mut statics = Statics::default();
    let constant = compiled::tables(&tables.view(), &mut statics);
    let words = words::all_tables(shortcuts, &mut statics);
    let leads = lead_bytes(&tables.class_dfa).into_iter();
    let leads = list(
        leads.map(|(class, bits)| format!("LeadBytes {{ class: {class:?}, bits: {bits:#x} }}")),
        "",
    );
    format!(
        "{constant}{}
        const COMPILED: &Compiled = &Compiled {{ tables: TABLES, words: &{words}, leads: &{leads} }};
        COMPILED",
        statics.items
    )
}

pub fn direct(shortcuts: &Shortcuts) -> String {
    if shortcuts.direct.is_empty() {
        return "None".into();
    }
    let mut statics = Statics::default();
    let function = direct::function("", &shortcuts.direct, START_COUNT, &mut statics);
    format!("{function}{}direct(bytes, start, 0)", statics.items)
}

/// For each class of wide characters, a bit for each of their first bytes, by its low six bits.
fn lead_bytes(automaton: &ClassDfa) -> BTreeMap<ClassId, u64> {
    let mut leads = BTreeMap::new();
    if automaton.unit == InputUnit::Byte {
        return leads;
    }
    let bit = |member: u32| InputUnit::Char.encode([member])[0] & LOW_SIX_BITS;
    for &(mut first, end) in InputUnit::Char.universe().difference(&CharSet::ascii()).ranges() {
        while first <= end {
            let (class, last) = automaton.class_run_at(first);
            let last = last.min(end);
            *leads.entry(class).or_default() |=
                (bit(first)..=bit(last)).map(|bit| 1 << bit).sum::<u64>();
            first = last + 1;
        }
    }
    leads
}
