//! The parts of C's library that a port can call. A port gets those that it uses, as its `mod c`.
//!
//! They are modules here to be linted and tested, and a port gets their text. That text is split
//! into items at the doc comments, so every function and type needs one, and an `impl` block has none.

#[cfg(test)]
#[allow(dead_code, unreachable_pub)]
mod files;
#[cfg(test)]
#[allow(dead_code, unreachable_pub)]
mod format;
#[cfg(test)]
#[allow(dead_code, unreachable_pub)]
mod numbers;
#[allow(dead_code, unreachable_pub)]
mod text;

use lexgen_core::internal::{Dialect, token_texts};
pub(crate) use text::is_character;

use crate::layout::indented;

const SOURCES: [&str; 4] = [
    include_str!("text.rs"),
    include_str!("numbers.rs"),
    include_str!("format.rs"),
    include_str!("files.rs"),
];

/// A bare `rustc` compiles edition 2015, which has none of these in scope.
const IMPORTS: &str =
    "    #[allow(unused_imports)]\n    use ::std::{self, convert::TryFrom, convert::TryInto};\n";

const HEADING: &str = "/// What this scanner uses of C's library. Text ends at its first NUL, or else with its slice.";

/// A function or type of the library, with the `impl` blocks that follow it.
struct LibraryItem {
    name: String,
    text: String,
}

/// Returns the module with the items that are `wanted` and all that those need, if there are any.
pub(crate) fn module(wanted: impl Fn(&str) -> bool) -> Option<String> {
    let items = Vec::from_iter(SOURCES.into_iter().flat_map(split_into_items));
    let mut is_needed = Vec::from_iter(items.iter().map(|item| wanted(&item.name)));
    let mut pending = Vec::from_iter((0..items.len()).filter(|&number| is_needed[number]));
    while let Some(number) = pending.pop() {
        let names = names_in(&items[number].text);
        for (other, item) in items.iter().enumerate() {
            if !is_needed[other] && names.contains(&item.name.as_str()) {
                is_needed[other] = true;
                pending.push(other);
            }
        }
    }

    let mut texts = Vec::new();
    for (item, is_needed) in items.iter().zip(is_needed) {
        if is_needed {
            texts.push(indented(&item.text));
        }
    }
    if texts.is_empty() {
        return None;
    }
    let body = texts.join("\n");
    Some(format!("{HEADING}\n#[allow(dead_code)]\npub mod c {{\n{IMPORTS}\n{body}}}"))
}

/// Returns the names in an item of the library that may be those of other items.
fn names_in(item: &str) -> Vec<&str> {
    let words = token_texts(item, Dialect::Lexgen);
    // A name after one dot is a method's, and after two it is the end of a range.
    let stands_alone = |three: &&[&str]| three[1] != "fn" && (three[1] != "." || three[0] == ".");
    words.windows(3).filter(stands_alone).map(|three| three[2]).collect()
}

/// Splits a file before each doc comment that is at the left margin and follows a blank line.
fn split_into_items(source: &str) -> Vec<LibraryItem> {
    // The file may have been checked out with CRLF, which `include_str!` keeps.
    let source = source.replace("\r\n", "\n");
    let mut items = Vec::new();
    // The first piece is the file's own comment and its imports.
    for piece in source.split("\n\n///").skip(1) {
        let text = format!("///{}", piece.trim_end());
        if let Some(name) = declared_name(&text) {
            items.push(LibraryItem { name: name.to_owned(), text });
        }
    }
    items
}

/// Returns the name of the first function, type or trait that `text` declares.
fn declared_name(text: &str) -> Option<&str> {
    let words = token_texts(text, Dialect::Lexgen);
    let keyword =
        words.iter().position(|word| matches!(*word, "fn" | "enum" | "struct" | "trait"))?;
    words.get(keyword + 1).copied()
}

#[cfg(test)]
mod tests {
    use super::{SOURCES, module, split_into_items};

    #[test]
    fn a_file_has_the_same_items_with_either_line_end() {
        let file = "//! Top.\n\n/// A.\nstruct A;\n\nimpl A {}\n\n/// B.\npub fn b() {}\n";
        for line_end in ["\n", "\r\n"] {
            let items = split_into_items(&file.replace('\n', line_end));
            let found = Vec::from_iter(items.iter().map(|item| (&*item.name, &*item.text)));
            assert_eq!(
                found,
                [("A", "/// A.\nstruct A;\n\nimpl A {}"), ("b", "/// B.\npub fn b() {}")]
            );
        }
    }

    #[test]
    fn every_function_and_type_is_an_item_of_its_own() {
        let starts_item = |line: &&str| {
            ["pub ", "fn ", "enum ", "struct "].iter().any(|start| line.starts_with(start))
        };
        for source in SOURCES {
            assert_eq!(split_into_items(source).len(), source.lines().filter(starts_item).count());
        }
    }

    #[test]
    fn an_item_brings_those_that_it_calls_and_no_others() {
        let text = module(|name| name == "strdup").unwrap();
        let functions = text.lines().filter_map(|line| line.strip_prefix("    pub fn "));
        let names = Vec::from_iter(functions.map(|rest| rest.split('(').next().unwrap()));
        assert_eq!(names, ["string", "strlen", "strdup"]);
    }

    #[test]
    fn there_is_no_module_if_nothing_is_wanted() {
        assert_eq!(module(|_| false), None);
    }
}
