//! Random specs with actions, as a C scanner made by flex and as a Rust one made by lexgen.

use std::fmt::Write;

use lexgen_tests::compile::{Scratch, generate, run};
use lexgen_tests::random::{Dice, Ending, Reach, Regex, Spec};

use crate::installed::is_installed;

/// Each in C and in Rust. A spec uses one of them, since flex's do not all go together.
const METHODS: [[&str; 2]; 8] = [
    [
        "if (yyleng > 1) yyless(yyleng - 1);",
        "if lex.text().len() > 1 { lex.less(lex.text().len() - 1); }",
    ],
    ["yymore();", "lex.more();"],
    ["REJECT;", "lex.reject();"],
    [
        "if (count++ < 9) { unput('b'); unput('a'); }",
        "if lex.extra < 9 { lex.extra += 1; lex.unput(b\"ab\"); }",
    ],
    ["printf(\"%d\", input());", "print!(\"{}\", lex.input().unwrap_or(0));"],
    [
        "if (count++ % 3 < 2) yy_push_state(0); else yy_pop_state();",
        "lex.extra += 1; if lex.extra % 3 != 0 { lex.push(Mode::INITIAL); } else { lex.pop(); }",
    ],
    ["ECHO;", "lex.echo();"],
    ["if (count++ == 9) yyterminate();", "lex.extra += 1; if lex.extra == 10 { lex.stop(); }"],
];

fn random_spec(dice: &mut Dice, method: [&str; 2]) -> Spec {
    let mut spec = Spec::random(dice, Reach::Ascii);
    for rule in &mut spec.rules {
        // flex leaves its start-of-line flag wrong after these.
        rule.line_start &= !method[0].contains("yyless") && !method[0].contains("unput");
        if dice.one_in(4) {
            // flex cuts rightly when the tail has a fixed length, and goes round on an empty head.
            let class = |dice: &mut Dice| Regex::random(dice, &spec.letters, 0, Reach::Ascii);
            rule.head = Regex::Then(Box::new([class(dice), rule.head.clone()]));
            rule.ending = Ending::Context(class(dice));
        }
    }
    spec
}

/// The spec for flex, and the one for lexgen.
fn texts(spec: &Spec, method: [&str; 2], dice: &mut Dice) -> [String; 2] {
    let modes = spec.modes_text();
    let mut c = format!(
        "%option main stack 8bit\n%{{\nint count;\n#define YY_USER_ACTION if (yy_act != YY_NUM_RULES) putchar('|');\n%}}\n{modes}%%\n"
    );
    let mut rust =
        format!("%option main bytes extra-type=u32\n%before{{ print!(\"|\"); }}\n{modes}%%\n");
    for (number, rule) in spec.rules.iter().enumerate() {
        let [in_c, in_rust] = if dice.one_in(2) { method } else { [""; 2] };
        let [begin_c, begin_rust] =
            rule.begins.map(Spec::mode_name).map_or_else(Default::default, |mode| {
                [format!("BEGIN({mode});"), format!("lex.begin(Mode::{mode});")]
            });
        let pattern = rule.text();
        writeln!(c, "{pattern} {{ printf(\"{number}<%s>\", yytext); {begin_c} {in_c} }}").unwrap();
        let shown = "String::from_utf8_lossy(lex.text())";
        writeln!(
            rust,
            "{pattern} {{ print!(\"{number}<{{}}>\", {shown}); {begin_rust} {in_rust} }}"
        )
        .unwrap();
    }
    c += "<*><<EOF>> { printf(\"end in %d\", YY_START); yyterminate(); }\n";
    rust += "<*><<EOF>> print!(\"end in {}\", lex.mode() as u32)\n";
    [c, rust]
}

#[test]
fn compiled_scanners_print_what_those_of_flex_do() {
    if !is_installed("flex") || !is_installed("cc") {
        return;
    }
    let (scratch, mut specs) = (Scratch::default(), Vec::new());
    let (mut modules, mut arms) = (String::new(), String::new());
    for seed in 0..32 {
        let (dice, method) = (&mut Dice::seeded(seed), METHODS[seed as usize % METHODS.len()]);
        let spec = random_spec(dice, method);
        let [c, rust] = texts(&spec, method, dice);
        scratch.write("scanner.l", &c);
        scratch.tool("flex", &["-o", "scanner.c", "scanner.l"]);
        scratch.tool("cc", &["-w", "scanner.c", "-o", &format!("flex{seed}")]);
        // One program for all the scanners compiles much sooner than one for each.
        modules += &format!("mod m{seed} {{ {}\npub fn run() {{ main(); }} }}\n", generate(&rust));
        arms += &format!("Some(\"lexgen{seed}\") => m{seed}::run(),");
        specs.push((spec, c));
    }
    let name = "std::env::args().next().unwrap().rsplit('/').next()";
    let main = format!("fn main() {{ match {name} {{ {arms} _ => panic!() }} }}");
    crate::compile_scanners(&scratch, &(modules + &main), "-Awarnings");

    for (seed, (spec, text)) in specs.iter().enumerate() {
        let [theirs, ours] = ["flex", "lexgen"].map(|tool| scratch.path(&format!("{tool}{seed}")));
        std::fs::hard_link(scratch.path("main"), &ours).unwrap();
        for length in [0, 4, 10, 30, 100, 1000] {
            let input = spec.input(&mut Dice::seeded(length as u64), length);
            let [theirs, ours] = [&theirs, &ours].map(|program| {
                String::from_utf8(run(program, &[], input.as_bytes()).stdout).unwrap()
            });
            assert!(theirs.contains("end in") || text.contains("== 9"), "{theirs}");
            assert_eq!(ours, theirs, "seed {seed}\n{text}{input:?}");
        }
    }
}
