//! Takes `$`, `\b` and their like out of a pattern.
//!
//! Each assertion is a condition on the two characters beside it. It is first read as a mark: a
//! character that no input has. An automaton that remembers the last character, and which ones may
//! come next, can then follow a mark without reading. What it still expects at the end of a match
//! is left to the scanner's own look-ahead.

use std::collections::BTreeSet;

use lexgen_automata::charset::{CharSet, END_OF_INPUT, InputUnit};
use lexgen_automata::finite::determinize::{KeepStates, determinize};
use lexgen_automata::finite::dfa::{Dfa, Interner};
use lexgen_automata::finite::elimination::GeneralizedNfa;
use lexgen_automata::finite::minimize::minimize;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::limits::{Budget, LimitExceeded};
use regex_syntax::hir::Look;

use crate::resolve::classes::posix;

const FIRST_MARK: u32 = END_OF_INPUT + 1;

/// The characters that no assertion tells apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Neighbour {
    Word,
    LineFeed,
    CarriageReturn,
    Other,
    End,
}

/// A set of neighbours, with a bit for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Neighbours(u32);

/// Some of a pattern's matches, and what must not follow those.
pub struct Case {
    pub head: Pattern,
    pub forbidden: CharSet,
}

/// A state of the automaton that follows marks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    marked: StateIndex,
    previous: Neighbour,
    expected: Neighbours,
}

impl Neighbour {
    pub const ALL: [Neighbour; 5] = {
        use Neighbour::*;
        [Word, LineFeed, CarriageReturn, Other, End]
    };

    pub fn members(self, unit: InputUnit) -> CharSet {
        match self {
            Neighbour::Word => posix("word").expect("POSIX's classes have it"),
            Neighbour::LineFeed => CharSet::single('\n'),
            Neighbour::CarriageReturn => CharSet::single('\r'),
            Neighbour::End => CharSet::single(END_OF_INPUT),
            Neighbour::Other => [Neighbour::Word, Neighbour::LineFeed, Neighbour::CarriageReturn]
                .into_iter()
                .fold(unit.universe(), |rest, named| rest.difference(&named.members(unit))),
        }
    }
}

impl Neighbours {
    const ANY: Neighbours = Neighbours((1 << Neighbour::ALL.len()) - 1);

    fn contains(self, neighbour: Neighbour) -> bool {
        self.0 >> neighbour as u32 & 1 == 1
    }

    fn iter(self) -> impl Iterator<Item = Neighbour> {
        Neighbour::ALL.into_iter().filter(move |&neighbour| self.contains(neighbour))
    }

    fn those(self, is_kept: impl Fn(Neighbour) -> bool) -> Neighbours {
        Neighbours(self.iter().filter(|&own| is_kept(own)).map(|own| 1 << own as u32).sum())
    }
}

pub fn mark(look: Look) -> CharSet {
    CharSet::single(FIRST_MARK + look.as_repr().trailing_zeros())
}

fn marks_in(set: &CharSet) -> Vec<Look> {
    let marks = set.intersection(&CharSet::range(FIRST_MARK, FIRST_MARK + u32::BITS - 1));
    marks.members().filter_map(|mark| Look::from_repr(1 << (mark - FIRST_MARK))).collect()
}

/// Whether a match can start with an assertion, which would be about the text before it.
pub fn starts_with_mark(marked: &Dfa) -> bool {
    let start = marked.starts[0];
    start != NO_STATE && marked.edges(start).iter().any(|(set, _)| !marks_in(set).is_empty())
}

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

/// `marked` is the minimal DFA of a pattern that does not start with a mark.
pub fn resolve(
    marked: &Dfa,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<Vec<Case>, LimitExceeded> {
    if marked.starts[0] == NO_STATE {
        return Ok(Vec::new());
    }
    let nfa = follow_marks(marked, unit, budget)?;
    let mut dfa =
        determinize(&nfa, KeepStates::Important, budget).map_err(|blowup| blowup.exceeded)?.dfa;
    for accepts in &mut dfa.accepts {
        *accepts = Vec::from_iter(accepts.iter().copied().reduce(|one, other| one | other));
    }
    let dfa = minimize(&dfa);
    let mut cases = Vec::new();
    for &expected in BTreeSet::from_iter(dfa.accepts.iter().flatten()) {
        let unexpected = Neighbours::ANY.those(|next| !Neighbours(expected).contains(next));
        let forbidden =
            unexpected.iter().fold(CharSet::default(), |all, next| all.union(&next.members(unit)));
        cases.extend(pattern_for(&dfa, expected, budget)?.map(|head| Case { head, forbidden }));
    }
    Ok(cases)
}

/// In place of a rule, an accepting state has the bits of the neighbours that may follow.
fn follow_marks(marked: &Dfa, unit: InputUnit, budget: &mut Budget) -> Result<Nfa, LimitExceeded> {
    let mut nfa = Nfa::default();
    let mut states = Interner::default();
    // No mark comes first, so it does not matter what came before.
    let start =
        State { marked: marked.starts[0], previous: Neighbour::Other, expected: Neighbours::ANY };
    nfa.starts.push(states.intern(start));
    while let Some(&state) = states.keys.get(nfa.states.len()) {
        let from = nfa.add_state();
        nfa.state(from).accepts = marked.is_accepting(state.marked).then_some(state.expected.0);
        for (set, target) in marked.edges(state.marked) {
            budget.spend(set.ranges().len() * Neighbour::ALL.len() * Budget::STORAGE_COST)?;
            for look in marks_in(&set) {
                let expected = state.expected.those(|next| holds(look, state.previous, next));
                if expected.iter().next().is_some() {
                    nfa.add_epsilon(
                        from,
                        states.intern(State { marked: target, expected, ..state }),
                    );
                }
            }
            for next in state.expected.iter() {
                let read = set.intersection(&next.members(unit));
                let after = State { marked: target, previous: next, expected: Neighbours::ANY };
                if !read.is_empty() {
                    nfa.add_move(from, &read, states.intern(after));
                }
            }
        }
    }
    Ok(nfa)
}

/// The words that lead to a state which accepts just `wanted`.
fn pattern_for(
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
