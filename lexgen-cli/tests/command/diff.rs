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
