//! Parses Wirth's language PL/0 into a rowan tree that keeps every byte, even of a program with mistakes.
//!
//!     cargo run --example rowan -- examples/rowan/mistakes.pl0

mod cursor;
mod grammar;
mod lexer;

use cursor::{Cursor, SyntaxError};
use lexer::{Kind, Lexer, LexerColumns};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Pl0 {}

impl rowan::Language for Pl0 {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::from_u16(raw.0).expect("the tree has only our own kinds")
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

fn parse(text: &str) -> (rowan::SyntaxNode<Pl0>, Vec<SyntaxError>) {
    let mut cursor = Cursor::new(text, Kind::Program);
    grammar::program(&mut cursor);
    let (tree, errors) = cursor.finish();
    (rowan::SyntaxNode::new_root(tree), errors)
}

/// Returns the tree of a program, and then its errors.
fn describe(text: &str) -> String {
    let (tree, errors) = parse(text);
    let mut out = format!("{tree:#?}");
    let lexer = Lexer::new(text);
    for SyntaxError { offset, message } in errors {
        out += &format!("{}: {message}\n", lexer.location_of(offset, LexerColumns::Chars));
    }
    out
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("give the path of a program")?;
    print!("{}", describe(&std::fs::read_to_string(path)?));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const PRIMES: &str = include_str!("primes.pl0");

    /// `SNAPSHOTS=overwrite` accepts a new tree.
    #[test]
    fn a_program_with_mistakes_has_the_tree_and_the_errors_of_its_snapshot() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/rowan/mistakes.snapshot");
        let described = describe(&include_str!("mistakes.pl0").replace('\r', ""));
        if std::env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
            std::fs::write(path, &described).unwrap();
        }
        assert_eq!(described, std::fs::read_to_string(path).unwrap().replace('\r', ""));
    }

    #[test]
    fn the_tree_has_all_the_text_whatever_is_wrong_with_it() {
        assert!(parse(PRIMES).1.is_empty(), "{}", describe(PRIMES));
        let pieces = Vec::from_iter(
            Kind::ALL.iter().filter_map(|kind| kind.literal()).chain(["{", "é", " x "]),
        );
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let start = rng.usize(..PRIMES.len());
            let end = PRIMES.len().min(start + rng.usize(..20));
            let text = [&PRIMES[..start], rng.choice(&pieces).unwrap(), &PRIMES[end..]].concat();
            assert_eq!(parse(&text).0.to_string(), text);
        }
        for opener in ["(", "begin ", "procedure p;"] {
            for prefix in ["begin x := ", ""] {
                let text = format!("{prefix}{}", opener.repeat(5000));
                assert_eq!(parse(&text).0.to_string(), text);
            }
        }
    }
}
