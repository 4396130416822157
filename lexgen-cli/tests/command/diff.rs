//! `lexgen diff`

use fastrand::Rng;

use crate::{Folder, Outcome};

fn diff(old: &str, new: &str, flags: &[&str]) -> Outcome {
    Folder::with(&[("old.l", old), ("new.l", new)])
        .lexgen(&[&["diff", "old.l", "new.l"], flags].concat())
}

#[test]
fn rules_correspond_by_their_actions_or_by_order() {
    let old = "%%\na|b A\n[0-9]+ B";
    diff(old, "D [0-9]\n%%\n{D}{D}* B\nb A\na { A }", &[]).says(0, &["same"]);
    diff(old, "%%\n[ab] X\n[0-9]+ Y", &[]).says(1, &["X"]);
    diff(old, "%%\n[ab] X\n[0-9]+ Y", &["--by-order"]).says(0, &["same"]);
    diff(old, "%%\na|b A\n[0-9]{1,3} B", &[]).says(1, &["\"0000\"", "\"000\" matches"]);
}

#[test]
fn modes_line_starts_and_the_end_of_input_count() {
    diff("%x M\n%%\n<M>a A", "%x M\n%%\n<M>aa A", &[]).says(1, &["mode M"]);
    diff("%%\n^a A", "%%\na A", &[]).says(1, &["\"a\""]);
    diff("%%\na A\n<<EOF>> E", "%%\na A", &[]).says(1, &["end of input"]);
    diff("%%\na$ A", "%%\na/\\r?\\n A", &[]).says(1, &["\"a\""]);
    diff("%%\na(?!b) A", "%%\na(?!c) A", &[]).says(1, &["\"ab\""]);
}

#[test]
fn trailing_context_is_confirmed_by_running_or_left_undecided() {
    diff("%%\na+/b+ A", "%%\naa*/bb* A", &[]).says(0, &["same"]);
    diff("%%\na/bc A", "%%\nab/c A", &[]).says(1, &["\"abc\""]);
    diff("%%\na+/a*b A", "%%\na+/b A", &[]).says(2, &["cannot"]);
}

/// The first match on every short input, by `run`, is what `diff` speaks of.
#[test]
fn it_finds_what_running_both_specs_finds() {
    let words = (1..=5).flat_map(|length| {
        (0..1 << length).map(move |bits| (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect())
    });
    let words: Vec<String> = words.collect();
    let folder = Folder::with(&Vec::from_iter(words.iter().map(|word| (word.as_str(), word))));
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut rule = || {
            let head = rng
                .choice(["a", "a+", "aa*", "[ab]", "a|b", "ab?", "a|ab", "(ab)+", "b*a"])
                .unwrap();
            format!("{head}{} ;\n", rng.choice(["", "", "", "", "/b", "(?!a)", "$"]).unwrap())
        };
        let shared = rule();
        let firsts = ["old.l", "new.l"].map(|name| {
            folder.write(name, format!("%%\n{shared}{}", rule()));
            let arguments =
                ["run", "--format=json", name].into_iter().chain(words.iter().map(String::as_str));
            Vec::from_iter(
                folder
                    .lexgen(&Vec::from_iter(arguments))
                    .matches()
                    .into_iter()
                    .filter(|found| found[1] == 0),
            )
        });
        let outcome = folder.lexgen(&["diff", "--by-order", "old.l", "new.l"]);
        let shown = outcome.out.split('"').nth(1).map(|input| input.replace('\\', "").len());
        match (0..words.len()).find(|&at| firsts[0][at] != firsts[1][at]) {
            Some(at) => assert!(
                outcome.status == 1 && shown <= Some(words[at].len()),
                "seed {seed}: {outcome:?}"
            ),
            // It can also tell them apart on input that is not among the words.
            None => assert!(
                outcome.status == 0
                    || !words.iter().any(|word| outcome.out.contains(&format!("on \"{word}\""))),
                "seed {seed}"
            ),
        }
    }
}

