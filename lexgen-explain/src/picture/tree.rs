//! Trees, such as a parse tree or the tree of an automaton's runs.
//!
//! A tree can be as deep as its word is long, so it is a flat list and nothing here recurses.

use lexgen_core::internal::printable;

use super::style::TooLarge;
use super::{Style, dot_and_mermaid, svg};

/// The most nodes that are drawn. An outline takes more.
const MAX_DRAWN_NODES: usize = 2000;

/// One tree, or several side by side.
#[derive(Default)]
pub struct Forest {
    /// In preorder: each node is followed by its subtrees, from left to right.
    pub nodes: Vec<TreeNode>,
}

pub struct TreeNode {
    pub label: String,
    /// The depth of a root is 0.
    pub depth: usize,
    /// Whether a picture makes the node stand out.
    pub is_marked: bool,
}

impl Forest {
    /// Returns the parent of each node.
    pub(super) fn parents(&self) -> Vec<Option<usize>> {
        let mut ancestors = Vec::new();
        let mut parents = Vec::new();
        for (number, node) in self.nodes.iter().enumerate() {
            ancestors.truncate(node.depth);
            parents.push(ancestors.last().copied());
            ancestors.push(number);
        }
        parents
    }

    /// Returns about the bytes of the outline, which can be quadratic in the number of nodes.
    pub fn outline_size(&self) -> usize {
        self.nodes.iter().map(|node| "│ ".len() * node.depth + node.label.len() + 1).sum()
    }

    /// Writes a line for each node, indented under its parent.
    pub fn outline(&self) -> String {
        let parents = self.parents();
        let mut last_children = vec![0; self.nodes.len()];
        for (number, parent) in parents.iter().enumerate() {
            if let Some(parent) = parent {
                last_children[*parent] = number;
            }
        }
        let mut text = String::new();
        // What each ancestor below the root adds to the indentation.
        let mut indents: Vec<&str> = Vec::new();
        for (number, node) in self.nodes.iter().enumerate() {
            if let Some(parent) = parents[number] {
                let is_last = last_children[parent] == number;
                indents.truncate(node.depth - 1);
                text.extend(indents.iter().copied());
                text += if is_last { "└ " } else { "├ " };
                indents.push(if is_last { "  " } else { "│ " });
            }
            text += &printable(&node.label);
            text.push('\n');
        }
        text
    }

    /// Draws the trees. In place of a table they get their outline.
    pub fn draw(&self, style: Style) -> Result<String, TooLarge> {
        TooLarge::check(self.nodes.len(), "nodes", MAX_DRAWN_NODES)?;
        Ok(match style {
            Style::Table => self.outline(),
            Style::Dot => dot_and_mermaid::forest_as_dot(self),
            Style::Mermaid => dot_and_mermaid::forest_as_mermaid(self),
            Style::Svg => svg::forest_as_svg(self),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_continues_a_line_only_while_siblings_follow() {
        let nodes = [("S", 0), ("A", 1), ("a", 2), ("B", 1), ("b", 2), ("T", 0), ("t", 1)];
        let node =
            |(label, depth): (&str, _)| TreeNode { label: label.into(), depth, is_marked: false };
        let forest = Forest { nodes: nodes.map(node).into() };
        assert_eq!(forest.outline(), "S\n├ A\n│ └ a\n└ B\n  └ b\nT\n└ t\n");
    }
}
