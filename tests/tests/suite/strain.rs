//! Scanners on very large inputs, without optimisation and on a small stack.

use lexgen_tests::compile::{Scratch, generate, printed};

#[test]
fn an_unoptimised_scanner_on_a_small_stack_takes_anything() {
    let program = Scratch::default();
    let path = program.program(&generate(include_str!("../programs/strain.l")), "2024");
    assert_eq!(printed(&path, b""), "done\n");
}

#[test]
fn offsets_go_past_4_gb() {
    let spec = r#"%option stream bytes
%%
\0{1,2}[^x\n]*\n  ;
x                 Token
%%
#[derive(Debug, PartialEq)]
pub struct Token;

fn main() {
    let mut line = vec![0; 1 << 16];
    line[(1 << 16) - 1] = b'\n';
    let mut feeder = LexerFeeder::new();
    for _ in 0..70_000 {
        feeder.feed(&line);
        assert_eq!(feeder.next_token(), None);
    }
    feeder.feed("x");
    println!("{:?}", feeder.next_spanned());
}
"#;
    let scratch = Scratch::default();
    scratch.write("main.rs", generate(spec));
    scratch.tool("rustc", &["main.rs", "-O", "--edition=2024", "-o", "main"]);
    assert_eq!(printed(&scratch.path("main"), b""), "Some(Ok((4587520000, Token, 4587520001)))\n");
}
