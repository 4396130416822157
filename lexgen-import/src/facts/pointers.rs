//! What each `char *` can become in Rust.
//!
//! One that always points into the same buffer can be an index into it, which behaves as the pointer
//! does. Any other holds a copy, or as a parameter a slice. There is one rule for those: **a pointer
//! becomes a copy only where nothing can write to its buffer while it lives.**

use rustc_hash::{FxHashMap, FxHashSet};

use super::buffers::Buffers;
use super::timeline::{Derivation, Event, Period, Time, Use};
use super::{Facts, Key, Link, Origin, Owner};

pub(crate) struct Pointers {
    /// The variables that may not be given a copy, each with a body in which that would go wrong.
    refused: FxHashSet<(Owner, Key)>,
    /// The buffer of each pointer that is an index.
    indexed: FxHashMap<Key, Key>,
}

impl Pointers {
    pub(crate) fn new(facts: &Facts) -> Pointers {
        let analysis = Analysis::new(facts);
        let mut refused = FxHashSet::default();
        for derivation in &facts.timeline.derivations {
            let verdict = (derivation.owner.clone(), derivation.target.clone());
            let is_pointer = !facts.usage(&derivation.target).is_number;
            if is_pointer && !refused.contains(&verdict) && !analysis.may_copy(derivation) {
                refused.insert(verdict);
            }
        }
        let with_buffer =
            |pointer: &Key| Some((pointer.clone(), analysis.only_buffer(pointer)?.clone()));
        Pointers { refused, indexed: facts.usages.keys().filter_map(with_buffer).collect() }
    }

    /// Returns whether `target` may be given a copy of another pointer's text in this body.
    pub(crate) fn may_copy(&self, owner: &Owner, target: &Key) -> bool {
        !self.refused.contains(&(owner.clone(), target.clone()))
    }

    /// Returns the variable that a pointer is an index into, if it is one.
    pub(crate) fn buffer_of(&self, pointer: &Key) -> Option<&Key> {
        self.indexed.get(pointer)
    }
}

struct Analysis<'a> {
    facts: &'a Facts,
    buffers: Buffers<'a>,
    /// For each local variable, when it or a local pointer that is made from it is last read.
    last_reads: FxHashMap<Key, Time>,
    /// The bodies that call `yylex`, and so see one match after another.
    scanning: FxHashSet<Owner>,
    /// The variables that some action reads without having assigned to them.
    read_by_later_actions: FxHashSet<&'a Key>,
}

