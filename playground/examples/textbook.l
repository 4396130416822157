/* The textbook's example for the subset construction. */
ABB  (a|b)*abb
%%
{ABB}   Token::EndsInAbb
[ab]    Token::Letter
\s+     ;
%%
#[derive(Debug)]
pub enum Token { EndsInAbb, Letter }
