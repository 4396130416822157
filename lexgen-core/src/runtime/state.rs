//! All that a scanner remembers between matches, apart from its input and the user's `extra`.

use core::cell::Cell;
use core::ops::Range;

use super::alloc::collections::VecDeque; // if emit
use super::alloc::vec::Vec; // if stack
use super::choices::Alternatives; // if reject
use super::location::Tally;
use super::matcher::{Edge, Matcher};
use super::sources::Sources; // if edits
use super::spec::Spec;
use super::tables::Automaton;

// if stream
/// A stream lends its state to each buffer in turn, and a box makes that one word to move.
pub type Held<T> = super::alloc::boxed::Box<T>;
// else
// | pub type Held<T> = T;
// end

pub struct State<S: Spec> {
    pub place: Place,
    pub mode: S::Mode,
    pub stack: Vec<S::Mode>, // if stack
    pub matcher: Matcher<<S::Automaton as Automaton>::Slots>,
    pub requests: Requests,
    pub idling: Idling,
    /// The last count of lines and columns.
    pub tally: Cell<Tally>,
    pub sources: Sources<S::Text>, // if edits
    // if emit
    /// Items to yield before the next match, and the span of the last one that was.
    pub queue: VecDeque<(S::Queued, Range<usize>)>,
    pub dequeued: Option<Range<usize>>,
    // end
    // if reject
    /// The start state of the match, and what is left to try once it has been rejected.
    pub start_state: u32,
    pub alternatives: Option<Alternatives>,
    // end
}

/// Where the scanner is. Offsets count from the start of the text at hand.
/// Side by side, `start` and `end` would be read as one vector, which stalls on their two writes.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Place {
    pub start: usize,
    /// How much of the match is text kept by `more`.
    pub kept: usize,
    pub end: usize,
    /// What came before the text at hand: its length, its lines, and whether it ended one.
    pub base: usize,
    pub origin: Tally,
    pub starts_line: bool,
    pub edge: Edge,
}

/// What actions have asked for, and what else stands in the way of simply matching on.
#[derive(Clone, Default)]
pub struct Requests {
    /// Whether anything has to be seen to once the action ends.
    pub after_action: bool,
    /// Whether anything has to be seen to before the next match.
    pub before_match: bool,
    pub misuse: Option<&'static str>,
    pub echo_failure: Option<std::io::ErrorKind>, // if echo
    /// Where the next match starts, if not at the end of this one.
    pub resume_at: Option<usize>,
    pub more: bool,   // if more
    pub reject: bool, // if reject
    pub at_eof: bool,
    pub stalled: bool,
    pub finished: bool,
}

/// Notices a scanner that goes round without advancing.
#[derive(Clone, Copy, Default)]
pub struct Idling {
    /// The furthest offset, plus one, at which a match took no input.
    pub furthest: usize,
    /// How many more such matches it takes to be sure of a cycle.
    pub patience: usize,
}

impl<S: Spec> State<S> {
    /// For a text at hand of `length` bytes, at the offset `base` in the input.
    #[inline(always)]
    pub fn new(base: usize, length: usize, edge: Edge) -> Self {
        let origin = Tally::default();
        State {
            place: Place { start: 0, end: 0, kept: 0, base, origin, starts_line: true, edge },
            mode: S::MODES[0],
            stack: Vec::new(), // if stack
            matcher: Matcher::new(length),
            requests: Requests::default(),
            idling: Idling::default(),
            tally: Cell::new(origin),
            sources: Sources::default(), // if edits
            queue: VecDeque::new(),      // if emit
            dequeued: None,              // if emit
            start_state: 0,              // if reject
            alternatives: None,          // if reject
        }
    }

    /// The mode and the depth of the stack: what has to change for an empty match to be progress.
    #[inline(always)]
    pub fn standing(&self) -> (S::Mode, usize) {
        let depth = 0;
        let depth = depth + self.stack.len(); // if stack
        (self.mode, depth)
    }

    /// The span of the last item, given that of the last match.
    #[inline(always)]
    pub fn item_span(&self, span: Range<usize>) -> Range<usize> {
        let span = self.dequeued.clone().unwrap_or(span); // if emit
        span
    }

    /// Where the next match starts.
    pub fn position(&self) -> usize {
        self.requests.resume_at.unwrap_or(self.place.end)
    }

    /// Takes the scanner off its fast path until the requests have been seen to.
    pub fn interrupt(&mut self) {
        self.requests.after_action = true;
        self.requests.before_match = true;
        self.matcher.interrupt();
    }

    pub fn misuse(&mut self, what: &'static str) {
        self.requests.misuse.get_or_insert(what);
        self.interrupt();
    }

    // if stack
    /// Whether there was room.
    #[inline]
    pub fn push(&mut self, mode: S::Mode) -> bool {
        let has_room = self.stack.len() < S::STACK_LIMIT;
        if has_room {
            self.stack.push(core::mem::replace(&mut self.mode, mode));
        }
        has_room
    }

    /// Whether there was a mode to go back to.
    #[inline]
    pub fn pop(&mut self) -> bool {
        self.stack.pop().map(|mode| self.mode = mode).is_some()
    }
    // end
}

impl<S: Spec> Clone for State<S>
where
    S::Queued: Clone, // if emit
{
    fn clone(&self) -> Self {
        State {
            stack: self.stack.clone(), // if stack
            matcher: self.matcher.clone(),
            requests: self.requests.clone(),
            tally: self.tally.clone(),
            sources: self.sources.clone(),           // if edits
            queue: self.queue.clone(),               // if emit
            dequeued: self.dequeued.clone(),         // if emit
            alternatives: self.alternatives.clone(), // if reject
            ..*self
        }
    }
}
