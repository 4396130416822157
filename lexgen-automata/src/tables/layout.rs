//! Stores the transitions: densely, with a column for each class, or packed if that is too large.

use lexgen_runtime::engine::tables::Transitions;

use super::numbers::OwnedNumbers;

/// Owns what a [`Transitions`] borrows.
pub(crate) enum OwnedTransitions {
    Dense { cells: OwnedNumbers, state_count: usize },
    Packed { rows: OwnedNumbers, exceptions: OwnedNumbers, templates: OwnedNumbers },
}

impl OwnedTransitions {
    /// Stores a table that is given as a column for each class.
    pub(crate) fn new(columns: &[Vec<u32>], max_dense_bytes: usize) -> OwnedTransitions {
        let state_count = columns[0].len();
        let cell_width = OwnedNumbers::width_for(state_count as u32 - 1);
        if columns.len() * state_count * cell_width <= max_dense_bytes {
            let mut cells = Vec::new();
            for column in columns {
                cells.extend_from_slice(column);
            }
            return OwnedTransitions::Dense { cells: OwnedNumbers::new(&cells), state_count };
        }
        let mut packer = Packer::new(columns.len());
        let mut row = Vec::new();
        for state in 0..state_count {
            row.clear();
            for column in columns {
                row.push(column[state]);
            }
            packer.add_row(&row);
        }
        OwnedTransitions::Packed {
            rows: OwnedNumbers::new(packer.rows.as_flattened()),
            exceptions: OwnedNumbers::new(packer.exceptions.as_flattened()),
            templates: OwnedNumbers::new(&packer.templates),
        }
    }

    pub(crate) fn view(&self) -> Transitions<'_> {
        match self {
            OwnedTransitions::Dense { cells, state_count } => {
                Transitions::Dense { cells: cells.view(), state_count: *state_count }
            }
            OwnedTransitions::Packed { rows, exceptions, templates } => Transitions::Packed {
                rows: rows.view(),
                exceptions: exceptions.view(),
                templates: templates.view(),
            },
        }
    }
}

/// A slot that is not used. It says that the dead state stays dead, which is true anywhere.
const FREE_SLOT: [u32; 2] = [0, 0];

/// Packs a table by row displacement (Tarjan and Yao, 1979), with default rows as lex has them.
///
/// Each state names a similar row as its *template*. The entries in which it differs from that row
/// are its *exceptions*. They go into one shared array, slid along until they fall on free slots.
struct Packer {
    class_count: usize,
    /// The template rows, one after another.
    templates: Vec<u32>,
    /// The offsets of the last templates used, the latest first.
    recent_templates: Vec<usize>,
    /// For each state, the offsets of its exceptions and of its template.
    rows: Vec<[u32; 2]>,
    /// For each slot, the state that owns it and the target of that state's transition.
    exceptions: Vec<[u32; 2]>,
    /// The slot at which the search for room begins.
    search_start: usize,
}

impl Packer {
    const MAX_RECENT_TEMPLATES: usize = 12;
    /// A template that leaves this few exceptions ends the search for a better one.
    const FEW_EXCEPTIONS: usize = 2;
    /// The search for room starts at most this many slots before the furthest row placed.
    const SEARCH_WINDOW: usize = 64;

    fn new(class_count: usize) -> Packer {
        Packer {
            class_count,
            templates: Vec::new(),
            recent_templates: Vec::new(),
            rows: Vec::new(),
            exceptions: vec![FREE_SLOT; class_count],
            search_start: 0,
        }
    }

    /// Adds the row of the next state.
    fn add_row(&mut self, row: &[u32]) {
        let state = self.rows.len() as u32;
        let (template, differing) = self.choose_template(row);
        let offset = self.find_room(&differing);
        for &class in &differing {
            self.exceptions[offset + class] = [state, row[class]];
        }
        self.rows.push([offset as u32, template as u32]);
    }

    /// Returns the offset of a template, and the classes in which `row` differs from it. If no
    /// recent template is similar enough, `row` becomes a template itself.
    fn choose_template(&mut self, row: &[u32]) -> (usize, Vec<usize>) {
        // An exception takes two cells, so beyond this a template of its own is about as small.
        let mut count_to_beat = self.class_count / 3;
        let mut best = None;
        for (rank, &template) in self.recent_templates.iter().enumerate() {
            let differing = first_differences(row, &self.templates[template..], count_to_beat);
            if differing.len() < count_to_beat {
                count_to_beat = differing.len();
                best = Some((rank, differing));
            }
            if count_to_beat <= Packer::FEW_EXCEPTIONS {
                break;
            }
        }
        let (template, differing) = match best {
            Some((rank, differing)) => (self.recent_templates.remove(rank), differing),
            None => {
                let template = self.templates.len();
                self.templates.extend_from_slice(row);
                (template, Vec::new())
            }
        };
        self.recent_templates.truncate(Packer::MAX_RECENT_TEMPLATES - 1);
        self.recent_templates.insert(0, template);
        (template, differing)
    }

    /// Returns an offset at which the slot of each of `classes` is free, by first fit.
    fn find_room(&mut self, classes: &[usize]) -> usize {
        let Some(&first_class) = classes.first() else { return 0 };
        let mut offset = self.search_start.saturating_sub(first_class);
        while !self.has_room_at(offset, classes) {
            offset += 1;
        }
        // Holes that row after row has passed over are given up, which keeps packing linear.
        let window_start = (offset + first_class).saturating_sub(Packer::SEARCH_WINDOW);
        self.search_start = self.search_start.max(window_start);
        while self.exceptions.len() < offset + self.class_count {
            self.exceptions.push(FREE_SLOT);
        }
        offset
    }

    fn has_room_at(&self, offset: usize, classes: &[usize]) -> bool {
        for &class in classes {
            let slot = offset + class;
            if slot < self.exceptions.len() && self.exceptions[slot] != FREE_SLOT {
                return false;
            }
        }
        true
    }
}

/// Returns the classes in which `row` differs from `template`, but no more than `max_count`.
fn first_differences(row: &[u32], template: &[u32], max_count: usize) -> Vec<usize> {
    let mut differing = Vec::new();
    for (class, &target) in row.iter().enumerate() {
        if target != template[class] {
            if differing.len() == max_count {
                break;
            }
            differing.push(class);
        }
    }
    differing
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pack(rows: &[[u32; 6]]) -> Packer {
        let mut packer = Packer::new(6);
        for row in rows {
            packer.add_row(row);
        }
        packer
    }

    #[test]
    fn a_small_table_is_stored_column_by_column() {
        let stored = OwnedTransitions::new(&[vec![0, 1], vec![0, 0]], 4);
        let Transitions::Dense { cells, state_count: 2 } = stored.view() else { panic!() };
        assert_eq!(cells.bytes, [0, 1, 0, 0]);
    }

    #[test]
    fn similar_rows_share_a_template_and_their_exceptions_slide_apart() {
        let packer = pack(&[[0; 6], [0, 7, 0, 0, 0, 0], [0, 8, 0, 0, 0, 0]]);
        assert_eq!(packer.templates, [0; 6]);
        assert_eq!(packer.rows, [[0, 0], [0, 0], [1, 0]]);
        assert_eq!(packer.exceptions[..4], [FREE_SLOT, [1, 7], [2, 8], FREE_SLOT]);
    }

    #[test]
    fn a_row_unlike_the_others_becomes_a_template() {
        let packer = pack(&[[0; 6], [1; 6]]);
        assert_eq!(packer.rows, [[0, 0], [0, 6]]);
        assert_eq!(packer.exceptions, [FREE_SLOT; 6]);
    }
}
