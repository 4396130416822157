//! Searching: a generated scanner and `Scanner::find_iter`, beside the `regex` crate.

use std::hint::black_box;

use regex_automata::meta;
use workloads::consumer::Digest;
use workloads::{best_times, read};

/// Some patterns, and a generated scanner that searches for them.
struct Search {
    title: &'static str,
    patterns: &'static [&'static str],
    generated: fn(&str) -> Digest,
}

macro_rules! search {
    ($title:literal: $($number:literal $pattern:literal,)*) => {{
        lexgen_macro::lexgen! {
            #[lexgen(unmatched = "skip")]
            struct Lexer -> u32;
            $($pattern => $number,)*
        }
        let generated = |text: &str| {
            digest(Lexer::new(text).spanned().flatten().map(|(start, rule, end)| (rule, start, end)))
        };
        Search { title: $title, patterns: &[$($pattern),*], generated }
    }};
}

const INPUTS: [&str; 5] = ["c", "html", "javascript", "log", "prose"];

fn searches() -> [Search; 3] {
    let literals = search! { "literals and URLs":
        0 r"TODO", 1 r"FIXME", 2 r"XXX", 3 r"HACK",
        4 r#"https?://[^\s<>"')]+"#,
    };
    let addresses = search! { "e-mail addresses":
        0 r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}",
    };
    // These are the forms that the services publish for their keys.
    let keys = search! { "thirty keys":
        0 r"(?:AKIA|ASIA)[0-9A-Z]{16}",
        1 r"gh[opsur]_[A-Za-z0-9]{36}",
        2 r"github_pat_[A-Za-z0-9_]{82}",
        3 r"glpat-[A-Za-z0-9_-]{20}",
        4 r"xox[abprs]-[A-Za-z0-9-]{10,48}",
        5 r"https://hooks\.slack\.com/services/[A-Za-z0-9/]{40,50}",
        6 r"[rs]k_(?:live|test)_[A-Za-z0-9]{24,}",
        7 r"AIza[A-Za-z0-9_-]{35}",
        8 r"ya29\.[A-Za-z0-9_-]{20,}",
        9 r"SG\.[A-Za-z0-9_-]{22}\.[A-Za-z0-9_-]{43}",
        10 r"SK[0-9a-f]{32}",
        11 r"key-[0-9a-z]{32}",
        12 r"[0-9a-f]{32}-us[0-9]{1,2}",
        13 r"npm_[A-Za-z0-9]{36}",
        14 r"pypi-[A-Za-z0-9_-]{50,}",
        15 r"rubygems_[0-9a-f]{48}",
        16 r"do[opr]_v1_[0-9a-f]{64}",
        17 r"shp(?:at|ca|pa|ss)_[0-9a-f]{32}",
        18 r"sq0(?:atp|csp)-[A-Za-z0-9_-]{22,43}",
        19 r"sk-[A-Za-z0-9]{48}",
        20 r"hf_[A-Za-z]{34}",
        21 r"dapi[0-9a-f]{32}",
        22 r"lin_api_[A-Za-z0-9]{40}",
        23 r"PMAK-[0-9a-f]{24}-[0-9a-f]{34}",
        24 r"AGE-SECRET-KEY-1[0-9A-Z]{58}",
        25 r"eyJ[A-Za-z0-9_-]{10,}\.[A-Za-z0-9_-]{10,}\.[A-Za-z0-9_-]{10,}",
        26 r"-----BEGIN [A-Z ]*PRIVATE KEY-----",
        27 r"[0-9]{8,10}:AA[A-Za-z0-9_-]{33}",
        28 r"Bearer [A-Za-z0-9._~+/-]{20,}",
        29 r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}",
    };
    [literals, addresses, keys]
}

/// Takes the number, the start and the end of each match.
fn digest(matches: impl Iterator<Item = (u32, usize, usize)>) -> Digest {
    let mut digest = Digest::default();
    for (rule, start, end) in matches {
        digest.add::<false>(rule, start, end);
    }
    digest
}

fn main() {
    println!("\n| searching | input | matches | generated | `Scanner` | `regex` | `meta::Regex` |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    for Search { title, patterns, generated } in searches() {
        let scanner = lexgen_core::Scanner::new(patterns).unwrap();
        // One regex does not say which pattern has matched. The engine under it can.
        let regex = regex::Regex::new(&patterns.join("|")).unwrap();
        let numbering = meta::Regex::new_many(patterns).unwrap();
        for input in INPUTS {
            let text = read(input);
            let ways: [&dyn Fn(&str) -> Digest; 4] = [
                &generated,
                &|text| {
                    let matches = scanner.find_iter(text);
                    digest(matches.map(|found| (found.rule.unwrap() as u32, found.span.start, found.span.end)))
                },
                &|text| digest(regex.find_iter(text).map(|found| (0, found.start(), found.end()))),
                &|text| {
                    let matches = numbering.find_iter(text);
                    digest(matches.map(|found| (found.pattern().as_u32(), found.start(), found.end())))
                },
            ];
            assert!([1, 3].iter().all(|&way| ways[way](&text) == ways[0](&text)), "{title} in {input}");
            let times = best_times(&ways, |way| _ = black_box(way(black_box(&text))));
            let [generated, library, one, many] = [0, 1, 2, 3].map(|way| text.len() as f64 / 1e6 / times[way]);
            println!(
                "| {title} | {input} | {} | {generated:.0} ({:.2}×) | {library:.0} ({:.2}×) | {one:.0} | {many:.0} |",
                scanner.find_iter(&text).count(),
                generated / one,
                library / one,
            );
        }
    }
}
