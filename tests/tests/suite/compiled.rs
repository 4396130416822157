//! Generated files, compiled on their own with every warning denied.

use lexgen_tests::compile::{Scratch, generate, printed, run, try_generate};

#[test]
fn an_action_takes_any_form_in_both_editions() {
    let code = generate(include_str!("../programs/values.l"));
    for edition in ["2021", "2024"] {
        let expected = r#"A B Number(12) (number too large to fit in target type at 9..12) A A (three at 23..26) B (at 38 at 38..39) Number(7) A Text("i") Text("}\"  /*\n  two") Text("\"}") B B "#;
        assert_eq!(printed(&Scratch::default().program(&code, edition), b""), expected);
    }
    assert!(code.contains("/* } /* { */ */"));
    assert_eq!(code, generate(include_str!("../programs/values.l")));
}

/// A spec with the option, and with rules that need every part of the runtime that goes with it.
fn spec_with(options: &str, methods: &str) -> String {
    let keywords: String = (0..700).map(|n| format!("k{}{n}x{n} Token\n", n * 7919)).collect();
    let large = if methods.contains("/*large*/") { &keywords } else { "" };
    format!(
        "%option {options}\n%x OTHER THIRD\n%%\n{large}\\w+ Token\na+/b+c Token\n^b$ Token\nc(?!d) {{ {methods} }}\n\
         <THIRD>(?<!x)q.*?@ Token\n<OTHER>. {{ lex.begin(Mode::INITIAL); Token }}\n\" \" lex.begin(Mode::OTHER)\n%%\n\
         /// A token.\n#[derive(Debug, Clone, Copy)]\npub struct Token;\n"
    )
}

#[test]
fn every_mix_of_options_and_methods_builds_without_a_warning() {
    let common = "lex.less(1); lex.more(); lex.push(Mode::OTHER); lex.pop(); lex.emit(Token); lex.stop(); lex.location();";
    let whole = "lex.input(); lex.bump(lex.rest().len()); lex.unput(\"a\"); lex.include(\"b\");";
    let (all, streamed) =
        (format!("{common} {whole} lex.reject();"), format!("{common} lex.reject();"));
    let methods = |options: &str| match options.contains("stream") {
        true => ["", common, &streamed, "/*large*/"],
        false => ["", common, &all, "/*large*/"],
    };
    for (attribute, options) in [
        ("#![deny(missing_docs, clippy::pedantic)]", ["bytes", "stream unmatched=skip"]),
        ("#![no_std]", ["no_std unmatched=run", "no_std stream"]),
        ("#![forbid(unsafe_code)]", ["safe", "safe stream bytes unmatched=skip"]),
    ] {
        let scratch = Scratch::default();
        let mut root = format!("//! Scanners.\n{attribute}\n");
        let mut specs =
            Vec::from_iter(options.iter().flat_map(|o| methods(o).map(|m| spec_with(o, m))));
        // Large tables take long to compile, and once for each attribute is enough.
        specs.pop();
        for (number, spec) in specs.iter().enumerate() {
            scratch.write(&format!("m{number}.rs"), generate(spec));
            root += &format!(
                "/// One.\npub mod m{number};\n/// Makes code of it.\n#[must_use]\npub fn f{number}() -> usize {{ m{number}::Lexer::new(<&_>::default()).count() }}\n"
            );
        }
        scratch.write("lib.rs", root);
        scratch
            .tool("clippy-driver", &["lib.rs", "--crate-type=lib", "--edition=2024", "-Dwarnings"]);
    }
}

#[test]
fn with_main_every_method_builds_in_edition_2015() {
    let common = "lex.more(); lex.push(Mode::OTHER); lex.emit(Token); lex.echo(); lex.reject();";
    for methods in [common, "/*large*/", &format!("{common} lex.unput(\"a\");")] {
        let scratch = Scratch::default();
        scratch.write("main.rs", generate(&spec_with("main", methods)));
        scratch.tool("rustc", &["main.rs", "--emit=metadata", "-Dwarnings"]);
    }
}

