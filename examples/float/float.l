%{
#[derive(Debug, Clone, PartialEq)]
pub enum Token<'src> {
    Float(f64),
    Name(&'src str),
    Equals,
}
%}
%option token="Token<'src>"
%x COMMENT

NZD    [1-9]
D      0|{NZD}
IP     {NZD}{D}*|0
OPS    [-+]?
M      {OPS}{IP}"."{D}*
EXP    E{OPS}{IP}
FLOAT  {M}|{M}{EXP}
%%
{FLOAT}                         Token::Float(lex.text().parse()?)
\p{XID_Start}\p{XID_Continue}*  Token::Name(lex.text())
"="                             { return Token::Equals; }
\s+                             ;
<*>"/*"                         lex.push(Mode::COMMENT)
<COMMENT>{
  "*/"                          lex.pop()
  .|\n                          ;
  <<EOF>>                       Err("unterminated comment")
}
