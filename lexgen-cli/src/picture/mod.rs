//! An automaton for people to look at: as a transition table, or drawn.

mod diagram;
mod finite;
mod graph;
mod svg;
mod table;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
pub use finite::{Finite, as_nfa, edges};
pub use graph::{Node, Picture, fitted};
pub use table::aligned;

use crate::console::Failure;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Style {
    /// A transition table
    Table,
    /// For Graphviz
    Dot,
    Mermaid,
    /// A finished picture, with no other tool needed
    Svg,
}

impl Style {
    /// The one that a file's name suggests.
    pub fn from_file_name(path: Option<&PathBuf>) -> Option<Style> {
        match Path::extension(path?)?.to_str()? {
            "dot" | "gv" => Some(Style::Dot),
            "mmd" | "mermaid" => Some(Style::Mermaid),
            "svg" => Some(Style::Svg),
            _ => None,
        }
    }
}

impl Picture {
    /// `narrowing` says how to ask for less, should this be too much.
    pub fn draw(&self, style: Style, narrowing: &str) -> Result<String, Failure> {
        check_size(style, self.nodes.len(), self.arrows.len(), narrowing)?;
        Ok(match style {
            Style::Dot => diagram::dot(self),
            Style::Mermaid => diagram::mermaid(self),
            Style::Svg => svg::svg(self),
            Style::Table => table::move_table(self),
        })
    }
}

pub fn check_size(
    style: Style,
    states: usize,
    arrows: usize,
    narrowing: &str,
) -> Result<(), Failure> {
    let (most_states, most_arrows) = match style {
        Style::Table => (20_000, usize::MAX),
        Style::Dot => (2000, 20_000),
        Style::Mermaid | Style::Svg => (200, 500),
    };
    let (count, most, what) = if states > most_states {
        (states, most_states, "states")
    } else {
        (arrows, most_arrows, "arrows")
    };
    if count > most {
        return Err(Failure::with_help(
            format!("with {count} {what} this is too large to show so: the most is {most}"),
            narrowing,
        ));
    }
    Ok(())
}

impl Finite<'_> {
    pub fn show(self, style: Style, narrowing: &str) -> Result<String, Failure> {
        check_size(style, self.nodes.len(), 0, narrowing)?;
        if style == Style::Table {
            return table::transition_table(&self, narrowing);
        }
        let starts = self
            .start_labels
            .iter()
            .zip(&self.nfa.starts)
            .map(|(label, &start)| (fitted(label), start as usize));
        let mut picture = Picture { starts: starts.collect(), ..Picture::default() };
        for (from, state) in self.nfa.states.iter().enumerate() {
            state.epsilons.iter().for_each(|&to| picture.add_arrow(from, to as usize, "ε"));
            for (set, to) in edges(self.nfa, from) {
                picture.add_arrow(from, to as usize, &self.notation.set_label(&set));
            }
        }
        Picture { nodes: self.nodes, ..picture }.draw(style, narrowing)
    }
}
