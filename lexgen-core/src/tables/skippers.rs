//! What the one-token loop knows about a state beyond its moves: whether a run of bytes leaves it
//! as it is, and whether anything can follow it.

use super::fuse::{Fused, Role, State};
use crate::automata::dfa::{Dfa, Numbering};
use crate::automata::scanner::{Cut, looks_ahead};
use crate::automata::{DEAD, StateId};
use crate::charset::{CharSet, Unit};
use crate::runtime::tables::{CERTAIN, Skipper};

/// The skippers, and the traits of each state.
pub fn build(
    fused: &Fused,
    dfa: &Dfa,
    cuts: &[Cut],
    unit: Unit,
    inner_states: usize,
) -> (Vec<Skipper>, Vec<u8>) {
    let (mut skippers, mut traits) = (Numbering::default(), vec![0; inner_states]);
    for (number, state) in fused.states.iter().enumerate() {
        let own_row = if state.original == DEAD { &[] } else { dfa.row(state.original) };
        // A boundary is in effect the state that it is a copy of.
        let twin = State { role: Role::Within, ..*state };
        let mut staying = Vec::new();
        if own_row.contains(&state.original) {
            for (set, &target) in dfa.alphabet.symbols().iter().zip(fused.row(number)) {
                if fused.states[target as usize] == twin {
                    staying.extend(set.ranges());
                }
            }
        }
        let skipper = byte_ranges(&staying.into_iter().collect(), unit).and_then(|ranges| {
            let has_room = skippers.keys.len() < usize::from(CERTAIN - 1);
            skippers.get(&ranges).or_else(|| has_room.then(|| skippers.number(ranges)))
        });

        let is_certain = own_row.iter().all(|&target: &StateId| target == DEAD)
            && !dfa.accepted(state.original).iter().any(|&rule| looks_ahead(rule, cuts));
        traits.push(skipper.map_or(0, |at| at as u8 + 1) | if is_certain { CERTAIN } else { 0 });
    }
    let skipper = |(ranges, is_inverted): Ranges| Skipper {
        ranges: ranges.map(|(low, high)| [[low; 16], [high - low; 16]]),
        is_inverted,
    };
    (skippers.keys.into_iter().map(skipper).collect(), traits)
}

/// Ranges of bytes, and whether they are the ones that do not stay.
type Ranges = ([(u8, u8); 4], bool);

/// The four widest ranges of bytes that stay in the state. The loop's own moves take any others.
fn byte_ranges(staying: &CharSet, unit: Unit) -> Option<Ranges> {
    if staying.is_empty() {
        return None;
    }
    let mut bytes = staying.intersection(&Unit::Byte.universe());
    if unit == Unit::Char {
        bytes = bytes.intersection(&CharSet::ascii());
        // If all wide characters stay, so do all high bytes, and a run still ends between characters.
        if unit.universe().difference(staying).difference(&CharSet::ascii()).is_empty() {
            bytes = bytes.union(&CharSet::range(0x80_u8, 0xFF));
        }
    }
    let others = Unit::Byte.universe().difference(&bytes);
    let is_inverted = (1..=bytes.ranges().len().min(4)).contains(&others.ranges().len());
    let mut ranges: Vec<_> = if is_inverted { others } else { bytes }
        .ranges()
        .iter()
        .map(|&(low, high)| (low as u8, high as u8))
        .collect();
    ranges.sort_by_key(|&(low, high)| std::cmp::Reverse(high - low));
    let widest = *ranges.first()?;
    Some((std::array::from_fn(|at| ranges.get(at).copied().unwrap_or(widest)), is_inverted))
}
