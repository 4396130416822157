//! What is drawn: states and labelled arrows.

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
        let mut successors = vec![Vec::new(); self.nodes.len()];
        for arrow in &self.arrows {
            successors[arrow.from].push(arrow.to);
        }
        // As in the layout, each state is to the right of those that lead to it. An arrow that closes
        // a cycle does not count for that, and it leads to a state that has been placed already.
        let mut columns = vec![0_usize; self.nodes.len()];
        let mut is_placed = vec![false; self.nodes.len()];
        for state in self.postorder(&successors).into_iter().rev() {
            is_placed[state] = true;
            for &next in successors[state].iter().filter(|&&next| !is_placed[next]) {
                columns[next] = columns[next].max(columns[state] + 1);
            }
        }
        self.arrows.iter().map(|arrow| columns[arrow.from].abs_diff(columns[arrow.to])).sum()
    }

    /// Returns all the states, in the order in which a depth-first search from the starts leaves them.
    fn postorder(&self, successors: &[Vec<usize>]) -> Vec<usize> {
        let mut is_seen = vec![false; self.nodes.len()];
        let mut order = Vec::new();
        for root in self.starts.iter().map(|&(_, start)| start).chain(0..self.nodes.len()) {
            let mut path = Vec::new();
            if !std::mem::replace(&mut is_seen[root], true) {
                path.push(root);
            }
            while let Some(&state) = path.last() {
                match successors[state].iter().find(|&&next| !is_seen[next]) {
                    Some(&next) => {
                        is_seen[next] = true;
                        path.push(next);
                    }
                    None => order.extend(path.pop()),
                }
            }
        }
        order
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
