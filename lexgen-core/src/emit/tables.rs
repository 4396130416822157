//! Writes the tables of the DFA, in the form that the engine reads.

use lexgen_runtime::engine::tables::{Numbers, Tables, Transitions, WideClasses};

use super::layout::array;
use super::literals::{Statics, byte_set};

/// Returns the expression for the classes of wide characters, as the value of a field. `add_static`
/// makes a static of an array, and returns an expression for that.
pub(crate) fn wide_classes(
    classes: WideClasses,
    add_static: &mut dyn FnMut(&str, Numbers) -> String,
) -> String {
    match classes {
        WideClasses::One(class) => format!("WideClasses::One(engine::ids::{class:?})"),
        WideClasses::Trie { roots, pages, leaves } => {
            let roots = add_static("ROOTS", roots);
            let pages = add_static("PAGES", pages);
            let leaves = add_static("LEAVES", leaves);
            format!(
                "WideClasses::Trie {{
        roots: {roots},
        pages: {pages},
        leaves: {leaves},
    }}"
            )
        }
    }
}

/// Returns the expression for the transitions, as the value of a field.
fn transitions(transitions: Transitions, statics: &mut Statics) -> String {
    match transitions {
        Transitions::Dense { cells, state_count } => {
            let cells = statics.numbers("TRANSITIONS", cells);
            format!(
                "Transitions::Dense {{
        cells: {cells},
        state_count: {state_count},
    }}"
            )
        }
        Transitions::Packed { rows, exceptions, templates } => {
            let rows = statics.numbers("ROWS", rows);
            let exceptions = statics.numbers("EXCEPTIONS", exceptions);
            let templates = statics.numbers("TEMPLATES", templates);
            format!(
                "Transitions::Packed {{
        rows: {rows},
        exceptions: {exceptions},
        templates: {templates},
    }}"
            )
        }
    }
}

/// Returns the constant `TABLES`, and adds the arrays that it refers to to `statics`.
pub(crate) fn constant(tables: &Tables, statics: &mut Statics) -> String {
    let wide_classes =
        wide_classes(tables.wide_classes, &mut |name, numbers| statics.numbers(name, numbers));
    let transitions = transitions(tables.transitions, statics);
    let narrow_classes = statics.numbers("NARROW_CLASSES", tables.narrow_classes);
    let starts = statics.numbers("STARTS", tables.starts);
    let look_behind_groups = statics.numbers("LOOK_BEHIND_GROUPS", tables.look_behind_groups);
    let states = statics.numbers("STATES", tables.states);
    let accepts_at_end = statics.numbers("ACCEPTS_AT_END", tables.accepts_at_end);
    let choices = statics.numbers("CHOICES", tables.choices);
    let loop_count = tables.loops.len();
    let loops = array(&Vec::from_iter(tables.loops.iter().map(byte_set)), "");
    let Tables {
        is_text,
        mode_count,
        has_line_starts,
        group_count,
        first_choice_accept,
        max_unmemoized_backup,
        ..
    } = tables;
    format!(
        "const TABLES: Tables<'static> = Tables {{
    is_text: {is_text},
    narrow_classes: {narrow_classes},
    wide_classes: {wide_classes},
    transitions: {transitions},
    starts: {starts},
    mode_count: {mode_count},
    has_line_starts: {has_line_starts},
    look_behind_groups: {look_behind_groups},
    group_count: {group_count},
    states: {states},
    accepts_at_end: {accepts_at_end},
    first_choice_accept: {first_choice_accept},
    choices: {choices},
    loops: &LOOPS,
    max_unmemoized_backup: {max_unmemoized_backup},
}};

static LOOPS: [ByteSet; {loop_count}] = {loops};"
    )
}
