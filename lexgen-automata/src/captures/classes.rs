//! The classes of characters that a walk has to tell apart.
//!
//! The text is known to match, so a character that cannot come next may be sent anywhere. That
//! keeps the classes few: `\w+=\w+` needs no table of Unicode's letters.

use lexgen_runtime::engine::ids::ClassId;

use super::graph::Row;
use crate::charset::InputUnit;
use crate::finite::alphabet::Alphabet;
use crate::limits::{Budget, LimitExceeded};
use crate::tables::numbers::OwnedNumbers;
use crate::tables::trie::OwnedWideClasses;

/// The tables that map a character to its class.
pub(crate) struct Classes {
    pub(crate) narrow: OwnedNumbers,
    pub(crate) wide: OwnedWideClasses,
    pub(crate) count: usize,
}

/// A transition table whose columns are classes of symbols.
pub(crate) struct MergedColumns {
    pub(crate) classes: Classes,
    /// For each class, its entry in every row of the table.
    pub(crate) columns: Vec<Row>,
}

/// Returns whether a symbol holds characters of several bytes.
pub(crate) fn is_wide(alphabet: &Alphabet, symbol: usize, unit: InputUnit) -> bool {
    unit == InputUnit::Char && alphabet.symbols()[symbol].has_non_ascii()
}

/// Puts each symbol in the first class whose entries in `rows` do not contradict its own.
pub(crate) fn merge_columns(
    rows: &[&Row],
    alphabet: &Alphabet,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<MergedColumns, LimitExceeded> {
    let mut columns = Vec::new();
    let mut class_of_symbol = vec![0; alphabet.symbol_count()];
    let mut wide_classes = Vec::new();
    // The wide symbols go first, for the best chance that they all share a class.
    for &is_wide_round in &[true, false] {
        for (symbol, class) in class_of_symbol.iter_mut().enumerate() {
            if is_wide(alphabet, symbol, unit) != is_wide_round {
                continue;
            }
            budget.spend(rows.len() * (columns.len() + Budget::STORAGE_COST))?;
            *class = add_to_first_fit(&mut columns, rows, symbol);
            // The classes are numbered as they are made, so each new one is the next number.
            if is_wide_round && *class as usize == wide_classes.len() {
                wide_classes.push(ClassId(*class));
            }
        }
    }

    let class_run_at = |member: u32| {
        let run = alphabet.symbol_run_at(member);
        let (symbol, run_end) = run.expect("the alphabet holds every character");
        (ClassId(class_of_symbol[symbol]), run_end)
    };
    let mut narrow_classes = Vec::new();
    for member in 0..unit.narrow_count() {
        let (ClassId(class), _) = class_run_at(member);
        narrow_classes.push(class);
    }
    let wide = OwnedWideClasses::new(&wide_classes, &class_run_at);
    let classes =
        Classes { narrow: OwnedNumbers::new(&narrow_classes), wide, count: columns.len() };
    Ok(MergedColumns { classes, columns })
}

/// Merges the column of `symbol` into the first of `columns` that agrees with it, or else into a
/// new one. Returns the index of that column.
fn add_to_first_fit(columns: &mut Vec<Row>, rows: &[&Row], symbol: usize) -> u32 {
    let mut class = 0;
    while class < columns.len() && !agrees(&columns[class], rows, symbol) {
        class += 1;
    }
    if class == columns.len() {
        columns.push(vec![None; rows.len()]);
    }
    for (index, row) in rows.iter().enumerate() {
        if row[symbol].is_some() {
            columns[class][index] = row[symbol];
        }
    }
    class as u32
}

/// Returns whether `column` and the column of `symbol` are equal wherever both have an entry.
fn agrees(column: &Row, rows: &[&Row], symbol: usize) -> bool {
    for (index, row) in rows.iter().enumerate() {
        if let (Some(existing), Some(new)) = (column[index], row[symbol])
            && existing != new
        {
            return false;
        }
    }
    true
}
