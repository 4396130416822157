//! Picks the states that become direct code: those nearest to a start, up to a budget. That bounds
//! the size of the code, and the time to compile it, for any spec.

use std::collections::{BTreeMap, VecDeque};

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::vector::ByteSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::charset::InputUnit;
use crate::tables::byte_sets::{self, Bytes};
use crate::tables::class_dfa::ClassDfa;

/// In states and edges, for all the modes together.
const BUDGET: usize = 500;
/// In forks on the way to a state. It bounds how deeply the code is nested.
const DEEPEST: usize = 20;

/// The states that are coded for one start state. The first node stands for that.
pub struct Graph {
    pub starts: Vec<usize>,
    pub nodes: Vec<Node>,
    numbers: FxHashMap<StateId, usize>,
}

#[derive(Clone)]
pub struct Node {
    pub rule: Option<RuleId>,
    /// Whether a rule with `$` matches if the input ends here.
    pub reads_end: bool,
    /// The bytes to pass over first.
    pub run: Option<ByteSet>,
    /// A byte that has no edge ends the attempt.
    pub edges: Vec<Edge>,
}

#[derive(Clone)]
pub struct Edge {
    pub bytes: Bytes,
    pub is_wide: bool,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// A state that accepts, and has no transitions.
    Final(RuleId),
    /// Any other, which is given up on unless it has a node.
    State(StateId),
    /// A second node for a state.
    Copy(usize),
    Tables,
}

impl Node {
    fn is_fork(&self) -> bool {
        let mut states = self
            .edges
            .iter()
            .map(|edge| edge.target)
            .filter(|target| matches!(target, Target::State(_)));
        states.next().is_some_and(|first| states.any(|other| other != first))
    }
}

impl Graph {
    pub fn node_of(&self, target: Target) -> Option<usize> {
        match target {
            Target::State(state) => self.numbers.get(&state).copied(),
            Target::Copy(node) => Some(node),
            Target::Final(_) | Target::Tables => None,
        }
    }

    /// Makes the edges between two nodes lead to a copy of the second.
    pub fn split(&mut self, from: usize, to: usize) {
        let copy = Target::Copy(self.nodes.len());
        self.nodes.push(self.nodes[to].clone());
        for edge in 0..self.nodes[from].edges.len() {
            if self.node_of(self.nodes[from].edges[edge].target) == Some(to) {
                self.nodes[from].edges[edge].target = copy;
            }
        }
    }
}

pub struct Chosen {
    pub graphs: Vec<Graph>,
    pub past_budget: usize,
}

/// `settled_in` gives the first bytes that a mode's masks see to, which need no code.
pub fn choose<'a>(automaton: &ClassDfa, settled_in: impl Fn(usize) -> Option<&'a Bytes>) -> Chosen {
    let mut graphs: Vec<Graph> = Vec::new();
    let mut graph_of = FxHashMap::<StateId, usize>::default();
    let mut pending = VecDeque::new();
    let mut passed_over = FxHashSet::default();
    let mut spent = 0;
    for (place, &start) in automaton.starts.iter().enumerate() {
        if let Some(&known) = graph_of.get(&start) {
            graphs[known].starts.push(place);
            continue;
        }
        // The other states need room too.
        if spent > BUDGET / 2 {
            passed_over.insert(start);
            continue;
        }
        let edges = edges(automaton, start, settled_in(place / 2).unwrap_or(&[false; 256]));
        // All the bytes that are whole matches share an arm.
        spent += 2 + edges.iter().filter(|edge| matches!(edge.target, Target::State(_))).count();
        pending.extend(edges.iter().map(|edge| (graphs.len(), edge.target, 1)));
        graph_of.insert(start, graphs.len());
        let root = Node { rule: None, reads_end: false, run: None, edges };
        graphs.push(Graph {
            starts: vec![place],
            nodes: vec![root],
            numbers: FxHashMap::default(),
        });
    }

    while let Some((number, target, depth)) = pending.pop_front() {
        let graph = &mut graphs[number];
        let (Target::State(state), None) = (target, graph.node_of(target)) else { continue };
        let node = (spent < BUDGET && depth <= DEEPEST).then(|| node(automaton, state));
        let Some(node) = node else {
            passed_over.insert(state);
            continue;
        };
        spent += 1 + node.edges.len();
        let depth = depth + usize::from(node.is_fork());
        pending.extend(node.edges.iter().map(|edge| (number, edge.target, depth)));
        graph.numbers.insert(state, graph.nodes.len());
        graph.nodes.push(node);
    }
    graphs.retain(|graph| graph.nodes[0].edges.iter().any(|edge| edge.target != Target::Tables));
    Chosen { graphs, past_budget: passed_over.len() }
}

fn node(automaton: &ClassDfa, state: StateId) -> Node {
    let set = byte_sets::largest_subset(&byte_sets::staying(automaton, state));
    let passed = byte_sets::members(&set);
    Node {
        rule: automaton.unconditional_rule(state),
        reads_end: automaton.accepts_at_end(state),
        run: passed.contains(&true).then_some(set),
        edges: edges(automaton, state, &passed),
    }
}

/// The transitions on all but the `omitted` bytes, in order of their first bytes.
fn edges(automaton: &ClassDfa, state: StateId, omitted: &Bytes) -> Vec<Edge> {
    let mut by_state = BTreeMap::<StateId, Bytes>::new();
    for (byte, next) in automaton.narrow_row(state) {
        if next != StateId::DEAD && !omitted[usize::from(byte)] {
            by_state.entry(next).or_insert([false; 256])[usize::from(byte)] = true;
        }
    }
    let edge = |(next, bytes)| Edge { bytes, is_wide: false, target: target(automaton, next) };
    let mut edges = Vec::from_iter(by_state.into_iter().map(edge));
    edges.sort_by_key(|edge| edge.bytes.iter().position(|&is_member| is_member));

    let wide = automaton.wide_target(state);
    if automaton.unit == InputUnit::Char && wide != Some(StateId::DEAD) && !omitted[0xFF] {
        let bytes = std::array::from_fn(|byte| byte >= 0x80);
        let target = wide.map_or(Target::Tables, |next| target(automaton, next));
        edges.push(Edge { bytes, is_wide: true, target });
    }
    edges
}

fn target(automaton: &ClassDfa, state: StateId) -> Target {
    match automaton.unconditional_rule(state) {
        None if automaton.accepts(state) => Target::Tables,
        Some(rule) if automaton.is_final(state) => Target::Final(rule),
        _ => Target::State(state),
    }
}
