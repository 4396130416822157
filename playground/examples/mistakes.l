/* Four rules have a mistake. See the problems, and fix them one at a time. */
%{
#[derive(Debug)]
pub enum Token { Name, If, Number, Operator }
%}
DIGIT  [0-9]
%%
[A-z]+          Token::Name
if              Token::If
[{DIGIT}]+      Token::Number
[+-/]           Token::Operator
\s+             ;
