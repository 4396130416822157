//! Makes the program that finds one rule's captures in its match. The runtime's `captures` runs it.
//!
//! A capture's end that lies a fixed distance from an end of the match is settled here. The others
//! are found by a *walk* over the match, which notes its offset in a slot wherever it passes the
//! start or the end of a capture. That is called a *mark*; Laurikari (2000) calls it a tag.
//!
//! The pattern becomes an `nfa` with priorities, and the NFA becomes a `graph` of steps: by
//! `one_pass` if the next character always shows the way, and otherwise by `two_pass`. Then
//! `strides` shortens the walk, and `steps` lays it out as tables. If even two passes would need huge
//! tables, `simulation` lays out the NFA itself.

mod classes;
mod graph;
mod nfa;
mod one_pass;
mod simulation;
mod steps;
mod strides;
mod two_pass;
mod unavoidable;

use std::ops::Range;

use lexgen_runtime::engine::vector::Vector;
use lexgen_runtime::engine::{self, captures as view};

use crate::charset::InputUnit;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::limits::{Budget, LimitExceeded};
use crate::tables::numbers::OwnedNumbers;
use nfa::{Item, PriorityNfa, Slot};
use steps::WalkTables;

/// A backward automaton with this many more states than its NFA is taken to be growing exponentially.
const MAX_SURPLUS_BACKWARD_STATES: usize = 512;

/// Owns what a [`view::Program`] borrows. The fields are explained there.
pub struct CaptureProgram {
    from_start: FixedPart,
    from_end: FixedPart,
    walk: WalkTables,
    is_text: bool,
}

/// The items of fixed length at one end of a pattern.
struct FixedPart {
    item_count: usize,
    /// The length of those items in bytes.
    length: usize,
    /// Pairs of a slot and its distance from that end of the match.
    slots: OwnedNumbers,
}

