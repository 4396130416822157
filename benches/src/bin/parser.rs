//! A recursive-descent JSON parser with one token of look-ahead, on lexgen and on logos.

use std::hint::black_box;

use workloads::{best_times, read};

#[derive(Clone, Copy, Debug, PartialEq, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token<'src> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[regex("true|false|null")]
    Constant(&'src str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number(&'src str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
    String(&'src str),
}

lexgen_macro::lexgen! {
    struct Lexer -> Token<'src>;
    "{" => Token::OpenBrace,
    "}" => Token::CloseBrace,
    "[" => Token::OpenBracket,
    "]" => Token::CloseBracket,
    ":" => Token::Colon,
    "," => Token::Comma,
    r"true|false|null" => Token::Constant(lex.text()),
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?" => Token::Number(lex.text()),
    r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""# => Token::String(lex.text()),
    r"[ \t\r\n]+" => (),
}

/// A node of the tree. They are kept in one list, so that allocation does not hide the scanner.
#[derive(Debug, PartialEq)]
enum Node<'src> {
    Scalar(&'src str),
    Key(&'src str),
    Array { length: usize },
    Object { length: usize },
}

struct Parser<'a, 'src, L> {
    lexer: L,
    current: Option<Token<'src>>,
    nodes: &'a mut Vec<Node<'src>>,
}

impl<'src, E, L: Iterator<Item = Result<Token<'src>, E>>> Parser<'_, 'src, L> {
    fn advance(&mut self) -> Option<Token<'src>> {
        let next = self.lexer.next().and_then(Result::ok);
        std::mem::replace(&mut self.current, next)
    }

    fn value(&mut self) -> Option<()> {
        let node = match self.advance()? {
            Token::Constant(text) | Token::Number(text) | Token::String(text) => Node::Scalar(text),
            Token::OpenBracket => {
                Node::Array { length: self.list(Token::CloseBracket, Self::value)? }
            }
            Token::OpenBrace => {
                Node::Object { length: self.list(Token::CloseBrace, Self::member)? }
            }
            _ => return None,
        };
        self.nodes.push(node);
        Some(())
    }

    fn member(&mut self) -> Option<()> {
        let (Token::String(key), Token::Colon) = (self.advance()?, self.advance()?) else {
            return None;
        };
        self.nodes.push(Node::Key(key));
        self.value()
    }

    fn list(&mut self, closer: Token, element: impl Fn(&mut Self) -> Option<()>) -> Option<usize> {
        let mut length = 0;
        while self.current? != closer {
            if length > 0 && self.advance()? != Token::Comma {
                return None;
            }
            element(self)?;
            length += 1;
        }
        self.advance();
        Some(length)
    }
}

fn parse<'src, E>(
    lexer: impl Iterator<Item = Result<Token<'src>, E>>,
    nodes: &mut Vec<Node<'src>>,
) {
    nodes.clear();
    let mut parser = Parser { lexer, current: None, nodes };
    parser.advance();
    while parser.current.is_some() {
        parser.value().expect("the input is a series of JSON documents");
    }
}

type Way = for<'src> fn(&'src str, &mut Vec<Node<'src>>);

fn main() {
    let ways: [Way; 2] = [
        |text, nodes| parse(Lexer::new(text), nodes),
        |text, nodes| parse(logos::Lexer::<Token>::new(text), nodes),
    ];
    println!("\n| JSON parser | lexgen | logos |\n|---|--:|--:|");
    for workload in ["json-indented", "json-minified"] {
        let text = read(workload);
        let (mut nodes, mut expected) = (Vec::new(), Vec::new());
        ways[0](&text, &mut nodes);
        ways[1](&text, &mut expected);
        assert!(nodes == expected, "the trees differ on {workload}");
        let times = best_times(&ways, |way| way(black_box(&text), &mut nodes));
        let [ours, theirs] = [0, 1].map(|way| text.len() as f64 / 1e6 / times[way]);
        println!("| {workload} | {ours:.0} | {theirs:.0} ({:.2}×) |", ours / theirs);
    }
}
