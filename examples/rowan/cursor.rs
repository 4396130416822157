//! The parser's place among the tokens. Every token that it passes goes into the tree.

use std::ops::Range;

use rowan::{Checkpoint, GreenNode, GreenNodeBuilder, SyntaxKind};

use crate::lexer::{Kind, Lexer};

/// The parser recurses, so nodes that are deeper than this get no children.
const MAX_DEPTH: usize = 200;

pub struct SyntaxError {
    pub offset: usize,
    pub message: String,
}

pub struct Cursor<'src> {
    text: &'src str,
    tokens: Vec<(Kind, Range<usize>)>,
    /// The index of the first token that is not in the tree yet.
    added: usize,
    /// The index of the next token that is no trivia.
    next: usize,
    /// What would have been accepted in place of that token.
    expected: Vec<String>,
    depth: usize,
    builder: GreenNodeBuilder<'static>,
    errors: Vec<SyntaxError>,
}

impl<'src> Cursor<'src> {
    /// Starts a tree whose root has this kind.
    pub fn new(text: &'src str, root: Kind) -> Cursor<'src> {
        let mut tokens = Vec::from_iter(Lexer::new(text).recover_with(|_| Kind::Stray));
        tokens.push((Kind::EndOfInput, text.len()..text.len()));
        let mut builder = GreenNodeBuilder::new();
        builder.start_node(SyntaxKind(root as u16));
        let mut cursor = Cursor {
            text,
            tokens,
            added: 0,
            next: 0,
            expected: Vec::new(),
            depth: 0,
            builder,
            errors: Vec::new(),
        };
        cursor.skip_trivia();
        cursor
    }

    pub fn finish(mut self) -> (GreenNode, Vec<SyntaxError>) {
        self.add_tokens();
        self.builder.finish_node();
        (self.builder.finish(), self.errors)
    }

    pub fn peek(&self) -> Kind {
        self.tokens[self.next].0
    }

    /// Takes the next token, unless the input has ended.
    pub fn advance(&mut self) {
        if self.peek() != Kind::EndOfInput {
            self.next += 1;
            self.add_tokens();
            self.expected.clear();
            self.skip_trivia();
        }
    }

    /// Takes the next token if it has this kind, and otherwise notes that it could have had.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.peek() == kind;
        if is_next {
            self.advance();
        } else {
            self.could_be(kind);
        }
        is_next
    }

    /// Takes a token of this kind, or reports it missing and goes on as if it had been there.
    pub fn expect(&mut self, kind: Kind) {
        if !self.eat(kind) {
            self.report();
        }
    }

    pub fn could_be(&mut self, what: impl ToString) {
        self.expected.push(what.to_string());
    }

    /// Reports the next token, with all that could have stood in its place.
    pub fn report(&mut self) {
        let (kind, span) = self.tokens[self.next].clone();
        let expected = match &self.expected[..] {
            [] => "nothing nested more deeply".into(),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        };
        let found = match kind {
            _ if kind.is_keyword() => format!("the keyword {kind}"),
            Kind::Name | Kind::Number | Kind::EndOfInput => kind.to_string(),
            _ => format!("`{}`", &self.text[span.clone()]),
        };
        // One mistake often upsets several rules, of which the first knows best.
        if self.errors.last().is_none_or(|last| last.offset != span.start) {
            self.errors.push(SyntaxError {
                offset: span.start,
                message: format!("expected {expected}, found {found}"),
            });
        }
    }

    /// Makes a node of all that `parse` takes.
    pub fn node(&mut self, kind: Kind, parse: impl FnOnce(&mut Cursor)) {
        let start = self.checkpoint();
        self.node_from(start, kind, parse);
    }

    /// Returns a place from which a node can be made later. Trivia stays in front of that node.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.add_tokens();
        self.builder.checkpoint()
    }

    pub fn node_from(&mut self, start: Checkpoint, kind: Kind, parse: impl FnOnce(&mut Cursor)) {
        self.builder.start_node_at(start, SyntaxKind(kind as u16));
        self.depth += 1;
        if self.depth <= MAX_DEPTH {
            parse(self);
        } else {
            self.expected.clear();
            self.report();
            self.advance();
        }
        self.depth -= 1;
        self.builder.finish_node();
    }

    fn skip_trivia(&mut self) {
        while self.peek().is_trivia() {
            self.next += 1;
        }
    }

    fn add_tokens(&mut self) {
        for (kind, span) in &self.tokens[self.added..self.next] {
            self.builder.token(SyntaxKind(*kind as u16), &self.text[span.clone()]);
        }
        self.added = self.next;
    }
}
