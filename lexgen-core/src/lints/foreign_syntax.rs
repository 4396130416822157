//! Habits from other notations and tools, in a spec that is valid and means something else.

use super::LintInput;
use super::pattern_mistakes::looks_like_regex;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::file::leading_reference;
use crate::syntax::{Ast, AstKind, Code, Dialect, Rule, SyntaxTree, code};

/// What flex and logos call things, and what we do.
const OUR_NAMES: [(&str, &str); 13] = [
    ("yytext", "lex.text()"),
    ("yyleng", "lex.text().len()"),
    ("yylineno", "lex.location().line"),
    ("yyless", "lex.less(n)"),
    ("yymore", "lex.more()"),
    ("yyterminate", "lex.stop()"),
    ("yylval", "Token::Name(value)"),
    ("BEGIN", "lex.begin(Mode::NAME)"),
    ("ECHO", "lex.echo()"),
    ("REJECT", "lex.reject()"),
    ("lex.slice", "lex.text()"),
    ("lex.remainder", "lex.rest()"),
    ("lex.extras", "lex.extra"),
];

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let spec = subject.spec;
    if spec.dialect == Dialect::Flex {
        return Vec::new();
    }
    let mut findings = foreign_names(spec);
    let Some(source) = subject.source else { return findings };
    for rule in spec.rules.iter().filter(|rule| rule.pattern.is_some()) {
        let action = spec.actions.get(rule.action);
        findings.extend(whole_pattern(rule.span, source.slice(rule.span)));
        findings.extend(action.and_then(|action| where_pattern_ends(spec, source, rule, action)));
    }
    for definition in &spec.definitions {
        findings.extend(whole_pattern(definition.body, source.slice(definition.body)));
    }
    for tree in spec.all_patterns() {
        tree.walk(&mut |node| {
            findings.extend(bare_dot(node, source).or_else(|| class(node, source)))
        });
    }
    findings
}

fn misread(span: Span, message: &str) -> Diagnostic {
    Diagnostic::finding("misread-pattern", span, message)
}

fn whole_pattern(span: Span, written: &str) -> Option<Diagnostic> {
    let between = |opener: &str, closer: char| {
        let inside = written.strip_prefix(opener)?.strip_suffix(closer)?;
        (!inside.is_empty() && !inside.contains(closer)).then_some(inside)
    };
    if let Some(text) =
        between("'", '\'').filter(|text| !text.contains(['[', '\\', '.', '{', '(', '"']))
    {
        return Some(
            misread(span, "single quotes match themselves").suggestion(format!("\"{text}\"")),
        );
    }
    if let Some(regex) =
        between("r\"", '"').or(between("\"", '"')).filter(|text| looks_like_regex(text))
    {
        let finding =
            misread(span, "what is in quotes is literal text, but this looks like a regex");
        return Some(finding.help("in a spec file, a regex has no quotes").suggestion(regex));
    }
    let has_boundary =
        written.starts_with("\\b") || (written.ends_with("\\b") && !written.ends_with("\\\\b"));
    (has_boundary && written.replace("\\b", "").contains(char::is_alphabetic)).then(|| {
        Diagnostic::finding("regex-escape", span, "`\\b` is a backspace, and no word boundary")
            .help("leave it out: the longest match already keeps a keyword from matching inside a name")
    })
}

/// A pattern that takes its action in, or that leaves part of itself to the action.
fn where_pattern_ends(
    spec: &SyntaxTree,
    source: &Source,
    rule: &Rule,
    action: &Code,
) -> Option<Diagnostic> {
    let written = source.slice(rule.span);
    if action.text.is_empty() {
        let start = written.find("Token::").or(written.find("lex.")).filter(|start| *start > 0)?;
        let span = Span::new(rule.span.start + start, rule.span.end);
        let finding =
            misread(span, "this is part of the pattern").help("put a blank before the action");
        return written[..start].ends_with(['"', ']', '+', '*', '}', ')']).then_some(finding);
    }
    if written == "#" && action.text.chars().all(|c| c.is_lowercase() || c == ' ') {
        return Some(misread(rule.span, "`#` starts no comment, but a rule").suggestion("//"));
    }
    let is_defined = |name: &str| spec.definitions.iter().any(|known| known.name.text == name);
    let is_pattern = match code::token_texts(&action.text, Dialect::Lexgen)[..] {
        ["[", low, "-", high, ..] => low.len() == 1 && high.len() <= 2,
        [text, "[", _, "-", ..] => text.starts_with('"'),
        ["{", _, "}", "+" | "*" | "?", ..] => {
            leading_reference(&action.text).is_some_and(is_defined)
        }
        _ => false,
    };
    let help = if written.chars().all(|c| c.is_alphanumeric() || c == '_') {
        "a definition goes above the first `%%`"
    } else {
        "leave the blanks out of the pattern, or write `\" \"` to match one"
    };
    is_pattern.then(|| {
        misread(action.span, "a blank ends a pattern, so this is read as the action").help(help)
    })
}

