enum Token {
    A,
}

lexgen_macro::lexgen! {
    #[lexgen(caseles)]
    struct Lexer -> Token;

    let DIGIT = r"[0-9]";
    let LOOP = "a" LOOP;

    DIGT+ => Token::A,
    LOOP => Token::A,
    r"a\bword" => Token::A,
    r"(,.*?)+" => Token::A,
    "a" loop @ "b" => Token::A,
    r"[z-a]" => Token::A,
    "a"{3,2} => Token::A,
    "b" | => Token::A,
    "c" => Token::A
    "d" => Token::A,
}

fn main() {
    Lexer::new("a stub keeps this from being an error too").count();
}
