//! The parts of C's library that a port can call. A port gets those that it uses, as its `mod c`.
//!
//! They are modules here only to be linted and tested. In each, a blank line before the left
//! margin separates the items.

#[cfg(test)]
#[allow(dead_code)]
mod files;
#[cfg(test)]
#[allow(dead_code)]
mod format;
#[cfg(test)]
#[allow(dead_code)]
mod numbers;
#[cfg(test)]
#[allow(dead_code)]
mod text;

use lexgen_core::internal::{Dialect, token_texts};

use super::rust::definitions::paths;
use super::rust::lines::indented;

const SOURCES: [&str; 4] = [
    include_str!("text.rs"),
    include_str!("numbers.rs"),
    include_str!("format.rs"),
    include_str!("files.rs"),
];

/// A bare `rustc` compiles edition 2015, which has none of these in scope.
const IMPORTS: &str =
    "    #[allow(unused_imports)]\n    use ::std::{self, convert::TryFrom, convert::TryInto};\n";

/// The module with the items that are `wanted`, and all that those need.
pub fn module(wanted: impl Fn(&str) -> bool) -> Option<String> {
    let items = Vec::from_iter(SOURCES.into_iter().flat_map(items));
    let mut is_needed = Vec::from_iter(items.iter().map(|(name, _)| wanted(name)));
    let mut unread = Vec::from_iter((0..items.len()).filter(|&number| is_needed[number]));
    while let Some(number) = unread.pop() {
        let paths = paths(&items[number].1);
        for (other, (name, _)) in items.iter().enumerate() {
            if !is_needed[other] && paths.iter().any(|path| path == name) {
                is_needed[other] = true;
                unread.push(other);
            }
        }
    }
    let needed = items.iter().zip(is_needed).filter(|(_, is_needed)| *is_needed);
    let body = Vec::from_iter(needed.map(|((_, text), _)| indented(text))).join("\n");
    let heading = "/// What this scanner uses of C's library. Text ends at its first NUL, or else with its slice.";
    (!body.is_empty())
        .then(|| format!("{heading}\n#[allow(dead_code)]\npub mod c {{\n{IMPORTS}\n{body}}}"))
}

/// Each item with its name. What follows it without a doc comment, such as an `impl`, is part of it.
fn items(source: &str) -> Vec<(&str, String)> {
    let named = |text| {
        let words = token_texts(text, Dialect::Lexgen);
        let keyword =
            words.iter().position(|word| matches!(*word, "fn" | "enum" | "struct" | "trait"))?;
        Some((*words.get(keyword + 1)?, text))
    };
    let starts =
        Vec::from_iter(source.match_indices("\n\n///").map(|(at, _)| at + 2).chain([source.len()]));
    let texts = starts.windows(2).map(|pair| source[pair[0]..pair[1]].trim_end());
    texts.filter_map(named).map(|(name, text)| (name, text.to_owned())).collect()
}
