%{
#[derive(Debug, PartialEq)]
pub enum Token { Word, Nul, Depth(usize) }
%}
%option stream
%%
[a-z]+    Token::Word
\0        Token::Nul
" "       ;
"("       lex.push(Mode::INITIAL)
"?"       Token::Depth(lex.depth())
"!"       panic!("on purpose")
%%
fn strain() {
    let all = |text: &str| Lexer::new(text).spanned().map(Result::unwrap).collect::<Vec<_>>();
    assert_eq!(all(""), []);
    assert_eq!(all("\0a\0"), [(0, Token::Nul, 1), (1, Token::Word, 2), (2, Token::Nul, 3)]);
    assert_eq!(all(&"a".repeat(100_000_000)), [(0, Token::Word, 100_000_000)]);
    assert_eq!(all(&" ".repeat(10_000_000)), []);
    assert_eq!(all(&("(".repeat(1_000_000) + "?"))[0].1, Token::Depth(1_000_000));

    let long = std::io::Read::take(std::io::repeat(b'a'), 100_000_000);
    assert_eq!(Lexer::from_reader(long).spanned().next(), Some(Ok((0, Token::Word, 100_000_000))));

    // After an action has panicked, a scanner goes on with the next match.
    let (mut lexer, mut reader) = (Lexer::new("!a"), Lexer::from_reader(&b"!a"[..]));
    let scanners: [&mut dyn Iterator<Item = _>; 2] = [&mut lexer, &mut reader];
    for scanner in scanners {
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| scanner.next())).is_err());
        assert_eq!(scanner.next(), Some(Ok(Token::Word)));
    }
}

fn main() {
    std::thread::Builder::new().stack_size(64 << 10).spawn(strain).unwrap().join().unwrap();
    println!("done");
}
