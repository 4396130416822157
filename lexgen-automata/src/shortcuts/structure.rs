//! Turns a graph of states into nested blocks and loops, since Rust has no `goto`. The method is
//! that of Peterson, Kasami and Tokura (1973), in the recursive form that Ramsey (2022) gives it.
//!
//! Each state is written once, inside its immediate dominator:
//! - A state with a single way in stands in that arm.
//! - A state with several follows a block, which they break out of.
//! - A state that is jumped back to is a loop.
//!
//! A jump into the middle of a cycle fits none of these. It goes to a copy of its target, which is
//! how a block comment gets its loop, or else it leaves the match to the tables.

use lexgen_runtime::engine::ids::RuleId;

use super::code::{Arm, Code, DirectFunction, Label};
use super::direct::{Edge, Graph, Node, Target};
use super::dominators::{ControlFlow, Jump};
use crate::tables::byte_sets::{self, ByteFlags};

/// After a byte of a set smaller than this, such as a blank, the next byte is often not in the set.
const SMALL_SET_SIZE: usize = 16;

/// Splitting nodes can go on and on, and the usual cycles need one or two copies.
const MAX_COPIES: usize = 4;

/// The node of the start state.
const ROOT: usize = 0;

/// Returns the code for one graph.
pub(crate) fn to_function(mut graph: Graph) -> DirectFunction {
    let mut flow = control_flow(&graph);
    for _ in 0..MAX_COPIES {
        let Some(Jump { from, to }) = flow.irreducible_jump else { break };
        graph.split_node(from, to);
        flow = control_flow(&graph);
    }
    let mut writer = Writer { graph: &graph, flow, enclosing: Vec::new() };
    let code = writer.subtree(ROOT);
    DirectFunction {
        byte_rules: single_byte_rules(&graph),
        starts: graph.starts,
        covers_whole_modes: graph.covers_whole_modes,
        code,
    }
}

fn control_flow(graph: &Graph) -> ControlFlow {
    let mut successors = Vec::new();
    for node in &graph.nodes {
        let mut targets = Vec::new();
        for edge in &node.edges {
            if let Some(target) = graph.node_of(edge.target) {
                targets.push(target);
            }
        }
        successors.push(targets);
    }
    ControlFlow::new(&successors)
}

/// Returns the rule of each byte that is a whole match on its own.
fn single_byte_rules(graph: &Graph) -> Vec<RuleId> {
    let mut rules = [RuleId::NONE; 256];
    for edge in &graph.nodes[ROOT].edges {
        let Target::Accept(rule) = edge.target else { continue };
        for (byte, &is_member) in edge.bytes.iter().enumerate() {
            if is_member && !edge.is_wide && rule != RuleId::SKIP {
                rules[byte] = rule;
            }
        }
    }
    rules.to_vec()
}

/// A labelled construct, with the node that a jump to its label reaches.
#[derive(Clone, Copy, PartialEq)]
enum Construct {
    BlockFollowedBy(usize),
    LoopHeadedBy(usize),
}

/// An arm of a switch, while edges with the same code are still being added to it.
struct OpenArm {
    bytes: ByteFlags,
    is_wide: bool,
    code: Code,
}

struct Writer<'a> {
    graph: &'a Graph,
    flow: ControlFlow,
    /// The constructs around the code being written, the outermost first. An index is a label.
    enclosing: Vec<Construct>,
}

