//! Takes `$`, `\b` and their like out of a pattern.
//!
//! Each assertion is a condition on the two characters beside it. It is first read as a mark: a
//! character that no input has. An automaton that remembers the last character, and which ones may
//! come next, can then follow a mark without reading. What it still expects at the end of a match
//! is left to the scanner's own look-ahead.

use lexgen_automata::charset::{CharSet, END_OF_INPUT, InputUnit};
use lexgen_automata::finite::determinize::{KeepStates, determinize};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::elimination::GeneralizedNfa;
use lexgen_automata::finite::minimize::minimize;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use regex_syntax::hir::Look;

use crate::resolve::classes::posix;

/// The marks are the numbers from here on, one for each bit in the representation of a `Look`.
const FIRST_MARK: u32 = END_OF_INPUT + 1;

/// A class of characters that no assertion tells apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Neighbour {
    Word,
    LineFeed,
    CarriageReturn,
    Other,
    End,
}

/// A set of neighbours, with a bit for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NeighbourSet(u32);

/// Those of a pattern's matches that all forbid the same characters after them.
pub(crate) struct GuardedPattern {
    pub(crate) head: Pattern,
    pub(crate) forbidden_next: CharSet,
}

/// A state of the automaton that follows marks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The state of the DFA that reads marks as characters.
    marked_state: StateIndex,
    /// The class of the last character that was read.
    previous: Neighbour,
    /// What may come next, given the marks that were passed since that character.
    allowed_next: NeighbourSet,
}

impl Neighbour {
    pub(crate) const ALL: [Neighbour; 5] = [
        Neighbour::Word,
        Neighbour::LineFeed,
        Neighbour::CarriageReturn,
        Neighbour::Other,
        Neighbour::End,
    ];

    pub(crate) fn members(self, unit: InputUnit) -> CharSet {
        match self {
            Neighbour::Word => posix("word").expect("POSIX's classes have it"),
            Neighbour::LineFeed => CharSet::single('\n'),
            Neighbour::CarriageReturn => CharSet::single('\r'),
            Neighbour::End => CharSet::single(END_OF_INPUT),
            Neighbour::Other => {
                let mut others = unit.universe();
                for named in [Neighbour::Word, Neighbour::LineFeed, Neighbour::CarriageReturn] {
                    others = others.difference(&named.members(unit));
                }
                others
            }
        }
    }

    fn bit(self) -> u32 {
        1 << self as u32
    }
}

impl NeighbourSet {
    const EMPTY: NeighbourSet = NeighbourSet(0);
    const FULL: NeighbourSet = NeighbourSet((1 << Neighbour::ALL.len()) - 1);

    fn contains(self, neighbour: Neighbour) -> bool {
        self.0 & neighbour.bit() != 0
    }

    /// Returns the members that can come next if `look` holds after `previous`.
    fn restricted_by(mut self, look: Look, previous: Neighbour) -> NeighbourSet {
        for next in Neighbour::ALL {
            if !holds(look, previous, next) {
                self.0 &= !next.bit();
            }
        }
        self
    }

    /// Returns the characters of all the neighbours that are not in the set.
    fn excluded_characters(self, unit: InputUnit) -> CharSet {
        let mut excluded = CharSet::default();
        for neighbour in Neighbour::ALL {
            if !self.contains(neighbour) {
                excluded = excluded.union(&neighbour.members(unit));
            }
        }
        excluded
    }
}

/// Returns the set that holds only the mark for an assertion.
pub(crate) fn mark(look: Look) -> CharSet {
    CharSet::single(FIRST_MARK + look.as_repr().trailing_zeros())
}

/// Returns the assertions whose marks are in `set`.
fn assertions_in(set: &CharSet) -> Vec<Look> {
    let all_marks = CharSet::range(FIRST_MARK, FIRST_MARK + u32::BITS - 1);
    let mut assertions = Vec::new();
    for mark in set.intersection(&all_marks).members() {
        if let Some(look) = Look::from_repr(1 << (mark - FIRST_MARK)) {
            assertions.push(look);
        }
    }
    assertions
}

/// Whether a match can start with an assertion, which would be about the text before it.
pub(crate) fn starts_with_mark(marked: &Dfa) -> bool {
    let start = marked.starts[0];
    start != NO_STATE && marked.edges(start).iter().any(|(set, _)| !assertions_in(set).is_empty())
}

