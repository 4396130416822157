//! Errors and warnings, as data. The module `render` draws them.

use lexgen_automata::finite::scanner::{DfaTooLarge, NfaTooLarge};
use lexgen_automata::limits::LimitExceeded;

use crate::source::{Encoding, Source, Span, printable, quoted};

/// In an `allow` list, this stands for every finding.
pub(crate) const ALL_FINDINGS: &str = "all";

/// The name of every finding. Specs allow findings by name, so a released name never changes.
pub const FINDING_NAMES: [&str; 29] = [
    "dead-rule",
    "dropped-token",
    "empty-loop",
    "unexpanded-name",
    "mixed-case-range",
    "missing-raw",
    "textbook-notation",
    "lazy-repetition",
    "regex-escape",
    "undeclared-mode",
    "stray-code",
    "misread-pattern",
    "foreign-name",
    "text-after-bar",
    "indentation",
    "unclosed-bracket",
    "bare-name",
    "class-operator",
    "other-tool",
    "undeclared-token",
    "unused-capture",
    "unused-definition",
    "unreachable-mode",
    "inescapable-mode",
    "missing-eof",
    "greedy-wildcard",
    "unmatched-input",
    "overlap",
    "backing-up",
];

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No scanner can be made.
    Error,
    /// It is probably a mistake.
    Warning,
    /// It is worth knowing.
    Note,
}

/// An error, a finding or a note about a place in a spec.
///
/// A finding is a warning that has a name, like a lint of rustc's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The stable name of a finding, by which it can be allowed.
    pub finding_name: Option<&'static str>,
    pub message: String,
    pub span: Span,
    /// The text shown under `span`. It can be empty.
    pub label: String,
    /// Other places that bear on the message, each with its label.
    pub related: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// Text that fixes the mistake when it is put in place of `span`.
    pub(crate) suggestion: Option<String>,
    /// A fix for only a part of `span`. [`Diagnostic::replacement`] applies either kind of fix.
    pub(crate) misspelling: Option<Box<Misspelling>>,
    /// An input that shows the finding.
    pub example: Option<Vec<u8>>,
}

/// A name within a diagnostic's span, and the one that was probably meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Misspelling {
    written: String,
    meant: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            finding_name: None,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            help: Vec::new(),
            suggestion: None,
            misspelling: None,
            example: None,
        }
    }

    /// Returns a warning about something other than a spec, which therefore has no name to allow it by.
    #[cfg(feature = "library")]
    pub fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    pub(crate) fn finding(
        lint: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            finding_name: Some(lint),
            ..Self::error(span, message)
        }
    }

    pub(crate) fn note(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Note, ..Self::error(span, message) }
    }

    /// Returns the error for a `subject`, such as "this pattern", that exceeds a limit.
    pub fn past_limit(exceeded: LimitExceeded, span: Span, subject: &str) -> Diagnostic {
        Diagnostic::error(span, exceeded.message(subject)).help(exceeded.help())
    }

    pub fn label(mut self, label: impl Into<String>) -> Diagnostic {
        self.label = label.into();
        self
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }

    pub fn suggestion(mut self, replacement: impl Into<String>) -> Diagnostic {
        self.suggestion = Some(replacement.into());
        self
    }

    pub(crate) fn example(mut self, input: impl Into<Vec<u8>>) -> Diagnostic {
        self.example = Some(input.into());
        self
    }

    /// Adds "did you mean" if `name` is close to one of the `known` names, and `help` otherwise.
    pub fn suggest_name<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
        help: impl Into<String>,
    ) -> Diagnostic {
        match closest_name(name, &mut known.into_iter()) {
            Some(meant) => self.misspelled(name, meant),
            None => self.help(help),
        }
    }

    fn misspelled(mut self, written: &str, meant: &str) -> Diagnostic {
        let misspelling = Misspelling { written: written.into(), meant: meant.into() };
        self.misspelling = Some(Box::new(misspelling));
        self.help(format!("did you mean `{meant}`?"))
    }

    /// Returns the text that fixes the mistake when it is put in place of `span`, if that is known.
    pub fn replacement(&self, source: &Source) -> Option<String> {
        if self.suggestion.is_some() {
            return self.suggestion.clone();
        }
        let Misspelling { written, meant } = self.misspelling.as_deref()?;
        let (before, after) = source.slice(self.span).rsplit_once(written.as_str())?;
        Some(format!("{before}{meant}{after}"))
    }

    /// Returns the diagnostic with each of its spans moved on by `distance`.
    pub(crate) fn shifted(mut self, distance: usize) -> Diagnostic {
        self.span = self.span.shifted(distance);
        for (span, _) in &mut self.related {
            *span = span.shifted(distance);
        }
        self
    }

    pub(crate) fn into_error(self) -> Diagnostic {
        Diagnostic { severity: Severity::Error, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Returns the diagnostic as plain lines, for rustc and Cargo to show as their own.
    ///
    /// Without a source there are no positions, so the related places are left out.
    pub fn to_plain_text(&self, source: Option<&Source>) -> String {
        let mut headline = self.message.clone();
        if let Some(source) = source {
            headline = format!("{}: {headline}", source.position(self.span));
        }
        if let Some(lint) = self.finding_name {
            headline += &format!(" [{lint}]");
        }
        let mut text = printable(&headline);
        let mut add_line = |line: String| {
            text.push('\n');
            text += &printable(&line);
        };
        if !self.label.is_empty() {
            add_line(format!("note: {}", self.label));
        }
        if let Some(source) = source {
            for (span, label) in &self.related {
                add_line(format!("note: {}: {label}", source.position(*span)));
            }
        }
        if let Some(example) = &self.example {
            add_line(format!("example: {}", quoted(example)));
        }
        for help in &self.help {
            add_line(format!("help: {help}"));
        }
        if let Some(suggestion) = &self.suggestion {
            add_line(format!("help: write `{suggestion}`"));
        }
        text
    }
}

impl From<NfaTooLarge> for Diagnostic {
    fn from(NfaTooLarge { exceeded, rule }: NfaTooLarge) -> Diagnostic {
        Diagnostic::past_limit(exceeded, rule, "with this rule, the scanner")
    }
}

impl From<DfaTooLarge> for Diagnostic {
    fn from(DfaTooLarge { exceeded, worst_rule, other_rules }: DfaTooLarge) -> Diagnostic {
        let remedies = if exceeded.has_option() {
            "match less after a wildcard, move rules to modes of their own, or finish the test in \
             the action"
        } else {
            "match less after a wildcard, or finish the test in your own code"
        };
        let mut error = Diagnostic::error(worst_rule, exceeded.message("the scanner"))
            .label("this rule adds the most")
            .help(format!(
                "a DFA needs a state for each combination of what its rules may have seen: {remedies}"
            ))
            .help(exceeded.help());
        for rule in other_rules {
            error = error.related(rule, "together with this one");
        }
        error
    }
}

/// Returns an error if the file was not saved as Unicode.
pub fn require_unicode(source: &Source) -> Result<(), Diagnostic> {
    let Encoding::Latin1 { first_invalid } = source.encoding else { return Ok(()) };
    let span = Span::new(first_invalid, first_invalid + 1);
    Err(Diagnostic::error(span, "this file is not UTF-8")
        .label("this looks like a legacy encoding, such as Latin-1 or Windows-1252")
        .help("save the file as UTF-8"))
}

/// Returns the known name that is the fewest edits from `name`, if it is near enough to have been
/// meant. Of several that are equally near, it returns the first in alphabetical order.
fn closest_name<'a>(name: &str, known: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    // The work is bounded, since a spec can hold any number of names and of mistakes.
    const MAX_CANDIDATES: usize = 500;
    const MAX_NAME_LENGTH: usize = 39;

    let max_distance = (name.len() + 1) / 3;
    let mut best = None;
    for candidate in known.take(MAX_CANDIDATES) {
        if candidate.len().max(name.len()) > MAX_NAME_LENGTH {
            continue;
        }
        let distance = edit_distance(name, candidate);
        if distance <= max_distance && best.is_none_or(|best| (distance, candidate) < best) {
            best = Some((distance, candidate));
        }
    }
    Some(best?.1)
}