impl<'a> Analysis<'a> {
    fn new(facts: &'a Facts) -> Analysis<'a> {
        let buffers = Buffers::new(facts);
        let mut last_reads = FxHashMap::<Key, Time>::default();
        for (pointer, usage) in facts
            .usages
            .iter()
            .filter(|(key, usage)| matches!(key, Key::Local(_)) && !usage.is_number)
        {
            let last_read = facts.timeline.last_read(pointer);
            for source in buffers.pointed_at_by(pointer).iter().flat_map(|sources| sources.iter()) {
                if facts.usage(source).owner == usage.owner {
                    let known = last_reads.entry(source.clone()).or_default();
                    *known = last_read.max(*known);
                }
            }
        }
        let is_late_read = |found: &Use| {
            let is_in_action =
                matches!(facts.timeline.body_at(found.at).0, Owner::Action(_) | Owner::Before);
            is_in_action && !found.is_assignment && !found.follows_assignment
        };
        let read_by_later_actions = facts
            .timeline
            .used()
            .filter(|key| facts.timeline.uses(key).iter().any(is_late_read))
            .collect();
        let scanning = facts.reaching(|name| name == "yylex");
        Analysis { facts, buffers, last_reads, scanning, read_by_later_actions }
    }

    /// Returns whether nothing can write to the source's buffer while the target lives.
    fn may_copy(&self, derivation: &Derivation) -> bool {
        let Derivation { owner, period, target, source, container } = derivation;
        let timeline = &self.facts.timeline;
        let now = *period.end();
        let is_unwritten = |period| !self.buffers.is_written_in(source, &period, None);
        let is_token_value =
            container.as_ref().is_some_and(|whole| self.facts.context(whole) == Some("yylval"));
        match target {
            _ if self.is_move(derivation) => true,
            Key::Local(_) => is_unwritten(timeline.life(target, now)),
            // A parameter that its own function assigns to lives on as a local variable does.
            Key::Parameter(..) => {
                let is_own = self.facts.usage(target).owner == *owner;
                is_unwritten(period.clone())
                    && (!is_own || is_unwritten(timeline.life(target, now)))
            }
            Key::Choice(_) => is_unwritten(timeline.expression_at(now)),
            // A result lives through the expression that has the call. To keep it is to copy it again.
            Key::Result(function) => self.buffers.calls_of(function).iter().all(|&call| {
                !self.buffers.is_written_in(source, &timeline.expression_at(call), Some(call))
            }),
            // The parser takes a token's value when the action ends.
            _ if is_token_value && !self.read_by_later_actions.contains(target) => {
                self.is_unwritten_until_return(source, now)
            }
            _ => !self.buffers.is_ever_written(source) && is_unwritten(self.rest_of_body(now)),
        }
    }

    /// Returns whether the source is the last pointer to its text, so that the target takes that over.
    fn is_move(&self, Derivation { owner, period, target, source, .. }: &Derivation) -> bool {
        let Some(holders) = self.buffers.pointed_at_by(source) else { return false };
        let is_done = |holder: &Key| match holder {
            Key::Result(_) => true,
            Key::Local(_)
                if self.facts.usage(holder).owner != *owner || matches!(target, Key::Result(_)) =>
            {
                true
            }
            Key::Local(_) => self.last_reads.get(holder).is_none_or(|last| last <= period.end()),
            _ => false,
        };
        // Two arguments of one call may be the same pointer.
        !matches!(target, Key::Parameter(..) | Key::Choice(_)) && holders.iter().all(is_done)
    }

    fn rest_of_body(&self, now: Time) -> Period {
        let timeline = &self.facts.timeline;
        timeline.between(now, *timeline.body_at(now).1.end())
    }

    /// Returns whether `source` stays as it is from `now` until the action that is running returns.
    fn is_unwritten_until_return(&self, source: &Key, now: Time) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![now];
        while let Some(time) = pending.pop() {
            if self.buffers.is_written_in(source, &self.rest_of_body(time), Some(time)) {
                return false;
            }
            match self.facts.timeline.body_at(time).0 {
                Owner::Function(name) if seen.insert(name) => {
                    pending.extend(self.buffers.calls_of(name))
                }
                Owner::Action(_) | Owner::Function(_) => {}
                // Any action can follow a hook.
                _ => return !self.buffers.is_ever_written(source),
            }
        }
        true
    }

