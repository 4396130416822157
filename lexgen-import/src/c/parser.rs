//! Hands tokens to tree-sitter, as C and then as C++, and finds the way back from its nodes.

use std::borrow::Cow;
use std::ops::ControlFlow;

use lexgen_core::internal::Encoding;
use rustc_hash::FxHashSet;
use tree_sitter::{Language, Node, ParseOptions, ParseState, Tree};

use super::repairs::{isolated, repaired};
use super::tokens::{Class, Token, Tokens, span_of};
use super::tree::{Expression, Statement, StatementKind};

/// Deeper code is left to port, so that no pass has to recurse without bound.
pub(super) const DEEPEST: usize = 250;

/// tree-sitter reports once in a hundred steps. Recovery from errors can take it far more than
/// linear time, and is cut off.
const FIRST_REPORTS: usize = 200;
const REPORTS_PER_TOKEN: usize = 1;

/// What the parser sees of a [`Class::Unreadable`] token.
pub(super) const UNREADABLE: &str = "yy_unreadable";

pub(crate) struct Parser {
    /// For C, and for C++.
    parsers: [tree_sitter::Parser; 2],
    encoding: Encoding,
    /// The names that the items so far have made types of.
    pub(super) typedefs: FxHashSet<String>,
}

/// The text that was parsed, and the tokens that it was made of.
pub(super) struct Reader {
    text: String,
    tokens: Tokens,
    starts: Vec<usize>,
    pub(crate) encoding: Encoding,
}

impl Parser {
    pub(crate) fn new(encoding: Encoding) -> Parser {
        let languages = [tree_sitter_c::LANGUAGE, tree_sitter_cpp::LANGUAGE];
        let parsers = languages.map(|language| {
            let mut parser = tree_sitter::Parser::new();
            // Without a language nothing parses, and all is left to port.
            parser.set_language(&Language::new(language)).ok();
            parser
        });
        Parser { parsers, encoding, typedefs: FxHashSet::default() }
    }

    /// The statements of an action, as a block.
    pub(crate) fn block(&mut self, tokens: &[Token]) -> Statement {
        let whole = |kind| Statement { kind, span: span_of(tokens), tokens: Tokens::new(tokens) };
        if tokens.is_empty() {
            return whole(StatementKind::Block(Vec::new()));
        }
        let parsed = self.statements(tokens).filter(|(tree, _)| !tree.root_node().has_error());
        let parsed = parsed.or_else(|| {
            let tokens = self.without_errors(tokens);
            self.statements(&tokens)
        });
        let Some((tree, reader)) = parsed else { return whole(StatementKind::Unknown) };
        let root = tree.root_node();
        if root.child_count() != 1 || root.is_error() {
            return whole(StatementKind::Unknown);
        }
        match root.child(0).and_then(|function| function.child_by_field_name("body")) {
            Some(body) if body.end_byte() == reader.text.len() => reader.statement(body, 0),
            _ => whole(StatementKind::Unknown),
        }
    }

    fn statements(&mut self, tokens: &[Token]) -> Option<(Tree, Reader)> {
        self.parse("void f() {", tokens, "; }")
    }

    /// The tokens, with each simple statement or condition that does not parse made one unknown name.
    fn without_errors(&mut self, tokens: &[Token]) -> Vec<Token> {
        let tokens = repaired(tokens, &self.typedefs);
        let mut parses = |part: &[Token]| {
            self.statements(part).is_some_and(|(tree, _)| !tree.root_node().has_error())
        };
        isolated(&tokens, &mut parses)
    }

    pub(crate) fn expression(&mut self, tokens: &[Token]) -> Expression {
        let parsed = self.parse("void f() { return", tokens, "; }");
        let read = |(tree, reader): (Tree, Reader)| {
            let body = tree.root_node().child(0)?.child_by_field_name("body")?;
            if body.has_error() {
                return None;
            }
            let value = body.named_child(0)?.named_child(0)?;
            Some(reader.expression(value, 0))
        };
        parsed.and_then(read).unwrap_or(Expression::Unknown)
    }

    pub(super) fn parse(
        &mut self,
        before: &str,
        tokens: &[Token],
        after: &str,
    ) -> Option<(Tree, Reader)> {
        let tokens = repaired(tokens, &self.typedefs);
        let mut text = before.to_owned();
        let mut disguised = text.clone();
        let mut starts = Vec::new();
        for token in &tokens {
            text.push(' ');
            starts.push(text.len());
            let word = if token.class == Class::Unreadable { UNREADABLE } else { &token.text };
            text += word;
            disguised.push(' ');
            disguised += &disguise(word);
        }
        text += after;
        disguised += after;
        let [c, cpp] = &mut self.parsers;
        let as_c = bounded(c, &disguised, tokens.len());
        let tree = match as_c {
            Some(tree) if !tree.root_node().has_error() => Some(tree),
            _ => [as_c, bounded(cpp, &disguised, tokens.len())]
                .into_iter()
                .flatten()
                .min_by_key(damage),
        };
        Some((
            tree?,
            Reader { text, tokens: Tokens::new(&tokens), starts, encoding: self.encoding },
        ))
    }
}

/// tree-sitter takes `TRUE` and `FALSE` for literals, though to C they are names like any other. It
/// is shown names of the same length instead, so that its nodes still have the right places.
fn disguise(word: &str) -> Cow<'_, str> {
    if matches!(word, "TRUE" | "FALSE") { "x".repeat(word.len()).into() } else { word.into() }
}

fn bounded(parser: &mut tree_sitter::Parser, text: &str, token_count: usize) -> Option<Tree> {
    let mut reports_left = FIRST_REPORTS + REPORTS_PER_TOKEN * token_count;
    let mut report = |_: &ParseState| {
        reports_left = reports_left.saturating_sub(1);
        if reports_left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut report);
    parser.reset();
    parser.parse_with_options(
        &mut |at, _| text.as_bytes().get(at..).unwrap_or_default(),
        None,
        Some(options),
    )
}

/// How much of the text could not be read.
fn damage(tree: &Tree) -> usize {
    let mut total = 0;
    let mut unseen = vec![tree.root_node()];
    while let Some(node) = unseen.pop() {
        if node.is_error() || node.is_missing() {
            total += node.byte_range().len() + 1;
        } else if node.has_error() {
            unseen.extend(node.children(&mut node.walk()));
        }
    }
    total
}

impl Reader {
    pub(crate) fn text(&self, node: Node) -> &str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    pub(crate) fn tokens(&self, node: Node) -> Tokens {
        let [first, end] = [node.start_byte(), node.end_byte()]
            .map(|at| self.starts.partition_point(|&start| start < at));
        self.tokens.part(first..end)
    }

    /// A name with its scopes, as one word.
    pub(crate) fn word(&self, node: Node) -> String {
        self.text(node).replace(' ', "")
    }
}

pub(super) fn children(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).collect()
}

pub(super) fn fields<'tree>(node: Node<'tree>, name: &str) -> Vec<Node<'tree>> {
    node.children_by_field_name(name, &mut node.walk()).collect()
}
