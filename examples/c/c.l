/* The tokens of C, before preprocessing. */
%{
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Token {
    Keyword,
    Name,
    Number,
    Character,
    String,
    Operator,
}
%}

NAME     [A-Za-z_$][A-Za-z0-9_$]*
NUMBER   "."?[0-9]([A-Za-z0-9_.]|[eEpP][-+])*
PREFIX   (L|u|U|u8)?
ESCAPE   \\(.|\r?\n)
%%
auto|break|case|char|const|continue|default|do|double|else|enum     |
extern|float|for|goto|if|inline|int|long|register|restrict|return   |
short|signed|sizeof|static|struct|switch|typedef|union|unsigned     |
void|volatile|while                                                 Token::Keyword

{NAME}                              Token::Name
{NUMBER}                            Token::Number
{PREFIX}'([^'\\\n]|{ESCAPE})+'      Token::Character
{PREFIX}\"([^"\\\n]|{ESCAPE})*\"    Token::String

"..."|"->"|"++"|"--"|"&&"|"||"|"##"  |
([-+*/%&|^!=<>]|"<<"|">>")"="?       |
[][(){}.,:;?~#]                      Token::Operator

"/*"(?until:"*/")                   ;
"/*"                                Err("unterminated comment")
"//".*                              ;
([ \t\v\f\r\n]|\\\r?\n)+            ;
