//! The classes of the characters of several bytes, as a trie whose equal parts are shared.
//!
//! The trie has three levels, like the multistage tables of the Unicode Standard. A *root* names a
//! page, a *page* names 64 leaves, and a *leaf* holds the classes of 64 characters.

use lexgen_runtime::engine::ids::ClassId;
use lexgen_runtime::engine::tables::{LEAF_BIAS, PAGE_BIAS, WideClasses};

use super::numbers::OwnedNumbers;
use crate::interner::Interner;
use crate::sorting;

/// Each level takes the six bits of one continuation byte.
const FAN_OUT: u32 = 64;
const CHARACTERS_IN_PAGE: u32 = FAN_OUT * FAN_OUT;
const PAGE_COUNT: u32 = (char::MAX as u32 + 1) / CHARACTERS_IN_PAGE;

/// Returns the class of a character, and the inclusive end of a run of characters that share it.
type ClassRunAt<'a> = &'a dyn Fn(u32) -> (ClassId, u32);

/// Owns what a [`WideClasses`] borrows.
pub(crate) enum OwnedWideClasses {
    One(ClassId),
    Trie { roots: OwnedNumbers, pages: OwnedNumbers, leaves: OwnedNumbers },
}

impl OwnedWideClasses {
    /// Returns the smallest form for the wide characters, whose distinct classes are `classes`.
    pub(crate) fn new(classes: &[ClassId], class_run_at: ClassRunAt) -> OwnedWideClasses {
        match *classes {
            [] => OwnedWideClasses::One(ClassId(0)),
            [only] => OwnedWideClasses::One(only),
            _ => OwnedWideClasses::trie(class_run_at),
        }
    }

    /// Builds the trie for wide characters that are not all of one class.
    fn trie(class_run_at: ClassRunAt) -> OwnedWideClasses {
        let mut builder = Builder {
            class_run_at,
            pages: Interner::default(),
            leaves: Interner::default(),
            uniform_keys: Interner::default(),
            uniform_nodes: Vec::new(),
        };
        let mut roots = Vec::new();
        for page in 0..PAGE_COUNT {
            roots.push(builder.node(page * CHARACTERS_IN_PAGE, CHARACTERS_IN_PAGE));
        }
        let OverlappedLeaves { entries, offsets } = overlap(&builder.leaves.keys);
        let mut pages = Vec::new();
        for page in &builder.pages.keys {
            for &leaf in page {
                pages.push(offsets[leaf as usize] + PAGE_BIAS);
            }
        }
        OwnedWideClasses::Trie {
            roots: OwnedNumbers::new(&roots),
            pages: OwnedNumbers::new(&pages),
            leaves: OwnedNumbers::new(&entries),
        }
    }

    pub(crate) fn view(&self) -> WideClasses<'_> {
        match self {
            OwnedWideClasses::One(class) => WideClasses::One(*class),
            OwnedWideClasses::Trie { roots, pages, leaves } => WideClasses::Trie {
                roots: roots.view(),
                pages: pages.view(),
                leaves: leaves.view(),
            },
        }
    }
}

struct Builder<'a> {
    class_run_at: ClassRunAt<'a>,
    pages: Interner<Vec<u32>>,
    leaves: Interner<Vec<u32>>,
    /// The class and the size of each node made so far that holds only one class. Most nodes are of
    /// this kind, and remembering them saves a visit to every character.
    uniform_keys: Interner<(u32, u32)>,
    uniform_nodes: Vec<u32>,
}

impl Builder<'_> {
    /// Returns the entry for the `size` characters from `first` on: a page, a leaf or a class.
    fn node(&mut self, first: u32, size: u32) -> u32 {
        // ASCII and the surrogates are never looked up, so they get the class of a neighbour.
        let representative = match first {
            0..0x80 => 0x80,
            0xD800..0xE000 => 0xD7FF,
            _ => first,
        };
        let (ClassId(class), run_end) = (self.class_run_at)(representative);
        if size == 1 {
            return class + LEAF_BIAS;
        }
        let is_uniform = first + size - 1 <= run_end;
        if is_uniform && let Some(index) = self.uniform_keys.get(&(class, size)) {
            return self.uniform_nodes[index as usize];
        }
        let child_size = size / FAN_OUT;
        let mut children = Vec::with_capacity(FAN_OUT as usize);
        for child in 0..FAN_OUT {
            children.push(self.node(first + child * child_size, child_size));
        }
        let level = if size == CHARACTERS_IN_PAGE { &mut self.pages } else { &mut self.leaves };
        let node = level.intern(children);
        if is_uniform {
            self.uniform_keys.intern((class, size));
            self.uniform_nodes.push(node);
        }
        node
    }
}

