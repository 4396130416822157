//! The Rust example beside the compiler's own lexer, which is written by hand.

use std::hint::black_box;

use ra_ap_rustc_lexer::{FrontmatterAllowed, tokenize};
use workloads::consumer::Digest;
use workloads::{best_times, read};

mod example {
    lexgen_macro::lexgen!("../examples/rust/rust.l");
}

/// The two have different kinds of token, so only the boundaries go into the digest.
fn by_lexgen(text: &str) -> Digest {
    let (mut lexer, mut digest) = (example::Lexer::new(text), Digest::default());
    while let Some(item) = lexer.next() {
        black_box(item.ok());
        digest.add::<false>(0, lexer.span().start, lexer.span().end);
    }
    digest
}

fn by_rustc(text: &str) -> Digest {
    let (mut start, mut digest) = (0, Digest::default());
    for token in tokenize(text, FrontmatterAllowed::No) {
        black_box(token.kind);
        digest.add::<false>(0, start, start + token.len as usize);
        start += token.len as usize;
    }
    digest
}

fn main() {
    let text = read("rust");
    assert_eq!(by_lexgen(&text), by_rustc(&text));
    let ways: [fn(&str) -> Digest; 2] = [by_lexgen, by_rustc];
    let times = best_times(&ways, |way| _ = black_box(way(black_box(&text))));
    let [ours, theirs] = [0, 1].map(|way| text.len() as f64 / 1e6 / times[way]);
    println!(
        "the Rust example: {ours:.0} MB/s; rustc_lexer: {theirs:.0} MB/s ({:.2}×)",
        ours / theirs
    );
}
