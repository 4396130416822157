//! What stands in for the C in an action that cannot be translated: a call of a function that has
//! that C and a `todo!`. Pieces of C that differ only in constants share one, which takes those.

use std::collections::BTreeSet;

use lexgen_automata::span::Span;
use lexgen_core::internal::{printable, truncate_with_ellipsis};

use super::body::Exit;
use super::knowledge::Shape;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::literals;
use crate::c::tokens::{Class, Token, spelled};
use crate::c::tree::{Expression, Statement, StatementKind};
use crate::rust::code::{Code, escaped_for_format, listed};
use crate::rust::definitions::{Definition, Section};
use crate::rust::lines::{self, Line, dedented};
use crate::rust::names::{Case, Names};

/// The C that a stub stands for.
struct Piece<'s> {
    tokens: &'s [Token],
    span: Span,
    is_from_macro: bool,
}

pub(crate) fn stub_text(head: &str, c: &str, message: &str) -> String {
    let comment = (!c.is_empty()).then(|| Line::Comment(c.into()));
    let todo = Line::Tail(format!("todo!(\"{}\")", escaped_for_format(message)));
    format!("{head} {}", lines::block(&Vec::from_iter(comment.into_iter().chain([todo]))))
}

impl Translator<'_> {
    pub(super) fn stub_statements(&mut self, statements: &[&Statement]) -> Option<()> {
        let Some((first, last)) = statements.first().zip(statements.last()) else {
            return Some(());
        };
        let tokens = Vec::from_iter(
            statements.iter().flat_map(|statement| statement.tokens.iter().cloned()),
        );
        let piece = Piece {
            tokens: &tokens,
            span: first.span.to(last.span),
            is_from_macro: first.is_from_macro(),
        };
        let call = self.stub(&piece, "")?;
        let written = self.context.source.slice(piece.span).trim();
        if !written.contains('\n') {
            self.body.lines.push(Line::Comment(written.into()));
        }
        self.write(call);
        Some(())
    }

    /// For the condition of a branch or a loop, or the subject of a `switch`.
    pub(super) fn stub_value(&mut self, statement: &Statement, kind: &Type) -> Option<Value> {
        let around_body =
            statement.children().first().and_then(|body| statement.tokens.around(&body.tokens));
        let side = usize::from(matches!(statement.kind, StatementKind::DoWhile(..)));
        let tokens = around_body.map_or(&*statement.tokens, |sides| sides[side]);
        let span = tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or(statement.span);
        let result = format!(" -> {}", self.rust_type(kind));
        let call =
            self.stub(&Piece { tokens, span, is_from_macro: statement.is_from_macro() }, &result)?;
        Some(Value::atom(call, kind.clone()))
    }

    pub(super) fn stub_token(&mut self, statement: &Statement) -> Option<String> {
        let Statement { tokens, span, .. } = statement;
        self.stub(
            &Piece { tokens, span: *span, is_from_macro: statement.is_from_macro() },
            " -> Token",
        )
    }

    /// The call. There is none in a function, which is left to port as a whole.
    fn stub(&mut self, piece: &Piece, result: &str) -> Option<String> {
        if matches!(self.body.exit, Exit::Main | Exit::Function(_)) {
            return None;
        }
        let constants =
            Vec::from_iter((0..piece.tokens.len()).map(|at| self.constant_at(piece.tokens, at)));
        let key = format!("{}{result} {:?}", self.shape_of(piece, &constants), self.body.host);
        self.learn_shape(&key, piece.tokens);

        let mut names = Names::default();
        let mut parameters = vec![format!("_{}", self.scanner_parameter(self.body.host)?)];
        let mut arguments = vec![Code::atom(self.scanner()?)];
        let mut tokens = piece.tokens.to_vec();
        let varying = match self.known.shapes.get(&key) {
            Some(shape) if self.is_settled => Some(&shape.varying),
            _ => None,
        };
        for (at, constant) in
            varying.into_iter().flatten().filter_map(|&at| Some((at, constants.get(at)?.as_ref()?)))
        {
            let name = format!("_{}", names.fresh("given", Case::Function, |_| false));
            parameters.push(format!("{name}: {}", self.rust_type(&constant.kind)));
            arguments.push(constant.code.clone());
            tokens[at].text = name.into();
        }

        let source = self.context.source;
        let c = match piece.is_from_macro || arguments.len() > 1 {
            true => spelled(&tokens).replace("; ", ";\n"),
            false => dedented(source.slice(piece.span).trim()),
        };
        let line = source.line(piece.span.start);
        let name = self.names.get_or_choose(&key, &format!("port line {line}"), Case::Function);
        let head = format!("fn {name}({}){result}", parameters.join(", "));
        let text = stub_text(&head, &c, &format!("port the C on line {line} of the flex spec"));
        let on_one_line = Vec::from_iter(c.split_whitespace()).join(" ");
        let what = format!("`{}`", printable(&truncate_with_ellipsis(&on_one_line, 60)));
        self.definitions
            .add(&name, Definition::new(Section::Stub, text).with_todo(piece.span.start, what));
        self.body.stub_count += 1;
        self.body.path.has_effects = true;
        Some(format!("{name}({})", listed(&arguments)))
    }

    /// The text, with only the type of each constant.
    fn shape_of(&mut self, piece: &Piece, constants: &[Option<Value>]) -> String {
        // A rule that `#if` has left out has no tokens.
        if piece.tokens.is_empty() {
            return piece.span.start.to_string();
        }
        let word = |(token, constant): (&Token, &Option<Value>)| match constant {
            Some(constant) if self.is_settled => format!("<{:?}> ", constant.kind),
            _ => format!("{} ", token.text),
        };
        piece.tokens.iter().zip(constants).map(word).collect()
    }

    fn learn_shape(&mut self, key: &str, tokens: &[Token]) {
        let first = || Shape {
            first: tokens.iter().map(|token| token.text.to_string()).collect(),
            varying: BTreeSet::new(),
        };
        let Shape { first, varying } = self.learned.shapes.entry(key.into()).or_insert_with(first);
        varying.extend((0..tokens.len().min(first.len())).filter(|&at| !tokens[at].is(&first[at])));
    }

    fn constant_at(&mut self, tokens: &[Token], at: usize) -> Option<Value> {
        let token = &tokens[at];
        let is_among = |token: Option<&Token>, texts: &[&str]| {
            token.is_some_and(|token| token.class == Class::Name || texts.contains(&&*token.text))
        };
        let bytes = || literals::unquoted(&token.text, self.context.source.encoding);
        let expression = match token.class {
            Class::Number => literals::number(&token.text)?,
            Class::Quoted if token.text.starts_with('"') => Expression::Text(bytes()?),
            Class::Quoted => Expression::Character(*bytes()?.first()?),
            // It may be a type, a member or a function.
            _ if is_among(tokens.get(at + 1), &["(", ".", "->", "::", "*", ">"])
                || is_among(tokens[..at].last(), &[".", "->", "::"]) =>
            {
                return None;
            }
            Class::Name
                if token.text.starts_with(char::is_uppercase) && self.is_constant(&token.text) =>
            {
                Expression::Name(token.text.to_string())
            }
            _ => return None,
        };
        // A stub is also what stands in once the fuel has run out.
        self.fuel += 1;
        self.value(&expression)
    }
}
