//! Picks the states that become direct code: those nearest to a start state, up to a budget. That
//! bounds the size of the code, and the time to compile it, for any spec.

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::vector::ByteSet;

use crate::charset::InputUnit;
use crate::interner::Interner;
use crate::tables::byte_sets::{self, ByteFlags, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;

/// The limits on the states that are picked.
#[derive(Clone, Copy)]
pub(crate) struct CodeLimits {
    /// The most states and edges, for all the modes together.
    pub(crate) code_size: usize,
    /// The most characters on the shortest way to a state.
    pub(crate) depth: usize,
}

impl CodeLimits {
    pub(crate) const DIRECT_CODE: CodeLimits = CodeLimits { code_size: 500, depth: usize::MAX };
}

/// The most forks on the way to a state. This bounds how deeply the code is nested.
const MAX_FORK_DEPTH: usize = 20;

/// The states that are written as code for one start state.
pub(crate) struct Graph {
    /// The indices of that state among the automaton's start states.
    pub(crate) starts: Vec<usize>,
    /// Whether those are all the start states of their modes.
    pub(crate) covers_whole_modes: bool,
    /// Node 0 is the start state before anything is read, so no edge leads to it.
    pub(crate) nodes: Vec<Node>,
    /// The states of the nodes from 1 on. The copies come after those, and are not listed.
    states: Interner<u32>,
}

/// What the code does in one state.
#[derive(Clone)]
pub(crate) struct Node {
    /// The rule that has matched in this state.
    pub(crate) rule: Option<RuleId>,
    /// Whether a rule with `$` matches if the input ends here.
    pub(crate) accepts_at_end: bool,
    /// The bytes to pass over first, since they lead back to this state.
    pub(crate) self_loop: Option<ByteSet>,
    /// A byte that has no edge ends the attempt.
    pub(crate) edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) bytes: ByteFlags,
    /// Whether the bytes start characters of several bytes.
    pub(crate) is_wide: bool,
    pub(crate) target: Target,
}

/// Where an edge leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// A state that accepts this rule and has no transitions, and so needs no node.
    Accept(RuleId),
    /// Any other state. If it has no node, the match is left to the tables.
    State(StateId),
    /// A node that is a copy of another, by its index.
    Copy(usize),
    /// A transition that only the tables can take.
    Tables,
}

impl Node {
    /// Returns whether the node leads to more than one state that may need code.
    fn is_fork(&self) -> bool {
        let mut first_state = None;
        for edge in &self.edges {
            if let Target::State(state) = edge.target
                && *first_state.get_or_insert(state) != state
            {
                return true;
            }
        }
        false
    }
}

impl Graph {
    /// Returns the index of the node that an edge leads to, if it leads to one.
    pub(crate) fn node_of(&self, target: Target) -> Option<usize> {
        match target {
            Target::State(state) => Some(self.states.get(&state.0)? as usize + 1),
            Target::Copy(node) => Some(node),
            Target::Accept(_) | Target::Tables => None,
        }
    }

    /// Makes the edges from one node to another lead to a new copy of the second.
    pub(crate) fn split_node(&mut self, from: usize, to: usize) {
        let copy = Target::Copy(self.nodes.len());
        self.nodes.push(self.nodes[to].clone());
        for edge in 0..self.nodes[from].edges.len() {
            if self.node_of(self.nodes[from].edges[edge].target) == Some(to) {
                self.nodes[from].edges[edge].target = copy;
            }
        }
    }
}

/// The states that were picked, as a graph for each start state.
pub(crate) struct SelectedStates {
    pub(crate) graphs: Vec<Graph>,
    /// The number of states that were reached, but left to the tables for want of room.
    pub(crate) states_past_budget: usize,
}

/// A state that the search has reached in one graph.
#[derive(Clone, Copy)]
struct Candidate {
    graph: usize,
    state: StateId,
    depth: usize,
    fork_depth: usize,
}

/// Picks states by one breadth-first search from all the start states. `settled_of_mode` has, for
/// each mode, the first bytes that its masks deal with, which need no code.
pub(crate) fn select_states(
    dfa: &ClassDfa,
    settled_of_mode: &[&ByteFlags],
    limits: CodeLimits,
) -> SelectedStates {
    let mut graphs: Vec<Graph> = Vec::new();
    let mut start_of_graph = Interner::default();
    let mut queue = Vec::new();
    let mut past_budget = Interner::default();
    let mut size = 0;
    for (index, &start) in dfa.starts.iter().enumerate() {
        if let Some(graph) = start_of_graph.get(&start.0) {
            graphs[graph as usize].starts.push(index);
            continue;
        }
        // The states after the starts need room too.
        if size > limits.code_size / 2 {
            past_budget.intern(start.0);
            continue;
        }
        let graph = start_of_graph.intern(start.0) as usize;
        let mode = index / dfa.starts_per_mode;
        let edges = edges_from(dfa, start, settled_of_mode[mode]);
        let queued_before = queue.len();
        enqueue(&mut queue, graph, &edges, 1, 1);
        // All the bytes that are whole matches share one arm, so only the other edges count.
        size += 2 + (queue.len() - queued_before);
        let root = Node { rule: None, accepts_at_end: false, self_loop: None, edges };
        graphs.push(Graph {
            starts: vec![index],
            covers_whole_modes: false,
            nodes: vec![root],
            states: Interner::default(),
        });
    }

    let mut explored = 0;
    while let Some(&Candidate { graph, state, depth, fork_depth }) = queue.get(explored) {
        explored += 1;
        if graphs[graph].node_of(Target::State(state)).is_some() {
            continue;
        }
        if size >= limits.code_size || depth > limits.depth || fork_depth > MAX_FORK_DEPTH {
            past_budget.intern(state.0);
            continue;
        }
        let node = node_for(dfa, state);
        size += 1 + node.edges.len();
        enqueue(
            &mut queue,
            graph,
            &node.edges,
            depth + 1,
            fork_depth + usize::from(node.is_fork()),
        );
        graphs[graph].states.intern(state.0);
        graphs[graph].nodes.push(node);
    }

    let mut useful = Vec::new();
    for mut graph in graphs {
        graph.covers_whole_modes = are_whole_modes(&graph.starts, dfa.starts_per_mode);
        if graph.nodes[0].edges.iter().any(|edge| edge.target != Target::Tables) {
            useful.push(graph);
        }
    }
    SelectedStates { graphs: useful, states_past_budget: past_budget.keys.len() }
}

