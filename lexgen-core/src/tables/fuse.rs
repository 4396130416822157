//! Builds the start of the next match into the automaton, so that the lanes never have to stop.
//!
//! Where a state has no move on a character, it goes where the start state goes, to a copy of that
//! state: a *boundary*. Reaching one says "a match ended before this character". The one-token loop
//! reads the same table, and stops at a boundary.

use super::Plan;
use crate::automata::dfa::{Dfa, Numbering};
use crate::automata::scanner::start_of;
use crate::automata::{DEAD, StateId};
use crate::grammar::Grammar;
use crate::runtime::tables::SKIP;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    /// The state of the DFA. It is `DEAD` after an unmatched character.
    pub original: StateId,
    pub mode: usize,
    pub role: Role,
    /// Whether a match that ends here ends a line, where the next mode has `^` rules.
    pub after_newline: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Start,
    Boundary,
    Within,
}

/// A complete automaton over the DFA's symbols.
pub struct Fused {
    pub restarts: bool,
    pub states: Vec<State>,
    pub moves: Vec<StateId>,
    pub starts: Vec<StateId>,
    /// The states from here on are the boundaries.
    pub first_boundary: StateId,
    /// The range of states whose match is skipped. It straddles `first_boundary`.
    pub skipped: [StateId; 2],
}

impl Fused {
    pub fn row(&self, state: usize) -> &[StateId] {
        let width = self.moves.len() / self.states.len();
        &self.moves[state * width..][..width]
    }
}

/// The DFA as it is, with one boundary in place of every missing move.
pub fn without_restarts(dfa: &Dfa) -> Fused {
    let state = |original, role| State { original, mode: 0, role, after_newline: false };
    let boundary = dfa.state_count() as StateId;
    let missing = std::iter::repeat_n(DEAD, dfa.alphabet.size());
    let within = dfa.states().map(|original| state(original, Role::Within));
    Fused {
        restarts: false,
        states: within.chain([state(DEAD, Role::Boundary)]).collect(),
        moves: dfa.moves.iter().copied().chain(missing).map(|to| to.min(boundary)).collect(),
        starts: dfa.starts.iter().map(|&start| start.min(boundary)).collect(),
        first_boundary: boundary,
        skipped: [boundary; 2],
    }
}

/// `None` if it takes too many states, as it can when many modes share many rules.
pub fn with_restarts(grammar: &Grammar, dfa: &Dfa, plan: &Plan) -> Option<Fused> {
    let most = (3 * dfa.state_count() + 2000).min(16_000).min(4_000_000 / dfa.alphabet.size());
    if dfa.state_count() > most {
        return None;
    }
    let mut fuser = Fuser {
        dfa,
        newline: dfa.alphabet.symbol_of(u32::from('\n')),
        states: Numbering::default(),
        numbers_within: vec![(usize::MAX, 0); dfa.state_count()],
        restart_rows: vec![[None, None, None]; grammar.modes.len()],
    };
    let mut starts = Vec::new();
    for (at, &original) in dfa.starts.iter().enumerate() {
        let is_mode = at < 2 * grammar.modes.len();
        let (mode, role) = if is_mode { (at / 2, Role::Start) } else { (0, Role::Within) };
        let role = if original == DEAD { Role::Start } else { role };
        starts.push(fuser.states.number(State { original, mode, role, after_newline: false }));
    }
    let (mut moves, mut done) = (Vec::new(), 0);
    while let Some(&state) = fuser.states.keys.get(done) {
        if fuser.states.keys.len() > most {
            return None;
        }
        fuser.add_row(state, &mut moves);
        done += 1;
    }
    let is_skipped = |state: &State| {
        let rule = dfa.accepted(state.original).first().map(|&rule| rule as usize);
        let rule = rule.filter(|&rule| plan.codes.get(rule) == Some(&SKIP));
        let is_plain = |rule: usize| grammar.rules[rule].ending == crate::syntax::Ending::Anything;
        state.role != Role::Start && rule.is_some_and(is_plain)
    };
    Some(in_order(&fuser.states.keys, &moves, &starts, is_skipped))
}

