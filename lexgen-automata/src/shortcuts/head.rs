//! Picks the *head*: the part of the direct code that is inlined into each call of `next`.
//!
//! Formats such as JSON, CSV and HTML are nearly all tokens of one byte, and tokens that are a byte
//! or two and then a loop. So the head has the states that are nearest to a start. Whatever else a
//! match needs, it gives up, and the direct code starts again from the match's first byte.

use super::direct::{self, CodeLimits, Graph, Node, Target};
use crate::tables::byte_sets::NO_BYTES;
use crate::tables::class_dfa::ClassDfa;

/// The head is compiled once for each call of `next`, so it has to be small.
const LIMITS: CodeLimits = CodeLimits { code_size: 100, depth: 3 };

/// Returns the head's graph for each start state from which it can find a match.
pub(crate) fn select_states(dfa: &ClassDfa) -> Vec<Graph> {
    let settled_of_mode = vec![&NO_BYTES; dfa.mode_count()];
    let mut graphs = direct::select_states(dfa, &settled_of_mode, LIMITS).graphs;
    for graph in &mut graphs {
        // The nodes are in breadth-first order, and edges that lead back are dropped. So each node
        // is pruned after all those that it still leads to.
        for from in (0..graph.nodes.len()).rev() {
            prune_edges(graph, from);
        }
    }
    graphs.retain(|graph| can_match(graph, &graph.nodes[0]));
    graphs
}

/// Makes the head give up on each edge from one node that is not worth following.
fn prune_edges(graph: &mut Graph, from: usize) {
    for edge in 0..graph.nodes[from].edges.len() {
        let Some(to) = graph.node_of(graph.nodes[from].edges[edge].target) else { continue };
        let (node, next) = (&graph.nodes[from], &graph.nodes[to]);
        let is_kept = to > from
            && can_match(graph, next)
            && (node.self_loop.is_none() || closes_loop(node, next));
        if !is_kept {
            graph.nodes[from].edges[edge].target = Target::Tables;
        }
    }
}

/// Returns whether `next` ends the token that `node` loops in, as a closing quote does. An escape in
/// a string does not, and nor does the point after a whole number.
fn closes_loop(node: &Node, next: &Node) -> bool {
    node.rule.is_none() && next.rule.is_some()
}

fn can_match(graph: &Graph, node: &Node) -> bool {
    let leads_on = |target| matches!(target, Target::Accept(_)) || graph.node_of(target).is_some();
    node.rule.is_some() || node.edges.iter().any(|edge| leads_on(edge.target))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::testing::{choice, class_dfa, literal, plus, range, sequence, star};

    /// Returns whether the head has an edge for each byte of `text`, loops apart.
    fn follows(rule: &Pattern, text: &str) -> bool {
        let graphs = select_states(&class_dfa(std::slice::from_ref(rule)));
        let Some(graph) = graphs.first() else { return false };
        let mut node = 0;
        for byte in text.bytes() {
            let edges = &graph.nodes[node].edges;
            let target = edges.iter().find(|edge| edge.bytes[usize::from(byte)]).unwrap().target;
            match graph.node_of(target) {
                Some(next) => node = next,
                None => return matches!(target, Target::Accept(_)),
            }
        }
        true
    }

    #[test]
    fn a_string_is_followed_to_its_closing_quote_but_not_into_an_escape() {
        let body = star(choice([range('a', 'z'), literal("\\n")]));
        let string = sequence([literal("'"), body, literal("'")]);
        assert_eq!([follows(&string, "''"), follows(&string, "'\\")], [true, false]);
    }

    #[test]
    fn a_number_is_followed_up_to_its_point() {
        let digits = || plus(range('0', '9'));
        let number = choice([digits(), sequence([digits(), literal("."), digits()])]);
        assert_eq!([follows(&number, "1"), follows(&number, "1.")], [true, false]);
    }

    #[test]
    fn a_long_literal_is_not_even_begun() {
        assert_eq!(
            [follows(&literal("<!-"), "<!-"), follows(&literal("false"), "f")],
            [true, false]
        );
    }

    #[test]
    fn a_head_that_could_match_nothing_is_left_out() {
        assert!(select_states(&class_dfa(&[literal("false")])).is_empty());
    }
}
