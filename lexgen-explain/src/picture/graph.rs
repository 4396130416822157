//! What is drawn: states and labelled arrows.

use lexgen_core::internal::{printable, truncate_with_ellipsis};

use super::style::{Style, TooLarge};
use super::{diagram, svg, table};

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
            Style::Dot => diagram::dot(self),
            Style::Mermaid => diagram::mermaid(self),
            Style::Svg => svg::svg(self),
            Style::Table => table::move_table(self),
        })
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
