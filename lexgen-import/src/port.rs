//! The parts of a port that the flex spec has no place for: its types, its functions, and the list
//! of what is left.

use std::cmp::Reverse;

use lexgen_core::internal::{Source, printable};
use rustc_hash::FxHashMap;

use super::rust::definitions::{Definition, Section};
use super::rust::lines::indented;
use super::support;
use super::todo::Todo;
use super::translate::{Translation, with_default};

const NAMED_AS_IN_C: &str = "#[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]";

/// The types of the values that a token can be `Copy` and `Eq` with.
const PLAIN_TYPES: [&str; 9] = ["bool", "u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64"];

pub(crate) struct Port<'a> {
    translation: &'a Translation,
    reached: Vec<(&'a str, &'a Definition)>,
}

/// A line of the list of what is left.
pub struct Task {
    pub line: usize,
    pub what: String,
}

impl<'a> Port<'a> {
    pub(crate) fn new(translation: &'a Translation) -> Port<'a> {
        Port { translation, reached: translation.definitions.reached(&translation.uses).collect() }
    }

    fn section(&self, section: Section) -> impl Iterator<Item = &'a Definition> {
        self.reached
            .iter()
            .map(|(_, definition)| *definition)
            .filter(move |definition| definition.section == section)
    }

    fn members(&self, section: Section) -> String {
        self.section(section).map(|member| indented(&member.text)).collect()
    }

    pub(crate) fn has_extra(&self) -> bool {
        self.section(Section::Field).next().is_some() || self.translation.uses.contains_key("Extra")
    }

    /// What goes before the rules.
    pub(crate) fn types(&self) -> String {
        let mut payloads = self
            .section(Section::Variant)
            .filter_map(|variant| variant.text.strip_suffix("),")?.split_once('('));
        let is_plain =
            payloads.all(|(_, kinds)| kinds.split(", ").all(|kind| PLAIN_TYPES.contains(&kind)));
        let derived =
            if is_plain { "Debug, Clone, Copy, PartialEq, Eq" } else { "Debug, Clone, PartialEq" };
        let mut text = format!(
            "#[derive({derived})]\n{NAMED_AS_IN_C}\npub enum Token {{\n{}}}\n",
            self.members(Section::Variant)
        );
        if self.has_extra() {
            let is_default = |field: &Definition| {
                matches!(
                    &*field.value,
                    "0" | "0.0"
                        | "false"
                        | "None"
                        | "Vec::new()"
                        | "c::File::Null"
                        | "LexerMode::INITIAL"
                )
            };
            let fields = self
                .reached
                .iter()
                .filter_map(|(path, field)| Some((path.strip_prefix("extra.")?, field)));
            let values = String::from_iter(
                fields.map(|(name, field)| indented(&format!("{name}: {},", field.value))),
            );
            let values =
                if self.section(Section::Field).all(is_default) { None } else { Some(&values) };
            text += &format!(
                "\n/// The scanner's variables.\n{}\n",
                with_default("Extra", "Debug, Clone", &self.members(Section::Field), values)
            );
        }
        text
    }

    /// What goes after them.
    pub(crate) fn items(&self) -> Vec<String> {
        let texts = |section| self.section(section).map(|definition| definition.text.clone());
        let constants = Vec::from_iter(texts(Section::Constant)).join("\n");
        let foreign =
            Some(self.members(Section::ForeignConstant)).filter(|members| !members.is_empty());
        let foreign = foreign.map(|members| {
            format!(
                "#[derive(Debug, Clone, Copy)]\n{NAMED_AS_IN_C}\npub enum Constant {{\n{members}}}"
            )
        });
        let library =
            support::module(|name| self.translation.uses.contains_key(&format!("c::{name}")));
        let items = [constants]
            .into_iter()
            .chain(texts(Section::Type))
            .chain(texts(Section::Function))
            .chain(foreign);
        items.chain(texts(Section::Stub)).chain(library).filter(|item| !item.is_empty()).collect()
    }

    /// What is left to port, the most used first.
    pub(crate) fn tasks(&self, source: &Source) -> Vec<Task> {
        let mut counts = FxHashMap::<&Todo, usize>::default();
        for (path, definition) in &self.reached {
            let count = if definition.section == Section::Function {
                1
            } else {
                self.translation.uses[*path]
            };
            definition.todos.iter().for_each(|todo| *counts.entry(todo).or_default() += count);
        }
        self.translation.todos.iter().for_each(|todo| *counts.entry(todo).or_default() = 1);
        let mut all = Vec::from_iter(counts);
        all.sort_by_key(|(todo, count)| (Reverse(*count), todo.at, &todo.what));
        let task = |(todo, count): (&Todo, usize)| {
            let uses = if count > 1 { format!(" (used {count} times)") } else { String::new() };
            Task { line: source.line(todo.at), what: printable(&todo.what) + &uses }
        };
        all.into_iter().map(task).collect()
    }
}
