//! Stores the transitions: densely, a column for each class, or packed if that is too large.

use lexgen_runtime::engine::tables::Transitions;

use super::numbers::OwnedNumbers;

/// Owns what a [`Transitions`] borrows.
pub enum Layout {
    Dense { cells: OwnedNumbers, state_count: usize },
    Packed { rows: OwnedNumbers, exceptions: OwnedNumbers, templates: OwnedNumbers },
}

impl Layout {
    pub fn of(columns: &[Vec<u32>], largest_dense: usize) -> Layout {
        let state_count = columns[0].len();
        let dense_bytes =
            columns.len() * state_count * OwnedNumbers::width_for(state_count as u32 - 1);
        if dense_bytes <= largest_dense {
            return Layout::Dense { cells: OwnedNumbers::new(&columns.concat()), state_count };
        }
        let mut packer = Packer::new(columns.len());
        for state in 0..state_count {
            packer.add(&Vec::from_iter(columns.iter().map(|column| column[state])));
        }
        Layout::Packed {
            rows: OwnedNumbers::new(packer.rows.as_flattened()),
            exceptions: OwnedNumbers::new(packer.exceptions.as_flattened()),
            templates: OwnedNumbers::new(&packer.templates),
        }
    }

    pub fn view(&self) -> Transitions<'_> {
        match self {
            Layout::Dense { cells, state_count } => {
                Transitions::Dense { cells: cells.view(), state_count: *state_count }
            }
            Layout::Packed { rows, exceptions, templates } => Transitions::Packed {
                rows: rows.view(),
                exceptions: exceptions.view(),
                templates: templates.view(),
            },
        }
    }
}

/// A slot that is not used. It says that the dead state stays dead, which is true anywhere.
const FREE: [u32; 2] = [0, 0];

/// Each state names a similar row as its template. Its differences from that row go into one
/// shared array, slid along until they fall on free slots.
struct Packer {
    classes: usize,
    templates: Vec<u32>,
    /// The offsets of the last templates used, the latest first.
    recent: Vec<usize>,
    /// For each state, the offsets of its exceptions and of its template.
    rows: Vec<[u32; 2]>,
    /// The state that owns the slot, and its move.
    exceptions: Vec<[u32; 2]>,
    /// The search for room begins here.
    frontier: usize,
}

impl Packer {
    const TEMPLATES_TRIED: usize = 12;
    const SLOTS_TRIED: usize = 64;

    fn new(classes: usize) -> Packer {
        let (templates, recent, rows) = Default::default();
        Packer { classes, templates, recent, rows, exceptions: vec![FREE; classes], frontier: 0 }
    }

    fn add(&mut self, row: &[u32]) {
        let (template, differing) = self.template_for(row);
        let offset = self.room_for(&differing);
        for class in differing {
            self.exceptions[offset + class] = [self.rows.len() as u32, row[class]];
        }
        self.rows.push([offset as u32, template as u32]);
    }

    /// A template, and the classes in which `row` differs from it.
    fn template_for(&mut self, row: &[u32]) -> (usize, Vec<usize>) {
        // An exception takes two cells, so beyond this a row of its own is about as small.
        let mut fewest = self.classes / 3;
        let mut best = None;
        for (rank, &template) in self.recent.iter().enumerate() {
            let cells = &self.templates[template..];
            let differing: Vec<_> =
                (0..row.len()).filter(|&at| row[at] != cells[at]).take(fewest).collect();
            if differing.len() < fewest {
                fewest = differing.len();
                best = Some((rank, differing));
            }
            if fewest <= 2 {
                break;
            }
        }
        let (template, differing) = match best {
            Some((rank, differing)) => (self.recent.remove(rank), differing),
            None => {
                self.templates.extend_from_slice(row);
                (self.templates.len() - row.len(), Vec::new())
            }
        };
        self.recent.truncate(Packer::TEMPLATES_TRIED - 1);
        self.recent.insert(0, template);
        (template, differing)
    }

    fn room_for(&mut self, classes: &[usize]) -> usize {
        let Some(&first) = classes.first() else { return 0 };
        let is_free = |slot: usize| self.exceptions.get(slot).is_none_or(|slot| *slot == FREE);
        let mut offset = self.frontier.saturating_sub(first);
        while !classes.iter().all(|class| is_free(offset + class)) {
            offset += 1;
        }
        // Holes that row after row has passed over are given up, which keeps packing linear.
        self.frontier = self.frontier.max((offset + first).saturating_sub(Packer::SLOTS_TRIED));
        if self.exceptions.len() < offset + self.classes {
            self.exceptions.resize(offset + self.classes, FREE);
        }
        offset
    }
}
