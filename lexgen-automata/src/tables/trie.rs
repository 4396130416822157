//! The classes of the characters of several bytes, as a trie whose equal parts are shared.

use std::collections::BTreeSet;

use lexgen_runtime::engine::ids::ClassId;
use lexgen_runtime::engine::tables::{LEAF_BIAS, PAGE_BIAS, WideClasses};
use rustc_hash::FxHashMap;

use super::numbers::OwnedNumbers;
use crate::finite::dfa::Interner;

/// Each level takes the six bits of one continuation byte.
const FAN_OUT: u32 = 64;
const PAGE: u32 = FAN_OUT * FAN_OUT;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// The class of a character, and the last of the characters after it that are sure to share it.
type RunAt<'a> = &'a dyn Fn(u32) -> (ClassId, u32);

/// Owns what a [`WideClasses`] borrows.
pub enum Wide {
    One(ClassId),
    Trie { roots: OwnedNumbers, pages: OwnedNumbers, leaves: OwnedNumbers },
}

impl Wide {
    /// `classes` are those that hold a character of several bytes.
    pub fn of(classes: &[ClassId], run_at: RunAt) -> Wide {
        match classes[..] {
            [] => return Wide::One(ClassId(0)),
            [only] => return Wide::One(only),
            _ => {}
        }
        let mut builder = Builder {
            run_at,
            pages: Interner::default(),
            leaves: Interner::default(),
            uniform: FxHashMap::default(),
        };
        let firsts = (0..=u32::from(char::MAX)).step_by(PAGE as usize);
        let roots = Vec::from_iter(firsts.map(|first| builder.node(first, PAGE)));
        let Overlapped { entries, offsets } = overlap(&builder.leaves.keys);
        let leaves_of_pages = builder.pages.keys.iter().flatten();
        let pages = Vec::from_iter(leaves_of_pages.map(|&leaf| offsets[leaf as usize] + PAGE_BIAS));
        Wide::Trie {
            roots: OwnedNumbers::new(&roots),
            pages: OwnedNumbers::new(&pages),
            leaves: OwnedNumbers::new(&entries),
        }
    }

    pub fn view(&self) -> WideClasses<'_> {
        match self {
            Wide::One(class) => WideClasses::One(*class),
            Wide::Trie { roots, pages, leaves } => WideClasses::Trie {
                roots: roots.view(),
                pages: pages.view(),
                leaves: leaves.view(),
            },
        }
    }
}

struct Overlapped {
    entries: Vec<u32>,
    /// Where each leaf starts among those.
    offsets: Vec<u32>,
}

/// Most leaves start and end with a run of one class, which the end of one can share with the next.
fn overlap(leaves: &[Vec<u32>]) -> Overlapped {
    let by_first_run = leaves.iter().enumerate().map(|(number, leaf)| {
        let length = leaf.iter().take_while(|&&class| class == leaf[0]).count();
        (leaf[0], length, number)
    });
    let mut waiting = BTreeSet::from_iter(by_first_run);
    let (mut entries, mut offsets) = (Vec::new(), vec![0; leaves.len()]);
    // The leaves of one class fill most pages, and the first offsets are the shortest to write.
    for (_, _, number) in waiting.iter().filter(|(_, length, _)| *length == FAN_OUT as usize) {
        offsets[*number] = entries.len() as u32;
        entries.extend(&leaves[*number]);
    }
    waiting.retain(|(_, length, _)| *length < FAN_OUT as usize);

    while let Some(&shortest) = waiting.first() {
        let class = entries.last().copied().unwrap_or_default();
        let last_run = entries.iter().rev().take_while(|&&entry| entry == class).count();
        let fitting = waiting.range((class, 0, 0)..=(class, last_run, usize::MAX)).next_back();
        let longer = waiting.range((class, last_run, 0)..(class + 1, 0, 0)).next();
        let chosen @ (first, length, number) = *fitting.or(longer).unwrap_or(&shortest);
        waiting.remove(&chosen);

        let shared = if first == class { length.min(last_run) } else { 0 };
        offsets[number] = (entries.len() - shared) as u32;
        entries.extend(&leaves[number][shared..]);
    }
    Overlapped { entries, offsets }
}

struct Builder<'a> {
    run_at: RunAt<'a>,
    pages: Interner<Vec<u32>>,
    leaves: Interner<Vec<u32>>,
    /// The node that holds only one class, by that class and the node's span.
    uniform: FxHashMap<(u32, u32), u32>,
}

impl Builder<'_> {
    /// The entry for the `span` characters from `first` on: a page, a leaf or a class.
    fn node(&mut self, first: u32, span: u32) -> u32 {
        // What no valid text holds is given its neighbour's class.
        let valid =
            if SURROGATES.contains(&first) { SURROGATES.start - 1 } else { first.max(0x80) };
        let (class, run_end) = (self.run_at)(valid);
        if span == 1 {
            return class.0 + LEAF_BIAS;
        }
        let is_uniform = first + span - 1 <= run_end;
        if is_uniform && let Some(&known) = self.uniform.get(&(class.0, span)) {
            return known;
        }
        let step = span / FAN_OUT;
        let children = (0..FAN_OUT).map(|child| self.node(first + child * step, step)).collect();
        let level = if span == PAGE { &mut self.pages } else { &mut self.leaves };
        let node = level.intern(children);
        if is_uniform {
            self.uniform.insert((class.0, span), node);
        }
        node
    }
}