/// `[0-9]+.[0-9]+`
fn bare_dot(node: &Ast, source: &Source) -> Option<Diagnostic> {
    let AstKind::Sequence(items) = &node.kind else { return None };
    let is_digits = |item: &Ast| {
        let written = source.slice(item.span).to_ascii_lowercase();
        ["[0-9]", "\\d", "{digit", "{d}"].iter().any(|digits| written.starts_with(digits))
    };
    let is_point = |three: &&[Ast]| {
        matches!(three[1].kind, AstKind::Dot) && is_digits(&three[0]) && is_digits(&three[2])
    };
    let dot = &items.windows(3).find(is_point)?[1];
    Some(misread(dot.span, "this matches any character, and not only a point").suggestion("\".\""))
}

/// `[a-z, A-Z]` and `[+-/*]`
fn class(node: &Ast, source: &Source) -> Option<Diagnostic> {
    let AstKind::Class { items, .. } = &node.kind else { return None };
    let finding = |span, message: &str| Diagnostic::finding("class-operator", span, message);
    let is_of_signs =
        |item: &&Ast| matches!(source.slice(item.span), "+-/" | "*-/" | "+-=" | "*-=");
    if let Some(range) = items.iter().find(is_of_signs) {
        let found = finding(range.span, "this is a range, which holds `,` and `.` too");
        return Some(found.example(",").suggestion(source.slice(range.span).replace('-', "\\-")));
    }
    let is_range = |item: &Ast| matches!(item.kind, AstKind::Range(..));
    let is_separator = |item: &Ast| matches!(source.slice(item.span), "," | "|" | " ");
    let ranges_touch = items.windows(2).any(|pair| is_range(&pair[0]) && is_range(&pair[1]));
    let last_range = items.iter().rposition(is_range)?;
    let after_first = items[..last_range].iter().skip_while(|item| !is_range(item)).skip(1);
    let separator = after_first
        .take_while(|item| is_separator(item))
        .find(|item| source.slice(item.span) != " ");
    let separator = separator.filter(|_| !ranges_touch)?;
    let found =
        finding(separator.span, "nothing separates the parts of a class, so this matches itself");
    Some(found.example(source.slice(separator.span)).help("leave it out, as in `[a-zA-Z]`"))
}

/// A name from flex or logos that the spec does not define.
fn foreign_names(spec: &SyntaxTree) -> Vec<Diagnostic> {
    let others = spec
        .prologue
        .iter()
        .chain(&spec.shared_statements)
        .chain(&spec.before)
        .chain(&spec.epilogue);
    let other_code = String::from_iter(others.map(|code| code.text.as_str()));
    let is_own = |name: &str| other_code.contains(name.trim_start_matches("lex."));
    // An import can bring in a token called `BEGIN`, from beside a macro too.
    let may_be_imported = |name: &str| {
        !name.contains(char::is_lowercase) && (spec.is_inline || other_code.contains("::*"))
    };
    let foreign = Vec::from_iter(
        OUR_NAMES.iter().filter(|(name, _)| !is_own(name) && !may_be_imported(name)),
    );

    let in_action = |action: &Code| {
        let words = code::token_texts(&action.text, Dialect::Lexgen);
        let declares = |name: &str| {
            words.windows(2).any(|pair| matches!(pair[0], "let" | "mut") && pair[1] == name)
        };
        let (name, ours) = (0..words.len()).find_map(|at| {
            let name = match words[..at] {
                [.., "lex", "."] => format!("lex.{}", words[at]),
                [.., "." | ":"] => return None,
                _ => words[at].into(),
            };
            foreign.iter().find(|(known, _)| *known == name && !declares(known))
        })?;
        let finding =
            Diagnostic::finding("foreign-name", action.span, format!("lexgen has no `{name}`"));
        Some(finding.help(format!("write `{ours}`")))
    };
    spec.actions.iter().filter_map(in_action).collect()
}
