//! An automaton for people to look at: as a transition table, or drawn.

mod diagram;
mod svg;
mod table;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lexgen_core::internal::automata::dfa::Dfa;
use lexgen_core::internal::automata::nfa::Nfa;
use lexgen_core::internal::automata::{DEAD, StateId};
use lexgen_core::internal::charset::CharSet;
use lexgen_core::internal::source::printable;

use crate::console::Failure;
use crate::notation::{Notation, shortened};
pub use table::aligned;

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
    pub fn of_file(path: Option<&PathBuf>) -> Option<Style> {
        match Path::extension(path?)?.to_str()? {
            "dot" | "gv" => Some(Style::Dot),
            "mmd" | "mermaid" => Some(Style::Mermaid),
            "svg" => Some(Style::Svg),
            _ => None,
        }
    }
}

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
    fn lines(&self) -> Vec<String> {
        let lines =
            [Some(&self.name), self.subset.as_ref(), self.accepts.as_ref()].into_iter().flatten();
        lines.filter(|line| !line.is_empty()).map(|line| fitted(line)).collect()
    }
}

/// Text that is safe to show and short enough to.
pub fn fitted(text: &str) -> String {
    shortened(&printable(text), 44)
}

impl Picture {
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

    /// `narrowing` says how to ask for less, should this be too much.
    pub fn draw(&self, style: Style, narrowing: &str) -> Result<String, Failure> {
        check_size(style, self.nodes.len(), self.arrows.len(), narrowing)?;
        Ok(match style {
            Style::Dot => diagram::dot(self),
            Style::Mermaid => diagram::mermaid(self),
            Style::Svg => svg::svg(self),
            Style::Table => table::of_arrows(self),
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

/// A finite automaton, with a node for each of its states.
pub struct Finite<'a> {
    pub nfa: &'a Nfa,
    pub nodes: Vec<Node>,
    /// One for each of the automaton's starts.
    pub start_labels: Vec<String>,
    pub notation: &'a Notation,
}

impl Finite<'_> {
    pub fn show(self, style: Style, narrowing: &str) -> Result<String, Failure> {
        check_size(style, self.nodes.len(), 0, narrowing)?;
        if style == Style::Table {
            return table::of_finite(&self, narrowing);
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
                picture.add_arrow(from, to as usize, &self.notation.label(&set));
            }
        }
        Picture { nodes: self.nodes, ..picture }.draw(style, narrowing)
    }
}

/// Each state that a state reads its way to, with all that leads there.
pub fn edges(nfa: &Nfa, state: usize) -> Vec<(CharSet, StateId)> {
    let mut moves = nfa.states[state].moves.clone();
    moves.sort_by_key(|&(_, target)| target);
    let joined = |same: &[(usize, StateId)]| {
        same.iter().flat_map(|&(label, _)| nfa.labels()[label].ranges()).copied().collect()
    };
    let mut edges: Vec<(CharSet, _)> =
        moves.chunk_by(|a, b| a.1 == b.1).map(|same| (joined(same), same[0].1)).collect();
    edges.retain(|(set, _)| !set.is_empty());
    edges.sort();
    edges
}

/// A DFA as the NFA that it also is. A start that leads nowhere gets a state to stand in.
pub fn as_nfa(dfa: &Dfa) -> Nfa {
    let mut nfa = Nfa::default();
    for state in dfa.states() {
        nfa.add_state();
        nfa.state(state).accepts = dfa.accepted(state).first().copied();
        dfa.edges(state).iter().for_each(|(set, target)| nfa.add_move(state, set, *target));
    }
    let nowhere = if dfa.starts.contains(&DEAD) { nfa.add_state() } else { DEAD };
    nfa.starts = dfa.starts.iter().map(|&start| start.min(nowhere)).collect();
    nfa
}
