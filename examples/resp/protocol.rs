//! A lexer for RESP2, the protocol of Redis.

/// One frame. An array is its length, and its elements are the frames that follow.
#[derive(Debug, PartialEq)]
pub enum Frame<'src> {
    Status(&'src [u8]),
    Error(&'src [u8]),
    Integer(i64),
    Bulk(&'src [u8]),
    Array(usize),
    Null,
}

lexgen_macro::lexgen! {
    #[lexgen(bytes, stream, error = &'static str, unmatched = "attempt")]
    pub struct Lexer -> Frame<'src>;

    let END = "\r\n";
    // So few digits cannot overflow.
    let LENGTH = r"[0-9]{1,9}";

    "+" text @ r"[^\r\n]*" END => Frame::Status(text),
    "-" text @ r"[^\r\n]*" END => Frame::Error(text),
    ":" digits @ r"[-+]?[0-9]+" END => Frame::Integer(integer(digits).ok_or("the integer has more than 64 bits")?),
    "*" digits @ LENGTH END => Frame::Array(length(digits)),
    r"[$*]" "-1" END => Frame::Null,

    // The data can be any bytes, and a line end follows it.
    "$" digits @ LENGTH END => lex.take(length(digits) + 2),
    taken => lex.text().strip_suffix(b"\r\n").map(Frame::Bulk).ok_or("the data is longer than its length says"),
}

fn length(digits: &[u8]) -> usize {
    digits.iter().fold(0, |value, digit| 10 * value + usize::from(digit - b'0'))
}

fn integer(digits: &[u8]) -> Option<i64> {
    str::from_utf8(digits).ok()?.parse().ok()
}