/// Whether an assertion holds between two characters.
fn holds(look: Look, previous: Neighbour, next: Neighbour) -> bool {
    use Neighbour::{CarriageReturn, End, LineFeed, Word};
    let splits_crlf = previous == CarriageReturn && next == LineFeed;
    match look {
        Look::Start => false,
        Look::End => next == End,
        Look::StartLF => previous == LineFeed,
        Look::EndLF => matches!(next, LineFeed | End),
        Look::StartCRLF => matches!(previous, LineFeed | CarriageReturn) && !splits_crlf,
        Look::EndCRLF => matches!(next, LineFeed | CarriageReturn | End) && !splits_crlf,
        Look::WordAscii => (previous == Word) != (next == Word),
        Look::WordAsciiNegate => (previous == Word) == (next == Word),
        Look::WordStartAscii => previous != Word && next == Word,
        Look::WordEndAscii => previous == Word && next != Word,
        Look::WordStartHalfAscii => previous != Word,
        Look::WordEndHalfAscii => next != Word,
        _ => unreachable!("a pattern with Unicode's word boundaries has been refused"),
    }
}

/// Returns patterns without marks that together match what the pattern with assertions does.
/// `marked` is the minimal DFA of that pattern, which must not start with a mark.
pub(crate) fn remove_marks(
    marked: &Dfa,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<Vec<GuardedPattern>, LimitExceeded> {
    if marked.starts[0] == NO_STATE {
        return Ok(Vec::new());
    }
    let nfa = follow_marks(marked, unit, budget)?;
    let subsets = determinize(&nfa, KeepStates::Important, budget);
    let mut dfa = subsets.map_err(|blowup| blowup.exceeded)?.dfa;

    // A character may follow a match if any way of matching allows it.
    let mut is_set_used = [false; NeighbourSet::FULL.0 as usize + 1];
    for accepts in &mut dfa.accepts {
        if accepts.is_empty() {
            continue;
        }
        let mut union = 0;
        for &bits in accepts.iter() {
            union |= bits;
        }
        *accepts = vec![union];
        is_set_used[union as usize] = true;
    }
    let dfa = minimize(&dfa);

    let mut patterns = Vec::new();
    for bits in 0..=NeighbourSet::FULL.0 {
        if is_set_used[bits as usize]
            && let Some(head) = pattern_accepting(&dfa, bits, budget)?
        {
            let forbidden_next = NeighbourSet(bits).excluded_characters(unit);
            patterns.push(GuardedPattern { head, forbidden_next });
        }
    }
    Ok(patterns)
}

/// Returns an NFA in which each mark is an ε-move, taken only where its assertion can hold.
/// In place of a rule, an accepting state has the bits of the neighbours that may follow.
fn follow_marks(marked: &Dfa, unit: InputUnit, budget: &mut Budget) -> Result<Nfa, LimitExceeded> {
    let mut nfa = Nfa::default();
    let mut states = Interner::default();
    // No mark comes first, so it does not matter what came before.
    nfa.starts.push(states.intern(State::after_reading(Neighbour::Other, marked.starts[0])));
    while let Some(&state) = states.keys.get(nfa.states.len()) {
        let from = nfa.add_state();
        if marked.is_accepting(state.marked_state) {
            nfa.state(from).accepts = Some(state.allowed_next.0);
        }
        for (set, target) in marked.edges(state.marked_state) {
            budget.spend(set.ranges().len() * Neighbour::ALL.len() * Budget::STORAGE_COST)?;
            for look in assertions_in(&set) {
                let allowed_next = state.allowed_next.restricted_by(look, state.previous);
                if allowed_next != NeighbourSet::EMPTY {
                    let after_mark = State { marked_state: target, allowed_next, ..state };
                    nfa.add_epsilon(from, states.intern(after_mark));
                }
            }
            for next in Neighbour::ALL {
                if !state.allowed_next.contains(next) {
                    continue;
                }
                let characters = set.intersection(&next.members(unit));
                if !characters.is_empty() {
                    let after_character = State::after_reading(next, target);
                    nfa.add_move(from, &characters, states.intern(after_character));
                }
            }
        }
    }
    Ok(nfa)
}

impl State {
    fn after_reading(previous: Neighbour, marked_state: StateIndex) -> State {
        State { marked_state, previous, allowed_next: NeighbourSet::FULL }
    }
}

/// Returns a pattern for the words that lead to a state which accepts just `wanted`. It uses state
/// elimination (Brzozowski and McCluskey, 1963).
fn pattern_accepting(
    dfa: &Dfa,
    wanted: u32,
    budget: &mut Budget,
) -> Result<Option<Pattern>, LimitExceeded> {
    let mut graph = GeneralizedNfa::new(dfa.state_count());
    graph.add_start(dfa.starts[0], budget)?;
    for state in dfa.states() {
        for (set, target) in dfa.edges(state) {
            graph.add_move(state, Some(set), target, budget)?;
        }
        if dfa.accepted(state) == [wanted] {
            graph.add_accepting(state, budget)?;
        }
    }
    graph.into_pattern(budget)
}
