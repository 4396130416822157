//! Small questions about text that the readers share.

/// Whether `c` is a space or a tab, either of which ends a pattern in a spec file.
pub(crate) fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

/// Whether the name of a definition or a mode can have this character.
pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

/// Returns the name that `text` starts with.
pub(crate) fn leading_name(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    if !first.is_alphabetic() && first != '_' {
        return None;
    }
    Some(leading_while(text, is_name_part))
}

/// Returns the name in the `{name}` that `text` starts with.
pub(crate) fn leading_reference(text: &str) -> Option<&str> {
    let after_brace = text.strip_prefix('{')?;
    let name = leading_name(after_brace)?;
    if after_brace[name.len()..].starts_with('}') { Some(name) } else { None }
}

/// Returns the longest start of `text` in which every character `belongs`.
pub(crate) fn leading_while(text: &str, belongs: fn(char) -> bool) -> &str {
    for (offset, c) in text.char_indices() {
        if !belongs(c) {
            return &text[..offset];
        }
    }
    text
}

/// Whether `word` is in `list`, whose words are separated by single spaces.
pub(crate) fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Whether `text` starts with one of the `prefixes`.
pub(crate) fn starts_with_any(text: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| text.starts_with(prefix))
}

pub(crate) fn trim_leading_blanks(text: &str) -> &str {
    text.trim_start_matches(is_blank)
}