/// Returns the Levenshtein distance, ignoring ASCII case. This is the algorithm of Wagner and
/// Fischer (1974), keeping one row of the table.
fn edit_distance(from: &str, to: &str) -> usize {
    let (from, to) = (from.as_bytes(), to.as_bytes());
    let mut row: Vec<usize> = (0..to.len() + 1).collect();
    for (i, from_byte) in from.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, to_byte) in to.iter().enumerate() {
            let by_substitution = diagonal + usize::from(!from_byte.eq_ignore_ascii_case(to_byte));
            let by_deletion = row[j + 1] + 1;
            let by_insertion = row[j] + 1;
            diagonal = row[j + 1];
            row[j + 1] = by_substitution.min(by_deletion).min(by_insertion);
        }
    }
    row[to.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edit_distance_ignores_case() {
        assert_eq!(edit_distance("kitten", "sitting"), 3);
        assert_eq!(edit_distance("digit", "DIGIT"), 0);
        assert_eq!(edit_distance("", "ab"), 2);
    }

    #[test]
    fn a_near_name_becomes_a_fix_and_a_far_one_does_not() {
        let source = Source::new("a.l", b"{DIGT}+");
        let error = Diagnostic::error(Span::new(0, 6), "unknown name");

        let near = error.clone().suggest_name("DIGT", ["LETTER", "DIGIT"], "define it");
        assert_eq!(near.help, ["did you mean `DIGIT`?"]);
        assert_eq!(near.replacement(&source).as_deref(), Some("{DIGIT}"));

        let far = error.suggest_name("DIGT", ["LETTER"], "define it");
        assert_eq!(far.help, ["define it"]);
        assert_eq!(far.replacement(&source), None);
    }

    #[test]
    fn plain_text_has_positions_only_with_a_source() {
        let source = Source::new("a.l", b"%%\na 1\na 2\n");
        let finding = Diagnostic::finding("dead-rule", Span::new(7, 8), "it never wins")
            .related(Span::new(3, 4), "this one does")
            .example("a");
        assert_eq!(
            finding.to_plain_text(Some(&source)),
            "a.l:3:1: it never wins [dead-rule]\nnote: a.l:2:1: this one does\nexample: \"a\""
        );
        assert_eq!(finding.to_plain_text(None), "it never wins [dead-rule]\nexample: \"a\"");
    }
}