/// Renumbers the states so that a comparison tells a boundary, and another a skipped match.
fn in_order(
    states: &[State],
    moves: &[StateId],
    starts: &[StateId],
    is_skipped: impl Fn(&State) -> bool,
) -> Fused {
    let rank = |state: &State| match (state.role == Role::Boundary, is_skipped(state)) {
        (false, false) => 0,
        (false, true) => 1,
        (true, true) => 2,
        (true, false) => 3,
    };
    let ranks: Vec<u8> = states.iter().map(rank).collect();
    let mut order: Vec<usize> = (0..states.len()).collect();
    order.sort_by_key(|&old| ranks[old]);
    let mut new = vec![0; states.len()];
    (0..).zip(&order).for_each(|(number, &old)| new[old] = number);
    let first_of = |rank: u8| order.partition_point(|&old| ranks[old] < rank) as StateId;
    let width = moves.len() / states.len();
    let mut renumbered = Vec::with_capacity(moves.len());
    for &old in &order {
        renumbered.extend(moves[old * width..][..width].iter().map(|&to| new[to as usize]));
    }
    Fused {
        restarts: true,
        states: order.iter().map(|&old| states[old]).collect(),
        moves: renumbered,
        starts: starts.iter().map(|&start| new[start as usize]).collect(),
        first_boundary: first_of(2),
        skipped: [first_of(1), first_of(3)],
    }
}

/// Where the next match is taken to begin.
#[derive(Clone, Copy)]
enum Restart {
    MidLine,
    LineStart,
    /// Inside a string. A lane that meets an error has probably begun in one, and unless it
    /// changes its mind it takes every closing quote after that for an opening one.
    InString,
}

struct Fuser<'a> {
    dfa: &'a Dfa,
    newline: Option<usize>,
    states: Numbering<State>,
    /// A cache before `states`: the mode and number of the last plain copy of each DFA state.
    numbers_within: Vec<(usize, StateId)>,
    /// By mode and by [`Restart`].
    restart_rows: Vec<[Option<Vec<StateId>>; 3]>,
}

impl Fuser<'_> {
    fn add_row(&mut self, state: State, moves: &mut Vec<StateId>) {
        let State { original, mode, .. } = state;
        if state.role == Role::Start {
            moves.extend(self.boundaries(mode, [original, DEAD]));
            return;
        }
        let restart = if original == DEAD {
            Restart::InString
        } else if state.after_newline {
            Restart::LineStart
        } else {
            Restart::MidLine
        };
        let first = moves.len();
        moves.extend_from_slice(self.restart_row(mode, restart));
        if original != DEAD {
            for (symbol, &target) in self.dfa.row(original).iter().enumerate() {
                if target != DEAD {
                    moves[first + symbol] = self.number(target, mode, Role::Within, symbol);
                }
            }
        }
    }

    fn start(&self, mode: usize, at_line_start: bool) -> StateId {
        self.dfa.starts[start_of(mode, at_line_start)]
    }

    fn number(&mut self, original: StateId, mode: usize, role: Role, symbol: usize) -> StateId {
        let after_newline = Some(symbol) == self.newline && {
            let next = mode;
            self.start(next, true) != self.start(next, false)
        };
        let state = State { original, mode, role, after_newline };
        if role != Role::Within || after_newline {
            return self.states.number(state);
        }
        let cached = &mut self.numbers_within[original as usize];
        if cached.0 != mode {
            *cached = (mode, self.states.number(state));
        }
        cached.1
    }

    fn restart_row(&mut self, mode: usize, restart: Restart) -> &[StateId] {
        let row = self.restart_rows[mode][restart as usize].take().unwrap_or_else(|| {
            let start = self.start(mode, matches!(restart, Restart::LineStart));
            let string = matches!(restart, Restart::InString).then(|| self.string_state(start));
            self.boundaries(mode, [string.flatten().unwrap_or(DEAD), start])
        });
        self.restart_rows[mode][restart as usize].insert(row)
    }

    /// For each symbol, the boundary copy of the move of the first of `from` that has one.
    fn boundaries(&mut self, mode: usize, from: [StateId; 2]) -> Vec<StateId> {
        let symbols = 0..self.dfa.alphabet.size();
        let boundary = |symbol| {
            let mut targets = from.iter().map(|&state| self.dfa.next(state, symbol));
            let target = targets.find(|&target| target != DEAD).unwrap_or(DEAD);
            self.number(target, mode, Role::Boundary, symbol)
        };
        symbols.map(boundary).collect()
    }

    /// The widest self-looping state that one character both enters and completes.
    fn string_state(&self, start: StateId) -> Option<StateId> {
        let dfa = self.dfa;
        let inside = (0..dfa.alphabet.size()).rev().filter_map(|quote| {
            let state = dfa.next(start, quote);
            (!dfa.is_accepting(state) && dfa.is_accepting(dfa.next(state, quote))).then_some(state)
        });
        let width = |state: StateId| (0x20..0x7F).filter(|&c| dfa.step(state, c) == state).count();
        inside.filter(|&state| width(state) > 48).max_by_key(|&state| width(state))
    }
}
