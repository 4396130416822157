%option stream token=usize
%x COMMENT
%%
<*>"/*"            lex.push(Mode::COMMENT)
<COMMENT>"*/"      lex.pop()
<COMMENT>.|\n      ;
<COMMENT><<EOF>>   Err("the comment is not closed")
[0-9]+             lex.text().parse::<usize>()?
