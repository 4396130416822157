//! The classes of the characters of several bytes, as a trie whose equal parts are shared.

use rustc_hash::FxHashMap;

use super::classed::Classed;
use super::numbers::Array;
use crate::automata::dfa::Numbering;
use crate::runtime::engine::ids::ClassId;
use crate::runtime::engine::tables::{LEAF_BIAS, WideClasses};

/// Each level takes the six bits of one continuation byte.
const FAN_OUT: u32 = 64;
const PAGE: u32 = FAN_OUT * FAN_OUT;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// Owns what a [`WideClasses`] borrows.
pub enum Wide {
    One(ClassId),
    Trie { roots: Array, pages: Array, leaves: Array },
}

impl Wide {
    pub fn of(classed: &Classed) -> Wide {
        match classed.wide_classes[..] {
            [] => return Wide::One(ClassId(0)),
            [only] => return Wide::One(only),
            _ => {}
        }
        let mut builder = Builder {
            classed,
            pages: Numbering::default(),
            leaves: Numbering::default(),
            uniform: FxHashMap::default(),
        };
        let firsts = (0..=u32::from(char::MAX)).step_by(PAGE as usize);
        let roots = Vec::from_iter(firsts.map(|first| builder.node(first, PAGE)));
        Wide::Trie {
            roots: Array::of(&roots),
            pages: Array::of(&builder.pages.keys.concat()),
            leaves: Array::of(&builder.leaves.keys.concat()),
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

struct Builder<'a> {
    classed: &'a Classed,
    pages: Numbering<Vec<u32>>,
    leaves: Numbering<Vec<u32>>,
    /// The node that holds only one class, by that class and the node's span.
    uniform: FxHashMap<(u32, u32), u32>,
}

impl Builder<'_> {
    /// The entry for the `span` characters from `first` on: a page, a leaf or a class.
    fn node(&mut self, first: u32, span: u32) -> u32 {
        // What no valid text holds is given its neighbour's class.
        let valid =
            if SURROGATES.contains(&first) { SURROGATES.start - 1 } else { first.max(0x80) };
        let (class, run_end) = self.classed.run_at(valid);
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
        let node = level.number(children);
        if is_uniform {
            self.uniform.insert((class.0, span), node);
        }
        node
    }
}
