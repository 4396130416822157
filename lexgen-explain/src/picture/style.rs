//! The ways to show an automaton, and how much each can hold.

use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Style {
    /// A transition table
    Table,
    /// For Graphviz
    Dot,
    /// For Markdown pages that can show Mermaid diagrams
    Mermaid,
    /// A finished picture, with no other tool needed
    Svg,
}

/// There is more to show than a style can hold.
#[derive(Debug)]
pub struct TooLarge {
    pub message: String,
}

impl Style {
    /// Returns the style that a file's name suggests.
    pub fn from_file_name(path: &Path) -> Option<Style> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "dot" | "gv" => Some(Style::Dot),
            "mmd" | "mermaid" => Some(Style::Mermaid),
            "svg" => Some(Style::Svg),
            _ => None,
        }
    }

    pub fn check_states(self, count: usize) -> Result<(), TooLarge> {
        let max = match self {
            Style::Table => 20_000,
            Style::Dot => 2000,
            Style::Mermaid | Style::Svg => 200,
        };
        TooLarge::check(count, "states", max)
    }

    pub(super) fn check_arrows(self, count: usize) -> Result<(), TooLarge> {
        match self {
            Style::Table => Ok(()),
            Style::Dot => TooLarge::check(count, "arrows", 20_000),
            Style::Mermaid | Style::Svg => TooLarge::check(count, "arrows", 500),
        }
    }
}

impl TooLarge {
    pub(super) fn check(count: usize, what: &str, max: usize) -> Result<(), TooLarge> {
        if count <= max {
            return Ok(());
        }
        let message =
            format!("with {count} {what} this is too large for that format: the most is {max}");
        Err(TooLarge { message })
    }
}
