//! Reads a `.l` file. Both dialects have one layout: definitions, `%%`, rules, `%%`, code.
//!
//! `reader` holds the position in the file and the tree so far. `definitions`, `rules` and
//! `actions` add the methods that read each part, and `pattern` parses one pattern. `layout` and
//! `causes` consume no text: they guess what the user meant by a line that looks wrong.

mod actions;
mod causes;
mod characters;
mod cursor;
mod definitions;
mod errors;
pub(crate) mod included;
mod layout;
pub(crate) mod other_tools;
pub(super) mod pattern;
mod reader;
mod rules;
mod signs_of_c;
#[cfg(test)]
mod testing;
pub(crate) mod tokens;

use lexgen_automata::limits::Limit;
use rustc_hash::FxHashMap;

use super::{Ast, Code, Definition, Dialect, LayoutPart, SyntaxTree};
use crate::diagnostic::{Diagnostic, require_unicode};
use crate::source::{Source, Span, is_included};
use pattern::{PatternLog, PatternReader};
use reader::FileReader;
use tokens::SpecTokenKind;

pub(crate) const DEFINITION_HELP: &str =
    "a definition is a name, a space, and a pattern without spaces, as in `INT {DIGIT}+`";

/// What the caller says about a spec, over and above the spec itself.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The dialect of a spec that does not name its own.
    pub dialect: Option<Dialect>,
    /// Options as `name` or `name=value`. They override the spec's own.
    pub options: Vec<String>,
}

/// Reads as much of a spec as it can, so that one run finds all of the spec's mistakes.
pub(crate) fn parse(source: &Source, settings: &Settings) -> (SyntaxTree, Vec<Diagnostic>) {
    let (tree, mut diagnostics) = parse_in_detected_dialect(source, settings);
    if let Some(finding) = other_tools::recognise(source, &tree) {
        diagnostics.push(finding);
    }
    (tree, diagnostics)
}

/// Reads the part of `source` at `span` as one pattern, with the dialect and options of `tree`.
pub fn parse_pattern(source: &Source, span: Span, tree: &SyntaxTree) -> Result<Ast, Diagnostic> {
    PatternReader::new(source, tree, &FxHashMap::default(), span, &mut PatternLog::default())
        .definition()
}

fn parse_in_detected_dialect(
    source: &Source,
    settings: &Settings,
) -> (SyntaxTree, Vec<Diagnostic>) {
    if settings.dialect == Some(Dialect::Lexgen) {
        return parse_as(source, settings, Dialect::Lexgen);
    }
    // The spec's options and its code show the dialect, but only a reading finds them. So the spec
    // is read as flex first, and is read again if that proves wrong.
    let (tree, mut diagnostics) = parse_as(source, settings, Dialect::Flex);
    let named_dialect = tree.options.dialect.or(settings.dialect);
    if named_dialect == Some(Dialect::Flex) {
        if let Some(code) = &tree.kind_enum {
            diagnostics.push(Diagnostic::error(code.span, "flex has no `%enum`"));
        }
        return (tree, diagnostics);
    }
    if named_dialect.is_none()
        && let Some(sign) = signs_of_c::first_sign_of_c(&tree)
    {
        let note = Diagnostic::note(sign, "reading this spec as flex, since its code is C")
            .help("`--flex` says so outright; `%option dialect=\"lexgen\"` says the opposite");
        diagnostics.insert(0, note);
        return (tree, diagnostics);
    }
    parse_as(source, settings, Dialect::Lexgen)
}

fn parse_as(
    source: &Source,
    settings: &Settings,
    dialect: Dialect,
) -> (SyntaxTree, Vec<Diagnostic>) {
    let mut reader = FileReader::new(source, dialect);
    reader.sections(settings);
    reader.errors.append(&mut reader.findings);
    reader.tree.tokens = tokens::in_order(reader.log.tokens);
    (reader.tree, reader.errors)
}

