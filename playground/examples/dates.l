/* A capture names a part of the match, and is a variable in the action. */
%{
#[derive(Debug)]
pub enum Token<'src> {
    Date { year: u16, month: u8, day: u8, time: Option<&'src str> },
    Setting(&'src str, &'src str),
}
%}
%option token="Token<'src>"

D     [0-9]
DATE  (?<year>{D}{4})-(?<month>{D}{2})-(?<day>{D}{2})
%%
{DATE}(T(?<time>{D}{2}:{D}{2}))?  {
    Token::Date { year: year.parse()?, month: month.parse()?, day: day.parse()?, time }
}
(?<key>[a-z]+)=(?<value>\S+)      Token::Setting(key, value)
\s+                               ;
