//! Scanners on very large inputs and on a small stack, and the generator on very deep code.

use lexgen_tests::compile::{Scratch, generate, printed, try_generate};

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

const TOO_DEEP: &str = "this code is nested too deeply for the compiler's stack";

/// A way to nest Rust: `open` and `close` are repeated around `inner`, which `around` has for `#`.
struct Nesting {
    around: &'static str,
    open: &'static str,
    inner: &'static str,
    close: &'static str,
    /// A depth that the macro takes.
    fits: usize,
    /// A depth within `max-nesting=500` that the macro refuses.
    too_deep: usize,
}

impl Nesting {
    fn code(&self, depth: usize) -> String {
        let nested = self.open.repeat(depth) + self.inner + &self.close.repeat(depth);
        self.around.replace('#', &nested)
    }
}

#[rustfmt::skip]
const NESTINGS: [Nesting; 8] = [
    Nesting { around: "#", open: "{", inner: "1", close: "}", fits: 310, too_deep: 490 },
    Nesting { around: "#", open: "if true {", inner: "1", close: "} else { 1 }", fits: 240, too_deep: 400 },
    Nesting { around: "#", open: "!", inner: "1u8", close: "", fits: 1500, too_deep: 1990 },
    Nesting { around: "#", open: "", inner: "1u8", close: "-{0}", fits: 3900, too_deep: 20_000 },
    Nesting { around: "{ # 1 }", open: "fn f() {", inner: "", close: "}", fits: 150, too_deep: 300 },
    Nesting { around: "{ let _ = #; 1 }", open: "|_: u8, _: u8| ", inner: "1", close: "", fits: 100, too_deep: 3000 },
    Nesting { around: "{ type T = #; 1 }", open: "Result<u8, ", inner: "u8", close: ">", fits: 110, too_deep: 3000 },
    Nesting { around: "{ type T = #; 1 }", open: "(", inner: "u8", close: ",)", fits: 180, too_deep: 400 },
];

fn spec_with_action(action: &str) -> String {
    format!("%option max-nesting=500 token=u8\n%%\na {action}\n")
}

/// Returns what rustc says of a crate that is one call of the macro, beside the file `spec.l`.
fn macro_messages(call: &str, spec: &str) -> String {
    let scratch = Scratch::default();
    scratch.write("spec.l", spec);
    scratch.write("main.rs", format!("lexgen_macro::lexgen! {{ {call} }} fn main() {{}}"));
    scratch.messages("rustc", &["main.rs", "-Awarnings", "--emit=metadata"])
}

#[test]
fn a_deep_action_in_a_spec_file_builds_or_is_refused_by_the_macro() {
    let messages = |action: String| macro_messages("\"spec.l\"", &spec_with_action(&action));
    for nesting in &NESTINGS {
        assert_eq!(messages(nesting.code(nesting.fits)), "", "{}", nesting.code(2));
        assert!(messages(nesting.code(nesting.too_deep)).contains(TOO_DEEP), "{}", nesting.code(2));
    }
}

#[test]
fn a_deep_type_or_block_in_a_spec_file_is_refused_by_the_macro() {
    let ty = "&".repeat(400) + "u8";
    let in_option = format!("%option extra=\"{ty}\" token=u8\n%%\na 1\n");
    let in_block = format!("%option token=u8\n%%\na 1\n%%\nstruct Deep({ty});\n");
    for spec in [in_option, in_block] {
        assert!(macro_messages("\"spec.l\"", &spec).contains(TOO_DEEP));
    }
}

#[test]
fn no_file_is_generated_that_would_overflow_rustc() {
    for action in [format!("({}1)", "|| ".repeat(2000)), format!("x{}", "?".repeat(7000))] {
        let errors = try_generate(&spec_with_action(&action)).unwrap_err();
        assert!(errors.contains(TOO_DEEP), "{errors}");
    }
}

#[test]
fn a_deep_action_in_the_macros_call_builds_or_is_refused() {
    let messages = |action: String| {
        let call = format!("#[lexgen(max_nesting = 500)] struct Lexer -> u8; 'a' => {action}");
        macro_messages(&call, "")
    };
    for nesting in &NESTINGS {
        assert_eq!(messages(nesting.code(nesting.fits)), "", "{}", nesting.code(2));
        assert!(messages(nesting.code(nesting.too_deep)).contains(TOO_DEEP), "{}", nesting.code(2));
    }
}

#[test]
fn a_deep_type_in_the_macros_call_is_refused() {
    let ty = "&".repeat(400) + "u8";
    for call in [format!("#[lexgen(extra = {ty})] struct L -> u8;"), format!("struct L -> {ty};")] {
        assert!(macro_messages(&call, "").contains(TOO_DEEP));
    }
}
