//! What a spec means: its modes and rules, with every name resolved and every flag applied.
//! Nothing here knows which syntax it was written in.

pub mod pattern;
pub mod requirements;

use crate::charset::{CharSet, InputUnit};
use crate::limits::Limits;
use crate::span::{Name, Span};
use pattern::Pattern;
use requirements::Requirements;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub unit: InputUnit,
    /// `INITIAL` first.
    pub modes: Vec<Mode>,
    /// In order of priority, without the rules for the end of input.
    pub rules: Vec<Rule>,
    pub requirements: Requirements,
    pub limits: Limits,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    pub inclusive: bool,
    pub eof: Option<EofRule>,
}

/// A rule for the end of input. Its fields are as in [`Rule`].
#[derive(Clone, Copy, Debug)]
pub struct EofRule {
    pub source_index: usize,
    pub action: usize,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub span: Span,
    /// Its place among all the rules, where those for the end of input count too.
    pub source_index: usize,
    /// The number of its action, which rules can share.
    pub action: usize,
    pub modes: Vec<usize>,
    pub needs_line_start: bool,
    pub head: Pattern,
    pub ending: Ending<Pattern>,
}

/// What has to follow a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending<P> {
    Anything,
    /// `r/s`
    Context(P),
    /// `r$`
    LineEnd,
    /// `r(?!c)`
    NotBefore(P),
}

impl Rule {
    /// The characters that must not follow a match. The end of input can be among them.
    pub fn forbidden_next(&self) -> Option<CharSet> {
        match &self.ending {
            Ending::NotBefore(class) => class.as_set(),
            _ => None,
        }
    }
}

impl Grammar {
    pub fn mode_named(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.name.text == name)
    }
}

/// The mode's name as a variant of a Rust enum. Keywords still need their `r#`.
pub fn variant_name(mode: &str) -> String {
    match mode {
        "self" | "Self" | "super" | "crate" | "_" => format!("{mode}_"),
        _ => mode.replace('-', "_"),
    }
}
