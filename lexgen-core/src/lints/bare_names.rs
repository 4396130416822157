//! A definition's name in a pattern, where it matches its own letters.
//!
//! Keywords are written so too, and a C scanner has both a definition `L` and the prefix `L`. So
//! this takes a further sign that the definition was meant.

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::{Ast, AstKind, SyntaxTree};

/// A run of letters, digits and `_` outside quotes and classes.
struct Word {
    text: String,
    span: Span,
    /// Whether `*` or `+` follows, which takes only its last letter.
    is_repeated: bool,
    /// Whether it is a whole pattern, or a whole branch of a choice.
    is_alone: bool,
}

pub fn find(spec: &SyntaxTree, source: Option<&Source>) -> Vec<Diagnostic> {
    let defined: FxHashSet<&str> = spec.definitions.iter().map(|d| d.name.text.as_str()).collect();
    let spliced =
        spec.rules.iter().flat_map(|rule| &rule.pattern).flat_map(|rule| &rule.spliced_definitions);
    let mut used: FxHashSet<&str> = spliced.map(String::as_str).collect();
    let mut words = Vec::new();
    for tree in spec.all_patterns() {
        add_words(tree, source, &mut words);
        tree.walk(&mut |node| {
            if let AstKind::Reference(name) = &node.kind {
                used.insert(name);
            }
        });
    }
    let is_upper = |word: &Word| !word.text.contains(char::is_lowercase);
    let is_keyword = |word: &&Word| {
        word.text.matches(char::is_alphabetic).count() > 1 && !defined.contains(word.text.as_str())
    };
    let cases_of_keywords: FxHashSet<bool> =
        words.iter().filter(is_keyword).map(is_upper).collect();
    let own: FxHashSet<(&str, usize)> = spec
        .definitions
        .iter()
        .flat_map(|definition| {
            let tree = definition.pattern.as_ref().ok()?;
            Some((definition.name.text.as_str(), tree.span.start))
        })
        .collect();

    let is_meant = |word: &&Word| {
        let may_be_keyword =
            cases_of_keywords.contains(&is_upper(word)) || !(is_upper(word) || word.is_alone);
        let is_plain_slip = word.text.len() > 1 && (word.is_repeated || !may_be_keyword);
        defined.contains(word.text.as_str())
            && !own.contains(&(word.text.as_str(), word.span.start))
            && (is_plain_slip || !used.contains(word.text.as_str()))
    };
    words.iter().filter(is_meant).map(|word| finding(word, spec)).collect()
}

fn finding(Word { text, span, .. }: &Word, spec: &SyntaxTree) -> Diagnostic {
    let message = format!("`{text}` here matches its own letters, and not the definition");
    let finding = Diagnostic::finding("bare-name", *span, message);
    if spec.is_inline {
        return finding
            .help(format!("write the definition outside the quotes, as in `r\"..\" {text}`"));
    }
    finding
        .help(format!("write `{{{text}}}` for the definition, or `\"{text}\"` for the letters"))
        .suggestion(format!("{{{text}}}"))
}

fn add_words(tree: &Ast, source: Option<&Source>, words: &mut Vec<Word>) {
    let items = match &tree.kind {
        AstKind::Quoted(_) | AstKind::Class { .. } => return,
        AstKind::Sequence(items) => &items[..],
        _ => std::slice::from_ref(tree),
    };
    let mut word: Option<Word> = None;
    for item in items {
        let (inner, repetition) = match &item.kind {
            AstKind::Repeat { inner, max, .. } => (&**inner, Some(max)),
            _ => (item, None),
        };
        let Some(letter) = plain_letter(inner, source) else {
            words.extend(word.take());
            match item.kind {
                AstKind::Quoted(_) | AstKind::Class { .. } => {}
                AstKind::Sequence(_) => add_words(item, source, words),
                _ => item.children().iter().for_each(|child| add_words(child, source, words)),
            }
            continue;
        };
        let so_far = word.get_or_insert(Word {
            text: String::new(),
            span: inner.span,
            is_repeated: false,
            is_alone: false,
        });
        so_far.text.push(letter);
        so_far.span = so_far.span.to(inner.span);
        if let Some(max) = repetition {
            so_far.is_repeated = max.is_none();
            words.extend(word.take());
        }
    }
    words.extend(word.map(|last| Word { is_alone: last.text.len() == items.len(), ..last }));
}

/// The letter that a node is, if it is not escaped.
fn plain_letter(node: &Ast, source: Option<&Source>) -> Option<char> {
    match &node.kind {
        AstKind::Flagged { inner, .. } if source.is_none() => plain_letter(inner, source),
        AstKind::Literal(letter)
            if !source.is_some_and(|text| text.slice(node.span).starts_with('\\')) =>
        {
            char::from_u32(letter.to_u32()).filter(|c| c.is_ascii_alphanumeric() || *c == '_')
        }
        _ => None,
    }
}
