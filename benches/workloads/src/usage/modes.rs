// Changes lexgen's mode from outside, as a parser does. logos's lexers use `morph` in its place.

pub fn scan<const BRANCHES: bool>(input: &str, out: &mut Digest) {
    let mut lexer = Lexer::new(input);
    let mut digest = *out;
    while let Some(item) = lexer.next() {
        let span = lexer.span();
        let kind = item.map_or(ERROR, |token| token as u32);
        digest.add::<BRANCHES>(kind, span.start, span.end);
        if let Some(mode) = mode_after(kind) {
            lexer.begin(mode);
        }
    }
    *out = digest;
}
