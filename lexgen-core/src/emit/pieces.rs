//! Writes the tables by which batches are filled.

use lexgen_automata::shortcuts::Shortcuts;
use lexgen_runtime::engine::key_table::{KeyHash, KeyTable};
use lexgen_runtime::engine::lane_tables::{LaneKeys, LaneTables};
use lexgen_runtime::engine::piece_tables::{MaskSet, PieceTables};

use super::features::Features;
use super::layout::array;
use super::literals::{Statics, byte_set, byte_string};

pub(crate) const IMPORTS: &str =
    "use super::engine::{lane_tables::LaneTables, piece_tables::{MaskSet, PieceTables}};";

/// Returns the tables of every mode that has batches, and the impl through which the engine finds them.
pub(crate) fn items(shortcuts: &Shortcuts, features: &Features, statics: &mut Statics) -> String {
    let tables = all_tables(shortcuts, statics);
    let mut index_by_mode = Vec::new();
    for index in &shortcuts.piece_tables_of_mode {
        index_by_mode.push(format!("{:?}", index.ok()));
    }
    let index_by_mode = array(&index_by_mode, "        ");
    let instructions =
        if features.native { "native::widest::Widest" } else { "instructions::Baseline<Simd>" };
    format!(
        "impl engine::filling::HasPieceTables for Compiled {{
    type Instructions = engine::{instructions};

    const PIECE_TABLE_COUNT: usize = PIECE_TABLES.len();

    #[inline(always)]
    fn piece_tables(&self) -> &[PieceTables<'_>] {{
        PIECE_TABLES
    }}

    #[inline(always)]
    fn piece_tables_index(&self, mode: ModeId) -> Option<usize> {{
        let tables: &[Option<usize>] = &{index_by_mode};
        tables[TABLES.mode_index(mode)]
    }}
}}

const PIECE_TABLES: &[PieceTables<'static>] = &{tables};"
    )
}

/// Returns an expression for the array of all the sets of tables.
pub(crate) fn all_tables(shortcuts: &Shortcuts, statics: &mut Statics) -> String {
    let mut all = Vec::new();
    for (number, owned) in shortcuts.piece_tables.iter().enumerate() {
        all.push(tables(&owned.view(), number, statics));
    }
    array(&all, "")
}

/// The `number` of this set of tables keeps the names of its statics apart from the others'.
fn tables(tables: &PieceTables, number: usize, statics: &mut Statics) -> String {
    let mut fields = Vec::new();
    for (name, set) in [
        ("word", &tables.word),
        ("blank", &tables.blank),
        ("digit", &tables.digit),
        ("joins_next", &tables.joins_next),
        ("joins_previous", &tables.joins_previous),
        ("spacing_start", &tables.spacing_start),
        ("spacing", &tables.spacing),
        ("string_stop", &tables.string_stop),
        ("anchored", &tables.anchored),
        ("word_lead_bytes", &tables.word_lead_bytes),
    ] {
        fields.push(format!("{name}: {},", mask_set(set)));
    }
    let sets = fields.join("\n    ");
    let quotes = format!("[{}, {}]", mask_set(&tables.quotes[0]), mask_set(&tables.quotes[1]));
    let substitute_bytes =
        statics.numbers(&format!("SUBSTITUTE_BYTES_{number}"), tables.substitute_bytes);
    let lookups = format!("LOOKUPS_{number}");
    add_lookups(tables, &lookups, statics);
    let keywords = tables.keywords.map_or("None".into(), |table| keywords(&table, &lookups));
    let lanes = lane_tables(&tables.lanes, number, statics);
    let leaving_rules = tables.leaving_rules;
    format!(
        "PieceTables {{
    {sets}
    quotes: {quotes},
    substitute_bytes: {substitute_bytes},
    rules: &{lookups}.0,
    doubts_by_next_byte: &{lookups}.1,
    keywords: {keywords},
    lanes: {lanes},
    leaving_rules: &{leaving_rules:?},
}}"
    )
}

