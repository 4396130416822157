/* Counts lines, words and bytes:
 *     lexgen wc.l -o wc.rs && rustc -O wc.rs && ./wc < wc.l
 */
%{
#[derive(Default)]
pub struct Counts {
    lines: usize,
    words: usize,
    bytes: usize,
}
%}
%option main bytes extra-type="Counts"
%before{ lex.extra.bytes += lex.text().len(); }
%%
\S+         lex.extra.words += 1;
\n          lex.extra.lines += 1;
[^\S\n]+    ;
<<EOF>>     println!("{} {} {}", lex.extra.lines, lex.extra.words, lex.extra.bytes);
