//! Finds the names that an action may use as variables, which tells what captures it needs.

use proc_macro2::{Span, TokenStream, TokenTree};
use rustc_hash::FxHashMap;
use syn::ext::IdentExt;

use super::parse::leaf_tokens;

/// Returns each identifier that is no field or method, and each name in the braces of a format
/// string, with the span of its first use.
pub(crate) fn variable_names(tokens: TokenStream) -> FxHashMap<String, Span> {
    let mut names = FxHashMap::default();
    // One dot comes before a field or a method. Two make a range, whose end can be a variable.
    let mut dots_before = 0;
    for token in leaf_tokens(tokens) {
        match &token {
            TokenTree::Punct(mark) if mark.as_char() == '.' => {
                dots_before += 1;
                continue;
            }
            TokenTree::Ident(name) if dots_before != 1 => {
                names.entry(name.unraw().to_string()).or_insert(name.span());
            }
            TokenTree::Literal(literal) => {
                for name in names_in_format_string(&literal.to_string()) {
                    names.entry(name.to_string()).or_insert(literal.span());
                }
            }
            _ => {}
        }
        dots_before = 0;
    }
    names
}

/// Returns the pieces of each placeholder, among them the `value` and `width` of `{value:width$}`.
fn names_in_format_string(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for after_brace in text.split('{').skip(1) {
        let Some((placeholder, _)) = after_brace.split_once('}') else { continue };
        for piece in placeholder.split([':', '$', '.']) {
            names.push(piece.trim());
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_left_out_and_placeholders_are_not() {
        let names = variable_names(r#"f(a.field, 0..end, r#type, "{b:width$}")"#.parse().unwrap());
        for name in ["a", "end", "type", "b", "width"] {
            assert!(names.contains_key(name), "{name}");
        }
        assert!(!names.contains_key("field"));
    }
}
