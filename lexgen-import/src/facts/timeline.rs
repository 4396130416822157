//! The order in which a program's code uses its variables, writes to its buffers and calls its functions.
//!
//! Each event gets a time, which counts up through each body in turn. Jumps other than those of
//! loops only go forwards. So outside loops, what has a later time cannot run earlier.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::{Key, Owner};

pub(super) type Time = usize;
pub(super) type Period = RangeInclusive<Time>;

pub(super) enum Event {
    /// Something is written through this pointer.
    Write(Key),
    /// The variable is given a new value, which is not the old one grown by `realloc`.
    Rebind(Key),
    /// One of the spec's own functions is called.
    Call(String),
}

/// A pointer is made from another.
pub(super) struct Derivation {
    pub(super) owner: Owner,
    /// It ends when the target has the pointer. For an argument, it starts with the first argument.
    pub(super) period: Period,
    pub(super) target: Key,
    pub(super) source: Key,
    /// The variable that the target is, or is a member of.
    pub(super) container: Option<Key>,
}

pub(super) struct Use {
    pub(super) at: Time,
    pub(super) block: usize,
    pub(super) is_assignment: bool,
    /// Whether the same body is sure to have assigned to the variable before.
    pub(super) follows_assignment: bool,
    /// The outermost loop in which it may get a value from an earlier round.
    carrying_loop: Option<usize>,
}

#[derive(Default)]
pub(super) struct Timeline {
    now: Time,
    /// In the order of their times.
    events: Vec<(Time, Event)>,
    pub(super) derivations: Vec<Derivation>,
    uses: FxHashMap<Key, Vec<Use>>,
    /// When each body starts, in order.
    bodies: Vec<(Time, Owner)>,
    /// When each full expression starts, in order.
    expressions: Vec<Time>,
    /// In the order of their starts.
    loops: Vec<Period>,

    open_loops: Vec<usize>,
    open_blocks: Vec<usize>,
    /// Whether each block is still open, by its number.
    is_open: Vec<bool>,
    /// For each variable, the time and the block of assignments. Those of open blocks are sure to have run.
    assignments: FxHashMap<Key, Vec<(Time, usize)>>,
}

/// These methods record the program as the survey walks it.
impl Timeline {
    pub(super) fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub(super) fn now(&self) -> Time {
        self.now
    }

    pub(super) fn start_body(&mut self, owner: Owner) {
        let now = self.tick();
        self.bodies.push((now, owner));
    }

    pub(super) fn start_expression(&mut self) {
        let now = self.tick();
        self.expressions.push(now);
    }

    /// Starts some code that may be passed over.
    pub(super) fn open_block(&mut self) {
        self.open_blocks.push(self.is_open.len());
        self.is_open.push(true);
    }

    pub(super) fn close_block(&mut self) {
        if let Some(block) = self.open_blocks.pop() {
            self.is_open[block] = false;
        }
    }

    pub(super) fn open_loop(&mut self) {
        let now = self.tick();
        self.open_loops.push(self.loops.len());
        self.loops.push(now..=now);
    }

    pub(super) fn close_loop(&mut self) {
        let now = self.tick();
        if let Some(closed) = self.open_loops.pop() {
            self.loops[closed] = *self.loops[closed].start()..=now;
        }
    }

    pub(super) fn add(&mut self, event: Event) {
        self.events.push((self.now, event));
    }

    pub(super) fn add_use(&mut self, key: &Key, is_assignment: bool) {
        let block = self.open_blocks.last().copied().unwrap_or_default();
        let assignments = self.assignments.entry(key.clone()).or_default();
        while assignments.pop_if(|(_, block)| !self.is_open[*block]).is_some() {}
        let assigned_at = assignments.last().map(|(at, _)| *at);
        let is_entered_since = |open: &usize| Some(*self.loops[*open].start()) > assigned_at;
        let mut carrying_loop = self.open_loops.iter().copied().find(is_entered_since);
        if is_assignment {
            assignments.push((self.now, block));
            carrying_loop = None;
        }
        let follows_assignment = assigned_at.is_some();
        let found = Use { at: self.now, block, is_assignment, follows_assignment, carrying_loop };
        self.uses.entry(key.clone()).or_default().push(found);
    }
}

/// These methods answer questions once the whole program has been recorded.
impl Timeline {
    pub(super) fn used(&self) -> impl Iterator<Item = &Key> {
        self.uses.keys()
    }

    pub(super) fn uses(&self, key: &Key) -> &[Use] {
        self.uses.get(key).map_or(&[], Vec::as_slice)
    }

    pub(super) fn events(&self) -> &[(Time, Event)] {
        &self.events
    }

    pub(super) fn events_in(&self, period: &Period) -> &[(Time, Event)] {
        let first = self.events.partition_point(|(at, _)| at < period.start());
        let count = self.events[first..].partition_point(|(at, _)| at <= period.end());
        &self.events[first..first + count]
    }

    /// Returns the body that has this time, and all of that body's times.
    pub(super) fn body_at(&self, time: Time) -> (&Owner, Period) {
        let next = self.bodies.partition_point(|(start, _)| *start <= time);
        let (start, owner) = &self.bodies[next - 1];
        (owner, *start..=self.bodies.get(next).map_or(self.now, |(start, _)| start - 1))
    }

    pub(super) fn expression_at(&self, time: Time) -> Period {
        let next = self.expressions.partition_point(|start| *start <= time);
        let start = self.expressions[..next].last().map_or(0, |start| *start);
        let body_end = *self.body_at(time).1.end();
        start..=self.expressions.get(next).map_or(body_end, |start| body_end.min(start - 1))
    }

    /// Returns the time after which a local variable is no longer read.
    pub(super) fn last_read(&self, key: &Key) -> Time {
        let reads = self.uses(key).iter().filter(|found| !found.is_assignment);
        let end = |read: &Use| read.carrying_loop.map_or(read.at, |found| *self.loops[found].end());
        reads.map(end).max().unwrap_or(0)
    }

    /// Returns the times during which a local pointer that is set at `start` may be in use. What is
    /// read from it is used until its expression ends.
    pub(super) fn life(&self, pointer: &Key, start: Time) -> Period {
        let last_read = self.last_read(pointer).max(start);
        self.between(start, *self.expression_at(last_read).end())
    }

    /// Returns the times of all that can run between `start` and `end`. That includes the whole of
    /// each loop which has `start` and which `end` has left.
    pub(super) fn between(&self, start: Time, end: Time) -> Period {
        let (_, body) = self.body_at(start);
        let first = self.loops.partition_point(|found| found.start() < body.start());
        let mut earlier = self.loops[first..].iter().take_while(|found| *found.start() <= start);
        let outermost = earlier.find(|found| found.contains(&start) && *found.end() <= end);
        outermost.map_or(start, |found| *found.start())..=end
    }
}
