//! Decides acceptance in cubic time, as Earley's algorithm does for a grammar.
//!
//! What an automaton does until it has popped a symbol depends only on its state, that symbol and
//! the input. So each such *call* is worked out once for each position, however many stacks lead
//! to it. That is also why left recursion and cycles of spontaneous moves come to an end.
//!
//! Right recursion makes a chain of calls that all return together, and following it at each
//! position would take quadratic time. As Leo does, a call notes the items at the top of its
//! chains, and returns straight to those.

use lexgen_automata::limits::{Budget, LimitExceeded};
use rustc_hash::FxHashMap;

use super::{Automaton, MovesByTop};
use crate::automaton::notation::Symbol;

const NONE: u32 = u32::MAX;

/// A call with more ways back than this is not seen through, which bounds what the notes cost.
const MAX_RETURNS: usize = 16;

/// Where a call returns to, in the end.
#[derive(Clone, Copy)]
struct Return {
    /// The first item up the chain that has more to do than to return.
    top: u32,
    /// The item that waits for the call itself, and so begins that chain.
    through: u32,
}

/// For the calls at earlier positions that have a chain.
type Returns = FxHashMap<u32, Vec<Return>>;

/// For an item that has come about in several ways, the second way.
type SecondWays = FxHashMap<u32, Item>;

/// What the chart has only once at each position.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Item { transition: u32, dot: u32, state: u32, call: u32 },
    Return { state: u32, call: u32 },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    OneRun,
    /// A second accepting run too, if there is one. This is for automata that accept by empty stack.
    /// Leo's shortcut would hide such runs, so right recursion then takes quadratic time.
    TwoRuns,
}

/// A move whose pushed symbols have been popped up to `dot`, leaving the automaton in `state`.
#[derive(Clone, Copy)]
struct Item {
    /// `NONE` for the one that stands for putting the first symbol on the stack.
    transition: u32,
    dot: u32,
    state: u32,
    /// The call that the move serves, by the first item that waited for it.
    call: u32,
    /// How it came about: the same move a symbol earlier, and the item that popped that symbol.
    earlier: u32,
    child: u32,
    /// The next item that waits for the same call as this one does.
    next_waiting: u32,
}

struct Chart<'a> {
    automaton: &'a Automaton,
    items: Vec<Item>,
    returns: Returns,
    /// This is `None` unless two runs are wanted.
    second_ways: Option<SecondWays>,
    /// These three are for the present position. A call is found by its state and its symbol.
    /// `seen` has the number of each item, and of the first item to return from each call in each state.
    seen: FxHashMap<Key, u32>,
    calls: FxHashMap<(u32, u32), u32>,
    /// The calls that have returned here, by the state that they return in, with the item that did.
    returned: FxHashMap<u32, Vec<u32>>,
    /// The items that moves have made by reading the present symbol.
    advanced: Vec<Item>,
}

/// What a search has found, from which runs can be written out.
pub struct Runs {
    pub is_accepted: bool,
    items: Vec<Item>,
    returns: Returns,
    second_ways: SecondWays,
    /// The item that ends an accepting run, or else a run that has read as much as any.
    last: u32,
}

