//! Holds the lexer to acorn on packages from npm, and checks where its errors point.

use std::path::Path;
use std::process::Command;

use crate::driver::{Lexeme, tokenize};
use crate::installed::is_installed;
use crate::lexer::Token;

const PACKAGES: [&str; 4] = ["acorn@8.14.0", "jquery@3.7.1", "lodash@4.17.21", "prettier@3.3.3"];
const FILES: [&str; 8] = [
    concat!(env!("CARGO_MANIFEST_DIR"), "/javascript/corners.js"),
    "node_modules/acorn/dist/acorn.mjs",
    "node_modules/jquery/dist/jquery.js",
    "node_modules/jquery/dist/jquery.min.js",
    "node_modules/lodash/lodash.js",
    "node_modules/prettier/index.mjs",
    "node_modules/prettier/plugins/babel.mjs",
    "node_modules/prettier/plugins/markdown.mjs",
];

fn output_in(folder: &Path, command: &mut Command) -> String {
    let output = command.current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn described(Lexeme { token, span, location, follows_line_break }: &Lexeme) -> String {
    let units = |cooked: &[u16]| Vec::from_iter(cooked.iter().map(u16::to_string)).join(",");
    let description = match token {
        Token::Name(name) => format!("name {name}"),
        Token::Keyword(word) => format!("name {word}"),
        Token::PrivateName(name) => format!("private {name}"),
        Token::Punctuator(text) => format!("punctuator {text}"),
        Token::Number(value) => format!("number {}", value.to_bits()),
        Token::BigInt(digits) => format!("bigint {digits}"),
        Token::String(cooked) => format!("string {}", units(cooked)),
        Token::Template { cooked: Some(cooked), .. } => format!("template {}", units(cooked)),
        Token::Template { cooked: None, .. } => "template invalid".into(),
        Token::Regex { pattern, flags } => format!("regex {pattern} {flags}"),
    };
    format!("{location} {} {follows_line_break} {description}", span.len())
}

#[test]
fn tokens_values_and_places_agree_with_acorn() {
    if !is_installed("npm") {
        return;
    }
    let folder = Path::new(env!("OUT_DIR"));
    output_in(
        folder,
        Command::new("npm")
            .args(["install", "--prefix=.", "--ignore-scripts", "--no-audit"])
            .args(PACKAGES),
    );
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/javascript/oracle.mjs");
    let listings = output_in(folder, Command::new("node").arg(oracle).args(FILES));
    let listings = Vec::from_iter(listings.split_terminator("\n\n"));
    assert_eq!(listings.len(), FILES.len());
    for (path, expected) in FILES.iter().zip(listings) {
        let source = std::fs::read_to_string(folder.join(path)).unwrap();
        let (lexemes, mistakes) = tokenize(&source);
        for (lexeme, expected) in lexemes.iter().zip(expected.lines()) {
            assert_eq!(described(lexeme), expected, "{path}");
        }
        assert_eq!((lexemes.len(), mistakes.len()), (expected.lines().count(), 0), "{path}");
        println!("{path}: {} tokens", lexemes.len());
    }
}

/// In each source, `«` and `»` are around the characters that the error has to point at.
#[test]
fn each_mistake_is_one_error_at_its_place_and_the_scan_goes_on() {
    for (marked, message, token_count) in [
        ("a «/*» b\nc", "this comment is never closed", 1),
        ("a = «'»b c\nd", "this string is not closed on its line", 4),
        ("«`»a\nb", "the template is never closed after this", 1),
        ("`a«${» /b/ + {c", "this `${` is never closed", 5),
        ("a = «/»[b/\nc", "this regular expression is never closed", 4),
        ("/a/g«é»i b", "a regular expression has no such flag", 2),
        ("/a/gi«g» b", "this flag is given twice", 2),
        ("12«px» b", "a name cannot come right after a number", 2),
        ("1_0«__0» b", "a `_` has to be between two digits", 2),
        ("0b10«21» b", "this digit is too large for the number's base", 2),
        ("0«x» b", "digits of this base have to follow", 2),
        ("1.5«e» b", "an exponent needs digits", 2),
        ("1.5«n» b", "only a whole number without a leading zero can be a BigInt", 2),
        (r"'é«\x4»g' b", r"`\x` needs two hexadecimal digits", 2),
        (r"'«\u12»' b", r"`\u` needs four hexadecimal digits, or some in braces", 2),
        (r"'a«\u{110000}»' b", "the last code point is 10FFFF", 2),
        (r"«a\u0020b» c", "an escape here is not a character of a name", 2),
        (r"a «\u00»; b", "expected `0` to `9`, `A` to `F` or `a` to `f`, found `;`", 3),
        ("a «@» b", "expected the start of a token, found `@`", 2),
        ("a\n«#!» b\nc", "`#!` can only start a file", 2),
    ] {
        let span = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let source = marked.replace(['«', '»'], "");
        let (lexemes, mistakes) = tokenize(&source);
        let found = Vec::from_iter(mistakes.iter().map(|found| (&found.span, &*found.message)));
        assert_eq!((found, lexemes.len()), (vec![(&span, message)], token_count), "{source}");
    }
}