impl Writer<'_> {
    fn label_of(&self, construct: Construct) -> Option<Label> {
        let depth = self.enclosing.iter().position(|&enclosing| enclosing == construct)?;
        Some(Label(depth))
    }

    /// Returns the code for a node and for all the nodes that it dominates.
    fn subtree(&mut self, node: usize) -> Code {
        let joins = self.flow.joins_under(node);
        if !self.flow.is_loop_header[node] {
            return self.node_then_joins(node, &joins);
        }
        let label = Label(self.enclosing.len());
        self.enclosing.push(Construct::LoopHeadedBy(node));
        let body = self.node_then_joins(node, &joins);
        self.enclosing.pop();
        Code::Loop { label, body: Box::new(body) }
    }

    /// Returns the code for a node inside a block for each of `joins`. The last join has the
    /// outermost block, so that the earlier ones can jump to it too.
    fn node_then_joins(&mut self, node: usize, joins: &[usize]) -> Code {
        let Some((&last_join, earlier_joins)) = joins.split_last() else { return self.node(node) };
        let label = Label(self.enclosing.len());
        self.enclosing.push(Construct::BlockFollowedBy(last_join));
        let inner = self.node_then_joins(node, earlier_joins);
        self.enclosing.pop();
        let then = self.subtree(last_join);
        Code::Block { label, inner: Box::new(inner), then: Box::new(then) }
    }

    /// Returns the code for one state: pass over its loop, record its match, and switch on a byte.
    fn node(&mut self, index: usize) -> Code {
        let node = &self.graph.nodes[index];
        let mut code = self.switch(index);
        if let Some(rule) = node.rule
            && self.may_back_up_to(node)
        {
            code = Code::RecordMatch { rule, then: Box::new(code) };
        }
        if let Some(set) = node.self_loop {
            let mut size = 0;
            for &is_member in &byte_sets::members(&set) {
                size += usize::from(is_member);
            }
            let is_often_empty = size < SMALL_SET_SIZE;
            code = Code::SkipWhile { set, is_often_empty, then: Box::new(code) };
        }
        code
    }

    /// Returns whether `node` leads to a node in which no rule has matched.
    fn may_back_up_to(&self, node: &Node) -> bool {
        for edge in &node.edges {
            if let Some(next) = self.graph.node_of(edge.target)
                && self.graph.nodes[next].rule.is_none()
            {
                return true;
            }
        }
        false
    }

    /// Returns the code that takes one of a node's edges, or ends the attempt.
    fn switch(&mut self, index: usize) -> Code {
        let node = &self.graph.nodes[index];
        let otherwise = match node.rule {
            Some(rule) => Code::Accept(rule),
            None if index == ROOT => Code::DeferToTables,
            None => Code::BackUp,
        };
        // More input could carry on an attempt that has not matched, so only the tables can end it.
        let at_end = match node.rule {
            Some(rule) if !node.accepts_at_end => Code::Accept(rule),
            _ => Code::DeferToTables,
        };

        let mut open_arms = Vec::new();
        for edge in &node.edges {
            let code = self.edge(index, edge);
            let defers = code == Code::DeferToTables;
            if defers && otherwise == Code::DeferToTables {
                continue;
            }
            // An arm that defers need not take its character, so its width does not matter.
            let is_wide = edge.is_wide && !defers;
            add_arm(&mut open_arms, OpenArm { bytes: edge.bytes, is_wide, code });
        }
        if open_arms.is_empty() && at_end == otherwise {
            return otherwise;
        }
        let mut arms = Vec::new();
        for OpenArm { bytes, is_wide, code } in open_arms {
            arms.push(Arm { ranges: byte_sets::ranges(&bytes), is_wide, code });
        }
        if index == ROOT {
            arms = likeliest_first(arms);
        }
        Code::Switch { arms, otherwise: Box::new(otherwise), at_end: Box::new(at_end) }
    }

    /// Returns the code that follows an edge: a result, a jump, or the code of its target.
    fn edge(&mut self, from: usize, edge: &Edge) -> Code {
        if let Target::Accept(rule) = edge.target {
            // Skipped bytes have an arm of their own, from which a head goes on to the next match.
            let is_one_byte = from == ROOT && !edge.is_wide && rule != RuleId::SKIP;
            return if is_one_byte { Code::AcceptByte } else { Code::Accept(rule) };
        }
        let Some(to) = self.graph.node_of(edge.target) else { return Code::DeferToTables };
        if self.flow.is_backward(from, to) {
            return match self.label_of(Construct::LoopHeadedBy(to)) {
                Some(label) => Code::Continue(label),
                None => Code::DeferToTables,
            };
        }
        match self.label_of(Construct::BlockFollowedBy(to)) {
            Some(label) => Code::Break(label),
            None => self.subtree(to),
        }
    }
}

