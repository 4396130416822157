//! Which buffers a pointer may point into, and when they may be written to.
//!
//! A buffer goes by the variable that holds it first. So a pointer's buffers are itself and all the
//! variables that it may be made from, and two pointers may be aliases if they have one in common.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::timeline::{Derivation, Event, Period, Time};
use super::{Facts, Key, Origin, Owner};

/// A pointer with more buffers than this is taken to point anywhere.
const MAX_BUFFERS: usize = 1000;

/// The buffer of the match, which every body's `yytext` points into.
pub(super) const MATCH: Key = Key::Text(Owner::File);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Change {
    Write(Key),
    WriteAnywhere,
    Rebind(Key),
}

/// Some buffers, or `None` for all of them.
type Set = Option<Rc<FxHashSet<Key>>>;

pub(super) struct Buffers<'a> {
    facts: &'a Facts,
    /// The calls of each function.
    calls: FxHashMap<&'a str, Vec<Time>>,
    /// The variables that are lent to a parameter which is written through, by the time of the call.
    lent: FxHashMap<Time, Vec<&'a Key>>,
    /// For each function, what a call of it may change apart from its arguments.
    by_function: FxHashMap<&'a str, FxHashSet<Change>>,
    /// What any body may change, apart from its own local buffers.
    anywhere: FxHashSet<Change>,
    /// The local buffers that their own bodies write to.
    written_locals: FxHashSet<Change>,
    known: RefCell<FxHashMap<Key, Set>>,
}