fn mask_set(set: &MaskSet) -> String {
    format!("MaskSet::new({})", byte_set(&set.bytes))
}

/// Adds the arrays that are read for every piece. They are the fields of one static, so that the
/// scanner needs only one register to point to them.
fn add_lookups(tables: &PieceTables, name: &str, statics: &mut Statics) {
    let mut arrays = vec![tables.rules, tables.doubts_by_next_byte];
    if let Some(keywords) = &tables.keywords {
        arrays.extend([keywords.displacements.bytes, keywords.keys]);
    }
    let mut types = Vec::new();
    let mut values = Vec::new();
    for bytes in arrays {
        types.push(format!("[u8; {}]", bytes.len()));
        values.push(byte_string(bytes));
    }
    if tables.keywords.is_some() {
        types.push("engine::key_table::KeyMasks".into());
        values.push("engine::key_table::KEY_MASKS".into());
    }
    statics.items +=
        &format!("\nstatic {name}: ({}) = ({});\n", types.join(", "), values.join(", "));
}

fn keywords(table: &KeyTable, lookups: &str) -> String {
    let KeyHash { has_long_keys, multiplier, slot_bits, bucket_bits } = table.hash;
    let case_bit = table.case_bit;
    let width = table.displacements.width;
    format!(
        "Some(engine::key_table::KeyTable {{
        hash: engine::key_table::KeyHash {{
            has_long_keys: {has_long_keys},
            multiplier: {multiplier:#x},
            slot_bits: {slot_bits},
            bucket_bits: {bucket_bits},
        }},
        case_bit: {case_bit:#x},
        displacements: Numbers {{ bytes: &{lookups}.2, width: {width} }},
        keys: &{lookups}.3,
        masks: &{lookups}.4,
    }})"
    )
}

fn lane_tables(tables: &LaneTables, number: usize, statics: &mut Statics) -> String {
    let rule_low_bytes = statics.bytes(&format!("RULE_LOW_BYTES_{number}"), tables.rule_low_bytes);
    let rule_high_bytes = match tables.rule_high_bytes {
        Some(bytes) => {
            format!("Some({})", statics.bytes(&format!("RULE_HIGH_BYTES_{number}"), bytes))
        }
        None => "None".into(),
    };
    let doubts = statics.bytes(&format!("DOUBTS_{number}"), tables.doubts);
    let keys = tables.keys.map_or("None".into(), |keys| lane_keys(&keys, number, statics));
    let other_key_lengths = match tables.other_key_lengths {
        Some(columns) => {
            format!("Some({})", statics.columns(&format!("OTHER_KEY_LENGTHS_{number}"), columns))
        }
        None => "None".into(),
    };
    format!(
        "LaneTables {{
        rule_low_bytes: {rule_low_bytes},
        rule_high_bytes: {rule_high_bytes},
        doubts: {doubts},
        keys: {keys},
        other_key_lengths: {other_key_lengths},
    }}"
    )
}

fn lane_keys(keys: &LaneKeys, number: usize, statics: &mut Statics) -> String {
    let displacements = statics.bytes(&format!("KEY_DISPLACEMENTS_{number}"), keys.displacements);
    let lengths = statics.bytes(&format!("KEY_LENGTHS_{number}"), keys.lengths);
    let rules = statics.bytes(&format!("KEY_RULES_{number}"), keys.rules);
    let doubts = statics.bytes(&format!("KEY_DOUBTS_{number}"), keys.doubts);
    let bytes = statics.columns(&format!("KEY_BYTES_{number}"), keys.bytes);
    format!(
        "Some(engine::lane_tables::LaneKeys {{
            displacements: {displacements},
            lengths: {lengths},
            rules: {rules},
            doubts: {doubts},
            bytes: {bytes},
        }})"
    )
}
