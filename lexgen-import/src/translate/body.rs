//! The state of the action or function that is being translated.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Type;
use super::value::Value;
use crate::rust::lines::Line;
use crate::rust::names::Names;

/// What the code that is being translated reaches the scanner through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Host {
    /// It has no scanner: it is a first value, or a helper that needs none.
    #[default]
    Nothing,
    /// `lex`
    Action,
    /// `lexer`: it runs between the matches, as `main` does.
    Driver,
}

/// What a `return` is from.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    /// There can be none.
    #[default]
    Never,
    Action,
    EndAction,
    /// The code before the first rule.
    Entry,
    Main,
    Function(Type),
}

/// The state of one action or function.
#[derive(Default)]
pub struct Body {
    /// Its name in the facts.
    pub owner: String,
    pub host: Host,
    pub exit: Exit,
    pub lines: Vec<Line>,
    /// The local variables, the innermost of each name last.
    pub locals: FxHashMap<String, Vec<Value>>,
    /// In the order of their declarations.
    pub declared: Vec<Declared>,
    pub local_names: Names,
    pub enclosing: Vec<Enclosing>,
    pub path: Path,
    /// Buffers that another pointer has been given a copy of, and so must not change.
    pub shared: FxHashSet<String>,
    pub has_branches: bool,
    /// Whether `lex.text()` is sure to have a byte.
    pub has_text: bool,
    pub may_match_newline: bool,
    pub stub_count: usize,
    /// Comments before this place have been written.
    pub comments_from: usize,
    /// Where the statement at hand starts.
    pub at: usize,
}

/// What is known of the way to some statement.
#[derive(Clone, Default)]
pub struct Path {
    /// The parts of `yylval` that may have been set.
    pub values_set: BTreeSet<String>,
    /// Whether any variable may have been changed.
    pub has_effects: bool,
    pub changes_mode: bool,
    pub has_put_back: bool,
    /// Whether `yyin` may have been given another file, which is read once the action ends.
    pub has_next_file: bool,
}

/// Something that a jump can leave.
pub struct Enclosing {
    pub kind: Kind,
    pub is_broken_out_of: bool,
    pub needs_label: bool,
}

pub enum Kind {
    /// With what has to run before each `continue`.
    Loop(Vec<Line>),
    /// `do { .. } while (0)`
    Once,
    /// The body of another `do`, which `continue` leaves for its test.
    Round,
    Switch,
    /// The statements before this label.
    Skippable(String),
}

/// A local name that is in scope.
pub enum Declared {
    C(String),
    Rust(String),
}
