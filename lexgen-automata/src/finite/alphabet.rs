//! Groups the characters that no pattern tells apart, so that each group is one symbol.

use crate::charset::CharSet;
use crate::limits::{Budget, LimitExceeded};

/// Disjoint sets, in order of their first members. A symbol is a position in that order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    symbols: Vec<CharSet>,
    /// Every range of every symbol, in order: first member, last member, symbol.
    ranges: Vec<(u32, u32, usize)>,
}

impl Alphabet {
    /// `symbols` must be disjoint, and in order of their first members.
    pub fn new(symbols: Vec<CharSet>) -> Alphabet {
        let mut ranges = Vec::new();
        for (symbol, set) in symbols.iter().enumerate() {
            ranges.extend(set.ranges().iter().map(|&(low, high)| (low, high, symbol)));
        }
        ranges.sort_unstable();
        Alphabet { symbols, ranges }
    }

    /// The fewest symbols such that each of `sets` is a union of some.
    pub fn partition<'a>(
        sets: impl IntoIterator<Item = &'a CharSet>,
        budget: &mut Budget,
    ) -> Result<Alphabet, LimitExceeded> {
        let sets: Vec<&CharSet> = sets.into_iter().collect();
        let ranges = sets.iter().flat_map(|set| set.ranges());
        let mut cuts: Vec<u32> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();

        // Each set splits the groups that it touches. Group 0 is what no set holds.
        let mut group_of_piece = vec![0; cuts.len()];
        let mut last_split = vec![(usize::MAX, 0)];
        for (number, set) in sets.iter().enumerate() {
            for &(low, high) in set.ranges() {
                let first = cuts.partition_point(|&cut| cut < low);
                let end = cuts.partition_point(|&cut| cut <= high);
                budget.spend((end - first) * Budget::STORAGE_COST)?;
                for group in &mut group_of_piece[first..end] {
                    if last_split[*group].0 != number {
                        last_split[*group] = (number, last_split.len());
                        last_split.push((usize::MAX, 0));
                    }
                    *group = last_split[*group].1;
                }
            }
        }

        let mut symbol_of_group = vec![usize::MAX; last_split.len()];
        let mut symbols: Vec<Vec<(u32, u32)>> = Vec::new();
        for (piece, &group) in cuts.windows(2).zip(&group_of_piece).filter(|(_, g)| **g != 0) {
            if symbol_of_group[group] == usize::MAX {
                symbol_of_group[group] = symbols.len();
                symbols.push(Vec::new());
            }
            symbols[symbol_of_group[group]].push((piece[0], piece[1] - 1));
        }
        Ok(Alphabet::new(symbols.into_iter().map(CharSet::from_iter).collect()))
    }

    pub fn symbols(&self) -> &[CharSet] {
        &self.symbols
    }

    /// The number of symbols.
    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn symbol_of(&self, member: u32) -> Option<usize> {
        self.run_at(member).map(|(symbol, _)| symbol)
    }

    /// The symbol of `member`, and the last of the members after it that have the same one.
    pub fn run_at(&self, member: u32) -> Option<(usize, u32)> {
        let &(low, high, symbol) =
            self.ranges.get(self.ranges.partition_point(|r| r.1 < member))?;
        (low <= member).then_some((symbol, high))
    }

    /// The symbols that share a member with `set`.
    pub fn symbols_in(&self, set: &CharSet) -> Vec<usize> {
        let mut symbols = Vec::new();
        for &(low, high) in set.ranges() {
            let from = &self.ranges[self.ranges.partition_point(|range| range.1 < low)..];
            symbols.extend(from.iter().take_while(|range| range.0 <= high).map(|range| range.2));
        }
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    /// Each symbol with a member to show for it, the most readable first.
    pub fn examples(&self) -> Vec<(usize, u32)> {
        let ranked =
            self.symbols.iter().enumerate().filter_map(|(s, set)| Some((set.ranked_example()?, s)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|((_, member), symbol)| (symbol, member)).collect()
    }
}
