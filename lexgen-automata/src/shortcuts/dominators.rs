//! The control flow of direct code: its dominators, its joins and its loops.
//!
//! One node *dominates* another if every path from the start to the other goes through it. The
//! algorithm is that of Cooper, Harvey and Kennedy (2001). One pass in reverse postorder is enough
//! here, since any edge that would call for a second is never written as a jump.

use crate::depth_first::reverse_postorder;

/// An edge between two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Jump {
    pub(crate) from: usize,
    pub(crate) to: usize,
}

/// Facts about a graph that starts at node 0. Each list is indexed by node.
pub(crate) struct ControlFlow {
    /// The nodes that can be reached, in reverse postorder.
    order: Vec<usize>,
    /// The index of each node in `order`.
    rank: Vec<usize>,
    immediate_dominator: Vec<usize>,
    forward_edges_in: Vec<usize>,
    /// Whether a node that this one dominates jumps back to it.
    pub(crate) is_loop_header: Vec<bool>,
    /// The first edge that leads back to a node which does not dominate its source. It closes a
    /// cycle with more than one way in, which no nesting of loops can express.
    pub(crate) irreducible_jump: Option<Jump>,
}

impl ControlFlow {
    /// Analyses the graph in which each node has the given `successors`.
    pub(crate) fn new(successors: &[Vec<usize>]) -> ControlFlow {
        let node_count = successors.len();
        let mut flow = ControlFlow {
            order: reverse_postorder(successors),
            rank: vec![0; node_count],
            immediate_dominator: vec![0; node_count],
            forward_edges_in: vec![0; node_count],
            is_loop_header: vec![false; node_count],
            irreducible_jump: None,
        };
        for (rank, &node) in flow.order.iter().enumerate() {
            flow.rank[node] = rank;
        }
        for rank in 0..flow.order.len() {
            let from = flow.order[rank];
            for &to in &successors[from] {
                flow.add_edge(from, to);
            }
        }
        flow
    }

    fn add_edge(&mut self, from: usize, to: usize) {
        if !self.is_backward(from, to) {
            let is_first = self.forward_edges_in[to] == 0;
            let so_far = if is_first { from } else { self.immediate_dominator[to] };
            self.immediate_dominator[to] = self.common_dominator(from, so_far);
            self.forward_edges_in[to] += 1;
        } else if self.common_dominator(from, to) == to {
            self.is_loop_header[to] = true;
        } else if self.irreducible_jump.is_none() {
            self.irreducible_jump = Some(Jump { from, to });
        }
    }

    /// Returns the nearest node that dominates both.
    fn common_dominator(&self, mut left: usize, mut right: usize) -> usize {
        while left != right {
            if self.rank[left] > self.rank[right] {
                left = self.immediate_dominator[left];
            } else {
                right = self.immediate_dominator[right];
            }
        }
        left
    }

    /// Returns whether an edge closes a cycle.
    pub(crate) fn is_backward(&self, from: usize, to: usize) -> bool {
        self.rank[to] <= self.rank[from]
    }

    /// Returns the *joins* that `node` immediately dominates, in reverse postorder. A join is a
    /// node that more than one forward edge leads to.
    pub(crate) fn joins_under(&self, node: usize) -> Vec<usize> {
        let mut joins = Vec::new();
        for &other in &self.order {
            if self.immediate_dominator[other] == node && self.forward_edges_in[other] > 1 {
                joins.push(other);
            }
        }
        joins
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_a_diamond_is_a_join_under_its_fork() {
        let flow = ControlFlow::new(&[vec![1], vec![2, 3], vec![4], vec![4], vec![]]);
        assert_eq!(flow.immediate_dominator, [0, 0, 1, 1, 1]);
        assert_eq!(flow.joins_under(1), [4]);
    }

    #[test]
    fn a_jump_back_to_a_dominator_makes_a_loop() {
        let flow = ControlFlow::new(&[vec![1], vec![2], vec![1]]);
        assert_eq!(flow.is_loop_header, [false, true, false]);
        assert_eq!(flow.irreducible_jump, None);
    }

    #[test]
    fn a_cycle_with_two_ways_in_is_irreducible() {
        let flow = ControlFlow::new(&[vec![1, 2], vec![2], vec![1]]);
        assert_eq!(flow.irreducible_jump, Some(Jump { from: 2, to: 1 }));
    }
}