/// Returns whether `starts`, which are in ascending order, have all the starts of each of their modes.
fn are_whole_modes(starts: &[usize], starts_per_mode: usize) -> bool {
    let is_one_mode = |chunk: &[usize]| {
        chunk.len() == starts_per_mode
            && chunk[0] / starts_per_mode == chunk[starts_per_mode - 1] / starts_per_mode
    };
    starts.chunks(starts_per_mode).all(is_one_mode)
}

/// Adds the states that `edges` lead to, if they need nodes.
fn enqueue(
    queue: &mut Vec<Candidate>,
    graph: usize,
    edges: &[Edge],
    depth: usize,
    fork_depth: usize,
) {
    for edge in edges {
        if let Target::State(state) = edge.target {
            queue.push(Candidate { graph, state, depth, fork_depth });
        }
    }
}

fn node_for(dfa: &ClassDfa, state: StateId) -> Node {
    let loop_set = byte_sets::largest_subset(&dfa.self_loop_bytes(state));
    let loop_bytes = byte_sets::members(&loop_set);
    Node {
        rule: dfa.unconditional_rule(state),
        accepts_at_end: dfa.accepts_at_end(state),
        self_loop: if loop_bytes == NO_BYTES { None } else { Some(loop_set) },
        edges: edges_from(dfa, state, &loop_bytes),
    }
}

/// Returns the transitions on all but the `omitted` bytes, in order of their first bytes.
fn edges_from(dfa: &ClassDfa, state: StateId, omitted: &ByteFlags) -> Vec<Edge> {
    let mut edges = Vec::new();
    let mut next_states = Interner::default();
    for &(byte, next) in &dfa.narrow_row(state) {
        if next == StateId::DEAD || omitted[usize::from(byte)] {
            continue;
        }
        let index = next_states.intern(next.0) as usize;
        if index == edges.len() {
            edges.push(Edge { bytes: NO_BYTES, is_wide: false, target: target_for(dfa, next) });
        }
        edges[index].bytes[usize::from(byte)] = true;
    }

    // The bytes of wide characters are all omitted or all kept, so one stands for the rest.
    if dfa.unit == InputUnit::Byte || omitted[0xFF] {
        return edges;
    }
    let target = match dfa.wide_target(state) {
        Some(StateId::DEAD) => return edges,
        Some(next) => target_for(dfa, next),
        None => Target::Tables,
    };
    let mut bytes = NO_BYTES;
    bytes[0x80..].fill(true);
    edges.push(Edge { bytes, is_wide: true, target });
    edges
}

fn target_for(dfa: &ClassDfa, state: StateId) -> Target {
    match dfa.unconditional_rule(state) {
        None if dfa.is_accepting(state) => Target::Tables,
        Some(rule) if dfa.is_dead_end(state) => Target::Accept(rule),
        _ => Target::State(state),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{class_dfa, literal, plus, range, repeat, rule_id};

    fn targets(node: &Node) -> Vec<Target> {
        node.edges.iter().map(|edge| edge.target).collect()
    }

    #[test]
    fn a_dead_end_needs_no_node_and_a_loop_needs_no_edge() {
        let dfa = class_dfa(&[literal("!"), plus(range('0', '9'))]);
        let selection = select_states(&dfa, &[&NO_BYTES], CodeLimits::DIRECT_CODE);
        let [Graph { starts, nodes, .. }] = &selection.graphs[..] else { panic!() };
        assert_eq!(starts, &[0, 1]);
        assert_eq!(targets(&nodes[0]), [Target::Accept(rule_id(0)), Target::State(StateId(3))]);
        assert_eq!(nodes[1].self_loop, Some(ByteSet::within(&[(b'0', b'9')])));
        assert_eq!(targets(&nodes[1]), []);
    }

    #[test]
    fn bytes_that_the_masks_settle_get_no_code() {
        let mut settled = NO_BYTES;
        settled[usize::from(b'a')] = true;
        let selection = select_states(
            &class_dfa(&[literal("ab"), literal("!")]),
            &[&settled],
            CodeLimits::DIRECT_CODE,
        );
        assert_eq!(targets(&selection.graphs[0].nodes[0]), [Target::Accept(rule_id(1))]);
    }

    #[test]
    fn wide_characters_that_differ_are_left_to_the_tables() {
        let selection = select_states(
            &class_dfa(&[literal("a"), literal("é")]),
            &[&NO_BYTES],
            CodeLimits::DIRECT_CODE,
        );
        let expected = [Target::Accept(rule_id(0)), Target::Tables];
        assert_eq!(targets(&selection.graphs[0].nodes[0]), expected);
    }

    #[test]
    fn a_long_chain_stops_at_the_budget() {
        let dfa = class_dfa(&[repeat(literal("a"), 1000, Some(1000))]);
        let selection = select_states(&dfa, &[&NO_BYTES], CodeLimits::DIRECT_CODE);
        assert_eq!((selection.graphs[0].nodes.len(), selection.states_past_budget), (250, 1));
    }
}
