//! Picks out the parts of a call that syn parses, so that their depth can be checked beforehand.
//!
//! Patterns are left out. Their own parser reads a list of any length in a loop, and limits their
//! depth itself. Only syn can tell where an action ends, so a token that is in doubt is kept.

use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

use crate::syntax::tokens::{
    is_group, is_punctuation, is_word, punctuation, to_stream, to_vec, with_contents,
};

/// Returns the input of the macro without the patterns of its rules and definitions.
pub(super) fn without_patterns(input: &TokenStream) -> TokenStream {
    to_stream(&strip_items(&to_vec(input.clone())))
}

fn strip_items(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut output = Vec::new();
    // This is where in `output` the tokens since the last `,`, `;` or `=>` start.
    let mut run_start = 0;
    let mut run_is_action = false;
    for (index, token) in tokens.iter().enumerate() {
        let is_arrow = is_punctuation(token, '=')
            && tokens.get(index + 1).is_some_and(|next| is_punctuation(next, '>'));
        let run = &output[run_start..];
        if is_arrow {
            let start = run_start + rule_pattern_start(run, run_is_action);
            strip_pattern(&mut output, start);
        } else if is_punctuation(token, ';')
            && let Some(keyword) = run.iter().rposition(|token| is_word(token, "let"))
        {
            strip_pattern(&mut output, run_start + keyword);
        }
        match token {
            TokenTree::Group(body)
                if body.delimiter() == Delimiter::Brace && ends_in_mode_head(&tokens[..index]) =>
            {
                output.push(with_contents(body, &strip_items(&to_vec(body.stream()))));
            }
            _ => output.push(token.clone()),
        }
        let ends_arrow =
            is_punctuation(token, '>') && index > 0 && is_punctuation(&tokens[index - 1], '=');
        if ends_arrow || matches!(punctuation(token), Some(',' | ';')) {
            run_start = output.len();
            run_is_action = ends_arrow;
        }
    }
    output
}

/// Returns where the pattern starts in the tokens before a `=>`. They may start with an action or
/// a mode, since no comma is needed after braces.
fn rule_pattern_start(run: &[TokenTree], starts_with_action: bool) -> usize {
    let is_block =
        |token: &TokenTree| is_group(token, Delimiter::Brace) || is_group(token, Delimiter::None);
    let mut start = 0;
    if starts_with_action {
        if !run.first().is_some_and(is_block) {
            return run.iter().rposition(is_block).map_or(run.len(), |last| last + 1);
        }
        start = 1;
    }
    for (index, token) in run.iter().enumerate() {
        if is_group(token, Delimiter::Brace) && !may_be_count(token) {
            start = index + 1;
        }
    }
    start
}

/// Whether a group holds no more than the `{2, 3}` of a repetition does.
fn may_be_count(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    for inner in group.stream() {
        if !matches!(inner, TokenTree::Literal(_)) && !is_punctuation(&inner, ',') {
            return false;
        }
    }
    true
}

/// Removes the tokens from `start` on, except for attributes and fragments, which syn does parse.
fn strip_pattern(tokens: &mut Vec<TokenTree>, start: usize) {
    for token in tokens.split_off(start) {
        let is_fragment = is_group(&token, Delimiter::None);
        if is_fragment || is_punctuation(&token, '#') {
            tokens.push(Punct::new(';', Spacing::Alone).into());
            tokens.push(token);
        } else if is_group(&token, Delimiter::Bracket) {
            tokens.push(token);
        }
    }
}

/// Whether the tokens end in `mode A, B`.
fn ends_in_mode_head(mut tokens: &[TokenTree]) -> bool {
    while let [rest @ .., before, name] = tokens
        && (matches!(name, TokenTree::Ident(_)) || is_punctuation(name, '*'))
    {
        if !is_punctuation(before, ',') {
            return is_word(before, "mode");
        }
        tokens = rest;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stripped(call: &str) -> String {
        without_patterns(&call.parse().unwrap()).to_string().replace(' ', "")
    }

    #[test]
    fn patterns_go_and_actions_stay() {
        assert_eq!(stripped("let K = A | B; #[a] K | K => x | y, K => z"), ";;#[a]=>x|y,=>z");
        assert_eq!(stripped("mode A, B { K | K => x } K => y"), "modeA,B{=>x}=>y");
    }

    #[test]
    fn an_action_without_a_comma_stays_whole() {
        assert_eq!(stripped("A => { 1 } K{2} | K => x"), "=>{1}=>x");
        assert_eq!(stripped("A => if a { 1 } else { 2 } K | K => x"), "=>ifa{1}else{2}=>x");
        assert_eq!(stripped("A => !!x B => y"), "=>!!xB=>y");
    }
}
