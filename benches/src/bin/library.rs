//! Scanners that are made at run time: lexgen's, `regex-automata`'s searches driven as one, and lrlex's.

use std::hint::black_box;
use std::time::Instant;

use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{Lexeme, Lexer};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, HalfMatch, Input, MatchKind, meta};
use workloads::consumer::Digest;
use workloads::{best_times, languages, read};

/// The input's file, and its language. These have one mode, which is all that a regex has.
const WORKLOADS: [(&str, &str); 8] = [
    ("c", "c"),
    ("rust", "rust"),
    ("json-minified", "json"),
    ("sql", "sql"),
    ("log", "log"),
    ("csv", "csv"),
    ("python", "python"),
    ("prose", "prose"),
];

/// lrlex tries every rule at every token, so it gets only the start of each input.
const BYTES_FOR_LRLEX: usize = 50_000;

fn by_lexgen(scanner: &lexgen_core::Scanner, text: &str) -> Digest {
    let mut digest = Digest::default();
    for found in scanner.scan(text) {
        if let Some(rule) = found.rule {
            digest.add::<false>(rule as _, found.span.start, found.span.end);
        }
    }
    digest
}

/// `search` finds the end of the longest match at the start of an input.
fn by_search(text: &str, mut search: impl FnMut(&Input) -> Option<HalfMatch>) -> Digest {
    let mut digest = Digest::default();
    let mut input = Input::new(text).anchored(Anchored::Yes);
    while input.start() < text.len() {
        let start = input.start();
        let found = search(&input).filter(|found| found.offset() > start);
        found.inspect(|found| {
            digest.add::<false>(found.pattern().as_u32() as _, start, found.offset())
        });
        input.set_start(found.map_or(text.ceil_char_boundary(start + 1), |found| found.offset()));
    }
    digest
}

type Lrlex = LRNonStreamingLexerDef<DefaultLexerTypes<u32>>;

fn lrlex_of(patterns: &[String]) -> Lrlex {
    // It stops at unmatched input, so a last rule takes that.
    let all = patterns.iter().map(String::as_str).chain(["(?s:.)"]);
    let rules = all.enumerate().map(|(number, pattern)| format!("(?-s:{pattern}) \"R{number}\"\n"));
    Lrlex::from_str(&format!("%%\n{}", String::from_iter(rules))).unwrap()
}

fn by_lrlex(lexer: &Lrlex, rule_count: usize, text: &str) -> Digest {
    let mut digest = Digest::default();
    for found in lexer.lexer(text).iter().map(Result::unwrap) {
        if (found.tok_id() as usize) < rule_count {
            digest.add::<false>(found.tok_id() as _, found.span().start(), found.span().end());
        }
    }
    digest
}

fn main() {
    println!(
        "\n| at run time | lexgen | `meta::Regex` | `dense::DFA` | lrlex | lexgen is made in |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for (workload, name) in WORKLOADS {
        let language = languages::all().into_iter().find(|found| found.name == name).unwrap();
        let rules = language.rules.into_iter().filter(|rule| rule.mode == 0);
        let patterns = Vec::from_iter(rules.map(|rule| rule.pattern));
        let text = read(workload);
        let start = &text[..text.floor_char_boundary(BYTES_FOR_LRLEX)];

        let began = Instant::now();
        let scanner = lexgen_core::Scanner::new(&patterns).unwrap();
        let making = began.elapsed().as_secs_f64() * 1e3;
        // `MatchKind::All` makes an anchored search go on to the longest match.
        let config = meta::Config::new().match_kind(MatchKind::All);
        let regex = meta::Builder::new().configure(config).build_many(&patterns).unwrap();
        let cache = std::cell::RefCell::new(regex.create_cache());
        let config =
            dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored);
        let dfa = dense::Builder::new().configure(config).build_many(&patterns).unwrap();
        let lrlex = lrlex_of(&patterns);

        let ways: [&dyn Fn() -> Digest; 4] = [
            &|| by_lexgen(&scanner, black_box(&text)),
            &|| {
                let mut cache = cache.borrow_mut();
                by_search(&text, |input| regex.search_half_with(&mut cache, input))
            },
            &|| by_search(&text, |input| dfa.try_search_fwd(input).unwrap()),
            &|| by_lrlex(&lrlex, patterns.len(), start),
        ];
        assert!(ways[..3].iter().all(|way| way() == ways[0]()), "the tokens differ on {workload}");
        // Within a rule it takes the first alternative that matches, and not the longest.
        let mark = if ways[3]() == by_lexgen(&scanner, start) { "" } else { " †" };
        let times = best_times(&ways, |way| _ = black_box(way()));
        let lengths = [text.len(), text.len(), text.len(), start.len()];
        let [ours, meta, dense, lrlex] =
            [0, 1, 2, 3].map(|way| lengths[way] as f64 / 1e6 / times[way]);
        println!(
            "| {workload} | {ours:.0} | {meta:.0} ({:.2}×) | {dense:.0} ({:.2}×) | {lrlex:.1} ({:.0}×){mark} | {making:.0} ms |",
            ours / meta,
            ours / dense,
            ours / lrlex
        );
    }
}
