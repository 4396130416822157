//! The items that a port may need. Translation defines whatever it comes across, also in code that
//! it then gives up on. The port gets only what its actions reach by name.

use lexgen_core::internal::{Dialect, token_texts};
use rustc_hash::FxHashMap;

use crate::todo::Todo;

/// In the order of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    /// Of `Token`.
    Variant,
    /// Of `Extra`.
    Field,
    /// A variant of `Constant`.
    ForeignConstant,
    Constant,
    Type,
    Function,
    /// A function with a `todo!`.
    Stub,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) section: Section,
    pub(crate) text: String,
    /// A field's first value.
    pub(crate) value: String,
    pub(crate) todos: Vec<Todo>,
}

impl Definition {
    pub(crate) fn new(section: Section, text: impl Into<String>) -> Definition {
        Definition { section, text: text.into(), value: String::new(), todos: Vec::new() }
    }

    pub(crate) fn with_todo(mut self, at: usize, what: impl Into<String>) -> Definition {
        self.todos.push(Todo { at, what: what.into() });
        self
    }
}

/// Each is under the path that code calls it by: `name`, `Token::NAME` or `extra.name`.
#[derive(Default)]
pub(crate) struct Definitions {
    all: Vec<(String, Definition)>,
    numbers: FxHashMap<String, usize>,
}

/// How often each path is used.
pub(crate) type Uses = FxHashMap<String, usize>;

impl Definitions {
    pub(crate) fn has(&self, path: &str) -> bool {
        self.numbers.contains_key(path)
    }

    pub(crate) fn has_any(&self, section: Section) -> bool {
        self.all.iter().any(|(_, definition)| definition.section == section)
    }

    pub(crate) fn get(&self, path: &str) -> Option<&Definition> {
        self.numbers.get(path).map(|&number| &self.all[number].1)
    }

    /// The first definition of a path holds.
    pub(crate) fn add(&mut self, path: &str, definition: Definition) {
        if !self.has(path) {
            self.numbers.insert(path.into(), self.all.len());
            self.all.push((path.into(), definition));
        }
    }

    /// Counts the paths in `code`, and in each definition that it reaches and `earlier` code has not.
    pub(crate) fn reach<'a>(&'a self, code: &'a str, earlier: &Uses) -> Uses {
        let mut uses = Uses::default();
        let mut unread = vec![code];
        while let Some(code) = unread.pop() {
            for path in paths(code) {
                let is_first_use = !uses.contains_key(&path) && !earlier.contains_key(&path);
                if is_first_use && let Some(found) = self.get(&path) {
                    unread.extend([&*found.text, &*found.value]);
                }
                *uses.entry(path).or_default() += 1;
            }
        }
        uses
    }

    /// In the order that they were defined in, with their paths.
    pub(crate) fn reached<'a>(
        &'a self,
        uses: &'a Uses,
    ) -> impl Iterator<Item = (&'a str, &'a Definition)> {
        self.all
            .iter()
            .filter(|(path, _)| uses.contains_key(path))
            .map(|(path, found)| (path.as_str(), found))
    }
}

/// The paths that some code uses. A method or a field that is not of `extra` is `.name`.
pub(crate) fn paths(code: &str) -> Vec<String> {
    // Keywords need no `r#` here, and a string that loses one is still a string.
    let code = code.replace("::r#", "::");
    let words = token_texts(&code, Dialect::Lexgen);
    let mut paths = Vec::new();
    for (at, &word) in words.iter().enumerate() {
        let is_declared = matches!(words[at + 1..], [":", next, ..] if next != ":");
        if word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !is_declared {
            paths.extend(match words[..at] {
                [.., "fn"] => None,
                [.., "extra", "."] | [.., "extra" | "extra_mut", "(", ")", "."] => {
                    Some(format!("extra.{word}"))
                }
                [.., owner, ":", ":"] => Some(format!("{owner}::{word}")),
                [.., before, "."] if before != "." => Some(format!(".{word}")),
                _ => Some(word.into()),
            });
        }
    }
    paths
}