    /// Returns the variable that a pointer always points into, if that holds one buffer all along.
    fn only_buffer(&self, pointer: &Key) -> Option<&'a Key> {
        if !matches!(pointer, Key::Local(_) | Key::Static(_) | Key::Global(_))
            || self.facts.usage(pointer).is_number
        {
            return None;
        }
        let links = [Link::Same, Link::Offset, Link::Search];
        let [buffer] = self.facts.roots(pointer, &links, |root| self.holds_buffer(root))?[..]
        else {
            return None;
        };
        let owner = &self.facts.usage(pointer).owner;
        let is_local = matches!(pointer, Key::Local(_));
        let outlives_pointer = match buffer {
            Key::Global(_) => true,
            Key::Text(reader) => is_local && reader == owner && !self.scanning.contains(owner),
            Key::Static(_) => self.facts.usage(buffer).owner == *owner,
            _ => is_local && self.facts.usage(buffer).owner == *owner,
        };
        if outlives_pointer && !self.is_rebound_under(pointer, buffer) {
            Some(buffer)
        } else {
            None
        }
    }

    /// Returns whether a variable has text of its own, which other pointers can be indices into.
    fn holds_buffer(&self, key: &Key) -> bool {
        let usage = self.facts.usage(key);
        let is_new = |origin: &Origin| {
            matches!(origin, Origin::Allocation | Origin::Growth | Origin::Foreign(_))
        };
        match key {
            Key::Text(_) => true,
            Key::Parameter(..) => !usage.is_assigned && !usage.is_stepped,
            Key::Local(_) | Key::Static(_) | Key::Global(_) if usage.is_array => true,
            Key::Local(_) | Key::Static(_) | Key::Global(_) => {
                let is_allocated =
                    usage.origins.iter().all(|origin| is_new(origin) || *origin == Origin::Zero);
                is_allocated && usage.origins.iter().any(is_new) && !usage.is_stepped
            }
            _ => false,
        }
    }

    /// Returns whether `buffer` may be given other text while `pointer` still points into the old.
    fn is_rebound_under(&self, pointer: &Key, buffer: &Key) -> bool {
        let timeline = &self.facts.timeline;
        let uses = timeline.uses(pointer);
        if let Key::Local(_) = pointer {
            // The first use is the declaration, which may not point anywhere yet.
            let is_bare = !self.facts.usage(pointer).has_initial_value;
            let Some(first) = uses.get(usize::from(is_bare)) else { return false };
            return self.buffers.is_rebound_in(buffer, &timeline.life(pointer, first.at));
        }
        // A pointer that lives on has to be set anew, in the same block and before it is read.
        let is_set_after = |rebinding: Time, block: usize| {
            let next = uses.get(uses.partition_point(|found| found.at < rebinding));
            next.is_some_and(|next| next.is_assignment && next.block == block)
        };
        let is_rebinding = |at: Time| {
            timeline
                .events_in(&(at..=at))
                .iter()
                .any(|(_, event)| matches!(event, Event::Rebind(key) if key == buffer))
        };
        timeline.uses(buffer).iter().any(|found| {
            found.is_assignment && is_rebinding(found.at) && !is_set_after(found.at, found.block)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::ported;

    fn is_left(declarations: &str, action: &str) -> bool {
        !ported(declarations, action).tasks.is_empty()
    }

    #[test]
    fn a_copy_may_live_until_its_buffer_is_written_to() {
        let declarations = "char one[9], two[9];";
        let choice = "char *either = yyleng > 3 ? one : two;";
        assert!(!is_left(declarations, &format!("{choice} puts(either); one[0] = 'x';")));
        assert!(is_left(declarations, &format!("{choice} one[0] = 'x'; puts(either);")));
        assert!(is_left(
            declarations,
            &format!("{choice} do {{ puts(either); one[0]++; }} while (input());")
        ));
    }

    #[test]
    fn the_last_pointer_to_some_text_hands_it_on() {
        let action = "char *new = strdup(yytext); new[0] = 'x'; kept = new; kept[1] = 'y';";
        assert!(!is_left("char *kept;", action));
        assert!(is_left("char *kept;", &format!("{action} puts(new);")));
    }

    #[test]
    fn a_write_to_a_number_is_no_write_to_what_it_came_from() {
        let declarations = "int all[2], last; char *word;
            void clear(int *number) { *number = 0; }
            int keep(int given) { last = given; clear(&last); return given; }";
        assert!(!is_left(declarations, "keep(last ? all[0] : 1); puts(word ? word : yytext);"));
    }

    #[test]
    fn a_token_s_value_lives_only_until_the_action_returns() {
        assert!(!is_left("", "yylval.text = yytext; return NAME;"));
        assert!(is_left("", "yylval.text = yytext; yyless(1); return NAME;"));
    }
}
