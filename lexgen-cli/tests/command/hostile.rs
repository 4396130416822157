//! Specs that ask for too much, files as editors save them, and text that tries to get out.

use crate::Folder;

#[test]
fn every_command_refuses_what_is_past_a_limit_and_names_a_way_out() {
    let doubling: String = (1..=60).map(|n| format!("D{n} {{D{0}}}{{D{0}}}\n", n - 1)).collect();
    let wildcards: String = ["abc", "def", "ghi", "jkl", "mno", "pqr", "stu", "vwx"]
        .map(|letters| letters.chars().map(|c| format!(".*{c}")).collect::<String>() + " ;\n")
        .concat();
    let nested_not = (0..30).fold("a".to_owned(), |inner, _| format!("(?not:.*{inner}.{{3}}b)"));
    let specs = [
        "%%\n(a|b)*a(a|b){40} ;".to_owned(),
        "%%\na{1000000000} ;".into(),
        "%%\n((a{1000}){1000}){1000} ;".into(),
        format!("%%\n{}a{} ;", "(".repeat(100_000), ")".repeat(100_000)),
        format!("%%\na {}{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("D0 a\n{doubling}%%\n{{D60}} ;"),
        format!("%%\n{wildcards}"),
        format!("%%\n{nested_not}(a|b)*a(a|b){{20}} ;"),
        "%%\n\\p{L}{1,50000} ;".into(),
    ];
    for (number, spec) in specs.iter().enumerate() {
        // A lower limit than the default keeps the test quick.
        let folder = Folder::with(&[("spec.l", format!("%option max-dfa-states=10000\n{spec}"))]);
        let commands = [
            &["spec.l"][..],
            &["check", "spec.l"],
            &["diff", "spec.l", "spec.l"],
            &["run", "spec.l"],
        ];
        // Only generating and checking read the Rust in a spec.
        for command in &commands[..if number == 4 { 2 } else { 4 }] {
            folder.lexgen(command).says(2, &["spec.l:", "max-"]);
        }
    }
    let folder = Folder::with(&[("spec.l", "A {B}\nB {A}\n%%\n{A} ;")]);
    folder.lexgen(&["spec.l"]).says(2, &["A → B → A"]);
    folder
        .lexgen(&["automaton", "minimize", "re:(a|b)*a(a|b){40}", "-Omax-dfa-states=999"])
        .says(2, &["max-dfa-states=3996"]);
    folder.lexgen(&["automaton", "power", "re:a", "99999999999"]).says(2, &["max-repetition"]);
}

fn as_editors_save(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let texts = [
        format!("\u{FEFF}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', " \t\n"),
        text.replace("  ", "\t"),
        text.trim_end().into(),
    ];
    texts.map(String::into_bytes).into_iter().chain([utf16]).collect()
}

#[test]
fn a_file_behaves_as_the_clean_one_does_however_it_was_saved() {
    let name = "mon dossier é.txt";
    for (clean, command) in [
        (
            "%x B\nD  [0-9é]\n%%\n{D}+  |\nx  lex.begin(Mode::B)\n<B>{\n  y  ;\n}\n",
            &["run", name, "--format=json"][..],
        ),
        ("start  0\naccept  1\n0  é  1\n", &["automaton", "show", name]),
        ("start  q\nstack  Z\nq  é  Z  ->  q\n", &["automaton", "show", name]),
        ("S  ->  éS\n|  ε\n", &["automaton", "show", name]),
        ("aé\n", &["automaton", "run", "re:aé", "--input", name]),
    ] {
        let outcome =
            |bytes: &[u8]| Folder::with(&[(name, bytes)]).lexgen_on(command, "1éy").printed();
        let expected = outcome(clean.as_bytes());
        as_editors_save(clean).iter().for_each(|bytes| assert_eq!(outcome(bytes), expected));
    }
}

#[test]
fn what_cannot_be_read_as_it_was_meant_is_named() {
    let check = |spec: &[u8]| Folder::empty().lexgen_on(&["check", "-"], spec);
    check(b"%%\n\xE9 ;").says(2, &["not UTF-8"]);
    check("%%\n“if” ;".as_bytes()).says(2, &["typographic"]);
    check("%%\nif\u{A0}Token::If".as_bytes()).says(2, &["no-break space"]);
    Folder::empty().lexgen_on(&["automaton", "show", "-"], b"start \xE9").says(2, &["not UTF-8"]);
}

#[test]
fn text_stays_text() {
    let name = "a\"*\n\u{1b}[31m<b>.l";
    let spec = "%%\n\"*/\\\"]]></text>&\u{1b}[2J\u{202E}\\\\\" Token\n\"*/\" Token\n\"*/\" Token\n%%\npub struct Token;";
    let folder = Folder::with(&[
        (name, spec),
        ("odd.fa", "start \"];<a>\u{1b}\naccept &\n\"];<a>\u{1b} < &"),
    ]);
    let input = "*/\"]]></text>&\u{1b}[2J\u{202E}\\";
    for command in [
        &["run", name][..],
        &["run", "--trace", name],
        &["check", name],
        &["show", name],
        &["diff", name, "-"],
    ] {
        let outcome = folder.lexgen_on(command, input);
        assert!(!(outcome.out + &outcome.err).contains(['\u{1b}', '\u{202E}']), "{command:?}");
    }
    assert_eq!(folder.lexgen_on(&["run", "--format=json", name], input).json()[0]["text"], input);
    assert_eq!(folder.lexgen(&["check", "--format=json", name]).json()[0]["file"], name);
    for command in [&["show", name][..], &["automaton", "show", "odd.fa"]] {
        let drawn = |format| folder.lexgen(&[command, &["--format", format]].concat()).printed();
        let (svg, dot, mermaid) = (drawn("svg"), drawn("dot"), drawn("mermaid"));
        let svg = roxmltree::Document::parse(&svg).unwrap();
        assert!(svg.descendants().all(|node| !["a", "b"].contains(&node.tag_name().name())));
        assert!(
            dot.lines().all(|line| line
                .replace("\\\\", "")
                .replace("\\\"", "")
                .matches('"')
                .count()
                % 2
                == 0)
        );
        assert!(mermaid.lines().all(|line| [0, 2].contains(&line.matches('"').count())
            && !line.replace("<br>", "").contains('<')));
    }
    folder.lexgen(&[name, "-o", "lexer.rs"]).printed();
    folder.shell("rustc --edition 2024 --crate-type lib --emit metadata lexer.rs").printed();
}
