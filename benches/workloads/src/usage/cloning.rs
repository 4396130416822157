// At each name, looks ahead with a clone of the lexer to see whether the name is a type.

/// Whether the next tokens are `name` or `* name`, as they are after the type in a declaration.
fn is_before_declarator(lexer: &Lexer) -> bool {
    let mut ahead = lexer.clone();
    let mut next_kind = || ahead.next()?.ok().map(|token| token as u32);
    match next_kind() {
        Some(NAME) => true,
        Some(STAR) => next_kind() == Some(NAME),
        _ => false,
    }
}

pub fn scan<const BRANCHES: bool>(input: &str, out: &mut Digest) {
    /// No rule has this kind.
    const TYPE_NAME: u32 = ERROR - 1;

    let mut lexer = Lexer::new(input);
    let mut digest = *out;
    while let Some(item) = lexer.next() {
        let span = lexer.span();
        let mut kind = item.map_or(ERROR, |token| token as u32);
        if kind == NAME && is_before_declarator(&lexer) {
            kind = TYPE_NAME;
        }
        digest.add::<BRANCHES>(kind, span.start, span.end);
    }
    *out = digest;
}
