//! Spells code so that layout and comments make no difference. `lexgen diff` compares these texts.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Returns the tokens between single blanks, without any braces around them all.
pub(crate) fn canonical_text(tokens: TokenStream) -> String {
    let mut tokens = Vec::from_iter(tokens);
    while let [TokenTree::Group(only)] = &tokens[..]
        && only.delimiter() == Delimiter::Brace
    {
        tokens = Vec::from_iter(only.stream());
    }
    let mut words = Vec::new();
    push_token_texts(tokens, &mut words);
    words.join(" ")
}

fn push_token_texts(tokens: Vec<TokenTree>, words: &mut Vec<String>) {
    for token in tokens {
        let TokenTree::Group(group) = token else {
            words.push(token.to_string());
            continue;
        };
        let (opener, closer) = match group.delimiter() {
            Delimiter::Brace => ("{", "}"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
        };
        words.push(opener.into());
        push_token_texts(Vec::from_iter(group.stream()), words);
        words.push(closer.into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layout_comments_and_outer_braces_are_dropped() {
        let tokens = "{{ f(a,\n [1]) /* why */ }}".parse().unwrap();
        assert_eq!(canonical_text(tokens), "f ( a , [ 1 ] )");
    }
}
