//! The tokens of a spec file, which its reader records as it goes. An editor colours and renames by them.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpecToken {
    pub span: Span,
    pub kind: SpecTokenKind,
}

/// Plain characters and brackets have no token, and nor has the user's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpecTokenKind {
    /// `%%`, the word of a directive, or `<<EOF>>` and its like.
    Keyword,
    Comment,
    Quoted,
    /// A class, an escape or `.`.
    Set,
    Operator,
    CaptureName,
    /// The name that a line defines.
    Definition,
    /// The name in `{NAME}`.
    DefinitionUse,
    /// A name after `%s` or `%x`.
    Mode,
    /// A name in `<A,B>`.
    ModeUse,
    /// The path in an `%include`, without its quotes.
    IncludePath,
}

/// Puts tokens in the order of the text. A definition that is spliced is read more than once, so of
/// tokens that overlap only the first is kept.
pub fn in_order(mut tokens: Vec<SpecToken>) -> Vec<SpecToken> {
    tokens.retain(|token| token.span.start < token.span.end);
    tokens.sort_by_key(|token| token.span);
    tokens.dedup_by(|next, first| next.span.start < first.span.end);
    tokens
}

#[cfg(test)]
mod tests {
    use crate::source::Source;
    use crate::syntax::file::parse;

    fn tokens(text: &str) -> String {
        let source = Source::new("a.l", text.as_bytes());
        let (tree, _) = parse(&source, &Default::default());
        let shown = tree
            .tokens
            .iter()
            .map(|token| format!("{:?}:{}", token.kind, source.slice(token.span)));
        Vec::from_iter(shown).join(" ")
    }

    #[test]
    fn a_name_is_a_token_only_where_the_reader_takes_it_for_one() {
        assert_eq!(
            tokens("%x M\nD ^x\n%%\n<M>{D}\"{D}\"[{D}](?#{D})(?<n>\\{D\\}+) ;"),
            "Keyword:%x Mode:M Definition:D Operator:^ Keyword:%% ModeUse:M DefinitionUse:D Quoted:\"{D}\" \
             Set:[{D}] Comment:(?#{D}) CaptureName:n Set:\\{ Set:\\} Operator:+"
        );
    }

    #[test]
    fn a_broken_rule_has_the_tokens_up_to_its_mistake() {
        assert_eq!(tokens("%%\n<M>({D}|[a"), "Keyword:%% ModeUse:M DefinitionUse:D Operator:|");
    }
}
