//! Works out the value of a string, a template or a name, with a small lexer of its own.

use std::ops::Range;

/// A value in UTF-16. It is not a `String`, since JavaScript allows half of a surrogate pair.
pub type Cooked = Vec<u16>;

/// A template has no octal escapes, and is otherwise like a string.
#[derive(Clone, Copy, PartialEq)]
pub enum Literal {
    String,
    Template,
}

enum Piece<'src> {
    Text(&'src str),
    CodePoint(u32),
}

lexgen_macro::lexgen! {
    #[lexgen(extra = Literal)]
    struct Pieces -> Piece<'src>;
    use Piece::{CodePoint, Text};

    let HEX = r"[0-9a-fA-F]";

    r"[^\\\r]+" => Text(lex.text()),
    r"\r\n?" | r"\\n" => Text("\n"),
    r"\\b" => Text("\u{8}"),
    r"\\f" => Text("\u{C}"),
    r"\\r" => Text("\r"),
    r"\\t" => Text("\t"),
    r"\\v" => Text("\u{B}"),
    r"\\0" /! r"[0-9]" => Text("\0"),
    // A line break after a backslash is left out.
    r"\\(\r\n|[\n\r\u{2028}\u{2029}])" => (),

    r"\\x" digits @ HEX{2} | r"\\u" digits @ HEX{4} => CodePoint(u32::from_str_radix(digits, 16)?),
    r"\\u\{" digits @ HEX+ "}" => match u32::from_str_radix(digits, 16) {
        Ok(code @ ..=0x10_FFFF) => CodePoint(code),
        _ => Err("the last code point is 10FFFF"),
    },
    r"\\x" HEX? => Err(r"`\x` needs two hexadecimal digits"),
    r"\\u" (HEX{0,3} | "{" HEX* "}"?) => Err(r"`\u` needs four hexadecimal digits, or some in braces"),

    "\\" digits @ r"[0-3][0-7]{0,2}|[4-7][0-7]?|[89]" => match lex.extra {
        Literal::Template => Err("a template has no octal escapes"),
        Literal::String => u32::from_str_radix(digits, 8).map_or(Text(digits), CodePoint),
    },
    "\\" itself @ _ => Text(itself),
}

/// Returns the value of `text`, and the place and the message of each bad escape in it.
pub fn cook(text: &str, literal: Literal) -> (Cooked, Vec<(Range<usize>, String)>) {
    let mut cooked = Cooked::new();
    let mut mistakes = Vec::new();
    for piece in Pieces::with_extra(text, literal) {
        match piece {
            Ok(Piece::Text(text)) => cooked.extend(text.encode_utf16()),
            Ok(Piece::CodePoint(code)) => match char::from_u32(code) {
                Some(character) => cooked.extend_from_slice(character.encode_utf16(&mut [0; 2])),
                None => cooked.push(code as u16),
            },
            Err(error) => mistakes.push((error.span(), error.kind.to_string())),
        }
    }
    (cooked, mistakes)
}
