//! Groups the characters that no pattern tells apart, so that each group is one *symbol*.

use crate::charset::CharSet;
use crate::limits::{Budget, LimitExceeded};
use crate::sorting;

/// Disjoint sets of characters, in order of their first members. A symbol is an index in that
/// order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    symbols: Vec<CharSet>,
    /// Every range of every symbol, in ascending order.
    ranges: Vec<SymbolRange>,
}

/// An inclusive range of characters that all belong to one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct SymbolRange {
    low: u32,
    high: u32,
    symbol: u32,
}

impl Alphabet {
    /// Makes an alphabet of `symbols`, which must be disjoint and in order of their first members.
    pub(crate) fn new(symbols: Vec<CharSet>) -> Alphabet {
        let mut unsorted = Vec::new();
        let mut lows = Vec::new();
        for (symbol, set) in symbols.iter().enumerate() {
            for &(low, high) in set.ranges() {
                unsorted.push(SymbolRange { low, high, symbol: symbol as u32 });
                lows.push(low);
            }
        }
        let mut ranges = Vec::with_capacity(unsorted.len());
        for &index in &sorting::indices_by_key(&lows) {
            ranges.push(unsorted[index]);
        }
        Alphabet { symbols, ranges }
    }

    /// Returns the alphabet with the fewest symbols such that each of `sets` is a union of symbols.
    pub fn partition<'a>(
        sets: impl IntoIterator<Item = &'a CharSet>,
        budget: &mut Budget,
    ) -> Result<Alphabet, LimitExceeded> {
        let mut collected = Vec::new();
        for set in sets {
            collected.push(set);
        }
        Ok(Alphabet::new(coarsest_partition(&collected, budget)?))
    }

    /// Returns the characters of each symbol.
    pub fn symbols(&self) -> &[CharSet] {
        &self.symbols
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub(crate) fn symbol_of(&self, member: u32) -> Option<usize> {
        let (symbol, _) = self.symbol_run_at(member)?;
        Some(symbol)
    }

    /// Returns the symbol of `member`, and the end of the run of characters that share that symbol.
    /// The end is inclusive.
    pub(crate) fn symbol_run_at(&self, member: u32) -> Option<(usize, u32)> {
        let range = self.ranges_from(member).first()?;
        if range.low <= member { Some((range.symbol as usize, range.high)) } else { None }
    }

    /// Returns the ranges that end at or after `member`.
    fn ranges_from(&self, member: u32) -> &[SymbolRange] {
        let first = self.ranges.partition_point(|range| range.high < member);
        &self.ranges[first..]
    }

    /// Returns the symbols that share a member with `set`, in ascending order.
    pub fn symbols_in(&self, set: &CharSet) -> Vec<usize> {
        let mut found = Vec::new();
        for &(low, high) in set.ranges() {
            for range in self.ranges_from(low) {
                if range.low > high {
                    break;
                }
                found.push(range.symbol);
            }
        }
        sorting::sort_and_dedup(&mut found);
        let mut symbols = Vec::with_capacity(found.len());
        for &symbol in &found {
            symbols.push(symbol as usize);
        }
        symbols
    }

    /// Returns each symbol with a member to show for it. The most readable come first.
    pub fn examples(&self) -> Vec<(usize, u32)> {
        let mut ranked = Vec::new();
        for set in &self.symbols {
            if let Some((rank, member)) = set.ranked_example() {
                ranked.push((rank as u32, member));
            }
        }
        sorting::sort_pairs(&mut ranked);
        let mut examples = Vec::new();
        for &(_, member) in &ranked {
            let symbol = self.symbol_of(member).expect("an example is a member of its symbol");
            examples.push((symbol, member));
        }
        examples
    }
}

/// Splits the members of `sets` into groups, by partition refinement.
///
/// The ends of all the ranges cut the characters into *intervals*, each of which is wholly inside
/// or wholly outside every set. All the intervals start in one group. Each set then moves the
/// intervals that it holds out of their groups, into one new group for each old one.
fn coarsest_partition(
    sets: &[&CharSet],
    budget: &mut Budget,
) -> Result<Vec<CharSet>, LimitExceeded> {
    /// The group that keeps the intervals which no set holds.
    const IN_NO_SET: usize = 0;
    const NONE: usize = usize::MAX;

    let mut boundaries = Vec::new();
    for set in sets {
        for &(low, high) in set.ranges() {
            boundaries.push(low);
            boundaries.push(high + 1);
        }
    }
    sorting::sort_and_dedup(&mut boundaries);

    let mut group_of_interval = vec![IN_NO_SET; boundaries.len()];
    // For each group, the group that was most recently split off from it.
    let mut latest_offshoot = vec![NONE];
    for set in sets {
        let first_new_group = latest_offshoot.len();
        for &(low, high) in set.ranges() {
            let first = boundaries.partition_point(|&boundary| boundary < low);
            let end = boundaries.partition_point(|&boundary| boundary <= high);
            budget.spend((end - first) * Budget::STORAGE_COST)?;
            for group in &mut group_of_interval[first..end] {
                let mut offshoot = latest_offshoot[*group];
                if offshoot == NONE || offshoot < first_new_group {
                    offshoot = latest_offshoot.len();
                    latest_offshoot[*group] = offshoot;
                    latest_offshoot.push(NONE);
                }
                *group = offshoot;
            }
        }
    }

    let mut symbol_of_group = vec![NONE; latest_offshoot.len()];
    let mut ranges_of_symbol: Vec<Vec<(u32, u32)>> = Vec::new();
    for (interval, &group) in group_of_interval.iter().enumerate() {
        if group == IN_NO_SET {
            continue;
        }
        if symbol_of_group[group] == NONE {
            symbol_of_group[group] = ranges_of_symbol.len();
            ranges_of_symbol.push(Vec::new());
        }
        let range = (boundaries[interval], boundaries[interval + 1] - 1);
        ranges_of_symbol[symbol_of_group[group]].push(range);
    }
    let mut symbols = Vec::new();
    for ranges in ranges_of_symbol {
        symbols.push(CharSet::from_ranges(ranges));
    }
    Ok(symbols)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::budget;

    /// Returns the alphabet of `[a-z]`, `[e]` and `[0-9]`.
    fn alphabet() -> Alphabet {
        let sets = [CharSet::range('a', 'z'), CharSet::single('e'), CharSet::range('0', '9')];
        Alphabet::partition(&sets, &mut budget()).unwrap()
    }

    #[test]
    fn characters_that_are_in_the_same_sets_share_a_symbol() {
        let other_letters = CharSet::range('a', 'd').union(&CharSet::range('f', 'z'));
        let expected = [CharSet::range('0', '9'), other_letters, CharSet::single('e')];
        assert_eq!(alphabet().symbols(), expected);
    }

    #[test]
    fn a_character_in_no_set_has_no_symbol() {
        assert_eq!(alphabet().symbol_of('A'.into()), None);
        assert_eq!(alphabet().symbol_run_at('b'.into()), Some((1, 'd'.into())));
    }

    #[test]
    fn a_set_becomes_a_list_of_symbols() {
        assert_eq!(alphabet().symbols_in(&CharSet::range('a', 'z')), [1, 2]);
    }

    #[test]
    fn letters_come_before_digits_as_examples() {
        assert_eq!(alphabet().examples(), [(1, 'a'.into()), (2, 'e'.into()), (0, '0'.into())]);
    }
}