pub fn search(
    automaton: &Automaton,
    moves: &MovesByTop,
    word: &[Symbol],
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Runs, LimitExceeded> {
    let (items, returns, seen, calls, returned) = Default::default();
    let second_ways = (wanted == Wanted::TwoRuns).then(SecondWays::default);
    let first = Item {
        transition: NONE,
        dot: 0,
        state: automaton.start,
        call: NONE,
        earlier: NONE,
        child: NONE,
        next_waiting: NONE,
    };
    let mut chart = Chart {
        automaton,
        items,
        returns,
        second_ways,
        seen,
        calls,
        returned,
        advanced: vec![first],
    };
    let mut number = 0;
    let mut accepting = None;
    for at in 0..=word.len() {
        if chart.advanced.is_empty() {
            break;
        }
        if wanted == Wanted::OneRun {
            budget.spend(chart.note_returns())?;
        }
        chart.open_position();
        while let Some(&item) = chart.items.get(number as usize) {
            let top = chart.pushed(&item).get(item.dot as usize).copied();
            if at == word.len()
                && automaton.accepts_in(item.state, item.transition == NONE && top.is_none())
            {
                accepting = accepting.or(Some(number));
                if wanted == Wanted::OneRun {
                    break;
                }
            }
            let work = match top {
                Some(top) => chart.call(number, top, moves.get(item.state, top), word.get(at)),
                None => chart.complete(number),
            };
            budget.spend(work + 2 * Budget::STORAGE_COST)?;
            number += 1;
        }
    }
    Ok(Runs {
        is_accepted: accepting.is_some(),
        last: accepting.unwrap_or(chart.items.len() as u32 - 1),
        items: chart.items,
        returns: chart.returns,
        second_ways: chart.second_ways.unwrap_or_default(),
    })
}

impl<'a> Chart<'a> {
    fn pushed(&self, item: &Item) -> &'a [u32] {
        let automaton = self.automaton;
        automaton
            .moves
            .get(item.transition as usize)
            .map_or(std::slice::from_ref(&automaton.bottom), |transition| &transition.pushes)
    }

    fn waiting_for(&self, call: u32) -> impl Iterator<Item = u32> {
        let next =
            |&item: &u32| Some(self.items[item as usize].next_waiting).filter(|&n| n != NONE);
        std::iter::successors(Some(call).filter(|&call| call != NONE), next)
    }

    /// No more items can come to wait for the calls at this position. It returns the work done.
    fn note_returns(&mut self) -> usize {
        let mut calls = Vec::from_iter(self.calls.values().copied());
        calls.sort_unstable();
        let mut work = 0;
        for call in calls {
            let mut returns: Vec<Return> = Vec::new();
            let mut has_chain = false;
            for through in self.waiting_for(call).take(MAX_RETURNS + 1) {
                let item = &self.items[through as usize];
                let only_returns =
                    item.transition != NONE && item.dot as usize + 1 == self.pushed(item).len();
                let further = if only_returns { self.returns.get(&item.call) } else { None };
                let own = [Return { top: through, through }];
                for &Return { top, .. } in further.map_or(&own[..], Vec::as_slice) {
                    if returns.iter().all(|known| known.top != top) {
                        returns.push(Return { top, through });
                    }
                    work += 1;
                }
                has_chain |= only_returns;
            }
            let is_whole = self.waiting_for(call).nth(MAX_RETURNS).is_none();
            if has_chain && is_whole && returns.len() <= MAX_RETURNS {
                work += returns.len() * Budget::STORAGE_COST;
                self.returns.insert(call, returns);
            }
        }
        work
    }

    fn open_position(&mut self) {
        // Clearing takes time for all the room that a table has ever needed.
        if self.seen.capacity() > 4 * self.seen.len() + 64 {
            (self.seen, self.calls, self.returned) = Default::default();
        }
        self.seen.clear();
        self.calls.clear();
        self.returned.clear();
        std::mem::take(&mut self.advanced).into_iter().for_each(|item| self.add(item));
    }

    fn add(&mut self, item: Item) {
        let number = self.items.len() as u32;
        let Item { transition, dot, state, call, .. } = item;
        if self.is_first(Key::Item { transition, dot, state, call }, number, item) {
            self.items.push(item);
        }
    }

    /// Returns whether `item` is the first with its `key` at this position. If not, it is a second way
    /// to the first.
    fn is_first(&mut self, key: Key, number: u32, item: Item) -> bool {
        let first = *self.seen.entry(key).or_insert(number);
        if first != number
            && let Some(second_ways) = &mut self.second_ways
        {
            second_ways.entry(first).or_insert(item);
        }
        first == number
    }

    /// Has an item wait for `top` to be popped. It returns the work done.
    fn call(&mut self, number: u32, top: u32, moves: &[u32], next: Option<&Symbol>) -> usize {
        let call = *self.calls.entry((self.items[number as usize].state, top)).or_insert(number);
        if call != number {
            self.items[number as usize].next_waiting =
                std::mem::replace(&mut self.items[call as usize].next_waiting, number);
            let returned = self.returned.get(&call).cloned().unwrap_or_default();
            returned.iter().for_each(|&child| self.resume(number, child));
            return returned.len();
        }
        for &transition in moves {
            let chosen = &self.automaton.moves[transition as usize];
            let item = Item {
                transition,
                dot: 0,
                state: chosen.to,
                call,
                earlier: NONE,
                child: NONE,
                next_waiting: NONE,
            };
            match (&chosen.reads, next) {
                (None, _) => self.add(item),
                (Some(set), Some(&symbol)) if set.contains(symbol) => self.advanced.push(item),
                _ => {}
            }
        }
        moves.len()
    }

    /// An item has popped all that it pushed, so its call returns. It returns the work done.
    fn complete(&mut self, number: u32) -> usize {
        let item @ Item { call, state, .. } = self.items[number as usize];
        if !self.is_first(Key::Return { state, call }, number, item) {
            return 0;
        }
        self.returned.entry(call).or_default().push(number);
        let resumed: Vec<u32> = match self.returns.get(&call) {
            Some(returns) => returns.iter().map(|way| way.top).collect(),
            None => self.waiting_for(call).collect(),
        };
        resumed.iter().for_each(|&waiting| self.resume(waiting, number));
        resumed.len()
    }

    fn resume(&mut self, earlier: u32, child: u32) {
        let (item, state) = (self.items[earlier as usize], self.items[child as usize].state);
        self.add(Item { dot: item.dot + 1, state, earlier, child, next_waiting: NONE, ..item });
    }
}