impl FileReader<'_> {
    /// Reads the three sections of the file.
    fn sections(&mut self, settings: &Settings) {
        let mut defined_names = self.definitions_section();
        let has_options = !self.tree.options.given.is_empty();
        self.tree.options.allowed_findings.append(&mut self.pending_allowed_findings);
        for option in &settings.options {
            if let Err(error) = self.tree.options.set_from_argument(option) {
                self.errors.push(error);
            }
        }
        if let Err(exceeded) = self.tree.options.limits.check(Limit::SpecSize, self.text.len()) {
            self.errors = vec![Diagnostic::past_limit(exceeded, Span::default(), "this spec")];
            return;
        }
        if self.is_rust()
            && let Err(error) = require_unicode(self.source)
        {
            self.errors.push(error);
        }

        if self.is_rust() {
            let (directives, bodies) = (&self.tree.includes, &mut self.definition_bodies);
            let mut included_names = included::declare_definitions(
                self.source,
                directives,
                &defined_names,
                bodies,
                &mut self.errors,
            );
            defined_names.append(&mut included_names);
        }

        // A definition can depend on options and names that come after it, so its pattern is
        // parsed only when the whole section has been read.
        for name in defined_names {
            let body = self.definition_bodies[&name.text];
            self.log.add(name.span, SpecTokenKind::Definition);
            let mut reader = self.pattern_reader(body);
            let pattern = reader.definition();
            let spliced_definitions = reader.into_spliced_definitions();
            self.tree.definitions.push(Definition { name, body, pattern, spliced_definitions });
        }

        if self.at_section_separator() {
            self.log.add(self.span_ahead(2), SpecTokenKind::Keyword);
            self.skip_line_as(LayoutPart::RulesSeparator);
            self.rules_section();
        } else if !has_options && self.has_read_only_definitions() {
            self.tree.has_only_definitions = true;
        } else if !self.has_too_many_errors() {
            self.report_missing_rules_section();
        }

        if self.at_section_separator() {
            self.log.add(self.span_ahead(2), SpecTokenKind::Keyword);
            self.skip_line();
            self.tree.epilogue = Some(self.code(self.offset, self.text.len()));
        }
        self.errors.append(&mut included::pattern_errors(&self.tree));
    }

    /// Whether all that has been read could stand in an included file.
    fn has_read_only_definitions(&self) -> bool {
        let SyntaxTree { definitions, includes, modes, .. } = &self.tree;
        let is_about_includes = |error: &Diagnostic| {
            is_included(error.span) || includes.iter().any(|directive| directive.span == error.span)
        };
        let is_comment = |code: &Code| !self.has_code(&code.text);
        !(definitions.is_empty() && includes.is_empty())
            && modes.is_empty()
            && self.tree.kind_enum.is_none()
            && self.tree.all_code().all(is_comment)
            && self.errors.iter().all(is_about_includes)
    }

    fn report_missing_rules_section(&mut self) {
        // A `%%` that an earlier mistake has swallowed needs no second error.
        let has_separator = self.text.split('\n').any(|line| line.starts_with("%%"));
        if has_separator && self.errors.iter().any(Diagnostic::is_error) {
            return;
        }
        // The rules were read as definitions, so all the errors so far mean only this one.
        let end = self.text.trim_end().len();
        let span = match self.errors.first() {
            Some(first_error) => first_error.span,
            None => Span::new(end, end),
        };
        self.errors = vec![missing_rules_error(span)];
    }
}

pub(crate) fn missing_rules_error(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this spec has no rules section")
        .help("put a line with only `%%`, not indented, before the first rule")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (SyntaxTree, Vec<String>) {
        let (tree, diagnostics) = parse(&Source::new("a.l", text.as_bytes()), &Settings::default());
        (tree, diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect())
    }

    fn actions(tree: &SyntaxTree) -> Vec<&str> {
        tree.rules.iter().map(|rule| tree.actions[rule.action].text.as_str()).collect()
    }

    #[test]
    fn each_section_goes_to_its_field() {
        let (tree, messages) =
            read("%{ use a::B; %}\nD [0-9]\n%x STRING\n%%\n  let n = 1;\n{D}+ n\n%%\nfn f() {}");
        assert_eq!(messages, [""; 0]);
        assert_eq!(tree.prologue[0].text, " use a::B; ");
        assert_eq!(tree.definitions[0].name.text, "D");
        assert_eq!((tree.modes[0].name.text.as_str(), tree.modes[0].inclusive), ("STRING", false));
        assert_eq!(tree.shared_statements[0].text, "  let n = 1;");
        assert_eq!(actions(&tree), ["n"]);
        assert_eq!(tree.epilogue.unwrap().text, "fn f() {}");
    }

    #[test]
    fn an_action_ends_at_the_first_newline_outside_brackets() {
        let (tree, _) = read("%%\na |\nb f(\n  '}')\nc\n");
        assert_eq!(actions(&tree), ["f(\n  '}')", "f(\n  '}')", ""]);
    }

    #[test]
    fn a_rule_has_the_modes_of_the_scopes_around_it() {
        let (tree, _) = read("%x A B\n%%\n<A>{\n<B>a 1\n}\nb 2\n");
        let modes: Vec<&str> = tree.rules[0].modes.iter().map(|mode| mode.text.as_str()).collect();
        assert_eq!(modes, ["A", "B"]);
        assert_eq!(tree.rules[1].modes, []);
    }

    #[test]
    fn the_code_shows_the_dialect() {
        assert_eq!(read("%%\na ECHO;\n").0.dialect, Dialect::Flex);
        assert_eq!(read("%%\na Token::ECHO\n").0.dialect, Dialect::Lexgen);
        assert_eq!(read("%option dialect=lexgen\n%%\na ECHO\n").0.dialect, Dialect::Lexgen);
    }

    #[test]
    fn reading_goes_on_after_a_broken_rule() {
        let (tree, messages) = read("%%\n(a 1\nb 2\nc) 3\n");
        assert_eq!(messages, ["this group is never closed", "this `)` closes nothing"]);
        assert_eq!(actions(&tree), ["2"]);
    }

    #[test]
    fn rules_without_a_separator_are_one_error() {
        assert_eq!(read("[a-z]+ 1\n[0-9]+ 2\n").1, ["this spec has no rules section"]);
    }

    #[test]
    fn comments_alone_are_no_shared_statements() {
        for comment in ["  /* words */", "  // words", "%{ /* words */ %}"] {
            let (tree, _) = read(&format!("%%\n{comment}\na 1\n"));
            assert!(tree.shared_statements.is_empty(), "{comment}");
            assert_eq!(tree.layout[1], (Span::new(3, 3 + comment.len()), LayoutPart::CodeBlock));
        }
    }
}
