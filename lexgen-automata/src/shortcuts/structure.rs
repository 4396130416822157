//! Turns a graph of states into nested blocks and loops, since Rust has no `goto`.
//!
//! Each state is written once, inside its immediate dominator. One with a single way in stands in
//! that arm. One with several follows a block, which they break out of. One that is jumped back to
//! is a loop. A jump into the middle of a cycle fits none of these: it goes to a copy of its target,
//! which is how a block comment gets its loop, or else gives up.

use lexgen_runtime::engine::ids::RuleId;

use super::code::{Arm, Code, DirectFunction, Label};
use super::direct::{Edge, Graph, Node, Target};
use crate::tables::byte_sets::{self, Bytes};

/// After a byte of so small a set, such as a blank, the next is often not in it.
const SMALL_SET: usize = 16;

/// Copying can go on and on, and the usual cycles need one or two copies.
const MOST_COPIES: usize = 4;

pub fn entry(mut graph: Graph) -> DirectFunction {
    let mut flow = Flow::of(&graph);
    for _ in 0..MOST_COPIES {
        let Some(Jump { from, to }) = flow.jump_into_cycle else { break };
        graph.split(from, to);
        flow = Flow::of(&graph);
    }

    let mut byte_rules = vec![RuleId::NONE; 256];
    for edge in &graph.nodes[0].edges {
        if let (Target::Final(rule), false) = (edge.target, edge.is_wide) {
            (0..256).filter(|&byte| edge.bytes[byte]).for_each(|byte| byte_rules[byte] = rule);
        }
    }
    let code = Writer { graph: &graph, flow, open: Vec::new() }.node(0);
    DirectFunction { starts: graph.starts, byte_rules, code }
}

#[derive(Clone, Copy)]
struct Jump {
    from: usize,
    to: usize,
}

/// The lists are by node.
struct Flow {
    /// Its place in reverse postorder. An edge that does not lead to a later place leads back.
    rank: Vec<usize>,
    dominator: Vec<usize>,
    forward_edges_in: Vec<usize>,
    heads_loop: Vec<bool>,
    /// The first that there is.
    jump_into_cycle: Option<Jump>,
}

impl Flow {
    fn of(graph: &Graph) -> Flow {
        let count = graph.nodes.len();
        let successors = |node: usize| {
            graph.nodes[node].edges.iter().filter_map(|edge| graph.node_of(edge.target))
        };
        let mut order = Vec::new();
        let mut is_seen = vec![false; count];
        let mut path = vec![(0, successors(0))];
        while let Some((node, unvisited)) = path.last_mut() {
            match unvisited.find(|&next| !std::mem::replace(&mut is_seen[next], true)) {
                Some(next) => path.push((next, successors(next))),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
        order.reverse();

        let mut flow = Flow {
            rank: vec![0; count],
            dominator: vec![0; count],
            forward_edges_in: vec![0; count],
            heads_loop: vec![false; count],
            jump_into_cycle: None,
        };
        order.iter().enumerate().for_each(|(rank, &node)| flow.rank[node] = rank);
        for &node in &order {
            for next in successors(node) {
                if flow.rank[next] <= flow.rank[node] {
                    if flow.common_dominator(node, next) == next {
                        flow.heads_loop[next] = true;
                    } else {
                        flow.jump_into_cycle.get_or_insert(Jump { from: node, to: next });
                    }
                    continue;
                }
                let other =
                    if flow.forward_edges_in[next] == 0 { node } else { flow.dominator[next] };
                flow.dominator[next] = flow.common_dominator(node, other);
                flow.forward_edges_in[next] += 1;
            }
        }
        flow
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if self.rank[a] > self.rank[b] {
                a = self.dominator[a];
            } else {
                b = self.dominator[b];
            }
        }
        a
    }
}

/// What a label is for: the node that follows its block, or the node that is its loop.
#[derive(PartialEq)]
enum Open {
    Block(usize),
    Loop(usize),
}

struct Writer<'a> {
    graph: &'a Graph,
    flow: Flow,
    /// The labels around the code being written, the outermost first.
    open: Vec<Open>,
}