/// All the leaves in one array.
struct OverlappedLeaves {
    entries: Vec<u32>,
    /// Where each leaf starts in `entries`.
    offsets: Vec<u32>,
}

/// The entries at one end of a leaf that all have the same class.
#[derive(Clone, Copy)]
struct Run {
    class: u32,
    length: u32,
}

impl Run {
    fn at_start(entries: &[u32]) -> Run {
        let mut length = 1;
        while length < entries.len() && entries[length] == entries[0] {
            length += 1;
        }
        Run { class: entries[0], length: length as u32 }
    }

    /// A leaf cannot share more than its own length, so the count stops there.
    fn at_end(entries: &[u32]) -> Run {
        let mut run = Run { class: entries.last().copied().unwrap_or(0), length: 0 };
        for &class in entries.iter().rev() {
            if class != run.class || run.length == FAN_OUT {
                break;
            }
            run.length += 1;
        }
        run
    }

    /// Returns a number that orders runs by class, and then by length.
    fn sort_key(self) -> u32 {
        self.class * (FAN_OUT + 1) + self.length
    }
}

/// Lays out the leaves so that they overlap. Most leaves start and end with a run of one class, so
/// each next leaf is chosen greedily, to start with the run that the array ends in.
fn overlap(leaves: &[Vec<u32>]) -> OverlappedLeaves {
    let mut first_runs = Vec::new();
    let mut sort_keys = Vec::new();
    for leaf in leaves {
        let run = Run::at_start(leaf);
        first_runs.push(run);
        sort_keys.push(run.sort_key());
    }
    let mut entries = Vec::new();
    let mut offsets = vec![0; leaves.len()];
    // The leaves that have yet to be placed, in order of their first runs.
    let mut waiting = Vec::new();
    for &leaf in &sorting::indices_by_key(&sort_keys) {
        if first_runs[leaf].length < FAN_OUT {
            waiting.push(leaf);
            continue;
        }
        // The leaves of one class fill most pages, and the first offsets are the shortest to write.
        offsets[leaf] = entries.len() as u32;
        entries.extend_from_slice(&leaves[leaf]);
    }

    while !waiting.is_empty() {
        let last_run = Run::at_end(&entries);
        let first_longer = waiting.partition_point(|&leaf| sort_keys[leaf] <= last_run.sort_key());
        let has_same_class = |index: usize| first_runs[waiting[index]].class == last_run.class;
        // The best is the longest run that fits inside the last one, and then the shortest that
        // does not. Failing both, no leaf can overlap at all.
        let (index, shared) = if first_longer > 0 && has_same_class(first_longer - 1) {
            (first_longer - 1, first_runs[waiting[first_longer - 1]].length)
        } else if first_longer < waiting.len() && has_same_class(first_longer) {
            (first_longer, last_run.length)
        } else {
            (0, 0)
        };
        let leaf = waiting.remove(index);
        offsets[leaf] = entries.len() as u32 - shared;
        entries.extend_from_slice(&leaves[leaf][shared as usize..]);
    }
    OverlappedLeaves { entries, offsets }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns a trie in which `α` to `ω` are class 1, `😀` is class 2, and the rest are class 0.
    fn trie() -> OwnedWideClasses {
        OwnedWideClasses::trie(&|character| match character {
            0..0x3B1 => (ClassId(0), 0x3B0),
            0x3B1..0x3CA => (ClassId(1), 0x3C9),
            0x3CA..0x1F600 => (ClassId(0), 0x1F5FF),
            0x1F600 => (ClassId(2), 0x1F600),
            _ => (ClassId(0), 0x10FFFF),
        })
    }

    #[test]
    fn the_engine_finds_the_class_of_characters_of_each_length() {
        let trie = trie();
        let class = |text: &str| trie.view().classify(text.as_bytes()).unwrap().class.0;
        assert_eq!(["é", "α", "ω", "€", "😀", "😁"].map(class), [0, 1, 1, 0, 2, 0]);
    }

    #[test]
    fn equal_pages_are_stored_once() {
        let trie = trie();
        let WideClasses::Trie { pages, .. } = trie.view() else { panic!() };
        assert_eq!(pages.bytes.len() / pages.width, 3 * 64);
    }

    #[test]
    fn a_leaf_starts_inside_the_last_run_of_the_one_before() {
        let leaf = |first, count, rest| [vec![first; count], vec![rest; 64 - count]].concat();
        let overlapped = overlap(&[leaf(2, 60, 3), leaf(1, 10, 2), leaf(1, 64, 1)]);
        assert_eq!(overlapped.offsets, [64, 54, 0]);
        assert_eq!(overlapped.entries.len(), 128);
    }
}
