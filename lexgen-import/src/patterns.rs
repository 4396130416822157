//! Rewrites patterns where the dialects differ, and proves each rewritten rule equal to the original.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_automata::charset::InputUnit;
use lexgen_automata::finite::language::same_language;
use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::Rule;
use lexgen_automata::limits::Budget;
use lexgen_automata::span::Span;
use lexgen_core::internal::{
    Ast, AstEnding, AstKind, CharOrByte, Dialect, Job, PatternPrinter, Precedence, RulePattern,
    Settings, Source, parenthesize_if_needed, repetition_operator,
};

use super::edits::Edits;

pub(crate) fn rewrite(job: &Job, source: &Source, options: &str, edits: &mut Edits) {
    let mut definitions = BTreeMap::new();
    for definition in &job.spec.definitions {
        let text = respelled(source, definition.pattern.as_ref().ok(), definition.body);
        edits.replace(definition.body, &text);
        definitions.insert(definition.name.text.as_str(), text);
    }
    let mut checker = Checker { options, definitions, budget: Budget::new(&job.grammar.limits) };
    for rule in &job.grammar.rules {
        let Some(written) = &job.spec.rules[rule.source_index].pattern else { continue };
        // From the least change to the most. The last is right by construction.
        let mut text = respelled(source, written.head_and_lookahead(), rule.span);
        if matches!(written.ending, AstEnding::LineEnd) && text.ends_with('$') {
            text.replace_range(text.len() - 1.., "/\\n");
        }
        if !checker.means(&text, rule) {
            text = reprinted(source, written);
            if !checker.means(&text, rule) {
                text = from_meaning(rule, job.spec.options.caseless);
            }
        }
        edits.replace(rule.span, text);
    }
}

/// The text at `span`, with the escapes and operators that lexgen reads otherwise respelled.
fn respelled<'a>(source: &Source, trees: impl IntoIterator<Item = &'a Ast>, span: Span) -> String {
    let mut edits = Edits::default();
    for tree in trees {
        tree.walk(&mut |node| {
            let written = source.text.as_bytes().get(node.span.range()).unwrap_or_default();
            match (&node.kind, written) {
                (AstKind::Literal(_), [b'\\', letter])
                    if letter.is_ascii_alphabetic() && !b"abfnrtvx".contains(letter) =>
                {
                    edits.replace(node.span, char::from(*letter));
                }
                (&AstKind::Literal(CharOrByte::Byte(byte)), _)
                    if !written.is_ascii() || written == b"\\x" =>
                {
                    edits.replace(node.span, format!("\\x{byte:02x}"));
                }
                (AstKind::Range(low, high), _) if !written.is_ascii() => {
                    edits.replace(
                        node.span,
                        format!("\\x{:02x}-\\x{:02x}", low.to_u32(), high.to_u32()),
                    );
                }
                (AstKind::Repeat { inner, .. }, [.., b'*' | b'+' | b'}' | b'?', b'?'])
                    if matches!(inner.kind, AstKind::Repeat { .. }) =>
                {
                    edits.replace(Span::new(inner.span.start, inner.span.start), "(");
                    edits.replace(Span::new(inner.span.end, inner.span.end), ")");
                }
                _ => {}
            }
        });
    }
    edits.apply(source, span)
}

/// The rule from its tree, in which the definitions that flex splices are written out.
fn reprinted(source: &Source, rule: &RulePattern) -> String {
    fn print(source: &Source, tree: &Ast, within: Precedence) -> String {
        let all = |within| {
            tree.children().iter().map(|child| print(source, child, within)).collect::<Vec<_>>()
        };
        let (text, binding) = match tree.kind {
            AstKind::Choice(_) => (all(Precedence::Choice).join("|"), Precedence::Choice),
            AstKind::Sequence(_) => (all(Precedence::Sequence).concat(), Precedence::Sequence),
            AstKind::Repeat { min, max, .. } => (
                all(Precedence::Atom).concat() + &repetition_operator(min, max),
                Precedence::Repetition,
            ),
            _ => (respelled(source, [tree], tree.span), Precedence::Atom),
        };
        parenthesize_if_needed(text, binding, within)
    }
    let ending = match &rule.ending {
        AstEnding::Context(tail) => format!("/{}", print(source, tail, Precedence::Choice)),
        AstEnding::LineEnd => "/\\n".into(),
        _ => String::new(),
    };
    format!(
        "{}{}{ending}",
        if rule.line_start { "^" } else { "" },
        print(source, &rule.head, Precedence::Choice)
    )
}

fn from_meaning(rule: &Rule, caseless: bool) -> String {
    let print = |pattern| {
        let text = PatternPrinter::new(InputUnit::Byte, None).pattern(pattern, Precedence::Choice);
        if caseless { format!("(?-i:{text})") } else { text }
    };
    let tail = if let Ending::Context(tail) = &rule.ending {
        format!("/{}", print(tail))
    } else {
        String::new()
    };
    format!("{}{}{tail}", if rule.needs_line_start { "^" } else { "" }, print(&rule.head))
}

struct Checker<'a> {
    options: &'a str,
    definitions: BTreeMap<&'a str, String>,
    budget: Budget,
}

impl Checker<'_> {
    /// Whether lexgen reads `text` as flex reads `rule`.
    fn means(&mut self, text: &str, rule: &Rule) -> bool {
        let (mut needed, mut pending) = (BTreeSet::new(), vec![text]);
        while let Some(text) = pending.pop() {
            let names = text
                .split('{')
                .filter_map(|rest| self.definitions.get_key_value(rest.split('}').next()?));
            pending.extend(
                names
                    .filter(|definition| needed.insert(*definition))
                    .map(|(_, body)| body.as_str()),
            );
        }
        let definitions: String =
            needed.iter().map(|(name, body)| format!("{name} {body}\n")).collect();
        let source =
            Source::new("", format!("{}{definitions}%%\n<*>{text} ;\n", self.options).as_bytes());
        let job =
            Job::read(&source, &Settings { dialect: Some(Dialect::Lexgen), options: Vec::new() });
        let ([read], Some(())) = (&job.grammar.rules[..], job.stop_on_errors()) else {
            return false;
        };
        let same_ending = match (&read.ending, &rule.ending) {
            (Ending::Context(ours), Ending::Context(theirs)) => {
                same_language(ours, theirs, &mut self.budget)
            }
            (ours, theirs) => ours == theirs,
        };
        read.span.range().len() == text.len()
            && read.needs_line_start == rule.needs_line_start
            && same_ending
            && same_language(&read.head, &rule.head, &mut self.budget)
    }
}
