/* A mode has rules of its own. Here code and strings can each be inside the other. */
%{
#[derive(Debug)]
pub enum Token { Name, Plus, Quote, Text, Escape, Open, Close }
%}
%x STRING
%%
[a-z]+          Token::Name
"+"             Token::Plus
\"              { lex.push(Mode::STRING); Token::Quote }
"}"             { lex.pop(); Token::Close }
\s+             ;
<STRING>{
  [^"\\{]+      Token::Text
  \\.           Token::Escape
  "{"           { lex.push(Mode::INITIAL); Token::Open }
  \"            { lex.pop(); Token::Quote }
  <<EOF>>       Err("this string is never closed")
}
