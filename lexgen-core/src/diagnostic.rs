//! Errors and warnings, as data. `render` draws them.

use lexgen_automata::finite::scanner::{DfaTooLarge, NfaTooLarge};
use lexgen_automata::limits::LimitExceeded;

use crate::source::{Encoding, Source, Span, printable};

/// The name of every finding. A name, once released, stays.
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The stable name of a finding, by which it can be allowed.
    pub lint: Option<&'static str>,
    pub message: String,
    pub span: Span,
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// Text that, put in place of `span`, mends the mistake.
    pub suggestion: Option<String>,
    pub misspelling: Option<Box<Misspelling>>,
    /// An input that shows the finding.
    pub example: Option<Vec<u8>>,
}

/// A name within a diagnostic's span, and the one that was probably meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misspelling {
    written: String,
    meant: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            lint: None,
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

    pub fn finding(lint: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, lint: Some(lint), ..Self::error(span, message) }
    }

    pub fn note(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Note, ..Self::error(span, message) }
    }

    /// The error for a `subject`, such as "this pattern", that needs more than a limit allows.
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

    pub fn example(mut self, input: impl Into<Vec<u8>>) -> Diagnostic {
        self.example = Some(input.into());
        self
    }

    /// Suggests the known name that `name` is probably a slip for, or else gives `help`.
    pub fn suggest_name<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
        help: impl Into<String>,
    ) -> Diagnostic {
        match closest(name, known) {
            Some(meant) => {
                let misspelling =
                    Some(Box::new(Misspelling { written: name.into(), meant: meant.into() }));
                Diagnostic { misspelling, ..self.help(format!("did you mean `{meant}`?")) }
            }
            None => self.help(help),
        }
    }

    /// What to put in place of `span`: the mend, or the text with the name that was meant.
    pub fn replacement(&self, source: &Source) -> Option<String> {
        let respelled = || {
            let Misspelling { written, meant } = self.misspelling.as_deref()?;
            let (before, after) = source.slice(self.span).rsplit_once(written.as_str())?;
            Some([before, meant, after].concat())
        };
        self.suggestion.clone().or_else(respelled)
    }

    pub fn into_error(self) -> Diagnostic {
        Diagnostic { severity: Severity::Error, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The diagnostic as plain lines, for rustc and Cargo to show as theirs.
    pub fn to_plain_text(&self, source: Option<&Source>) -> String {
        let place = |span: Span| {
            let (source, at) = (source?, span.start);
            Some(format!("{}:{}:{}: ", source.name, source.line(at), source.column(at)))
        };
        let mut lines = vec![place(self.span).unwrap_or_default() + &self.message];
        if let Some(lint) = self.lint {
            lines[0] += &format!(" [{lint}]");
        }
        if !self.label.is_empty() {
            lines.push(format!("note: {}", self.label));
        }
        for (span, label) in &self.related {
            lines.extend(place(*span).map(|place| format!("note: {place}{label}")));
        }
        if let Some(example) = &self.example {
            lines.push(format!("example: {}", crate::source::quoted(example)));
        }
        lines.extend(self.help.iter().map(|help| format!("help: {help}")));
        lines.extend(self.suggestion.iter().map(|mend| format!("help: write `{mend}`")));
        lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
    }
}

impl From<NfaTooLarge> for Diagnostic {
    fn from(NfaTooLarge { exceeded, rule }: NfaTooLarge) -> Diagnostic {
        Diagnostic::past_limit(exceeded, rule, "with this rule, the scanner")
    }
}

impl From<DfaTooLarge> for Diagnostic {
    fn from(DfaTooLarge { exceeded, worst_rule, other_rules }: DfaTooLarge) -> Diagnostic {
        let mut error = Diagnostic::error(worst_rule, exceeded.message("the scanner"))
            .label("this rule adds the most")
            .help(
                "a DFA needs a state for each combination of what its rules may have seen: match \
                 less after a wildcard, move rules to modes of their own, or finish the test in \
                 the action",
            )
            .help(exceeded.help());
        for rule in other_rules {
            error = error.related(rule, "together with this one");
        }
        error
    }
}

/// Checks that a file which has to be Unicode was saved as that.
pub fn require_unicode(source: &Source) -> Result<(), Diagnostic> {
    let Encoding::Latin1 { first_invalid: at } = source.encoding else { return Ok(()) };
    Err(Diagnostic::error(Span::new(at, at + 1), "this file is not UTF-8")
        .label("this looks like a legacy encoding, such as Latin-1 or Windows-1252")
        .help("save the file as UTF-8"))
}

/// The known name fewest edits from `name`, if it is near enough to be what was meant.
fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Bounded, since a spec can hold any number of names and of mistakes.
    let candidates = known.into_iter().take(500).filter(|known| known.len().max(name.len()) < 40);
    let scored = candidates.map(|known| (edit_distance(name, known), known));
    let (distance, known) = scored.min()?;
    (distance <= (name.len() + 1) / 3).then_some(known)
}

fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.bytes().enumerate() {
            let replaced = diagonal + usize::from(!x.eq_ignore_ascii_case(&y));
            diagonal = row[j + 1];
            row[j + 1] = replaced.min(diagonal + 1).min(row[j] + 1);
        }
    }
    row[b.len()]
}
