//! A scanner that is made at run time.

use std::fmt;

use lexgen_automata::charset::InputUnit;
use lexgen_automata::limits::{Limit, Limits};

use super::diagnostic::{DecodedSpec, Diagnostic};
use super::error::Error;
use super::matches::Matches;
use super::stack::on_large_stack;
use crate::diagnostic;
use crate::driver::Job;
use crate::scan::RuleSet;
use crate::source::{Source, Span, printable};
use crate::syntax::inline::regex::{self, RegexKind};
use crate::syntax::options::Unmatched;
use crate::syntax::{self, AstEnding, Code, FrontEnd, RulePattern};

/// Splits text by rules that are known only at run time. The longest match wins, and of equally
/// long ones the first rule. It is `Send` and `Sync`, and scanning does not change it.
///
/// ```
/// let scanner = lexgen_core::Scanner::new(["if", "[a-z]+", r"\s+"])?;
/// let found = Vec::from_iter(scanner.scan("if x?").map(|found| (found.rule, found.span)));
/// assert_eq!(found, [(Some(0), 0..2), (Some(2), 2..3), (Some(1), 3..4), (None, 4..5)]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct Scanner {
    pub(super) rules: RuleSet,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Scanner {
    /// A scanner with a rule for each pattern, in the syntax of the `regex` crate, as a macro's
    /// `r".."` has it. For modes, bytes or other limits, use [`Spec::scanner`](super::Spec::scanner).
    ///
    /// # Errors
    ///
    /// With every pattern that is wrong, or if they are past a limit. A diagnostic's line is the
    /// number of its pattern, from 1.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Scanner, Error> {
        let patterns =
            Vec::from_iter(patterns.into_iter().map(|pattern| pattern.as_ref().to_owned()));
        let lines = String::from_iter(patterns.iter().map(|pattern| printable(pattern) + "\n"));
        let bytes = lines.as_bytes();
        let given = DecodedSpec::new(Source::new("patterns", bytes), bytes);
        on_large_stack(|| {
            let (spec, mistakes) = syntax_tree(&patterns, &given.source);
            let mut job = Job::resolve(None, spec, mistakes);
            let rules = rule_set(&mut job);
            let diagnostics = given.diagnostics(job.take_diagnostics());
            match rules {
                Some(rules) => Ok(Scanner { rules, warnings: diagnostics }),
                None => Err(Error::new("cannot make a scanner from these patterns", diagnostics)),
            }
        })
    }

    /// What is valid in its rules but probably a mistake, such as a rule that can never win.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Every match in the text, one after another, and each character that no rule matches. A
    /// scanner for bytes takes the text's bytes, so its spans can end inside a character.
    pub fn scan<'a>(&'a self, text: &'a str) -> Matches<'a> {
        Matches::new(&self.rules, text.as_bytes(), self.rules.unmatched)
    }

    /// The same for bytes. It is `None` if the scanner is for text, and these are not UTF-8.
    pub fn scan_bytes<'a>(&'a self, bytes: &'a [u8]) -> Option<Matches<'a>> {
        self.can_read(bytes).then(|| Matches::new(&self.rules, bytes, self.rules.unmatched))
    }

    /// Searches the text: it gives the matches that [`scan`](Scanner::scan) does, and passes quickly
    /// over the rest. So the `rule` of each match is `Some`.
    ///
    /// ```
    /// let scanner = lexgen_core::Scanner::new([r"\bTODO\b", r"https?://\S+"])?;
    /// let found = scanner.find_iter("MASTODON TODO: http://a.test");
    /// let found = Vec::from_iter(found.map(|found| (found.rule, found.span)));
    /// assert_eq!(found, [(Some(0), 9..13), (Some(1), 15..28)]);
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn find_iter<'a>(&'a self, text: &'a str) -> Matches<'a> {
        Matches::new(&self.rules, text.as_bytes(), Unmatched::Skip)
    }

    /// The same for bytes. It is `None` if the scanner is for text, and these are not UTF-8.
    pub fn find_iter_bytes<'a>(&'a self, bytes: &'a [u8]) -> Option<Matches<'a>> {
        self.can_read(bytes).then(|| Matches::new(&self.rules, bytes, Unmatched::Skip))
    }

    fn can_read(&self, bytes: &[u8]) -> bool {
        self.rules.unit == InputUnit::Byte || str::from_utf8(bytes).is_ok()
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner")
            .field("rules", &self.rules.rule_count())
            .field("modes", &self.rules.mode_names)
            .finish_non_exhaustive()
    }
}

/// Runs the passes. Returns `None` if the job has errors.
pub(super) fn rule_set(job: &mut Job) -> Option<RuleSet> {
    job.drop_default_rule();
    let minimal = job.minimal_dfa()?;
    RuleSet::new(job, &minimal)
}

/// Returns a spec with a rule for each pattern, and the mistakes in them. `source` shows each
/// pattern on a line of its own.
fn syntax_tree(
    patterns: &[String],
    source: &Source,
) -> (syntax::SyntaxTree, Vec<diagnostic::Diagnostic>) {
    let mut spec = syntax::SyntaxTree {
        front_end: FrontEnd::PatternList,
        actions: vec![Code::default()],
        ..Default::default()
    };
    spec.options.limits = Limits::fixed("a `Spec`");
    if let Err(exceeded) = spec.options.limits.check(Limit::SpecSize, source.text.len()) {
        return (
            spec,
            vec![diagnostic::Diagnostic::past_limit(
                exceeded,
                Span::default(),
                "this list of patterns",
            )],
        );
    }
    let mut mistakes = Vec::new();
    for (pattern, line) in patterns.iter().zip(1..) {
        let span = source.line_span(line);
        match regex::parse(pattern, span, &spec.options, RegexKind::InList) {
            Ok(head) => {
                let pattern = Some(RulePattern {
                    line_start: false,
                    head,
                    ending: AstEnding::Anything,
                    spliced_definitions: Vec::new(),
                });
                spec.rules.push(syntax::Rule {
                    is_for_taken_bytes: false,
                    span,
                    modes: Vec::new(),
                    pattern,
                    action: 0,
                    allowed_findings: Vec::new(),
                });
            }
            Err(mistake) => mistakes.push(mistake),
        }
    }
    (spec, mistakes)
}
