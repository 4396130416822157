//! Hands out the spec's comments in order, so that each stays with its statement.

use lexgen_automata::span::Span;
use lexgen_core::internal::Source;

use crate::c::tokens::Token;
use crate::rust::{Block, Stmt, StmtKind};

#[derive(Clone, Copy)]
pub(super) struct Comments<'a> {
    source: &'a Source,
    /// Those that have not been handed out yet.
    rest: &'a [Token],
}

impl<'a> Comments<'a> {
    pub(super) fn starting_at(start: usize, all: &'a [Token], source: &'a Source) -> Comments<'a> {
        Comments { source, rest: &all[all.partition_point(|comment| comment.span.start < start)..] }
    }

    /// Takes the comments that start before `end`.
    pub(super) fn before(&mut self, end: usize) -> Block {
        let (taken, rest) =
            self.rest.split_at(self.rest.partition_point(|comment| comment.span.start < end));
        self.rest = rest;
        taken.iter().filter_map(text).map(Stmt::comment).collect()
    }

    /// Takes a comment that stands directly after `end` on its line. `follows` is the place of the
    /// statement that it is to be printed beside.
    pub(super) fn beside(&mut self, end: usize, follows: Option<usize>) -> Option<Stmt> {
        let (comment, rest) = self.rest.split_first()?;
        let between = self.source.text.get(end..comment.span.start)?;
        if !between.chars().all(|c| matches!(c, ' ' | '\t' | ';')) {
            return None;
        }
        self.rest = rest;
        Some(StmtKind::Comment { text: text(comment)?, follows }.into())
    }
}

/// Returns the comments that stand on lines of their own just above `span`, and the span with them.
pub(super) fn above(mut span: Span, all: &[Token], source: &Source) -> (Vec<String>, Span) {
    let mut texts = Vec::new();
    for comment in
        all[..all.partition_point(|comment| comment.span.start < span.start)].iter().rev()
    {
        let between = source.text.get(comment.span.end..span.start).unwrap_or("?");
        if !comment.starts_line || !between.trim().is_empty() || between.matches('\n').count() > 1 {
            break;
        }
        texts.extend(text(comment));
        span = comment.span.to(span);
    }
    texts.reverse();
    (texts, span)
}

/// Returns a comment's text without its marks, unless it has none.
fn text(comment: &Token) -> Option<String> {
    let inner = comment.text.trim_matches(['/', '*']).trim();
    let lines =
        Vec::from_iter(inner.lines().map(|line| line.trim().trim_start_matches('*').trim()));
    if lines.is_empty() { None } else { Some(lines.join("\n")) }
}

#[cfg(test)]
mod tests {
    use crate::testing::action_lines;

    #[test]
    fn each_comment_stays_with_its_statement() {
        let action =
            "\n/* above */\nif (yyleng > 8) return LONG; /* beside */\nreturn SHORT; // last\n";
        let expected = "{\n    // above\n    if lex.text().len() > 8 {\n        return Token::LONG; // beside\n    }\n    Token::SHORT // last\n}";
        assert_eq!(action_lines("", action), expected);
    }
}
