%{
pub enum Token { If, Else, While, Return, Name, Number, Mark }
%}
%%
if          Token::If
else        Token::Else
while       Token::While
return      Token::Return
[a-z]+      Token::Name
[0-9]+      Token::Number
[(){};]     Token::Mark
[ \n]+      ;
