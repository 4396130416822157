//! Finds the lexers among the tokens of a Rust file. The file is not parsed any further, so a mistake
//! in another part of it does no harm.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rustc_hash::FxHashSet;
use syn::ext::IdentExt;

use super::{Form, RustLexer, span_of};
use crate::actions::parse::{leaf_tokens, unreadable_error};
use crate::diagnostic::{Diagnostic, require_unicode};
use crate::source::{Source, Span};
use crate::syntax::inline::{check_depth, survey_groups};
use crate::syntax::stack::{self, ExpectedSyntax};
use crate::syntax::tokens::{is_group, is_punctuation, is_word, to_stream, to_vec};

#[derive(Default)]
struct Found {
    lexers: Vec<RustLexer>,
    skipping_functions: FxHashSet<String>,
}

/// Returns the lexers in the order of the text. Those that a `macro_rules!` writes are left out.
pub fn find_lexers(source: &Source) -> Result<Vec<RustLexer>, Diagnostic> {
    require_unicode(source)?;
    let tokens: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let start = span_of(error.span()).start;
        unreadable_error(Span::new(start, start + 1))
    })?;
    check_depth(survey_groups(&tokens).max_depth, "this file")?;
    let mut found = Found::default();
    search(tokens, &mut found)?;
    let skipping_functions = Rc::new(found.skipping_functions);
    for lexer in &mut found.lexers {
        lexer.skipping_functions = skipping_functions.clone();
    }
    Ok(found.lexers)
}

fn search(tokens: TokenStream, found: &mut Found) -> Result<(), Diagnostic> {
    let tokens = to_vec(tokens);
    // The tokens from here on may be the attributes and the head of the current item.
    let mut item_start = 0;
    for (index, token) in tokens.iter().enumerate() {
        match (&tokens[item_start..index], token) {
            ([.., keyword, _, _], TokenTree::Group(_)) if is_word(keyword, "macro_rules") => {}
            ([.., name, bang], TokenTree::Group(input))
                if is_word(name, "lexgen") && is_punctuation(bang, '!') =>
            {
                let conditions = conditions(&tokens[item_start..index]);
                found.lexers.push(RustLexer { conditions, ..lexer_from_call(name, input) });
            }
            (_, TokenTree::Group(group)) => match lexer_from_derive(&tokens[item_start..=index])? {
                Some(lexer) => found.lexers.push(lexer),
                None => search(group.stream(), found)?,
            },
            _ => {}
        }
        if is_group(token, Delimiter::Brace) {
            found.skipping_functions.extend(skipping_function(&tokens[item_start..index]));
        }
        let ends_inner_attribute = starts_inner_attribute(&tokens[item_start..index]);
        if is_punctuation(token, ';') || is_group(token, Delimiter::Brace) || ends_inner_attribute {
            item_start = index + 1;
        }
    }
    Ok(())
}

/// Returns the name of the function that has this head, if it returns logos's `Skip`.
fn skipping_function(head: &[TokenTree]) -> Option<String> {
    let returns_skip = match head {
        [.., arrow, last] if is_punctuation(arrow, '>') => is_word(last, "Skip"),
        [.., owner, _, _, last] => is_word(owner, "logos") && is_word(last, "Skip"),
        _ => false,
    };
    if returns_skip { Some(name_after("fn", head)?.0) } else { None }
}

/// Returns the condition of each `cfg` among the attributes in the head of an item.
fn conditions(head: &[TokenTree]) -> Vec<TokenStream> {
    let mut conditions = Vec::new();
    for token in head {
        if let TokenTree::Group(attribute) = token
            && let [name, TokenTree::Group(condition)] = &to_vec(attribute.stream())[..]
            && is_word(name, "cfg")
        {
            conditions.push(condition.stream());
        }
    }
    conditions
}

/// Whether the tokens are `#!`.
fn starts_inner_attribute(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [hash, bang] if is_punctuation(hash, '#') && is_punctuation(bang, '!'))
}

fn lexer_from_call(macro_name: &TokenTree, input: &Group) -> RustLexer {
    let tokens = to_vec(input.stream());
    if let [TokenTree::Literal(literal)] = &tokens[..]
        && let syn::Lit::Str(path) = syn::Lit::new(literal.clone())
    {
        return RustLexer::new(path.value(), span_of(literal.span()), Form::SpecFile);
    }
    // A call without a `struct` is wrong, as its reader will say.
    let (name, span) = name_after("struct", &tokens)
        .unwrap_or((macro_name.to_string(), span_of(macro_name.span())));
    RustLexer::new(name, span, Form::Rules(input.stream()))
}

fn name_after(keyword: &str, tokens: &[TokenTree]) -> Option<(String, Span)> {
    let index = tokens.iter().position(|token| is_word(token, keyword))?;
    let TokenTree::Ident(name) = tokens.get(index + 1)? else { return None };
    Some((name.unraw().to_string(), span_of(name.span())))
}

/// Returns the lexer, if the tokens of an item are those of an enum that derives `Logos`.
fn lexer_from_derive(item: &[TokenTree]) -> Result<Option<RustLexer>, Diagnostic> {
    if !item.last().is_some_and(|body| is_group(body, Delimiter::Brace))
        || !item.iter().any(derives_logos)
    {
        return Ok(None);
    }
    let Some((name, span)) = name_after("enum", item) else { return Ok(None) };
    let tokens = to_stream(item);
    if let Some(token) = stack::find_overflow(&tokens, ExpectedSyntax::Expression) {
        return Err(stack::overflow_error(span_of(token)));
    }
    Ok(Some(RustLexer {
        conditions: conditions(item),
        ..RustLexer::new(name, span, Form::Derive(tokens))
    }))
}

/// Whether a token is the `[..]` of an attribute that derives `Logos`, perhaps under a `cfg_attr`.
fn derives_logos(token: &TokenTree) -> bool {
    let TokenTree::Group(attribute) = token else { return false };
    if attribute.delimiter() != Delimiter::Bracket {
        return false;
    }
    let words = leaf_tokens(attribute.stream());
    ["derive", "Logos"].iter().all(|expected| words.iter().any(|word| is_word(word, expected)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lexers_are_found_at_any_depth_but_not_in_text_or_in_a_macros_definition() {
        let text = r#"
            #![allow(unused)]
            #[derive(Debug, logos::Logos)] pub(crate) enum A<'s> { #[token("a")] A(&'s str) }
            #[derive(Debug)] enum Plain { Logos }
            // lexgen! { struct InComment; }
            macro_rules! mine { () => { lexgen! { struct InMacro; } } }
            mod inner { fn f() { let _ = "lexgen!()"; lexgen_macro::lexgen! { pub struct B -> u8; } } }
            lexgen!("c.l");
        "#;
        let source = Source::new("a.rs", text.as_bytes());
        let lexers = find_lexers(&source).unwrap();
        assert_eq!(Vec::from_iter(lexers.iter().map(|lexer| &lexer.name)), ["A", "B", "c.l"]);
        assert_eq!(source.position(lexers[0].span), "a.rs:3:60");
    }
}
