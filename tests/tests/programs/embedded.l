%{
#![no_std]

pub enum Token { If, Else, Name, Number, Mark }

/// Makes the compiler generate the scanner's code.
pub fn count(text: &str) -> usize {
    let mut feeder = LexerFeeder::new();
    feeder.feed(text);
    Lexer::new(text).count() + feeder.tokens().count()
}
%}
%option no_std stream locations
%x COMMENT
%%
if               Token::If
else             Token::Else
\p{L}+           Token::Name
[0-9]+/[0-9]*x   Token::Number
[-+*/(){};]      Token::Mark
\s+              ;
<*>"/*"          lex.push(Mode::COMMENT)
<COMMENT>"*/"    lex.pop()
<COMMENT>.|\n    ;
