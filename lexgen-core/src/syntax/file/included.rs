//! Reads the files that a spec includes. Each holds only definitions, comments and further includes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::errors::defined_twice_error;
use super::reader::FileReader;
use crate::diagnostic::{Diagnostic, require_unicode};
use crate::source::{IncludedFile, Name, Source, Span, is_included};
use crate::syntax::{Definition, Dialect, SyntaxTree};

/// What an included file holds. The spans are those that it has in the spec.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) directives: Vec<Name>,
    /// The name of each definition, and where its pattern is written.
    definitions: Vec<(Name, Span)>,
    errors: Vec<Diagnostic>,
}

/// Returns the paths that a spec file includes.
pub(crate) fn directives_of_spec(source: &Source) -> Vec<Name> {
    let mut reader = FileReader::new(source, Dialect::Lexgen);
    reader.definitions_section();
    reader.tree.includes
}

pub(crate) fn read(file: &IncludedFile) -> Contents {
    let mut reader = FileReader::new(&file.source, Dialect::Lexgen);
    let defined_names = reader.included_lines();

    let in_spec =
        |name: &Name| Name { text: name.text.clone(), span: name.span.shifted(file.start) };
    let mut contents = Contents::default();
    for directive in &reader.tree.includes {
        contents.directives.push(in_spec(directive));
    }
    for name in &defined_names {
        let body = reader.definition_bodies[&name.text];
        contents.definitions.push((in_spec(name), body.shifted(file.start)));
    }
    for error in reader.errors {
        contents.errors.push(error.shifted(file.start));
    }
    contents
}

impl FileReader<'_> {
    /// Reads all of an included file, and returns the names of its definitions in order.
    fn included_lines(&mut self) -> Vec<Name> {
        self.errors.extend(require_unicode(self.source).err());
        let mut defined_names = Vec::new();
        while self.has_more() {
            if let Err(error) = self.included_line(&mut defined_names) {
                self.errors.push(error);
                // All that follows is likely to be rules or code, with an error on each line.
                if self.at_section_separator() || self.rest().starts_with("%{") {
                    break;
                }
                self.skip_line();
            }
        }
        defined_names
    }

    fn included_line(&mut self, defined_names: &mut Vec<Name>) -> Result<(), Diagnostic> {
        self.skip_blanks();
        if self.rest().is_empty() || self.eat("\n") || self.eat_comment()? {
            return Ok(());
        }
        if self.rest().starts_with('%') {
            let line = Span::new(self.offset, self.line_end());
            if self.directive_word().text == "include" {
                return self.include_directive();
            }
            self.offset = line.start;
            let error =
                Diagnostic::error(line, "an included file holds only definitions and `%include`");
            return Err(
                error.help("options, modes, rules and code belong in the spec that includes it")
            );
        }
        defined_names.push(self.definition()?);
        Ok(())
    }
}

/// Adds where the pattern of each included definition is to `bodies`, and returns their names.
/// `own_names` are those that the spec defines itself.
pub(crate) fn declare_definitions(
    source: &Source,
    directives: &[Name],
    own_names: &[Name],
    bodies: &mut FxHashMap<String, Span>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Name> {
    match &source.include_errors {
        Some(include_errors) => errors.extend_from_slice(include_errors),
        None => errors.extend(directives.iter().map(not_allowed_error)),
    }
    let mut known = FxHashMap::default();
    for name in own_names {
        known.insert(name.text.clone(), name.span);
    }
    let mut names = Vec::new();
    let mut texts = FxHashSet::default();
    for file in &source.included {
        // Links, and paths that leave a folder and come back, can give one file several names.
        if !texts.insert(&file.source.text) {
            continue;
        }
        let mut contents = read(file);
        errors.append(&mut contents.errors);
        for (name, body) in contents.definitions {
            let Some(&other) = known.get(&name.text) else {
                known.insert(name.text.clone(), name.span);
                bodies.insert(name.text.clone(), body);
                names.push(name);
                continue;
            };
            // The spec's own definition is the one to blame, since other specs may need the file's.
            let [blamed, kept] =
                if is_included(other) { [name.span, other] } else { [other, name.span] };
            let label = format!("{} defines it too", source.locate(kept).0.name);
            errors.push(defined_twice_error(&name.text, blamed, kept).label(label));
        }
    }
    names
}

fn not_allowed_error(directive: &Name) -> Diagnostic {
    Diagnostic::error(directive.span, "this spec is not allowed to read files")
        .help("a program that uses the library allows it with `ParseOptions::includes`")
}

/// Returns the mistakes in the patterns of included definitions, even in those that no rule uses.
/// A definition that has been spliced is left out, since it may make sense only where it is used.
pub(crate) fn pattern_errors(tree: &SyntaxTree) -> Vec<Diagnostic> {
    let mut spliced = FxHashSet::default();
    for pattern in tree.rules.iter().flat_map(|rule| &rule.pattern) {
        spliced.extend(&pattern.spliced_definitions);
    }
    for definition in &tree.definitions {
        spliced.extend(&definition.spliced_definitions);
    }
    let mut errors = Vec::new();
    for Definition { name, pattern, .. } in &tree.definitions {
        if let Err(error) = pattern
            && (is_included(name.span) || tree.has_only_definitions)
            && !spliced.contains(&name.text)
        {
            errors.push(error.clone());
        }
    }
    errors
}
