/* The tokens of Rust, cut where the compiler's own lexer cuts them. */
%{
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Space,
    Comment,
    Shebang,
    Name,
    Lifetime,
    Number,
    Character,
    String,
    Punctuation,
}
%}
%option skip-bom incremental
%x COMMENT SUFFIX

NAME      [_\p{XID_Start}]\p{XID_Continue}*
DECIMAL   [0-9][0-9_]*
EXPONENT  [eE][-+]?[0-9_]*
INTEGER   {DECIMAL}|0[box][0-9_]*|0x[0-9a-fA-F_]*
FLOAT     {DECIMAL}("."{DECIMAL})?{EXPONENT}|{DECIMAL}"."{DECIMAL}
ESCAPE    \\(.|\n)
%%
\p{Pattern_White_Space}+    Token::Space
"//".*                      Token::Comment
^"#!"[^\[\n].*              if lex.span().start == 0 { Token::Shebang } else { lex.less(1); Token::Punctuation }

    /* `more` keeps the pieces of a nested comment together as one token. */
<INITIAL,COMMENT>"/*"       { lex.push(Mode::COMMENT); lex.more(); }
<COMMENT>{
  "*/"                      {
                                lex.pop();
                                if lex.depth() == 0 { return Token::Comment; }
                                lex.more();
                            }
  [^*/]+|[*/]               lex.more()
  <<EOF>>                   Err("unterminated comment")
}

("r#")?{NAME}                               Token::Name
'("r#")?({NAME}|[0-9]\p{XID_Continue}*)     Token::Lifetime
b?'([^\\]|{NAME}|{ESCAPE}[^'\n]*)'{NAME}?   Token::Character
[bc]?\"([^"\\]|{ESCAPE})*\"{NAME}?          Token::String
({INTEGER}|{FLOAT}){NAME}?                  Token::Number
    /* `1.` is a number, but not in `1..2` or `1.max(2)`. */
{DECIMAL}"."(?![._\p{XID_Start}])           Token::Number

    /* No automaton can count the hashes of a raw string, so the action finds its end. */
[bc]?r#*\"                  {
                                let hashes = "#".repeat(lex.text().matches('#').count());
                                let length = lex.rest().find(&format!("\"{hashes}"));
                                lex.bump(length.ok_or("unterminated raw string")? + 1 + hashes.len());
                                lex.begin(Mode::SUFFIX);
                                lex.more();
                            }
<SUFFIX>{
  {NAME}                    |
  ""/(.|\n)                 |
  <<EOF>>                   { lex.begin(Mode::INITIAL); Token::String }
}

[-;,.(){}\[\]@#~?:$=!<>&|+*/^%]  Token::Punctuation
