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
    spell(tokens, &mut words);
    words.join(" ")
}

fn spell(tokens: Vec<TokenTree>, words: &mut Vec<String>) {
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
        spell(Vec::from_iter(group.stream()), words);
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
