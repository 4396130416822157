lexgen_macro::lexgen! {
    #[derive(Clone, PartialEq)]
    struct Lexer -> u8;

    let D = r"[0-9]";

    r"[a-z]+" if lex.text().len() > 3 => 1,
    r"{D}+" => 2,
    r"x(?&D)" => 3,
    'z'..='a' => 4,
    'a'..="z" => 5,
    [0-9]+ => 6,
    r"(?R)a$" => 8,
    #[token]
    "b" => 10,
}

lexgen_macro::lexgen! {
    struct Generic<T> -> u8;
}

lexgen_macro::lexgen! {
    struct Counting -> u8;

    "a" => lex.text().len() + 1,
}

fn main() {}
