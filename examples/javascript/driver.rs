//! Drives the lexer as a parser would: where a value has to come, a `/` starts a regular expression.
//!
//! A parser knows that for certain. This stand-in goes by the last token and the open brackets, which
//! is right for real code but can be fooled, as by a function expression that is divided.

use std::ops::Range;

use crate::lexer::{Lexer, LexerColumns, LexerLocation, LexerMode, Token};

#[derive(Debug)]
pub struct Lexeme<'src> {
    pub token: Token<'src>,
    pub span: Range<usize>,
    /// The column counts UTF-16 code units, as JavaScript's tools do.
    pub location: LexerLocation,
    pub follows_line_break: bool,
}

#[derive(Debug)]
pub struct Mistake {
    pub span: Range<usize>,
    pub message: String,
}

pub fn tokenize(source: &str) -> (Vec<Lexeme<'_>>, Vec<Mistake>) {
    let mut lexer = Lexer::new(source);
    let mut context = Context::default();
    let mut lexemes = Vec::new();
    let mut mistakes = Vec::new();
    while let Some(mut token) = next_token(&mut lexer, &mut mistakes) {
        let follows_line_break = lexer.extra().before_token;
        if matches!(token, Token::Punctuator("/" | "/=")) && context.next != Next::Operator {
            // The rule for a regular expression pops this mode again. Only a full stack can refuse it.
            if lexer.push(LexerMode::Regex) && lexer.rescan(LexerMode::Regex) {
                token = next_token(&mut lexer, &mut mistakes).expect("the mode matches any `/`");
            }
        }
        context.advance(&token);
        let location = lexer.location_in(LexerColumns::Utf16);
        lexemes.push(Lexeme { token, span: lexer.span(), location, follows_line_break });
    }
    (lexemes, mistakes)
}

/// Returns the next token, and adds the errors before it to `mistakes`.
fn next_token<'src>(lexer: &mut Lexer<'src>, mistakes: &mut Vec<Mistake>) -> Option<Token<'src>> {
    loop {
        let error = match lexer.next()? {
            Ok(token) => return Some(token),
            Err(error) => error,
        };
        let message = lexer.failure().map_or(error.kind.to_string(), |failure| failure.to_string());
        mistakes.push(Mistake { span: error.span, message });
    }
}

/// What the tokens so far call for.
#[derive(Clone, Copy, Default, PartialEq)]
enum Next {
    #[default]
    Statement,
    Value,
    Operator,
    /// The parentheses after `if`, `for`, `while` or `with`.
    Condition,
    /// The name after a dot, which may be a keyword.
    Property,
}

#[derive(Default)]
struct Context {
    next: Next,
    /// For each open bracket, what comes after it is closed.
    open_brackets: Vec<Next>,
}

impl Context {
    fn advance(&mut self, token: &Token) {
        self.next = match *token {
            Token::Keyword(_) if self.next == Next::Property => Next::Operator,
            Token::Keyword("this" | "super" | "null" | "true" | "false") => Next::Operator,
            Token::Keyword("if" | "for" | "while" | "with") => Next::Condition,
            Token::Keyword("await") if self.next == Next::Condition => Next::Condition,
            Token::Keyword("else" | "do" | "try" | "catch" | "finally") => Next::Statement,
            Token::Keyword(_) | Token::Template { is_last: false, .. } => Next::Value,
            Token::Punctuator(text) => self.after_punctuator(text),
            _ => Next::Operator,
        };
    }

    fn after_punctuator(&mut self, text: &str) -> Next {
        let (inside, after_closing) = match (text, self.next) {
            ("(", Next::Condition) => (Next::Value, Next::Statement),
            ("(" | "[", _) | ("{", Next::Value) => (Next::Value, Next::Operator),
            ("{", _) => (Next::Statement, Next::Statement),
            (")" | "]" | "}", _) => return self.open_brackets.pop().unwrap_or_default(),
            ("." | "?.", _) => return Next::Property,
            ("++" | "--", Next::Operator) => return Next::Operator,
            (";" | "=>", _) => return Next::Statement,
            _ => return Next::Value,
        };
        self.open_brackets.push(after_closing);
        inside
    }
}
