//! Writes the tables that the masks read.

use lexgen_automata::shortcuts::Shortcuts;
use lexgen_runtime::engine::word_tables::{KeyHash, Keywords, WordTables};

use super::layout::array;
use super::literals::{Statics, byte_set};

pub(crate) const IMPORTS: &str = "use super::engine::word_tables::WordTables;";

/// Returns the tables of every mode that has masks, and the impl through which the engine finds them.
pub(crate) fn items(shortcuts: &Shortcuts, statics: &mut Statics) -> String {
    let tables = all_tables(shortcuts, statics);
    let mut index_by_mode = Vec::new();
    for index in &shortcuts.words_of_mode {
        index_by_mode.push(format!("{:?}", index.ok()));
    }
    let index_by_mode = array(&index_by_mode, "        ");
    format!(
        "impl engine::masks::HasWordTables for Compiled {{
    #[inline(always)]
    fn word_tables(&self) -> &[WordTables<'_>] {{
        WORD_TABLES
    }}

    #[inline(always)]
    fn word_tables_index(&self, mode: ModeId) -> Option<usize> {{
        let tables: &[Option<usize>] = &{index_by_mode};
        tables[TABLES.mode_index(mode)]
    }}
}}

const WORD_TABLES: &[WordTables<'static>] = &{tables};"
    )
}

/// Returns an expression for the array of all the sets of tables.
pub(crate) fn all_tables(shortcuts: &Shortcuts, statics: &mut Statics) -> String {
    let mut all = Vec::new();
    for (number, words) in shortcuts.words.iter().enumerate() {
        all.push(tables(&words.view(), number, statics));
    }
    array(&all, "")
}

/// The `number` of this set of tables keeps the names of its statics apart from the others'.
fn tables(tables: &WordTables, number: usize, statics: &mut Statics) -> String {
    let word = byte_set(&tables.word);
    let blank = byte_set(&tables.blank);
    let anchored = tables.anchored.map_or("None".into(), |set| format!("Some({})", byte_set(&set)));
    let substitute_bytes =
        statics.numbers(&format!("SUBSTITUTE_BYTES_{number}"), tables.substitute_bytes);
    let word_lead_bytes = byte_set(&tables.word_lead_bytes);
    let first_byte_rules =
        statics.numbers(&format!("FIRST_BYTE_RULES_{number}"), tables.first_byte_rules);
    let extended_groups =
        statics.numbers(&format!("EXTENDED_GROUPS_{number}"), tables.extended_groups);
    let keywords = tables.keywords.map_or("None".into(), |table| keywords(&table, number, statics));
    format!(
        "WordTables {{
    word: {word},
    blank: {blank},
    anchored: {anchored},
    substitute_bytes: {substitute_bytes},
    word_lead_bytes: {word_lead_bytes},
    first_byte_rules: {first_byte_rules},
    extended_groups: {extended_groups},
    keywords: {keywords},
}}"
    )
}

fn keywords(table: &Keywords, number: usize, statics: &mut Statics) -> String {
    let KeyHash { has_long_keys, multiplier, slot_bits, bucket_bits } = table.hash;
    let case_bit = table.case_bit;
    let displacements = statics.numbers(&format!("DISPLACEMENTS_{number}"), table.displacements);
    let keys = statics.bytes(&format!("KEYS_{number}"), table.keys);
    let rules = statics.numbers(&format!("KEYWORD_RULES_{number}"), table.rules);
    format!(
        "Some(engine::word_tables::Keywords {{
        hash: engine::word_tables::KeyHash {{
            has_long_keys: {has_long_keys},
            multiplier: {multiplier:#x},
            slot_bits: {slot_bits},
            bucket_bits: {bucket_bits},
        }},
        case_bit: {case_bit:#x},
        displacements: {displacements},
        keys: {keys},
        rules: {rules},
    }})"
    )
}
