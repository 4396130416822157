//! `lexgen-core` as other programs use it.

use lexgen_core::{ParseOptions, Scanner, Severity, Spec};
use lexgen_tests::random::{self, Dice, Reach};
use lexgen_tests::{Match, languages, reference};

pub fn matches(found: lexgen_core::Matches) -> Vec<Match> {
    let numbered = |found: lexgen_core::Match| {
        (found.rule.map_or(0, |rule| rule + 1), found.span.start, found.span.end)
    };
    found.map(numbered).collect()
}

/// The reference's matches, up to the first that is empty.
fn expected(spec: &random::Spec, text: &str) -> Vec<Match> {
    let (mut matches, mut at, mut mode) = (Vec::new(), 0, 0);
    while let Some(first) = text[at..].chars().next() {
        let found = reference::next_match(spec, text, at, mode);
        let (rule, end) = found.map_or((0, at + first.len_utf8()), |(rule, end)| (rule + 1, end));
        matches.push((rule, at, end));
        if end == at {
            break;
        }
        mode = found.and_then(|(rule, _)| spec.rules[rule].begins).unwrap_or(mode);
        at = end;
    }
    matches
}

#[test]
fn a_scanner_agrees_with_the_reference() {
    for seed in 0..450 {
        let dice = &mut Dice::seeded(seed);
        let (spec, length) = match seed % 3 {
            0 => (random::Spec::random(dice, Reach::Everything), 20),
            1 => (random::Spec::random(dice, Reach::Regular), 40),
            _ => (languages::random(dice), 600),
        };
        let scanner = Spec::parse("random.l", spec.text()).unwrap().scanner().unwrap();
        let text = spec.input(dice, length);
        let (found, expected) = (matches(scanner.scan(&text)), expected(&spec, &text));
        assert_eq!(found[..expected.len()], expected, "seed {seed}\n{}{text:?}", spec.text());
        assert_eq!(found.last().map_or(0, |last| last.2), text.len(), "seed {seed}");
    }
}

#[test]
fn the_caller_can_change_the_mode_between_any_two_matches() {
    let scanner = Spec::parse("s.l", "%x B\n%%\na ;\n<B>a+ ;\n").unwrap().scanner().unwrap();
    let mut scan = scanner.scan("aaaa a");
    assert_eq!(scan.next().unwrap().span, 0..1);
    assert!(!scan.pop() && !scan.begin("C") && scan.push("B"));
    assert_eq!(scan.next().map(|found| (found.mode(), found.span)), Some(("B", 1..4)));
    assert!(scan.pop());
    assert_eq!(Vec::from_iter(scan.map(|found| found.rule)), [None, Some(0)]);
}

#[test]
fn bytes_are_scanned_only_where_they_are_valid() {
    let text = Scanner::new(["(?s)."]).unwrap();
    assert!(text.scan_bytes(b"\xC3").is_none());
    assert_eq!(text.scan_bytes("é".as_bytes()).unwrap().count(), 1);
    let flex =
        Spec::parse_with("s.l", "%%\n\\xC3 ECHO;\n", &ParseOptions::new().flex(true)).unwrap();
    let scanner = flex.scanner().unwrap();
    assert_eq!(
        Vec::from_iter(scanner.scan_bytes(b"\xC3\xFF").unwrap().map(|found| found.rule)),
        [Some(0), None]
    );
    assert!(flex.generate().unwrap_err().to_string().contains("lexgen import"));
}

#[test]
fn no_pattern_is_a_panic_even_on_a_small_stack() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let pieces = [
        "(", ")", "(?<n>", "(?i)", "(?-u:", "[", "]", "^", "$", "*", "?", "{2}", "|", "\\",
        "\\xFF", "\\b", "(?<!", "(?=", "é", "a", "\n", "\0", ".",
    ];
    let work = move || {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut made = 0;
        for _ in 0..3000 {
            let patterns = [(); 2]
                .map(|()| String::from_iter((0..rng.u8(..4)).map(|_| rng.choice(pieces).unwrap())));
            let Ok(scanner) = shared(Scanner::new(&patterns))
                .map_err(|error| assert!(error.to_string().contains("error")))
            else {
                continue;
            };
            let text = "aé\n\0Aa";
            let ends = scanner.scan(text).fold(0, |end, found| {
                assert!(
                    found.span.start == end
                        && found
                            .captures()
                            .all(|(_, span)| text.get(span.unwrap_or(0..0)).is_some())
                );
                text[..found.span.end].len()
            });
            assert_eq!(ends, text.len(), "{patterns:?}");
            made += 1;
        }
        assert!(made > 300);
        let nested = |depth| "(".repeat(depth) + "a" + &")*b".repeat(depth);
        assert!(Scanner::new([nested(60)]).is_ok());
        for pattern in [nested(100_000), "a{1000}{1000}{1000}".into()] {
            assert_eq!(
                Scanner::new([pattern]).unwrap_err().diagnostics()[0].severity,
                Severity::Error
            );
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn spans_are_in_the_bytes_that_were_given() {
    let spec = "/* é */\nDIGIT [0-9]\n%%\né{DIGT} ;\n<B>a ;\n";
    let crlf = format!("\u{FEFF}{}", spec.replace('\n', "\r\n"));
    type Encode = fn(&str) -> Vec<u8>;
    let savings: [(&str, Encode); 5] = [
        (spec, |text| text.into()),
        (&crlf, |text| text.into()),
        (&spec.replace('\n', "\r"), |text| text.into()),
        (&crlf, |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        (spec, |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ];
    for (text, encoded) in savings {
        let bytes = encoded(text);
        let error = Spec::parse("s.l", &bytes).unwrap_err();
        let [slip, mode] = error.diagnostics() else { panic!("{error}") };
        assert_eq!(bytes[slip.place.span.clone()], encoded("{DIGT}"));
        assert_eq!(
            (slip.place.line, slip.place.column, slip.replacement.as_deref()),
            (4, 2, Some("{DIGIT}"))
        );
        assert_eq!(bytes[mode.place.span.clone()], encoded("B"));
    }
}

#[test]
fn check_reports_limits_and_rust_and_what_is_asked_for() {
    let names =
        |found: Vec<lexgen_core::Diagnostic>| Vec::from_iter(found.iter().map(|found| found.name));
    let spec = Spec::parse("s.l", "UNUSED x\n%%\nif ;\n[a-z]+ ;\n").unwrap();
    assert_eq!(names(spec.check()), [Some("unused-definition")]);
    assert_eq!(names(spec.check_also(&["overlap"])), [Some("unused-definition"), Some("overlap")]);

    let spec = Spec::parse("s.l", "%%\na not rust\n").unwrap();
    assert!(
        spec.check()[0].severity == Severity::Error
            && spec.generate().is_err()
            && spec.scanner().is_ok()
    );
    let small = ParseOptions::new().option("max-dfa-states=20");
    let spec = Spec::parse_with("s.l", "%%\n(a|b)*a(a|b){9} ;\n", &small).unwrap();
    assert!(spec.check()[0].to_string().contains("max-dfa-states") && spec.scanner().is_err());
}
