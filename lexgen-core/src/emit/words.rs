//! Writes the tables that the masks read.

use lexgen_automata::shortcuts::Shortcuts;
use lexgen_runtime::engine::word_tables::{KeyHash, Keywords, WordTables};

use super::literals::{Statics, byte_set, list};

pub fn items(shortcuts: &Shortcuts, statics: &mut Statics) -> String {
    if shortcuts.words.is_empty() {
        return String::new();
    }
    let tables = all_tables(shortcuts, statics);
    let of_mode = shortcuts.words_of_mode.iter().map(|words| format!("{:?}", words.ok()));
    let of_mode = list(of_mode, "        ");
    format!(
        "use super::engine::word_tables::WordTables;

impl engine::words::HasWordTables for Compiled {{
    #[inline(always)]
    fn word_tables(&self) -> &[WordTables<'_>] {{
        WORD_TABLES
    }}

    #[inline(always)]
    fn word_tables_index(&self, mode: ModeId) -> Option<usize> {{
        let tables: &[Option<usize>] = &{of_mode};
        tables[TABLES.mode_index(mode)]
    }}
}}

const WORD_TABLES: &[WordTables<'static>] = &{tables};
"
    )
}

/// An expression for the array of them.
pub fn all_tables(shortcuts: &Shortcuts, statics: &mut Statics) -> String {
    let numbered = shortcuts.words.iter().enumerate();
    list(numbered.map(|(number, words)| tables(&words.view(), number, statics)), "")
}

fn tables(tables: &WordTables, number: usize, statics: &mut Statics) -> String {
    let word = byte_set(&tables.word);
    let blank = byte_set(&tables.blank);
    let anchored = tables.anchored.map_or("None".into(), |set| format!("Some({})", byte_set(&set)));
    let substitute_bytes = statics.numbers(&format!("STAND_INS_{number}"), tables.substitute_bytes);
    let word_lead_bytes = byte_set(&tables.word_lead_bytes);
    let firsts = statics.numbers(&format!("FIRSTS_{number}"), tables.first_byte_rules);
    let extends = statics.numbers(&format!("EXTENDS_{number}"), tables.extended_groups);
    let keywords = tables.keywords.map_or("None".into(), |table| keywords(&table, number, statics));
    format!(
        "WordTables {{
        word: {word},
        blank: {blank},
        anchored: {anchored},
        substitute_bytes: {substitute_bytes},
        word_lead_bytes: {word_lead_bytes},
        first_byte_rules: {firsts},
        extended_groups: {extends},
        keywords: {keywords},
    }}"
    )
}

fn keywords(table: &Keywords, number: usize, statics: &mut Statics) -> String {
    let KeyHash { has_long_keys, multiplier, slot_bits, bucket_bits } = table.hash;
    let fold = table.case_bit;
    let displacements = statics.numbers(&format!("DISPLACEMENTS_{number}"), table.displacements);
    let keys = statics.bytes(&format!("KEYS_{number}"), table.keys);
    let verdicts = statics.numbers(&format!("VERDICTS_{number}"), table.rules);
    format!(
        "Some(engine::word_tables::Keywords {{
            hash: engine::word_tables::KeyHash {{
                has_long_keys: {has_long_keys},
                multiplier: {multiplier:#x},
                slot_bits: {slot_bits},
                bucket_bits: {bucket_bits},
            }},
            case_bit: {fold:#x},
            displacements: {displacements},
            keys: {keys},
            rules: {verdicts},
        }})"
    )
}
