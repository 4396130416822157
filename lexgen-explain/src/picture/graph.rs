//! What is drawn: states and labelled arrows.

use lexgen_automata::depth_first::reverse_postorder;
use lexgen_core::internal::{printable, truncate_with_ellipsis};

use super::style::{Style, TooLarge};
use super::{dot_and_mermaid, svg, table};

/// Laying out arrows of this total length takes a few seconds, and the time grows faster than the length.
const MAX_SVG_ARROW_LENGTH: usize = 15_000;

/// States and labelled arrows. Any kind of automaton can be put this way.
#[derive(Default)]
pub struct Picture {
    pub nodes: Vec<Node>,
    /// Each with a label, which may be empty.
    pub starts: Vec<(String, usize)>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Default)]
pub struct Node {
    pub name: String,
    /// The states of an NFA that this one stands for.
    pub subset: Option<String>,
    /// What an accepting state accepts. It may be empty.
    pub accepts: Option<String>,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
}

impl Node {
    pub fn lines(&self) -> Vec<String> {
        let lines =
            [Some(&self.name), self.subset.as_ref(), self.accepts.as_ref()].into_iter().flatten();
        lines.filter(|line| !line.is_empty()).map(|line| fitted(line)).collect()
    }
}

/// Text that is safe to show and short enough to.
pub fn fitted(text: &str) -> String {
    truncate_with_ellipsis(&printable(text), 44)
}

impl Picture {
    pub fn draw(&self, style: Style) -> Result<String, TooLarge> {
        style.check_states(self.nodes.len())?;
        style.check_arrows(self.arrows.len())?;
        Ok(match style {
            Style::Dot => dot_and_mermaid::dot(self),
            Style::Mermaid => dot_and_mermaid::mermaid(self),
            Style::Svg if self.arrow_length() > MAX_SVG_ARROW_LENGTH => {
                return Err(TooLarge {
                    message: "this has too many long arrows to lay out".into(),
                });
            }
            Style::Svg => svg::svg(self),
            Style::Table => table::move_table(self),
        })
    }

    /// Estimates the sum of the arrows' lengths in columns, which decides the cost of a layout.
    pub fn arrow_length(&self) -> usize {
        // For the search, node 0 leads to the starts and then to every state. The states follow it.
        let node = |state: usize| state + 1;
        let roots = self.starts.iter().map(|&(_, start)| start).chain(0..self.nodes.len());
        let mut successors = vec![Vec::new(); 1 + self.nodes.len()];
        successors[0].extend(roots.map(node));
        for arrow in &self.arrows {
            successors[node(arrow.from)].push(node(arrow.to));
        }
        // As in the layout, each state is to the right of those that lead to it. An arrow that closes
        // a cycle does not count for that, and it leads to a state that has been placed already.
        let mut columns = vec![0_usize; successors.len()];
        let mut is_placed = vec![false; successors.len()];
        for state in reverse_postorder(&successors) {
            is_placed[state] = true;
            for &next in successors[state].iter().filter(|&&next| !is_placed[next]) {
                columns[next] = columns[next].max(columns[state] + 1);
            }
        }
        let length = |arrow: &Arrow| columns[node(arrow.from)].abs_diff(columns[node(arrow.to)]);
        self.arrows.iter().map(length).sum()
    }

    /// Adds a line to the label of the arrow between two nodes. A node's arrows are added together.
    pub fn add_arrow(&mut self, from: usize, to: usize, line: &str) {
        match self
            .arrows
            .iter_mut()
            .rev()
            .take_while(|arrow| arrow.from == from)
            .find(|arrow| arrow.to == to)
        {
            Some(arrow) => arrow.lines.push(fitted(line)),
            None => self.arrows.push(Arrow { from, to, lines: vec![fitted(line)] }),
        }
    }
}
