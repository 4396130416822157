//! A recursive-descent JSON parser with one token of look-ahead, on lexgen, lexgen-logos and logos.

use std::hint::black_box;

use workloads::{best_times, read};

use real::Token;

mod real {
    use logos as tool;
    include!("json.rs");
}

mod facade {
    use lexgen_logos as tool;
    include!("json.rs");
}

lexgen_macro::lexgen! {
    struct Lexer -> Token<'src>;
    "{" => Token::OpenBrace,
    "}" => Token::CloseBrace,
    "[" => Token::OpenBracket,
    "]" => Token::CloseBracket,
    ":" => Token::Colon,
    "," => Token::Comma,
    r"true|false|null" => Token::Constant(lex.text()),
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?" => Token::Number(lex.text()),
    r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""# => Token::String(lex.text()),
    r"[ \t\r\n]+" => (),
}

/// A node of the tree. They are kept in one list, so that allocation does not hide the scanner.
#[derive(Debug, PartialEq)]
enum Node<'src> {
    Scalar(&'src str),
    Key(&'src str),
    Array { length: usize },
    Object { length: usize },
}

type Way = for<'src> fn(&'src str, &mut Vec<Node<'src>>);

fn main() {
    let ways: [Way; 3] = [
        |text, nodes| real::parse(Lexer::new(text), nodes),
        |text, nodes| facade::parse(lexgen_logos::Lexer::new(text), nodes),
        |text, nodes| real::parse(logos::Lexer::new(text), nodes),
    ];
    println!("\n| JSON parser | lexgen | lexgen-logos | logos |\n|---|--:|--:|--:|");
    for workload in ["json-indented", "json-minified"] {
        let text = read(workload);
        let [mut nodes, others @ ..] = ways.map(|way| {
            let mut nodes = Vec::new();
            way(&text, &mut nodes);
            nodes
        });
        assert!(others.iter().all(|other| *other == nodes), "the trees differ on {workload}");
        let times = best_times(&ways, |way| way(black_box(&text), &mut nodes));
        let [ours, peers @ ..] = [0, 1, 2].map(|way| text.len() as f64 / 1e6 / times[way]);
        let cells = peers.map(|speed| format!(" {speed:.0} ({:.2}×) |", ours / speed));
        println!("| {workload} | {ours:.0} |{}", cells.concat());
    }
}
