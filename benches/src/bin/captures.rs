//! The fields of log lines, by lexgen's captures, by the `regex` crate's, and by re2c's tags.

use std::hint::black_box;

use regex::Regex;
use workloads::consumer::Digest;
use workloads::{best_times, read};

/// The lines of a format are repeated up to this many bytes.
const SIZE: usize = 1 << 20;

/// Writes a format's regex once, for lexgen and for the `regex` crate. `peers/captures.re` has re2c's.
macro_rules! log_format {
    ($name:ident, $regex:literal, $($field:ident)*) => {
        mod $name {
            use super::*;

            pub const REGEX: &str = $regex;

            lexgen_macro::lexgen! {
                #[lexgen(extra = Digest)]
                struct Lexer -> ();
                $regex "\n" => { $(add(&mut lex.extra, $field.into());)* }
            }

            pub fn by_lexgen(text: &str) -> Digest {
                let mut lexer = Lexer::new(text);
                assert!(lexer.next().is_none());
                lexer.into_extra()
            }
        }
    };
}

log_format!(
    syslog,
    r"(?<month>[A-Z][a-z]{2}) +(?<day>[0-9]+) (?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-9]{2}) (?<host>[^ \n]+) (?<program>[^ :\[\n]+)(?:\[(?<pid>[0-9]+)\])?: (?<message>.*)",
    month day hour minute second host program pid message
);
log_format!(
    access,
    r#"(?<client>[^ \n]+) (?<identity>[^ \n]+) (?<user>[^ \n]+) \[(?<time>[^\]\n]+)\] "(?<request>[^"\n]*)" (?<status>[0-9]{3}) (?<size>[0-9]+|-)(?: "(?<referer>[^"\n]*)" "(?<agent>[^"\n]*)")?"#,
    client identity user time request status size referer agent
);

// The next character does not show where its fields end, so it takes two passes.
log_format!(
    ambiguous,
    r"(?<before>.*)[^0-9.\n](?<a>[0-9]+)\.(?<b>[0-9]+)\.(?<c>[0-9]+)\.(?<d>[0-9]+)(?: port (?<port>[0-9]+))?(?<after>.*)",
    before a b c d port after
);

/// A field is known by its address, which is the same for every tool.
#[inline(always)]
fn add(digest: &mut Digest, field: Option<&str>) {
    if let Some(field) = field {
        digest.add::<false>(0, field.as_ptr().addr(), field.as_ptr().addr() + field.len());
    }
}

/// It is given the lines one by one, which the other two have to find.
fn by_regex(regex: &Regex, lines: &[&str]) -> Digest {
    let (mut locations, mut digest) = (regex.capture_locations(), Digest::default());
    for line in lines {
        regex.captures_read(&mut locations, line).unwrap();
        for group in 1..locations.len() {
            add(&mut digest, locations.get(group).map(|(start, end)| &line[start..end]));
        }
    }
    digest
}

fn main() {
    let log = read("log");
    println!("\n| captures | lines | lexgen | regex | re2c C |\n|---|--:|--:|--:|--:|");
    type Tool = fn(&str) -> Digest;
    let formats: [(&str, &str, Tool, Tool); 3] = [
        ("syslog", syslog::REGEX, syslog::by_lexgen, peers::captures::syslog),
        ("access", access::REGEX, access::by_lexgen, peers::captures::access),
        ("ambiguous", ambiguous::REGEX, ambiguous::by_lexgen, peers::captures::ambiguous),
    ];
    for (name, regex, by_lexgen, by_re2c) in formats {
        let regex = Regex::new(&format!("^(?:{regex})$")).unwrap();
        let real = Vec::from_iter(log.lines().filter(|line| regex.is_match(line)));
        let once = real.join("\n") + "\n";
        let terminated = once.repeat(SIZE / once.len()) + "\0";
        let text = &terminated[..terminated.len() - 1];
        let lines = Vec::from_iter(text.lines());
        let ways: [&dyn Fn() -> Digest; 3] =
            [&|| by_lexgen(black_box(text)), &|| by_regex(&regex, &lines), &|| {
                by_re2c(&terminated)
            }];
        assert!(ways.iter().all(|way| way() == ways[0]()), "the fields differ on {name}");
        let times = best_times(&ways, |way| _ = black_box(way()));
        let [ours, regex, re2c] = [0, 1, 2].map(|way| text.len() as f64 / 1e6 / times[way]);
        let count = real.len();
        println!(
            "| {name} | {count} | {ours:.0} | {regex:.0} ({:.2}×) | {re2c:.0} ({:.2}×) |",
            ours / regex,
            ours / re2c
        );
    }
}