/// Returns the program that finds the captures in `names`. They get their slots in that order.
pub fn build(
    pattern: &Pattern,
    names: &[&str],
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<CaptureProgram, LimitExceeded> {
    build_with(fastest_tables, pattern, names, unit, budget)
}

/// Like [`build`], but simulates the NFA wherever that is possible, so that tests can reach the
/// simulation with any pattern.
pub fn build_simulation(
    pattern: &Pattern,
    names: &[&str],
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<CaptureProgram, LimitExceeded> {
    let lay_out: LayOut = |nfa, unit, budget| {
        let lay_out =
            if simulation::is_possible(nfa) { simulation::lay_out } else { fastest_tables };
        lay_out(nfa, unit, budget)
    };
    build_with(lay_out, pattern, names, unit, budget)
}

/// A way to make tables of an NFA.
type LayOut = fn(&PriorityNfa, InputUnit, &mut Budget) -> Result<WalkTables, LimitExceeded>;

fn build_with(
    lay_out: LayOut,
    pattern: &Pattern,
    names: &[&str],
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<CaptureProgram, LimitExceeded> {
    let mut items = Vec::new();
    flatten(pattern, names, &mut items);
    budget.spend(pattern.size())?;
    let from_start = FixedPart::new(&mut items.iter(), names, unit);
    let rest = &items[from_start.item_count..];
    let from_end = FixedPart::new(&mut rest.iter().rev(), names, unit);
    let middle = &rest[..rest.len() - from_end.item_count];

    let mut walk = WalkTables::empty();
    if middle.iter().any(|item| item.has_marks(names)) {
        let nfa = PriorityNfa::new(middle, names, unit, budget)?;
        walk = lay_out(&nfa, unit, budget)?;
    }
    Ok(CaptureProgram { from_start, from_end, walk, is_text: unit == InputUnit::Char })
}

/// Returns the tables for the fastest method that keeps them small.
fn fastest_tables(
    nfa: &PriorityNfa,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<WalkTables, LimitExceeded> {
    let max_backward_states = if simulation::is_possible(nfa) {
        nfa.state_count() + MAX_SURPLUS_BACKWARD_STATES
    } else {
        usize::MAX
    };
    let mut graph = one_pass::build_graph(nfa, budget)?;
    if graph.is_none() {
        graph = two_pass::build_graph(nfa, max_backward_states, budget)?;
    }
    match graph {
        Some(graph) => steps::lay_out(&graph, &nfa.alphabet, unit, budget),
        None => simulation::lay_out(nfa, unit, budget),
    }
}

/// Appends the items that every match of `pattern` goes through, in order.
fn flatten<'a>(pattern: &'a Pattern, names: &[&str], items: &mut Vec<Item<'a>>) {
    match pattern.kind() {
        PatternKind::Sequence(parts) => {
            for part in parts {
                flatten(part, names, items);
            }
        }
        PatternKind::Capture { name, inner } => match Slot::start_and_end(name, names) {
            Some([start, end]) => {
                items.push(Item::Mark(start));
                flatten(inner, names, items);
                items.push(Item::Mark(end));
            }
            None => flatten(inner, names, items),
        },
        _ => items.push(Item::Pattern(pattern)),
    }
}

impl FixedPart {
    /// Takes items up to the first whose length varies, or that has marks inside it.
    fn new(items: &mut dyn Iterator<Item = &Item>, names: &[&str], unit: InputUnit) -> FixedPart {
        let mut item_count = 0;
        let mut length = 0;
        let mut slots = Vec::new();
        for item in items {
            match item {
                Item::Mark(Slot(slot)) => slots.extend_from_slice(&[*slot, length as u32]),
                Item::Pattern(pattern) => match pattern.fixed_length(unit) {
                    Some(item_length) if !item.has_marks(names) => length += item_length,
                    _ => break,
                },
            }
            item_count += 1;
        }
        FixedPart { item_count, length, slots: OwnedNumbers::new(&slots) }
    }
}

impl CaptureProgram {
    /// Fills the slots for the match at `range`. They must all be unset beforehand.
    pub fn find<V: Vector>(&self, bytes: &[u8], range: Range<usize>, slots: &mut [usize]) {
        let program = self.view();
        if program.is_simulated() {
            engine::simulation::find(&program, bytes, range, slots);
        } else {
            program.find::<V>(bytes, range, slots);
        }
    }

    pub fn view(&self) -> view::Program<'_> {
        let WalkTables { classes, steps, marks, runs, choices, backward, moves } = &self.walk;
        view::Program {
            from_start: self.from_start.slots.view(),
            from_end: self.from_end.slots.view(),
            prefix_length: self.from_start.length,
            suffix_length: self.from_end.length,
            is_text: self.is_text,
            narrow_classes: classes.narrow.view(),
            wide_classes: classes.wide.view(),
            class_count: classes.count,
            steps: steps.view(),
            marks: marks.view(),
            runs,
            choices: choices.view(),
            backward: backward.view(),
            moves: moves.view(),
        }
    }
}

#[cfg(test)]
mod tests {
    use lexgen_runtime::engine::captures::step;

    use super::*;
    use crate::testing::{budget, capture, literal, plus, range, sequence, star};

    fn program(pattern: &Pattern) -> CaptureProgram {
        build(pattern, &["x"], InputUnit::Char, &mut budget()).unwrap()
    }

    fn letters() -> Pattern {
        plus(range('a', 'z'))
    }

    #[test]
    fn marks_at_fixed_distances_need_no_walk() {
        let program = program(&sequence([literal("<<"), capture("x", letters()), literal(">")]));
        assert_eq!(program.view().from_start.bytes, [0, 2]);
        assert_eq!(program.view().from_end.bytes, [1, 1]);
        assert_eq!(program.view().steps.bytes, []);
    }

    #[test]
    fn a_capture_that_is_not_wanted_leaves_no_marks() {
        let program = program(&sequence([capture("y", letters()), literal("="), letters()]));
        assert_eq!(program.view().from_start.bytes, []);
        assert_eq!(program.view().steps.bytes, []);
    }

    #[test]
    fn a_separator_allows_one_pass_that_skips_to_it() {
        let program = program(&sequence([capture("x", letters()), literal("="), letters()]));
        let view = program.view();
        assert_eq!(view.backward.bytes, []);
        assert_eq!(view.steps.bytes.len(), 2 * step::SIZE);
        assert_eq!((view.runs[0].contains(b'a'), view.runs[0].contains(b'=')), (true, false));
        assert_eq!(view.marks.bytes, [1]);
    }

    #[test]
    fn a_field_of_fixed_width_does_not_enlarge_the_backward_automaton() {
        let backward_size = |width: usize| {
            let any = || range(' ', 'é');
            let field = Pattern::sequence(vec![any(); width]);
            let rest = [literal(" "), capture("x", star(any())), literal(": "), star(any())];
            let pattern = sequence([letters(), literal(" "), field, sequence(rest)]);
            program(&pattern).view().backward.bytes.len()
        };
        assert!(backward_size(40) < 100);
        assert_eq!(backward_size(40), backward_size(20));
    }

    #[test]
    fn a_field_of_fixed_width_at_a_varying_offset_is_simulated_with_linear_tables() {
        let table_size = |width: usize| {
            let any = || range(' ', 'é');
            let field = capture("x", Pattern::sequence(vec![any(); width]));
            let program =
                program(&sequence([star(literal(" ")), field, literal(" "), star(any())]));
            program.view().choices.count() + program.view().moves.count()
        };
        assert!(table_size(20) < 300);
        assert_eq!(table_size(60) - table_size(40), table_size(40) - table_size(20));
    }

    #[test]
    fn an_end_that_depends_on_later_text_needs_two_passes() {
        let tail = sequence([literal("z"), star(range('a', 'y'))]);
        let program = program(&sequence([capture("x", letters()), tail]));
        assert_ne!(program.view().backward.bytes, []);
    }
}
