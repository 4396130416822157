//! `lexgen import`

mod flex;
mod grammars;
mod random;
mod real;
mod tokens;

use std::ops::Range;

use crate::Folder;
use crate::run::cases;

/// The seeds of a random test. `SEEDS=1000..2000` tries others.
fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(seeds) = std::env::var("SEEDS") else { return usual };
    let (first, end) = seeds.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn every_flex_case_matches_the_same_once_imported() {
    for (name, _, [spec, input], _) in cases().filter(|case| case.1) {
        let folder = Folder::with(&[("old.l", spec), ("input", input)]);
        folder.shell("lexgen import old.l -o new.l && lexgen new.l").printed();
        let [old, new] = ["--flex old.l", "new.l"]
            .map(|spec| folder.shell(&format!("lexgen run --stay --format=json {spec} input")));
        assert_eq!(old.matches(), new.matches(), "{name}");
        assert_eq!(
            folder.lexgen(&["diff", "--by-order", "--flex", "old.l", "new.l"]).status,
            0,
            "{name}"
        );
    }
}

#[test]
fn a_blank_that_ends_the_last_pattern_is_kept() {
    for spec in [&b"%%\na\\ "[..], b"%%\na\x0B", b"%%\na\xA0", b"%%\na\r", b"%%\na\r\r\n"] {
        Folder::with(&[("old.l", spec)])
            .shell("lexgen import old.l | lexgen diff --flex --by-order old.l -")
            .printed();
    }
}

#[test]
fn the_first_rule_for_the_end_of_input_still_holds() {
    for general in ["<<EOF>> ;", "<*><<EOF>> ;", "<NONE><<EOF>> ;", "<*>{\n<<EOF>> ;\nb ;\n}"] {
        let spec = format!("%x A B\n%%\na ;\n<B><<EOF>> ;\n{general}\n<A><<EOF>> ;\n<<EOF>> ;\n");
        Folder::with(&[("old.l", spec)])
            .shell("lexgen import old.l | lexgen diff --flex --by-order old.l -")
            .printed();
    }
}

/// Imports `scan.l`, and prints the tokens of some input.
fn tokens(folder: &Folder, arguments: &str, input: &str) -> String {
    let each =
        format!(r#"Lexer::new(b{input:?}).for_each(|token| print!("{{:?}} ", token.unwrap()))"#);
    run_port(folder, arguments, &each)
}

/// Imports `scan.l`, and runs some statements beside it. Each `todo!` prints its text and goes on.
fn run_port(folder: &Folder, arguments: &str, statements: &str) -> String {
    let main = format!(
        r#"#[allow(unused_macros)]
        macro_rules! todo {{ ($text:literal) => {{{{ print!("[{{}}] ", $text); Default::default() }}}} }}
        include!("lexer.rs");
        fn main() {{ {statements} }}"#
    );
    folder.write("main.rs", main);
    let build = "lexgen new.l -o lexer.rs && rustc --edition 2024 -D warnings main.rs";
    folder
        .shell(&format!("lexgen import scan.l -o new.l {arguments} && {build} && ./main"))
        .printed()
}

/// The list at the end of the port.
fn left(folder: &Folder) -> Vec<String> {
    let port = folder.read("new.l");
    port.lines().filter_map(|line| line.strip_prefix("//   line ")).map(String::from).collect()
}

#[test]
fn what_is_unknown_has_one_todo_and_costs_nothing_beside_it() {
    let spec = r#"%{
#define NOTE(kind) current->last = kind; adjust();
static void adjust(void) { asm("nop"); }
%}
%x B
%%
a     { adjust(); BEGIN(B); return ONE; }
<B>a  { NOTE(1) current = current->next; BEGIN(INITIAL); return TWO; }
b     { NOTE(2) return THREE; }
c     { @ $; if (current->a[1]) return ONE; HOOK(x y) return FOUR; }
"#;
    let folder = Folder::with(&[("scan.l", spec)]);
    let printed =
        tokens(&folder, "", "aabc").replace("port the C on ", "").replace(" of the flex spec", "");
    let expected = "[port `adjust`] ONE [line 8] [port `adjust`] [line 8] TWO \
                    [line 8] [port `adjust`] THREE [line 10] [line 10] [line 10] FOUR ";
    assert_eq!(printed, expected);
    let left = left(&folder);
    assert_eq!(
        left[0],
        "3: the function `adjust`: on line 3, it has C or C++ that the import cannot read (used 3 times)"
    );
    assert_eq!(
        left[1],
        "8: `current->last = _given_1;`: it follows a pointer to something other than text (used 2 times)"
    );
    assert_eq!(folder.read("new.l").matches("todo!").count(), left.len());
}

#[test]
fn a_class_is_listed_since_its_constructor_is_not_run() {
    let spec = "%{\nstruct Position { int line; Position() { line = 1; } } position;\n%}\n%%\n\
                a position.line++;\nb { Guard guard; ECHO; }\n";
    let folder = Folder::with(&[("scan.l", spec)]);
    let imported = folder.lexgen(&["import", "scan.l"]);
    imported.says(0, &["`position.line` is now a field", "a `Guard` may have a constructor"]);
}

#[test]
fn macros_can_be_set_from_outside() {
    let spec = "%{\n#include \"config.h\"\n#ifndef CODE\n#define CODE 1 + 0\n#endif\n%}\n%%\na return CODE;";
    let folder = Folder::with(&[("scan.l", spec)]);
    for (arguments, expected, doubts) in
        [("", "Code(1) ", 1), ("-U CODE", "Code(1) ", 0), ("-D CODE=2", "Code(2) ", 0)]
    {
        assert_eq!(tokens(&folder, arguments, "a"), expected);
        assert_eq!(left(&folder).len(), doubts);
    }
}

#[test]
fn no_c_is_too_deep_or_too_long() {
    let nested =
        |open: &str, inner: &str, close: &str| open.repeat(5_000) + inner + &close.repeat(5_000);
    let actions = [
        nested("(", "1", ")") + ";",
        nested("{", "n++;", "}"),
        nested("if (n) n++; else ", ";", ""),
        nested("n + ", "1;", ""),
        nested("F(", "1", ")") + ";",
        "s[".repeat(60) + "0" + &"]".repeat(60) + "++;",
        "switch (n) { case 1: n++; case 2: ".repeat(60) + "n--;" + &"}".repeat(60),
        "strchr(n ? ".repeat(40) + "s" + &" : s, 1)".repeat(40) + ";",
        "*strchr(words[".repeat(40) + "0" + &"], 1)".repeat(40) + ";",
        nested("? : ) ", "", "[ ] < "),
    ];
    for action in actions {
        let spec = format!(
            "%{{\n#define F(x) x + x\nint n; char s[9], words[9][9];\n%}}\n%%\na {{ {action} }}\n"
        );
        let folder = Folder::with(&[("scan.l", spec)]);
        folder.shell("timeout 100 lexgen import scan.l -o new.l && lexgen new.l").printed();
        assert!(action.len() < 5_000 || !left(&folder).is_empty());
    }
}
