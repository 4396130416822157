enum Token {
    Number(u32),
}

lexgen_macro::lexgen! {
    struct Lexer -> Token;

    "a" => 17,
    "b" => Token::Number(lex.text()),
    "c" => Token::Missing,
    "d" => lex.begin(Mode::Nowhere),
}

lexgen_macro::lexgen! {
    #[lexgen(stream)]
    struct Streaming -> Token2;

    "a" => { lex.rest(); }
}

struct Token2;

fn main() {}
