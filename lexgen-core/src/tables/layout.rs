//! Stores the moves: densely, a column for each class of bytes, or packed if that is too large.

use super::little_endian;
use super::utf8::ByteMoves;
use crate::automata::StateId;

pub struct Moves {
    pub width: usize,
    pub columns: [u32; 256],
    /// The dense table, or the template rows of a packed one.
    pub cells: Vec<u8>,
    pub dense_bytes: usize,
    pub packed: Option<Packed>,
}

pub struct Packed {
    pub classes: [u8; 256],
    pub rows: Vec<u8>,
    pub exceptions: Vec<u8>,
}

pub fn store(moves: &ByteMoves, largest_dense: usize, for_lanes: bool) -> Moves {
    // One number is kept free, to mark the unused slots of a packed table.
    let width = match moves.state_count() {
        // The lanes store 16 bits, and widening would take them an instruction for each byte.
        0..0x100 if !for_lanes => 1,
        0..0x1_0000 => 2,
        _ => 4,
    };
    // A column holds only the states that can meet its bytes. Any other state finds some entry of
    // a neighbouring column, so even a lane that begins inside a character stays within the table.
    let (mut offsets, mut cells) = (Vec::new(), 0);
    for column in &moves.inner_columns {
        offsets.push(cells);
        cells += column.len();
    }
    for column in &moves.outer_columns {
        offsets.push(cells - moves.inner_states);
        cells += column.len();
    }
    let columns = moves.classes.map(|class| offsets[class as usize] as u32);
    let dense_bytes = cells * width;
    if dense_bytes <= largest_dense {
        let all = moves.inner_columns.iter().chain(&moves.outer_columns);
        let cells = all.flat_map(|column| little_endian(column, width)).collect();
        return Moves { width, columns, cells, dense_bytes, packed: None };
    }

    let mut packer = Packer::new(offsets.len());
    packer.add_states(&moves.inner_columns, 0);
    packer.add_states(&moves.outer_columns, moves.inner_columns.len());
    let packed = Packed {
        classes: moves.classes,
        rows: little_endian(packer.rows.as_flattened(), 4),
        exceptions: little_endian(packer.exceptions.as_flattened(), width),
    };
    let cells = little_endian(&packer.templates, width);
    Moves { width, columns, cells, dense_bytes, packed: Some(packed) }
}

const FREE: [StateId; 2] = [StateId::MAX, 0];

/// Each state names a similar row as its template. Its differences from that row go into one
/// shared array, slid along until they fall on free slots.
struct Packer {
    classes: usize,
    templates: Vec<StateId>,
    /// The offsets of the last templates used, the latest first.
    recent: Vec<usize>,
    /// For each state, the offsets of its exceptions and of its template.
    rows: Vec<[u32; 2]>,
    /// The state that owns the slot, and its move.
    exceptions: Vec<[StateId; 2]>,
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

    fn add_states(&mut self, columns: &[Vec<StateId>], first_class: usize) {
        self.recent.clear();
        for state in 0..columns.first().map_or(0, Vec::len) {
            let row: Vec<StateId> = columns.iter().map(|column| column[state]).collect();
            let (template, differing) = self.template_for(&row, first_class);
            let classes: Vec<usize> = differing.iter().map(|at| first_class + at).collect();
            let offset = self.room_for(&classes);
            for class in classes {
                self.exceptions[offset + class] =
                    [self.rows.len() as StateId, row[class - first_class]];
            }
            self.rows.push([offset as u32, template as u32]);
        }
    }

    /// A template, and where `row` differs from it.
    fn template_for(&mut self, row: &[StateId], first_class: usize) -> (usize, Vec<usize>) {
        // An exception takes two cells, so beyond this a row of its own is about as small.
        let mut fewest = self.classes / 3;
        let mut best = None;
        for (rank, &template) in self.recent.iter().enumerate() {
            let cells = &self.templates[template + first_class..];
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
                let template = self.templates.len();
                self.templates.resize(template + self.classes, 0);
                self.templates[template + first_class..][..row.len()].copy_from_slice(row);
                (template, Vec::new())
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