#[test]
fn no_std_and_safe_scanners_run() {
    let spec = "%option no_std safe stream\n%x INNER\n%%\n[a-z]+ Token(lex.span().len())\n<*>\"(\" lex.push(Mode::INNER)\n\
        <INNER>\")\" lex.pop()\n<INNER>[^()] ;\n%%\npub struct Token(pub usize);";
    let scratch = Scratch::default();
    scratch.write("lexer.rs", generate(spec));
    scratch.write("embedded.rs", "#![no_std]\n#![forbid(unsafe_code)]\ninclude!(\"lexer.rs\");");
    scratch.tool("rustc", &["embedded.rs", "--crate-type=rlib", "--edition=2021", "-Dwarnings"]);
    let main = "fn main() {
        let mut feeder = embedded::LexerFeeder::new();
        for chunk in [\"ab\", \"c(x(\", \"y))de\"] { feeder.feed(chunk); }
        feeder.finish();
        feeder.tokens().flatten().for_each(|token| print!(\"{} \", token.0));
    }";
    scratch.write("main.rs", main);
    scratch.tool("rustc", &["main.rs", "--edition=2021", "--extern=embedded=libembedded.rlib"]);
    assert_eq!(printed(&scratch.path("main"), b""), "3 2 ");
}

#[test]
fn a_plain_no_std_scanner_needs_no_allocator() {
    let code = generate(
        "%option no_std\n%x B\n%%\na+b lex.begin(Mode::B)\n<B>b$ Token\n%%\npub struct Token;",
    );
    let scratch = Scratch::default();
    let handler = "#[panic_handler] fn halt(_: &core::panic::PanicInfo) -> ! { loop {} }";
    scratch.write("lib.rs", format!("#![no_std]\n{code}{handler}"));
    scratch.tool("rustc", &["lib.rs", "--crate-type=staticlib", "--edition=2024", "-Cpanic=abort"]);
}

#[test]
fn the_users_names_do_not_collide_with_ours() {
    let own = "#![allow(dead_code, non_camel_case_types, non_snake_case, non_upper_case_globals, unused_macros)]
        struct Result; struct Option; struct Some; struct None; struct Ok; struct Err; struct Vec; struct Box; struct String;
        struct u32; struct usize; struct str; struct bool; mod core {} mod std {} mod alloc {} trait Iterator {}
        macro_rules! vec { () => {} } macro_rules! matches { () => {} } macro_rules! write { () => {} }
        macro_rules! debug_assert { () => {} } macro_rules! format { () => {} }
        pub struct A; pub struct B;";
    let first = generate(
        "%option lexer=First token=A stream\n%x Self type super\n%%\n<*>a { lex.emit(A); A }",
    );
    let second = generate("%option lexer=Second token=B\n%%\nb B");
    let main =
        "fn main() { print!(\"{} {}\", First::new(\"a\").count(), Second::new(\"bbb\").count()); }";
    let scratch = Scratch::default();
    scratch.write("main.rs", format!("{own}{first}{second}{main}"));
    scratch.tool("rustc", &["main.rs", "--edition=2024", "-Dwarnings"]);
    assert_eq!(printed(&scratch.path("main"), b""), "2 3");
}

/// As `lexgen spec.l -o main.rs && rustc main.rs`, which is edition 2015.
fn filter(scratch: &Scratch, spec: &str) -> std::path::PathBuf {
    scratch.write("main.rs", generate(spec));
    scratch.tool("rustc", &["main.rs", "-Dwarnings"]);
    scratch.path("main")
}

#[test]
fn option_main_makes_a_filter() {
    let scratch = Scratch::default();
    let counter = filter(&scratch, include_str!("../../../examples/wc/wc.l"));
    assert_eq!(printed(&counter, b"one two\n\xFF three\n"), "2 4 16\n");
    let file = scratch.write("input", "a b\n");
    assert_eq!(run(&counter, &[file.to_str().unwrap(), "-"], b"c").stdout, b"1 3 5\n");
    assert_eq!(run(&counter, &["missing"], b"").status.code(), Some(1));

    let censor = filter(
        &scratch,
        "%option main\n%%\nsecret print!(\"***\")\n[0-9] { lex.echo(); lex.echo(); }\n\
         # print!(\"{}\", Lexer::new(\"xyz\").count())",
    );
    // Only the program's own lexer takes unmatched input in pieces, so this one gives three errors.
    assert_eq!(printed(&censor, "a secret é1 #".as_bytes()), "a *** é11 3");
    let long = format!("{}secret", "secre é\n".repeat(999)).repeat(50);
    assert_eq!(printed(&censor, long.as_bytes()), long.replace("secret", "***"));
    let swapper = filter(
        &scratch,
        "%option main\n%%\n\\\\ if let Some(c) = lex.input() { lex.unput(c.to_uppercase().to_string()) }",
    );
    assert_eq!(printed(&swapper, b"a\\bc"), "aBc");
}

#[test]
fn a_method_that_cannot_work_is_refused_with_the_reason() {
    for (options, action, reason) in [
        ("stream", "lex.rest();", "where the chunks are cut"),
        ("stream", "lex.unput(\"a\")", "a stream lends to its tokens"),
        ("no_std", "lex.echo()", "no standard output"),
        ("token=\"T<'src>\"", "lex.include(\"a\")", "own their data"),
        ("stream token=\"T<'src>\"", "lex.emit(T)", "outlast the buffer"),
    ] {
        let error = try_generate(&format!("%option {options}\n%%\na {action}")).unwrap_err();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn compiled_scanners_of_random_specs_agree_with_the_reference() {
    let scratch = Scratch::default();
    scratch.write("main.rs", lexgen_tests::differential::program(0..24));
    scratch.tool("rustc", &["main.rs", "--edition=2024", "-Dwarnings"]);
    let count = printed(&scratch.path("main"), b"").split(' ').next().unwrap().parse::<usize>();
    assert!(count.unwrap() > 5000);
}

#[test]
fn the_programs_that_check_themselves_pass() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/programs/self-checking");
    let paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()));
    assert!(!paths.is_empty());
    for path in paths {
        let scratch = Scratch::default();
        scratch.write("main.rs", generate(&std::fs::read_to_string(&path).unwrap()));
        scratch.tool("rustc", &["main.rs", "--edition=2024", "-Awarnings"]);
        assert!(run(&scratch.path("main"), &[], b"").status.success(), "{}", path.display());
    }
}

#[test]
fn code_beside_a_scanner_cannot_name_its_layers() {
    for layer in ["engine", "cursor", "interface"] {
        let scratch = Scratch::default();
        let code = generate("%option token=u8\n%%\na 1");
        let source = scratch.write("lib.rs", format!("{code}use __lexgen_lexer::{layer}::*;"));
        let arguments =
            [source.to_str().unwrap(), "--edition=2024", "--crate-type=lib", "--emit=metadata=-"];
        let errors = run("rustc".as_ref(), &arguments, b"").stderr;
        assert!(String::from_utf8_lossy(&errors).contains(&format!("module `{layer}` is private")));
    }
}
