//! A B-tree of the blocks in order, in which each node holds the totals of its blocks. To find or
//! replace a block takes logarithmic time.

extern crate alloc;

use ::core::mem;
use ::core::ops::Range;
use ::core::prelude::v1::{Default, Fn, From, IntoIterator, Iterator, None, Option, Ord, Some};

use self::alloc::vec::Vec;
use super::block::{Block, Summary};

const MAX_CHILDREN: usize = 16;

#[derive(Clone)]
pub enum Tree<T, E, X> {
    Leaf(Block<T, E, X>),
    /// The totals of the children, and the children. All leaves are at the same depth.
    Branch(Summary, Vec<Tree<T, E, X>>),
}

/// The totals of all that comes before a block.
#[derive(Clone, Copy, Default)]
pub struct PrecedingTotals {
    pub blocks: usize,
    pub items: usize,
    pub bytes: usize,
}

impl PrecedingTotals {
    pub fn add(&mut self, summary: &Summary) {
        self.blocks += summary.blocks;
        self.items += summary.items;
        self.bytes += summary.bytes;
    }
}

impl<T, E, X> Tree<T, E, X> {
    pub fn new(blocks: Vec<Block<T, E, X>>) -> Self {
        let mut tree = Tree::branch(blocks.into_iter().map(Tree::Leaf).collect());
        tree.rebalance_root();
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

    /// Returns the first block that `is_wanted` accepts. It must also accept every node above that
    /// block, since the search passes over the others.
    pub fn find(
        &self,
        is_wanted: impl Fn(PrecedingTotals, &Summary) -> bool,
    ) -> Option<(PrecedingTotals, &Block<T, E, X>)> {
        self.find_after(PrecedingTotals::default(), &is_wanted)
    }

    fn find_after(
        &self,
        mut before: PrecedingTotals,
        is_wanted: &impl Fn(PrecedingTotals, &Summary) -> bool,
    ) -> Option<(PrecedingTotals, &Block<T, E, X>)> {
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

    pub fn block(&self, number: usize) -> Option<(PrecedingTotals, &Block<T, E, X>)> {
        self.find(|before, summary| number < before.blocks + summary.blocks)
    }

    /// Returns the block that holds the item with this index.
    #[inline]
    pub fn block_of_item(&self, index: usize) -> Option<(PrecedingTotals, &Block<T, E, X>)> {
        self.find(|before, summary| index < before.items + summary.items)
    }

    /// Returns the totals of the first `count` blocks, including their lines.
    pub fn sum_of_first(&self, mut count: usize) -> Summary {
        let mut total = Summary::default();
        let Tree::Branch(_, children) = self else { return total };
        for child in children {
            if child.summary().blocks > count {
                total.add(&child.sum_of_first(count));
                break;
            }
            count -= child.summary().blocks;
            total.add(child.summary());
        }
        total
    }

    /// Replaces a range of blocks. Neither the range nor the list of new blocks may be empty.
    pub fn replace(&mut self, blocks: Range<usize>, new: Vec<Block<T, E, X>>) {
        self.splice(blocks, &mut new.into_iter().map(Tree::Leaf).collect());
        self.rebalance_root();
    }

    /// Removes a range of this node's blocks, and puts the `leaves` where the first of them was.
    fn splice(&mut self, blocks: Range<usize>, leaves: &mut Vec<Self>) {
        let Tree::Branch(summary, children) = self else { return };
        if let Some(Tree::Leaf(_)) = children.first() {
            children.splice(blocks, leaves.drain(..));
        } else {
            let mut start = 0;
            for child in children.iter_mut() {
                let end = start + child.summary().blocks;
                if start < blocks.end && blocks.start < end {
                    let within = blocks.start.max(start) - start..blocks.end.min(end) - start;
                    child.splice(within, leaves);
                }
                start = end;
            }
            if children.iter().any(Tree::needs_rebalancing) {
                *children = mem::take(children).into_iter().flat_map(Tree::split_evenly).collect();
            }
        }
        *summary = sum(children);
    }

    fn needs_rebalancing(&self) -> bool {
        match self {
            Tree::Leaf(_) => false,
            Tree::Branch(_, children) => children.is_empty() || children.len() > MAX_CHILDREN,
        }
    }

    /// Shares this node's children evenly among as few nodes as can hold them.
    fn split_evenly(self) -> Vec<Self> {
        let Tree::Branch(_, children) = self else { return alloc::vec![self] };
        let count = children.len();
        let parts = count.div_ceil(MAX_CHILDREN);
        let mut children = children.into_iter();
        let mut nodes = Vec::with_capacity(parts);
        for part in 0..parts {
            let size = count / parts + usize::from(part < count % parts);
            nodes.push(Tree::branch(children.by_ref().take(size).collect()));
        }
        nodes
    }

    /// Adds levels at the top while the root is too wide, and removes those that have only one
    /// child.
    fn rebalance_root(&mut self) {
        while let Tree::Branch(_, children) = self {
            if children.len() > MAX_CHILDREN {
                *self = Tree::branch(Tree::branch(mem::take(children)).split_evenly());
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