impl Runs {
    /// Returns the numbers of the moves of an accepting run, or else of a run that reads as much as
    /// any. There can be exponentially many.
    pub fn moves(&self, budget: &mut Budget) -> Result<Vec<u32>, LimitExceeded> {
        self.follow(|number| self.items[number as usize], budget)
    }

    /// Returns the moves of a second accepting run, if two were wanted and there is one.
    ///
    /// Any other run parts from the first at some item, which therefore has a second way. Taking only one
    /// of those keeps the run finite, since the first way to an item leads to earlier items alone.
    pub fn other_moves(&self, budget: &mut Budget) -> Result<Option<Vec<u32>>, LimitExceeded> {
        let mut has_parted = false;
        let choose = |number| match self.second_ways.get(&number) {
            Some(&second_way) if !has_parted => {
                has_parted = true;
                second_way
            }
            _ => self.items[number as usize],
        };
        let moves = self.follow(choose, budget)?;
        Ok(has_parted.then_some(moves))
    }

    /// Writes out a run. `choose` returns the way in which the item with a number came about.
    fn follow(
        &self,
        mut choose: impl FnMut(u32) -> Item,
        budget: &mut Budget,
    ) -> Result<Vec<u32>, LimitExceeded> {
        // The run is that of each open call, the outermost first.
        let open =
            |&number: &u32| Some(self.items[number as usize].call).filter(|&call| call != NONE);
        let (mut pending, mut moves) =
            (Vec::from_iter(std::iter::successors(Some(self.last), open)), Vec::new());
        while let Some(number) = pending.pop() {
            budget.spend(Budget::STORAGE_COST)?;
            match choose(number) {
                Item { dot: 0, transition: NONE, .. } => {}
                Item { dot: 0, transition, .. } => moves.push(transition),
                Item { earlier, child, .. } => {
                    pending.push(child);
                    pending.extend(self.chain(self.items[child as usize].call, earlier));
                    pending.push(earlier);
                }
            }
        }
        Ok(moves)
    }

    /// The items that a call passed over on its way back to `top`, the innermost first.
    fn chain(&self, mut call: u32, top: u32) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let way = self.returns.get(&call)?.iter().find(|way| way.top == top)?;
            call = self.items[way.through as usize].call;
            Some(way.through).filter(|&through| through != top)
        })
    }
}