impl<'a> Buffers<'a> {
    pub(super) fn new(facts: &'a Facts) -> Buffers<'a> {
        let mut buffers = Buffers {
            facts,
            calls: FxHashMap::default(),
            lent: FxHashMap::default(),
            by_function: FxHashMap::default(),
            anywhere: FxHashSet::from_iter([Change::Write(MATCH)]),
            written_locals: FxHashSet::default(),
            known: RefCell::default(),
        };
        for Derivation { period, target, source, .. } in &facts.timeline.derivations {
            if matches!(target, Key::Parameter(..)) && facts.usage(target).is_written_through {
                buffers.lent.entry(*period.end()).or_default().push(source);
            }
        }
        buffers.summarise();
        buffers
    }

    /// Works out what each function changes, itself or through the functions that it calls.
    fn summarise(&mut self) {
        let timeline = &self.facts.timeline;
        let mut pending = Vec::new();
        for (at, event) in timeline.events() {
            let (owner, _) = timeline.body_at(*at);
            if let Event::Call(name) = event {
                self.calls.entry(name).or_default().push(*at);
            }
            let changes = self.shared_changes(*at, event, owner);
            let written = self
                .written_by(*at, event)
                .into_iter()
                .filter_map(|pointer| self.pointed_at_by(pointer));
            let written =
                Vec::from_iter(written.flat_map(|buffers| Vec::from_iter(buffers.iter().cloned())));
            self.written_locals.extend(
                written.into_iter().filter(|key| matches!(key, Key::Local(_))).map(Change::Write),
            );
            self.anywhere.extend(changes.iter().cloned());
            pending.extend(changes.into_iter().map(|change| (owner, change)));
        }
        while let Some((owner, change)) = pending.pop() {
            if let Owner::Function(name) = owner
                && self.by_function.entry(name).or_default().insert(change.clone())
            {
                let callers = FxHashSet::from_iter(
                    self.calls_of(name).iter().map(|&at| timeline.body_at(at).0),
                );
                pending.extend(callers.into_iter().map(|caller| (caller, change.clone())));
            }
        }
    }

    /// Returns what an event changes that other bodies than `owner` can see. A write through a
    /// parameter is left out, since it counts as the caller's.
    fn shared_changes(&self, at: Time, event: &Event, owner: &Owner) -> Vec<Change> {
        let is_own = |key: &Key| {
            matches!(key, Key::Local(_) | Key::Parameter(..))
                && self.facts.usage(key).owner == *owner
        };
        if let Event::Rebind(key) = event {
            let is_shared = !is_own(key) && !self.facts.usage(key).is_number;
            return if is_shared { vec![Change::Rebind(key.clone())] } else { Vec::new() };
        }
        let mut changes = Vec::new();
        for pointer in self.written_by(at, event) {
            match self.search(pointer, |key| is_own(key) && matches!(key, Key::Parameter(..))) {
                Some(buffers) => changes
                    .extend(buffers.into_iter().filter(|key| !is_own(key)).map(Change::Write)),
                None => changes.push(Change::WriteAnywhere),
            }
        }
        changes
    }

    /// Returns the pointers that an event writes through.
    fn written_by<'e>(&'e self, at: Time, event: &'e Event) -> Vec<&'e Key> {
        match event {
            Event::Write(pointer) => vec![pointer],
            Event::Call(_) => self.lent.get(&at).cloned().unwrap_or_default(),
            Event::Rebind(_) => Vec::new(),
        }
    }

    pub(super) fn calls_of(&self, function: &str) -> &[Time] {
        self.calls.get(function).map_or(&[], Vec::as_slice)
    }

    pub(super) fn pointed_at_by(&self, pointer: &Key) -> Set {
        let mut known = self.known.borrow_mut();
        known
            .entry(pointer.clone())
            .or_insert_with(|| self.search(pointer, |_| false).map(Rc::new))
            .clone()
    }

    /// Returns `pointer` and the variables that it is made from, going no further than those that `stop`.
    fn search(&self, pointer: &Key, stop: impl Fn(&Key) -> bool) -> Option<FxHashSet<Key>> {
        let mut found = FxHashSet::default();
        let mut pending = vec![pointer];
        while let Some(key) = pending.pop() {
            let buffer = if let Key::Text(_) = key { MATCH } else { key.clone() };
            if !found.insert(buffer) || stop(key) {
                continue;
            }
            if found.len() > MAX_BUFFERS {
                return None;
            }
            for origin in &self.facts.usage(key).origins {
                if let Origin::Variable(source, _) = origin {
                    pending.push(source);
                }
            }
        }
        Some(found)
    }

    /// Returns whether any body may write to what `pointer` points into, other than to a buffer that
    /// is still its own.
    pub(super) fn is_ever_written(&self, pointer: &Key) -> bool {
        let buffers = self.pointed_at_by(pointer);
        // A body that passes its buffer to a function does not know that the function keeps it.
        let is_passed =
            buffers.iter().any(|all| all.iter().any(|key| matches!(key, Key::Parameter(..))));
        is_among(&buffers, &self.anywhere) || is_passed && is_among(&buffers, &self.written_locals)
    }

    /// Returns whether something in `period` may write to what `pointer` points into. `except` is the
    /// time of a call that does not count.
    pub(super) fn is_written_in(
        &self,
        pointer: &Key,
        period: &Period,
        except: Option<Time>,
    ) -> bool {
        let buffers = self.pointed_at_by(pointer);
        let is_alias = |other: &Key| match (&buffers, self.pointed_at_by(other)) {
            (Some(ours), Some(theirs)) => !ours.is_disjoint(&theirs),
            _ => true,
        };
        let writes = |(at, event): &(Time, Event)| match event {
            _ if Some(*at) == except => false,
            _ if self.written_by(*at, event).into_iter().any(is_alias) => true,
            Event::Call(name) => self
                .by_function
                .get(name.as_str())
                .is_some_and(|changes| is_among(&buffers, changes)),
            // To assign to a struct is to write to the arrays in it.
            Event::Rebind(whole) => {
                self.is_struct(whole) && buffers.as_ref().is_none_or(|ours| ours.contains(whole))
            }
            Event::Write(_) => false,
        };
        self.facts.timeline.events_in(period).iter().any(writes)
    }

    fn is_struct(&self, key: &Key) -> bool {
        let usage = self.facts.usage(key);
        usage.has_parts && !usage.is_pointer && !matches!(key, Key::Member(_) | Key::Element(_))
    }

    /// Returns whether something in `period` may make `variable` point at another buffer.
    pub(super) fn is_rebound_in(&self, variable: &Key, period: &Period) -> bool {
        let rebinds = |(_, event): &(Time, Event)| match event {
            Event::Rebind(key) => key == variable,
            Event::Call(name) => {
                let change = Change::Rebind(variable.clone());
                self.by_function.get(name.as_str()).is_some_and(|changes| changes.contains(&change))
            }
            Event::Write(_) => false,
        };
        self.facts.timeline.events_in(period).iter().any(rebinds)
    }
}

fn is_among(buffers: &Set, changes: &FxHashSet<Change>) -> bool {
    let is_written = |buffer: &Key| changes.contains(&Change::Write(buffer.clone()));
    match buffers {
        Some(buffers) => changes.contains(&Change::WriteAnywhere) || buffers.iter().any(is_written),
        None => changes.iter().any(|change| !matches!(change, Change::Rebind(_))),
    }
}
