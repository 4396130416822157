//! The classes of characters that a walk has to tell apart.
//!
//! They are few, since a character that cannot come next may go anywhere. `\w+=\w+` then needs no
//! table of Unicode's letters.

use lexgen_runtime::engine::ids::ClassId;

use super::graph::Row;
use crate::charset::InputUnit;
use crate::finite::alphabet::Alphabet;
use crate::limits::{Budget, LimitExceeded};
use crate::tables::numbers::OwnedNumbers;
use crate::tables::trie::Wide;

pub struct Classes {
    pub narrow: OwnedNumbers,
    pub wide: Wide,
    pub count: usize,
}

/// Classes, and for each the entry of every row that they were made for.
pub struct Merged {
    pub classes: Classes,
    pub columns: Vec<Row>,
}

pub fn is_wide(alphabet: &Alphabet, symbol: usize, unit: InputUnit) -> bool {
    unit == InputUnit::Char
        && alphabet.symbols()[symbol].ranges().iter().any(|&(_, last)| last > 0x7F)
}

/// Puts each symbol in the first class whose entries in `rows` do not contradict its own.
pub fn merge(
    rows: &[&Row],
    alphabet: &Alphabet,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<Merged, LimitExceeded> {
    let (wide, narrow): (Vec<usize>, Vec<usize>) =
        (0..alphabet.symbol_count()).partition(|&symbol| is_wide(alphabet, symbol, unit));
    let mut columns: Vec<Row> = Vec::new();
    let mut class_of_symbol = vec![ClassId(0); alphabet.symbol_count()];
    // The wide ones go first, for the best chance that they all share a class.
    for &symbol in wide.iter().chain(&narrow) {
        budget.spend(rows.len() * (columns.len() + Budget::STORAGE_COST))?;
        let agrees = |column: &Row| {
            column
                .iter()
                .zip(rows)
                .all(|(entry, row)| entry.zip(row[symbol]).is_none_or(|(a, b)| a == b))
        };
        let class = columns.iter().position(agrees).unwrap_or(columns.len());
        columns.resize(columns.len().max(class + 1), vec![None; rows.len()]);
        for (entry, row) in columns[class].iter_mut().zip(rows) {
            *entry = entry.or(row[symbol]);
        }
        class_of_symbol[symbol] = ClassId(class as u32);
    }

    let run_at = |member: u32| {
        let (symbol, last) =
            alphabet.symbol_run_at(member).expect("the alphabet holds every character");
        (class_of_symbol[symbol], last)
    };
    let mut wide_classes = Vec::from_iter(wide.iter().map(|&symbol| class_of_symbol[symbol]));
    wide_classes.sort_unstable();
    wide_classes.dedup();
    let narrow_members = if unit == InputUnit::Char { 0..0x80 } else { 0..0x100 };
    let classes = Classes {
        narrow: OwnedNumbers::new(&Vec::from_iter(narrow_members.map(|member| run_at(member).0.0))),
        wide: Wide::of(&wide_classes, &run_at),
        count: columns.len(),
    };
    Ok(Merged { classes, columns })
}
