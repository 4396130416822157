/* Every form that an action's value can take, and Rust that could hide where an action ends. */
%{
#[derive(Debug, PartialEq)]
pub enum Token<'src> { A, B, Number(u8), Text(&'src str) }

fn helper<'src>(lex: &mut LexerContext<'src>) -> Option<Token<'src>> {
    lex.text().strip_prefix('h').map(Token::Text)
}
%}
%option token="Token<'src>"
%%
a           Token::A
b           { return Token::B; }
[0-9]+      Token::Number(lex.text().parse()?)
c+          if lex.text().len() > 1 { return Token::A; }
d+          match lex.text().len() {
                1 => Token::A,
                2 => (),
                3 => Err("three"),
                4 => None,
                5 => Ok(Token::B),
                _ => unreachable!(),
            }
e           { if lex.span().start == 0 { return; } return Err(format!("at {}", lex.span().start)); }
f           { let inner = || { return_value() }; fn return_value() -> u8 { 7 } Token::Number(inner()) }
g           loop { if lex.text() == "g" { break Token::A; } }
h.          helper(lex)
i           { Token::Text(r#"}"  /*
  two"#) /* } /* { */ */ }
j           { let brace: &'static char = &'}'; Token::Text(if *brace == '}' { "\"}" } else { "" }) } // }
t           todo!()
p           { panic!("never"); }
x           std::process::exit(3)
k           |
l           Some(Token::B)
" "
%%
fn main() {
    for item in Lexer::new("e a b 12 300 c cc d dd ddd dddd ddddd e f g hi i j k l") {
        match item {
            Ok(token) => print!("{token:?} "),
            Err(error) => print!("({error}) "),
        }
    }
}
