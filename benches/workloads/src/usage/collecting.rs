// Collects the tokens into one vector, and their spans into another.

/// With the light consumer the vectors are only filled. The branching one then reads them too.
pub fn scan<const BRANCHES: bool>(input: &str, digest: &mut Digest) {
    let mut lexer = Lexer::new(input);
    let mut tokens = Vec::new();
    let mut spans = Vec::new();
    while let Some(item) = lexer.next() {
        let span = lexer.span();
        tokens.push(item.ok());
        spans.push(span.start as u32..span.end as u32);
    }

    let (tokens, spans) = std::hint::black_box((tokens, spans));
    if !BRANCHES {
        digest.tokens += tokens.len() as u64;
        return;
    }
    for (token, span) in tokens.into_iter().zip(spans) {
        let kind = token.map_or(ERROR, |token| token as u32);
        digest.add::<BRANCHES>(kind, span.start as usize, span.end as usize);
    }
}
