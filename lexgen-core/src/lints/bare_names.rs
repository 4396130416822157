//! A definition's name in a pattern, where it matches its own letters: `DIGIT+` for `{DIGIT}+`.
//!
//! Keywords are written so too, and a C scanner has both a definition `L` and the prefix `L`. So
//! a word is reported only if something else suggests that the definition was meant.

use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::{Ast, AstKind};

/// A run of letters, digits and `_` outside quotes and classes.
struct Word {
    text: String,
    span: Span,
    /// Whether `*` or `+` follows, which repeats only its last letter.
    is_repeated: bool,
    /// Whether it is a whole pattern, or a whole branch of a choice.
    is_whole_branch: bool,
}

/// How a spec writes the words that name no definition, which are taken for its keywords.
#[derive(Default)]
struct KeywordCases {
    has_upper_case: bool,
    has_lower_case: bool,
}

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let spec = input.spec;
    let definitions = input.definition_indices();
    let mut words = Vec::new();
    for tree in spec.all_patterns() {
        add_words(tree, input.file_with(tree.span), &mut words);
    }

    let mut keyword_cases = KeywordCases::default();
    for word in &words {
        if word.letter_count() > 1 && !definitions.contains_key(word.text.as_str()) {
            keyword_cases.has_upper_case |= word.is_upper_case();
            keyword_cases.has_lower_case |= !word.is_upper_case();
        }
    }

    let mut is_referred_to = vec![false; spec.definitions.len()];
    for name in referred_names(input) {
        if let Some(&index) = definitions.get(name) {
            is_referred_to[index] = true;
        }
    }

    let mut findings = Vec::new();
    for word in &words {
        let Some(&index) = definitions.get(word.text.as_str()) else { continue };
        // `IF IF` defines a name for a keyword.
        if let Ok(pattern) = &spec.definitions[index].pattern
            && pattern.span.start == word.span.start
        {
            continue;
        }
        let is_no_keyword = word.is_repeated || !word.may_be_keyword(&keyword_cases);
        if (word.text.len() > 1 && is_no_keyword) || !is_referred_to[index] {
            findings.push(bare_name(word, input.file_with(word.span).is_none()));
        }
    }
    findings
}

impl Word {
    fn letter_count(&self) -> usize {
        self.text.bytes().filter(u8::is_ascii_alphabetic).count()
    }

    fn is_upper_case(&self) -> bool {
        !self.text.bytes().any(|byte| byte.is_ascii_lowercase())
    }

    fn may_be_keyword(&self, cases: &KeywordCases) -> bool {
        if self.is_upper_case() {
            cases.has_upper_case
        } else {
            cases.has_lower_case || !self.is_whole_branch
        }
    }
}

/// Returns the name in each proper reference to a definition.
fn referred_names<'a>(input: &LintInput<'a>) -> Vec<&'a str> {
    let mut names = Vec::new();
    for node in input.pattern_nodes() {
        if let AstKind::Reference(name) = &node.kind {
            names.push(name.as_str());
        }
    }
    for rule in &input.spec.rules {
        let Some(pattern) = &rule.pattern else { continue };
        for name in &pattern.spliced_definitions {
            names.push(name);
        }
    }
    names
}

fn bare_name(word: &Word, is_in_macro: bool) -> Diagnostic {
    let name = &word.text;
    let message = format!("`{name}` here matches its own letters, and not the definition");
    let finding = Diagnostic::finding("bare-name", word.span, message);
    if is_in_macro {
        let help = format!("write the definition outside the quotes, as in `r\"..\" {name}`");
        return finding.help(help);
    }
    finding
        .help(format!("write `{{{name}}}` for the definition, or `\"{name}\"` for the letters"))
        .suggestion(format!("{{{name}}}"))
}

/// Adds the words in a pattern, from left to right.
fn add_words(tree: &Ast, source: Option<&Source>, words: &mut Vec<Word>) {
    let items = match &tree.kind {
        AstKind::Sequence(items) => &items[..],
        _ => std::slice::from_ref(tree),
    };
    let mut current: Option<Word> = None;
    for item in items {
        let operand = match &item.kind {
            AstKind::Repeat { inner, .. } => inner,
            _ => item,
        };
        let Some(character) = word_character(operand, source) else {
            words.extend(current.take());
            add_words_within(item, source, words);
            continue;
        };
        let word = current.get_or_insert(Word {
            text: String::new(),
            span: operand.span,
            is_repeated: false,
            is_whole_branch: false,
        });
        word.text.push(character);
        word.span = word.span.to(operand.span);
        // A repetition ends the word.
        if let AstKind::Repeat { max, .. } = item.kind {
            word.is_repeated = max.is_none();
            words.extend(current.take());
        }
    }
    if let Some(mut last) = current {
        last.is_whole_branch = last.text.len() == items.len();
        words.push(last);
    }
}

/// Adds the words in an item of a sequence that is not itself a letter.
fn add_words_within(item: &Ast, source: Option<&Source>, words: &mut Vec<Word>) {
    match item.kind {
        AstKind::Quoted(_) | AstKind::Class { .. } => {}
        AstKind::Sequence(_) => add_words(item, source, words),
        _ => {
            for child in item.children() {
                add_words(child, source, words);
            }
        }
    }
}

/// Returns the letter, digit or `_` that a node is, unless it is written as an escape.
fn word_character(node: &Ast, source: Option<&Source>) -> Option<char> {
    match (&node.kind, source) {
        // In a macro's regex, each letter carries the flags that hold for it.
        (AstKind::Flagged { inner, .. }, None) => word_character(inner, None),
        (AstKind::Literal(_), Some(source)) if source.slice(node.span).starts_with('\\') => None,
        (AstKind::Literal(literal), _) => {
            let character = char::from_u32(literal.to_u32())?;
            if character.is_ascii_alphanumeric() || character == '_' {
                Some(character)
            } else {
                None
            }
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::find;
    use crate::lints::testing::findings;

    #[test]
    fn a_repeated_name_was_meant_as_its_definition() {
        let spec = "DIGIT [0-9]\n%%\nDIGIT+ Token::A\n{DIGIT}x Token::B\n";
        assert_eq!(findings(find, spec), ["bare-name: DIGIT"]);
    }

    #[test]
    fn a_name_can_be_one_of_the_keywords() {
        let spec = "REAL [0-9]\n%%\nREAL Token::A\nBEGIN Token::B\n{REAL} Token::C\n";
        assert!(findings(find, spec).is_empty());
    }

    #[test]
    fn a_single_letter_is_reported_only_if_its_definition_is_unused() {
        assert_eq!(findings(find, "L [a-z]\n%%\nL+ Token::A\n"), ["bare-name: L"]);
        assert!(findings(find, "L [a-z]\n%%\nL'{L}' Token::A\n").is_empty());
    }
}
