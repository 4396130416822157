// The tokens and the parser. They are included once for each crate that has the derive, here called `tool`.

use crate::Node;

#[derive(Clone, Copy, Debug, PartialEq, tool::Logos)]
#[logos(crate = tool, skip r"[ \t\r\n]+")]
pub enum Token<'src> {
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

pub fn parse<'src, E>(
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
