#![deny(deprecated)]

enum Token {
    Name,
    If,
}

lexgen_macro::lexgen! {
    struct Lexer -> Token;

    r"[a-z]+" => Token::Name,
    "if" => Token::If,
    #[allow(dead_rule)]
    "else" => Token::If,
    "[0-9]+" => Token::Name,
    "=" => { Token::If; }
}

mod too_large {
    struct Token;

    lexgen_macro::lexgen! {
        #[lexgen(max_dfa_states = 1000)]
        struct Lexer -> Token;

        "c" => Token,
        r"(a|b)*a(a|b){40}" => Token,
    }
}

fn main() {}