impl Writer<'_> {
    fn within(&mut self, open: Open, write: impl FnOnce(&mut Self) -> Code) -> (Label, Box<Code>) {
        self.open.push(open);
        let code = write(self);
        self.open.pop();
        (Label(self.open.len()), code.into())
    }

    fn label(&self, wanted: Open) -> Option<Label> {
        self.open.iter().position(|open| *open == wanted).map(Label)
    }

    fn node(&mut self, node: usize) -> Code {
        let flow = &self.flow;
        let is_join =
            |&other: &usize| flow.dominator[other] == node && flow.forward_edges_in[other] > 1;
        let mut joins = Vec::from_iter((1..self.graph.nodes.len()).filter(is_join));
        joins.sort_by_key(|&join| flow.rank[join]);
        if !flow.heads_loop[node] {
            return self.before_joins(node, &joins);
        }
        let (label, body) =
            self.within(Open::Loop(node), |writer| writer.before_joins(node, &joins));
        Code::Loop { label, body }
    }

    fn before_joins(&mut self, node: usize, joins: &[usize]) -> Code {
        let Some((&last, earlier)) = joins.split_last() else { return self.state(node) };
        let (label, inner) =
            self.within(Open::Block(last), |writer| writer.before_joins(node, earlier));
        Code::Block { label, inner, then: self.node(last).into() }
    }

    fn state(&mut self, number: usize) -> Code {
        let graph = self.graph;
        let Node { rule, reads_end, run, edges } = &graph.nodes[number];
        let mut arms: Vec<(Bytes, bool, Code)> = Vec::new();
        for edge in edges {
            let code = self.edge(number, edge);
            let is_wide = edge.is_wide && code != Code::DeferToTables;
            match arms.iter_mut().find(|arm| arm.1 == is_wide && arm.2 == code) {
                Some((bytes, ..)) => (0..256).for_each(|byte| bytes[byte] |= edge.bytes[byte]),
                None => arms.push((edge.bytes, is_wide, code)),
            }
        }
        let stop = || match rule {
            Some(rule) => Code::Accept(*rule),
            None if number == 0 => Code::DeferToTables,
            None => Code::BackUp,
        };
        arms.retain(|(.., code)| !(*code == Code::DeferToTables && stop() == Code::DeferToTables));
        let arm = |(bytes, is_wide, code)| Arm { ranges: byte_sets::ranges(&bytes), is_wide, code };
        // More input could carry on an attempt that has not matched, so only the tables can end it.
        let at_end = if rule.is_none() || *reads_end { Code::DeferToTables } else { stop() };
        let mut code = if arms.is_empty() && at_end == stop() {
            at_end
        } else {
            let arms = arms.into_iter().map(arm).collect();
            Code::Switch { arms, otherwise: stop().into(), at_end: at_end.into() }
        };

        let may_fail = |edge: &Edge| {
            graph.node_of(edge.target).is_some_and(|to| graph.nodes[to].rule.is_none())
        };
        if let Some(rule) = rule.filter(|_| edges.iter().any(may_fail)) {
            code = Code::RecordMatch { rule, then: code.into() };
        }
        if let Some(set) = *run {
            let size = byte_sets::members(&set).iter().filter(|&&is_member| is_member).count();
            code = Code::SkipWhile { set, is_often_empty: size < SMALL_SET, then: code.into() };
        }
        code
    }

    fn edge(&mut self, from: usize, edge: &Edge) -> Code {
        let to = match (edge.target, self.graph.node_of(edge.target)) {
            (Target::Final(_), _) if from == 0 && !edge.is_wide => return Code::AcceptByte,
            (Target::Final(rule), _) => return Code::Accept(rule),
            (_, Some(to)) => to,
            (_, None) => return Code::DeferToTables,
        };
        if self.flow.rank[to] <= self.flow.rank[from] {
            self.label(Open::Loop(to)).map_or(Code::DeferToTables, Code::Continue)
        } else if let Some(label) = self.label(Open::Block(to)) {
            Code::Break(label)
        } else {
            self.node(to)
        }
    }
}
