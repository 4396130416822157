//! Reads a `.l` file. Both dialects have one layout: definitions, `%%`, rules, `%%`, code.

mod causes;
mod characters;
mod cursor;
mod definitions;
mod layout;
pub mod other_tools;
mod pattern;
mod rules;
mod signs_of_c;

use lexgen_automata::limits::Limit;
use rustc_hash::FxHashMap;

use super::code::{self, TokenKind};
use super::options::finding_names;
use super::{Ast, Code, Dialect, LayoutPart, Name, SyntaxTree};
use crate::diagnostic::{Diagnostic, require_unicode};
use crate::source::{Source, Span};
use pattern::PatternReader;

/// What the caller says about a spec, over and above the spec itself.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// For a spec that does not name its own.
    pub dialect: Option<Dialect>,
    /// `name` or `name=value`. They override the spec's own.
    pub options: Vec<String>,
}

/// Reads as much as it can, so that one run finds all of a spec's mistakes.
pub fn parse(source: &Source, settings: &Settings) -> (SyntaxTree, Vec<Diagnostic>) {
    let (spec, mut diagnostics) = parse_in_its_dialect(source, settings);
    diagnostics.extend(other_tools::recognise(source, &spec));
    (spec, diagnostics)
}

fn parse_in_its_dialect(source: &Source, settings: &Settings) -> (SyntaxTree, Vec<Diagnostic>) {
    if settings.dialect == Some(Dialect::Lexgen) {
        return parse_as(source, settings, Dialect::Lexgen);
    }
    // The dialects end code differently, so it takes a reading to see what the code is.
    let (spec, mut diagnostics) = parse_as(source, settings, Dialect::Flex);
    match (spec.options.dialect.or(settings.dialect), signs_of_c::sign_of_c(&spec)) {
        (Some(Dialect::Flex), _) => (spec, diagnostics),
        (None, Some(sign)) => {
            let note = Diagnostic::note(sign, "reading this spec as flex, since its code is C")
                .help("`--flex` says so outright; `%option dialect=\"lexgen\"` says the opposite");
            diagnostics.insert(0, note);
            (spec, diagnostics)
        }
        _ => parse_as(source, settings, Dialect::Lexgen),
    }
}

/// Reads the part of `source` at `span` as one pattern of the lexgen dialect.
pub fn parse_pattern(source: &Source, span: Span, spec: &SyntaxTree) -> Result<Ast, Diagnostic> {
    PatternReader::new(source, spec, &FxHashMap::default(), span, &mut 0).definition()
}

fn parse_as(
    source: &Source,
    settings: &Settings,
    dialect: Dialect,
) -> (SyntaxTree, Vec<Diagnostic>) {
    let mut reader = Reader {
        source,
        text: &source.text,
        at: 0,
        spec: SyntaxTree { dialect, ..SyntaxTree::default() },
        bodies: FxHashMap::default(),
        spliced_bytes: 0,
        allowed: Vec::new(),
        diagnostics: Vec::new(),
        findings: Vec::new(),
        last_overrun: None,
    };
    reader.read(settings);
    reader.diagnostics.append(&mut reader.findings);
    (reader.spec, reader.diagnostics)
}

/// After this many errors the rest is surely not a spec, and recovering from each takes time.
const MOST_ERRORS: usize = 200;