#[test]
fn with_reject_the_rules_that_lose_count_too() {
    let with = |rest: &str| format!("%%\nab lex.reject()\n{rest}");
    diff(&with("ab A"), &with("ab B"), &[]).says(1, &["\"ab\"", "if that is rejected", "B"]);
    diff(&with("ab A"), &with(""), &[]).says(1, &["if that is rejected, no rule matches"]);
    diff(&with("a(?!c) A\nab? C"), &with("a A\nab? C"), &[]).says(1, &["differ"]);
    diff(&with("a/b A"), &with("a/b B"), &[]).says(1, &["differ"]);
    diff(&with("ab A\nab B"), &with("ab A\nab C"), &[]).says(0, &["same"]);
    // Only the shorter match differs, and only where the longer one follows.
    diff(&with("a(?!b) A\na B"), &with("a(?!b) A\na C"), &[]).says(1, &["\"ab\""]);
    let by_helper =
        |rule| format!("%%\nab no(lex)\n{rule}\n%%\nfn no(l: &mut LexerContext) {{ l.reject() }}");
    diff(&by_helper("ab A"), &by_helper("ab B"), &[]).says(1, &["rejected"]);
    diff("%%\nab REJECT;\nab return A;", "%%\nab REJECT;\nab return B;", &["--flex"])
        .says(1, &["B"]);
}

#[test]
fn the_code_and_the_options_around_the_rules_count() {
    let plain = "%%\na A";
    diff(plain, "%option skip-bom\n%%\na A", &[]).says(1, &["skip-bom", "off", "on"]);
    diff(plain, "%option skip-bom\n%%\na A", &["--by-order"]).says(1, &["skip-bom"]);
    diff(plain, "%before{ lex.stop(); }\n%%\na A", &[]).says(1, &["%before", "none", "stop"]);
    diff(plain, "%%\n  lex.less(0);\na A", &[]).says(1, &["before the first rule"]);
    let calling = |inner, main| {
        format!(
            "%%\na outer()\n%%\nfn outer() {{ inner() }} fn inner() {{ {inner} }} fn main() {{ {main} }}"
        )
    };
    diff(&calling(1, 1), &calling(2, 1), &[]).says(1, &["`inner`"]);
    diff(&calling(1, 1), &calling(1, 2), &[]).says(0, &["same"]);
    let hooked = |code| format!("%{{\n#define YY_USER_ACTION {code};\n%}}\n%%\na return A;");
    diff(&hooked("n++"), &hooked("yyless(0)"), &["--flex"]).says(1, &["YY_USER_ACTION"]);
}

#[test]
fn hooks_taken_bytes_and_the_extent_of_errors_count() {
    let taking = |action: &str| format!("%%\na lex.take(1)\n<<TAKEN>> {action}");
    diff(&taking("A"), &taking("{ A }"), &[]).says(0, &["same"]);
    diff(&taking("A"), &taking("B"), &[]).says(1, &["<<TAKEN>>"]);
    diff("%after{ f(token); }\n%%\na A", "%%\na A", &[]).says(1, &["%after"]);
    diff("%option unmatched=run\n%%\na A", "%%\na A", &[]).says(1, &["`unmatched`", "run"]);
}

#[test]
fn look_behind_and_lazy_repetition_count() {
    diff("%%\n(?<!a)x A", "%%\n(?<![ab])x A", &[]).says(1, &["\"x\"", "after \"b\""]);
    diff("%%\n(?<!a)(?<!b)x A", "%%\n(?<![ab])x A", &[]).says(0, &["same"]);
    diff("%%\n(?<![^\\n])x A", "%%\n^x A", &[]).says(0, &["same"]);
    diff("%%\n\\<.*?> A", "%%\n\\<[^>\\n]*> A", &[]).says(0, &["same"]);
    diff("%%\na.*?b A", "%%\na.*b A", &[]).says(1, &["\"abb\""]);
}

#[test]
fn one_mode_is_compared_without_the_captures_of_the_others() {
    let spec = |first: &str| format!("%x B\n%%\n{first} f(x)\n<B>(?<y>b) g(y)\n");
    let folder = Folder::with(&[
        ("old.l", spec("(?<x>a)a")),
        ("new.l", spec("a(?<x>a)")),
        ("alone.l", "%%\n(?<y>b) g(y)\n".into()),
    ]);
    folder.lexgen(&["diff", "old.l", "new.l"]).says(2, &["captures at new.l:3"]);
    folder.lexgen(&["diff", "old.l", "new.l", "--mode=B"]).says(0, &["in the mode B"]);
    folder.lexgen(&["diff", "alone.l", "new.l", "--mode=B"]).says(0, &["in the mode B"]);
}
