//! Makes the program that finds one rule's captures in its match. The runtime's `captures` runs it.
//!
//! What lies a fixed distance from an end of the match is settled here. The rest of the pattern
//! becomes an `nfa` with priorities, and that a `graph` of steps: by `one_pass` if the next
//! character always shows the way, and else by `two_pass`. `steps` shortens it and lays it out.

mod classes;
mod graph;
mod nfa;
mod one_pass;
mod steps;
mod two_pass;

use lexgen_runtime::engine::captures as view;

use crate::charset::InputUnit;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::limits::{Budget, LimitExceeded};
use crate::tables::numbers::OwnedNumbers;
use nfa::{Item, Nfa, Slot};
use steps::Walk;

/// Owns what a [`view::Program`] borrows. The fields are explained there.
pub struct CaptureProgram {
    from_start: FixedPart,
    from_end: FixedPart,
    walk: Walk,
    is_text: bool,
}

/// The items of fixed length at one end of a pattern.
struct FixedPart {
    count: usize,
    length: usize,
    slots: OwnedNumbers,
}

/// It finds the captures that are among `names`, and gives them slots in that order.
pub fn build(
    pattern: &Pattern,
    names: &[&str],
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<CaptureProgram, LimitExceeded> {
    let mut items = Vec::new();
    flatten(pattern, names, &mut items);
    budget.spend(pattern.size())?;
    let from_start = FixedPart::of(items.iter(), names, unit);
    let from_end = FixedPart::of(items[from_start.count..].iter().rev(), names, unit);
    let middle = &items[from_start.count..items.len() - from_end.count];

    let walk = if middle.iter().any(|item| item.has_marks(names)) {
        let nfa = Nfa::of(middle, names, unit, budget)?;
        let graph = match one_pass::graph(&nfa, budget)? {
            Some(graph) => graph,
            None => two_pass::graph(&nfa, budget)?,
        };
        steps::lay_out(&graph, &nfa.alphabet, unit, budget)?
    } else {
        Walk::none()
    };
    Ok(CaptureProgram { from_start, from_end, walk, is_text: unit == InputUnit::Char })
}

/// What every match goes through, in order.
fn flatten<'a>(pattern: &'a Pattern, names: &[&str], items: &mut Vec<Item<'a>>) {
    match pattern.kind() {
        PatternKind::Sequence(parts) => parts.iter().for_each(|part| flatten(part, names, items)),
        PatternKind::Capture { name, inner } => {
            let slots = Slot::pair(name, names);
            items.extend(slots.map(|[start, _]| Item::Mark(start)));
            flatten(inner, names, items);
            items.extend(slots.map(|[_, end]| Item::Mark(end)));
        }
        _ => items.push(Item::Pattern(pattern)),
    }
}

impl FixedPart {
    fn of<'a>(
        items: impl Iterator<Item = &'a Item<'a>>,
        names: &[&str],
        unit: InputUnit,
    ) -> FixedPart {
        let (mut count, mut length, mut slots) = (0, 0, Vec::new());
        for item in items {
            match item {
                Item::Mark(Slot(slot)) => slots.extend([*slot, length as u32]),
                Item::Pattern(pattern) => match pattern.fixed_length(unit) {
                    Some(more) if !item.has_marks(names) => length += more,
                    _ => break,
                },
            }
            count += 1;
        }
        FixedPart { count, length, slots: OwnedNumbers::new(&slots) }
    }
}

impl CaptureProgram {
    pub fn view(&self) -> view::Program<'_> {
        let Walk { classes, steps, marks, runs, choices, backward } = &self.walk;
        view::Program {
            from_start: self.from_start.slots.view(),
            from_end: self.from_end.slots.view(),
            head_length: self.from_start.length,
            tail_length: self.from_end.length,
            is_text: self.is_text,
            narrow_classes: classes.narrow.view(),
            wide_classes: classes.wide.view(),
            class_count: classes.count,
            steps: steps.view(),
            marks: marks.view(),
            runs,
            choices: choices.view(),
            backward: backward.view(),
        }
    }
}