struct Reader<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
    spec: SyntaxTree,
    /// Where the text of each definition is.
    bodies: FxHashMap<String, Span>,
    spliced_bytes: usize,
    /// Findings allowed by the comments since the last rule.
    allowed: Vec<Name>,
    diagnostics: Vec<Diagnostic>,
    /// Apart from the errors, since they do not end the reading.
    findings: Vec<Diagnostic>,
    /// The error for the last action that seemed to run on into other rules.
    last_overrun: Option<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, settings: &Settings) {
        let names = self.definitions_section();
        self.spec.options.allowed_findings.append(&mut self.allowed);
        for option in &settings.options {
            let outcome = self.spec.options.set_from_argument(option);
            self.diagnostics.extend(outcome.err());
        }
        if let Err(exceeded) = self.spec.options.limits.check(Limit::SpecSize, self.text.len()) {
            self.diagnostics = vec![Diagnostic::past_limit(exceeded, Span::default(), "this spec")];
            return;
        }
        if self.spec.dialect == Dialect::Lexgen {
            self.diagnostics.extend(require_unicode(self.source).err());
        }
        // Only now are all the options and names known that a definition can depend on.
        for name in names {
            let body = self.bodies[&name.text];
            let pattern = self.patterns(body).definition();
            self.spec.definitions.push(super::Definition { name, body, pattern });
        }
        if self.rest().starts_with("%%") {
            self.skip_line_as(LayoutPart::RulesSeparator);
            self.rules_section();
        } else if self.has_more() || self.diagnostics.len() < MOST_ERRORS {
            let end = self.text.trim_end().len();
            // Rules read as definitions would give a heap of errors that all mean this one.
            // A `%%` that an earlier mistake has swallowed needs no second error.
            let is_explained = self.diagnostics.iter().any(Diagnostic::is_error);
            if !is_explained || !self.text.lines().any(|line| line.starts_with("%%")) {
                let first_misread = self.diagnostics.first().map(|error| error.span);
                self.diagnostics.clear();
                let error = Diagnostic::error(
                    first_misread.unwrap_or(Span::new(end, end)),
                    "this spec has no rules section",
                )
                .help("put a line with only `%%`, not indented, before the first rule");
                self.diagnostics.push(error);
            }
        }
        if self.rest().starts_with("%%") {
            self.skip_line();
            self.spec.epilogue = Some(self.code(self.at, self.text.len()));
        }
    }

    fn patterns(&mut self, span: Span) -> PatternReader<'_> {
        PatternReader::new(self.source, &self.spec, &self.bodies, span, &mut self.spliced_bytes)
    }

    fn has_more(&self) -> bool {
        self.at < self.text.len() && self.diagnostics.len() < MOST_ERRORS
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line_end(&self) -> usize {
        self.rest().find('\n').map_or(self.text.len(), |length| self.at + length)
    }

    fn rest_of_line(&self) -> &'a str {
        &self.text[self.at..self.line_end()]
    }

    fn skip_line(&mut self) {
        self.at = (self.line_end() + 1).min(self.text.len());
    }

    fn skip_line_as(&mut self, part: LayoutPart) {
        self.spec.layout.push((Span::new(self.at, self.line_end()), part));
        self.skip_line();
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Name {
        let (start, rest) = (self.at, self.rest());
        self.at += rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        Name { text: self.text[start..self.at].into(), span: Span::new(start, self.at) }
    }

    fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    fn code(&self, start: usize, end: usize) -> Code {
        Code { span: Span::new(start, end), text: self.text[start..end].into(), tokens: None }
    }

    /// Gives the error for some code, should that not be Rust. A later explanation is the better one.
    fn explain(&mut self, code: Span, error: Diagnostic) {
        self.spec.errors_if_not_rust.insert(code, error);
    }

    /// An error about the character here, which names it if it is easily taken for another.
    fn unexpected(&self, expected: &str) -> Diagnostic {
        let found = self.rest().chars().next().filter(|&c| c != '\n');
        let span = Span::new(self.at, self.at + found.map_or(0, char::len_utf8));
        let look_alike = found.and_then(|c| cursor::look_alike(c, span));
        look_alike.unwrap_or_else(|| Diagnostic::error(span, format!("expected {expected}")))
    }

    /// Skips a comment, if one starts here.
    fn comment(&mut self) -> Result<bool, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        self.at = if rest.starts_with("//") {
            self.line_end()
        } else if rest.starts_with("/*") {
            let nests = self.spec.dialect == Dialect::Lexgen;
            // `/*` is a common thing for a lexer's comments to mention.
            let length =
                code::block_comment_length(rest, nests).or(code::block_comment_length(rest, false));
            let opener = Span::new(start, start + 2);
            start + length.ok_or_else(|| unclosed(opener, "comment", "*/"))?
        } else {
            return Ok(false);
        };
        self.spec.layout.push((Span::new(start, self.at), LayoutPart::Comment));
        self.note_allowances(Span::new(start, self.at));
        Ok(true)
    }

    /// Notes each `lexgen: allow(..)` in the comments at `span`.
    fn note_allowances(&mut self, span: Span) {
        let tokens = code::tokens(&self.text[..span.end], span.start, self.spec.dialect);
        for comment in tokens.filter(|token| token.kind == TokenKind::Comment) {
            for after in comment.text.split("lexgen: allow(").skip(1) {
                let list = after.split(')').next().unwrap_or_default();
                self.allowed.extend(finding_names(list, Span::new(comment.start, comment.end())));
            }
        }
    }

    /// Reads `%{ .. %}`. In C outside an action, only a `%}` that starts a line ends it.
    fn percent_block(&mut self, is_action: bool) -> Result<Code, Diagnostic> {
        let opener = Span::new(self.at, self.at + 2);
        let is_c = self.spec.dialect == Dialect::Flex;
        let start = if is_c && !is_action { self.line_end() } else { opener.end };
        let end = if is_c {
            let mut closers = self.text[opener.end..].match_indices("%}");
            let found = closers.find_map(|(at, _)| {
                let before = self.text[..opener.end + at].trim_end_matches(is_blank);
                (is_action || before.ends_with('\n')).then_some(opener.end + at)
            });
            found.or(self.rest().find("%}").map(|at| self.at + at))
        } else {
            let mut tokens = code::tokens(self.text, start, Dialect::Lexgen);
            tokens.find(|t| self.text[t.start..].starts_with("%}")).map(|t| t.start)
        };
        let Some(end) = end else {
            let error = unclosed(opener, "block of code", "%}");
            let Some(swapped) = self.rest().find("\n}%") else { return Err(error) };
            self.at += swapped + 1;
            return Err(Diagnostic::error(
                Span::new(self.at, self.at + 2),
                "a block of code ends with `%}`",
            )
            .suggestion("%}"));
        };
        self.at = end;
        self.at = self.line_end();
        if !is_action {
            self.spec.layout.push((Span::new(opener.start, self.at), LayoutPart::CodeBlock));
        }
        Ok(self.code(start.min(end), end))
    }

    /// Reads a run of indented lines, which is code.
    fn indented_code(&mut self) -> Code {
        let (start, mut end) = (self.at, self.at);
        while self.rest().starts_with([' ', '\t', '\n']) && !self.at_indented_mark() {
            if !self.rest_of_line().trim().is_empty() {
                end = self.line_end();
            }
            self.skip_line();
        }
        self.spec.layout.push((Span::new(start, end), LayoutPart::CodeBlock));
        self.note_allowances(Span::new(start, end));
        self.code(start, end)
    }

    /// Whether this line is a `%{` or a comment with blanks before it.
    fn at_indented_mark(&self) -> bool {
        let line = self.rest_of_line().trim_start_matches(is_blank);
        line.starts_with("%{") || (line.starts_with("/*") && !line.contains("*/"))
    }
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

/// Whether a definition's or a mode's name can have this character.
pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

/// The name that `text` starts with.
fn leading_name(text: &str) -> Option<&str> {
    let name = &text[..text.find(|c| !is_name_part(c)).unwrap_or(text.len())];
    name.starts_with(|c: char| c.is_alphabetic() || c == '_').then_some(name)
}

/// The name in the `{name}` that `text` starts with.
pub fn leading_reference(text: &str) -> Option<&str> {
    let name = leading_name(text.strip_prefix('{')?)?;
    text[1 + name.len()..].starts_with('}').then_some(name)
}

fn unclosed(opener: Span, what: &str, closer: &str) -> Diagnostic {
    Diagnostic::error(opener, format!("this {what} is never closed"))
        .help(format!("end it with `{closer}`"))
}
