// Reads the number or the text that each token carries.

pub fn scan<const BRANCHES: bool>(input: &str, out: &mut Digest) {
    let mut lexer = Lexer::new(input);
    let mut digest = *out;
    while let Some(item) = lexer.next() {
        let span = lexer.span();
        let value = item.as_ref().map_or(0, value_of);
        digest.add::<BRANCHES>(item.map_or(ERROR, kind_of), span.start, span.end);
        digest.hash = digest.hash.wrapping_add(value);
    }
    *out = digest;
}

/// The first byte counts as well as the length, so that the compiler cannot leave out the pointer.
fn value_of_text(text: &str) -> u64 {
    let first_byte = text.bytes().next().unwrap_or(0);
    text.len() as u64 + u64::from(first_byte)
}