/// The kinds of arm for a match's first byte, from the likeliest to be taken to the least likely.
enum ArmKind {
    OneByteToken,
    LoopOverText,
    Blanks,
    Other,
}

/// Orders the arms for a match's first byte by a guess at how often each is taken.
fn likeliest_first(arms: Vec<Arm>) -> Vec<Arm> {
    let mut by_kind = [Vec::new(), Vec::new(), Vec::new(), Vec::new()];
    for arm in arms {
        let kind = match &arm.code {
            _ if arm.is_wide => ArmKind::Other,
            Code::AcceptByte => ArmKind::OneByteToken,
            Code::SkipWhile { is_often_empty: false, .. } => ArmKind::LoopOverText,
            Code::SkipWhile { set, .. } if set.contains(b' ') => ArmKind::Blanks,
            Code::Accept(RuleId::SKIP) => ArmKind::Blanks,
            _ => ArmKind::Other,
        };
        by_kind[kind as usize].push(arm);
    }
    let mut ordered = Vec::new();
    for arms in &mut by_kind {
        ordered.append(arms);
    }
    ordered
}

/// Adds the bytes of `new` to an arm that has the same code, or else adds it as an arm of its own.
fn add_arm(arms: &mut Vec<OpenArm>, new: OpenArm) {
    for arm in arms.iter_mut() {
        if arm.is_wide == new.is_wide && arm.code == new.code {
            for (byte, &is_member) in new.bytes.iter().enumerate() {
                arm.bytes[byte] |= is_member;
            }
            return;
        }
    }
    arms.push(new);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::shortcuts::direct::{CodeLimits, select_states};
    use crate::testing::{choice, class_dfa, literal, plus, range, rule_id, sequence};

    fn function(rules: &[Pattern]) -> DirectFunction {
        to_function(
            select_states(&class_dfa(rules), &[&byte_sets::NO_BYTES], CodeLimits::DIRECT_CODE)
                .graphs
                .remove(0),
        )
    }

    /// Writes code on one line, with only the first byte of each arm and no default arms.
    fn outline(code: &Code) -> String {
        match code {
            Code::Block { label, inner, then } => {
                format!("block{} {{ {} }} {}", label.0, outline(inner), outline(then))
            }
            Code::Loop { label, body } => format!("loop{} {{ {} }}", label.0, outline(body)),
            Code::Break(label) => format!("break{}", label.0),
            Code::Continue(label) => format!("continue{}", label.0),
            Code::SkipWhile { then, .. } => format!("skip {}", outline(then)),
            Code::RecordMatch { then, .. } => format!("record {}", outline(then)),
            Code::Switch { arms, .. } => {
                let arm =
                    |arm: &Arm| format!("{}: {}", arm.ranges[0].0 as char, outline(&arm.code));
                format!("({})", Vec::from_iter(arms.iter().map(arm)).join(", "))
            }
            Code::Accept(_) => "accept".to_string(),
            Code::AcceptByte => "accept-byte".to_string(),
            Code::BackUp => "back-up".to_string(),
            Code::DeferToTables => "defer".to_string(),
        }
    }

    #[test]
    fn tokens_of_one_byte_share_an_arm_and_a_table() {
        let function = function(&[literal("+"), literal("-"), plus(range('0', '9'))]);
        assert_eq!(outline(&function.code), "(+: accept-byte, 0: skip accept)");
        assert_eq!(function.byte_rules[usize::from(b'-')], rule_id(1));
    }

    #[test]
    fn a_state_with_two_ways_in_follows_a_block() {
        let pattern = sequence([choice([literal("a"), literal("bc")]), literal("z")]);
        let expected = "block0 { (a: break0, b: (c: break0)) } (z: accept)";
        assert_eq!(outline(&function(&[pattern]).code), expected);
    }

    #[test]
    fn a_cycle_is_a_loop_that_records_each_match() {
        let expected = "(a: loop0 { (b: record (a: continue0)) })";
        assert_eq!(outline(&function(&[plus(literal("ab"))]).code), expected);
    }
}
