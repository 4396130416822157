/* The tokens of Python 3.11, as its `tokenize` module gives them. */
%{
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Name,
    Number,
    String,
    Op,
    Comment,
    /// The end of a statement.
    Newline,
    /// The end of any other line.
    Nl,
    Indent,
    Dedent,
    EndMarker,
}

#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    /// The columns of the open blocks.
    indents: Vec<usize>,
    brackets: usize,
}
%}
%option extra-type="Layout" skip-bom incremental
/* INITIAL is the start of a statement. BLANK is a line without one. */
%x CODE BLANK

SPACE     [ \t\f]
NEWLINE   \r?\n
COMMENT   #[^\r\n]*
DIGITS    [0-9](_?[0-9])*
EXPONENT  [eE][-+]?{DIGITS}
FLOAT     ({DIGITS}"."{DIGITS}?|"."{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}
INTEGER   0(_?0)*|[1-9](_?[0-9])*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+
PREFIX    (?i:[rubf]|br|rb|fr|rf)?
ESCAPE    \\(.|{NEWLINE})
SHORT     '([^'\\\n]|{ESCAPE})*'|\"([^"\\\n]|{ESCAPE})*\"
LONG      '{3}('{0,2}([^'\\]|{ESCAPE}))*'{3}|\"{3}(\"{0,2}([^"\\]|{ESCAPE}))*\"{3}
%%
{SPACE}*/[#\r\n]            lex.begin(Mode::BLANK)
{SPACE}*/[^ \t\f]           { lex.begin(Mode::CODE); indent(lex)?; }
{SPACE}+                    ;
<<EOF>>                     {
                                for _ in std::mem::take(&mut lex.extra.indents) {
                                    lex.emit(Token::Dedent);
                                }
                                Token::EndMarker
                            }

<BLANK,CODE>{COMMENT}       Token::Comment
<BLANK>{NEWLINE}            |
<BLANK><<EOF>>              { lex.begin(Mode::INITIAL); Token::Nl }

<CODE>{
  {NEWLINE}                 {
                                if lex.extra.brackets > 0 { return Token::Nl; }
                                lex.begin(Mode::INITIAL);
                                Token::Newline
                            }
  <<EOF>>                   { lex.begin(Mode::INITIAL); Token::Newline }
  {SPACE}+|\\{NEWLINE}      ;
    /* `tokenize` counts the blanks before a stray character as errors too. */
  {SPACE}/{SPACE}*[`$?]     Err("a stray character follows")

  {INTEGER}|{FLOAT}|({DIGITS}|{FLOAT})[jJ]   Token::Number
  {PREFIX}({SHORT}|{LONG})                   Token::String
  [_\p{L}\p{Nl}][_\p{L}\p{N}]*               Token::Name
  ([-+*/%&|^@<>=:]|"**"|"//"|"<<"|">>")"="?  |
  "!="|"->"|"..."|[.,;~]                     Token::Op

  [(\[{]                    { lex.extra.brackets += 1; Token::Op }
  [)\]}]                    { lex.extra.brackets = lex.extra.brackets.saturating_sub(1); Token::Op }
}
%%
/// Opens or closes blocks for the indentation that has just matched.
fn indent(lex: &mut LexerContext) -> Result<(), &'static str> {
    let column = lex.text().bytes().fold(0, |column, blank| match blank {
        b' ' => column + 1,
        b'\t' => column / 8 * 8 + 8,
        _ => 0,
    });
    let innermost = |lex: &LexerContext| lex.extra.indents.last().copied().unwrap_or(0);
    if column > innermost(lex) {
        lex.extra.indents.push(column);
        lex.emit(Token::Indent);
    }
    while column < innermost(lex) {
        lex.extra.indents.pop();
        lex.emit_after(Token::Dedent);
    }
    if column == innermost(lex) { Ok(()) } else { Err("no open block has this indentation") }
}
