//! The state of the action or function that is being translated.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Type;
use super::value::Value;
use crate::rust::lines::Line;
use crate::rust::names::Names;

/// What the code that is being translated reaches the scanner through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Host {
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
pub(crate) enum Exit {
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
pub(crate) struct Body {
    /// Its name in the facts.
    pub(crate) owner: String,
    pub(crate) host: Host,
    pub(crate) exit: Exit,
    pub(crate) lines: Vec<Line>,
    /// The local variables, the innermost of each name last.
    pub(crate) locals: FxHashMap<String, Vec<Value>>,
    /// In the order of their declarations.
    pub(crate) declared: Vec<Declared>,
    pub(crate) local_names: Names,
    pub(crate) enclosing: Vec<Enclosing>,
    pub(crate) path: Path,
    /// Buffers that another pointer has been given a copy of, and so must not change.
    pub(crate) shared: FxHashSet<String>,
    pub(crate) has_branches: bool,
    /// Whether `lex.text()` is sure to have a byte.
    pub(crate) has_text: bool,
    pub(crate) may_match_newline: bool,
    pub(crate) stub_count: usize,
    /// Comments before this place have been written.
    pub(crate) comments_from: usize,
    /// Where the statement at hand starts.
    pub(crate) at: usize,
}

/// What is known of the way to some statement.
#[derive(Clone, Default)]
pub(crate) struct Path {
    /// The parts of `yylval` that may have been set.
    pub(crate) values_set: BTreeSet<String>,
    /// Whether any variable may have been changed.
    pub(crate) has_effects: bool,
    pub(crate) changes_mode: bool,
    pub(crate) has_put_back: bool,
    /// Whether `yyin` may have been given another file, which is read once the action ends.
    pub(crate) has_next_file: bool,
}

/// Something that a jump can leave.
pub(crate) struct Enclosing {
    pub(crate) kind: Kind,
    pub(crate) is_broken_out_of: bool,
    pub(crate) needs_label: bool,
}

pub(crate) enum Kind {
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
pub(crate) enum Declared {
    C(String),
    Rust(String),
}
