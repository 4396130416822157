//! The blocks in order, under nodes that sum them up. Finding or replacing one takes logarithmic time.

extern crate alloc;

use ::core::mem;
use ::core::ops::Range;
use ::core::prelude::v1::{Default, Fn, From, IntoIterator, Iterator, None, Option, Ord, Some};

use self::alloc::vec::Vec;
use super::block::{Block, Summary};

const MOST_CHILDREN: usize = 16;

#[derive(Clone)]
pub enum Tree<T, E, X> {
    Leaf(Block<T, E, X>),
    /// All its leaves are equally deep.
    Branch(Summary, Vec<Tree<T, E, X>>),
}

/// The sums of all that is before a block.
#[derive(Clone, Copy, Default)]
pub struct Before {
    pub blocks: usize,
    pub items: usize,
    pub bytes: usize,
}

impl Before {
    pub fn add(&mut self, summary: &Summary) {
        self.blocks += summary.blocks;
        self.items += summary.items;
        self.bytes += summary.bytes;
    }
}

impl<T, E, X> Tree<T, E, X> {
    pub fn of(blocks: Vec<Block<T, E, X>>) -> Self {
        let mut tree = Tree::branch(blocks.into_iter().map(Tree::Leaf).collect());
        tree.settle_root();
        tree
    }

    fn branch(children: Vec<Self>) -> Self {
        Tree::Branch(sum(&children), children)
    }

    pub fn summary(&self) -> &Summary {
        match self {
            Tree::Leaf(block) => &block.summary,
            Tree::Branch(summary, _) => summary,
        }
    }

    /// The first block that `is_wanted`. That has to hold of every node above such a block too.
    pub fn find(
        &self,
        is_wanted: impl Fn(Before, &Summary) -> bool,
    ) -> Option<(Before, &Block<T, E, X>)> {
        self.find_after(Before::default(), &is_wanted)
    }

    fn find_after(
        &self,
        mut before: Before,
        is_wanted: &impl Fn(Before, &Summary) -> bool,
    ) -> Option<(Before, &Block<T, E, X>)> {
        let children = match self {
            Tree::Leaf(block) => return Some((before, block)),
            Tree::Branch(_, children) => children,
        };
        for child in children {
            if is_wanted(before, child.summary()) {
                if let Some(found) = child.find_after(before, is_wanted) {
                    return Some(found);
                }
            }
            before.add(child.summary());
        }
        None
    }

    pub fn block(&self, number: usize) -> Option<(Before, &Block<T, E, X>)> {
        self.find(|before, summary| number < before.blocks + summary.blocks)
    }

    /// The sums of the first `count` blocks, lines included.
    pub fn sum_of_first(&self, mut count: usize) -> Summary {
        let mut total = Summary::default();
        let mut node = self;
        while let Tree::Branch(_, children) = node {
            let Some(inner) = children.iter().find(|child| {
                let is_within = child.summary().blocks <= count;
                if is_within {
                    count -= child.summary().blocks;
                    total.add(child.summary());
                }
                !is_within
            }) else {
                break;
            };
            node = inner;
        }
        total
    }

    /// Neither the range nor the new blocks can be empty.
    pub fn replace(&mut self, blocks: Range<usize>, new: Vec<Block<T, E, X>>) {
        self.splice(blocks, &mut new.into_iter().map(Tree::Leaf).collect());
        self.settle_root();
    }

    /// The `leaves` go where the first block of the range was.
    fn splice(&mut self, blocks: Range<usize>, leaves: &mut Vec<Self>) {
        let Tree::Branch(summary, children) = self else { return };
        if let Some(Tree::Leaf(_)) = children.first() {
            children.splice(blocks, leaves.drain(..));
        } else {
            let mut start = 0;
            for child in children.iter_mut() {
                let end = start + child.summary().blocks;
                if start < blocks.end && blocks.start < end {
                    child.splice(
                        blocks.start.max(start) - start..blocks.end.min(end) - start,
                        leaves,
                    );
                }
                start = end;
            }
            if children.iter().any(Tree::is_out_of_shape) {
                *children = mem::take(children).into_iter().flat_map(Tree::in_parts).collect();
            }
        }
        *summary = sum(children);
    }

    fn is_out_of_shape(&self) -> bool {
        ::core::matches!(self, Tree::Branch(_, children) if children.is_empty() || children.len() > MOST_CHILDREN)
    }

    /// The fewest nodes of its height that can share its children, evenly.
    fn in_parts(self) -> Vec<Self> {
        let Tree::Branch(_, children) = self else { return alloc::vec![self] };
        let (count, parts) = (children.len(), children.len().div_ceil(MOST_CHILDREN));
        let mut children = children.into_iter();
        let size = |part: usize| count / parts + usize::from(part < count % parts);
        (0..parts).map(|part| Tree::branch(children.by_ref().take(size(part)).collect())).collect()
    }

    /// Adds levels at the top while that is too wide, and takes away those with one child.
    fn settle_root(&mut self) {
        while let Tree::Branch(_, children) = self {
            if children.len() > MOST_CHILDREN {
                *self = Tree::branch(Tree::branch(mem::take(children)).in_parts());
            } else if let [Tree::Branch(_, inner)] = &mut children[..] {
                *self = Tree::branch(mem::take(inner));
            } else {
                return;
            }
        }
    }
}

fn sum<T, E, X>(nodes: &[Tree<T, E, X>]) -> Summary {
    let mut total = Summary::default();
    for node in nodes {
        total.add(node.summary());
    }
    total
}
