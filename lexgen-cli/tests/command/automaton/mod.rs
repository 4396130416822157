//! `lexgen automaton`, on the textbook's examples.

mod jflap;
mod notation;

use crate::{Folder, Outcome, in_repository};

/// Runs a line in which `a` is the command, among the example files.
fn shell(line: &str) -> Outcome {
    let setup = format!("cp '{0}'/automata/* '{0}'/float/float.l .", in_repository("examples"));
    Folder::empty().shell(&format!("{setup}; a() {{ lexgen automaton \"$@\"; }}; {line}"))
}

/// `automaton` is a line that prints one.
#[track_caller]
fn has_words(automaton: &str, accepted: &str, rejected: &str) {
    for (words, verdict) in [(accepted, "accept"), (rejected, "reject")] {
        let verdicts =
            shell(&format!("{automaton} > it; for word in {words}; do a run it \"$word\"; done"))
                .out;
        assert_eq!(
            verdicts,
            format!("{verdict}\n").repeat(words.split(' ').count()),
            "{automaton}: {words}"
        );
    }
}

fn state_count(automaton: &str) -> usize {
    shell(&format!("{automaton} | a minimize - --format table")).printed().lines().count() - 1
}

#[test]
fn float_has_its_words() {
    has_words("a show float.l:FLOAT", "0. -12.5 +3.E-7 10.0E0", "1 .5 01.5 1.5E 1.5E07 1.5e3");
    has_words("cat river.fa", "pulpcup", "pulcpup");
    assert_eq!(shell("a words river.fa -n 2").printed(), "pucplup\npulpcup\n");
}

#[test]
fn the_subset_construction_gives_the_known_sets() {
    let expected = "start {0,1,8}\naccept {0,1,8} {2,3,4,8} {2,4,8} {8} {5,6,7,8}\n\
        {0,1,8} a {2,3,4,8}\n{2,3,4,8} a {2,4,8}\n{2,3,4,8} b {5,6,7}\n{2,4,8} a {2,4,8}\n\
        {5,6,7} a {8}\n{5,6,7} b {5,6,7,8}\n{5,6,7,8} a {8}\n{5,6,7,8} b {5,6,7,8}\n";
    assert_eq!(shell("a determinize subsets.fa").printed(), expected);
    shell("a determinize subsets.fa --steps")
        .says(0, &["on b: ε-closure({5,8}) = {5,6,7,8} = F, new", expected]);

    let second = r"printf 'start q0\naccept q1\nq0 a q0 q1 q2\nq1 b q1\nq2 c q2\nq2 ε q1'";
    shell(&format!("{second} | a determinize -"))
        .says(0, &["start {q0}\naccept {q0,q1,q2} {q1} {q1,q2}\n"]);
    shell(&format!("{second} | a equiv - 're:a+c*b*'")).printed();
    let third = r"printf 'start q1\naccept q1\nq1 eps q3\nq2 a q2 q3\nq3 a q1\nq1 b q2\nq2 b q3'";
    shell(&format!("{third} | a determinize -")).says(0, &["start {q1,q3}\n"]);
    has_words("cat third-from-end.fa", "10110", "10011");
    assert_eq!(state_count("cat third-from-end.fa"), 8);
    assert_eq!(state_count("a show 're:[01]*1[01]{9}'"), 1024);
}

#[test]
fn minimal_dfas_have_the_known_sizes() {
    let patterns = [
        "a*b*",
        "01*0",
        "(0|1)(0|1)",
        "0*(10*10*)*",
        "(0|1)*1",
        "(a|b)*abb",
        "(a|b)*bb(a|b)*",
        "(0|1)*00",
    ];
    assert_eq!(
        patterns.map(|pattern| state_count(&format!("a show 're:{pattern}'"))),
        [2, 3, 3, 2, 2, 4, 3, 3]
    );
    assert_eq!(state_count("a reverse multiples-of-5.fa | a reverse -"), 5);
}

#[test]
fn commands_chain_and_a_difference_has_a_shortest_example() {
    shell("a complement 're:a*' --alphabet b | a equiv - 're:[ab]*b[ab]*'").printed();
    shell("a union re:a re:b | a star - | a intersect - 're:..' | a difference - re:ab | a equiv - 're:aa|b[ab]'").printed();
    shell("a concat re:a 're:b?' | a power - 2 | a remove-epsilon - | a complete - | a equiv - 're:(ab?){2}'").printed();
    shell("a equiv multiples-of-5.fa \"re:$(a regex multiples-of-5.fa)\"").printed();
    assert_eq!(
        shell("a determinize 're:(a|b)*bb(a|b)*' | a minimize - | a regex -").printed(),
        "(b?a)*bb[ab]*\n"
    );
    shell("a equiv 're:a*' 're:a{0,3}|a{5,}'").says(1, &["\"aaaa\": re:a* accepts"]);
    shell("a equiv 're:a+' 're:a*'").says(1, &["empty word"]);
}

#[test]
fn a_run_is_shown_as_configurations_sets_or_a_tree() {
    let dfa = r"printf 'start q1\naccept q2\nq1 0 q1\nq1 1 q2\nq2 1 q2'";
    let expected = "  (q1, 011)\n⊢ (q1, 11)\n⊢ (q2, 1)\n⊢ (q2, ε)\naccept\n";
    assert_eq!(shell(&format!("{dfa} | a run - 011 --trace")).printed(), expected);
    shell("a run third-from-end.fa 10 --trace").says(1, &["⊢ ({q0,q2}, ε)\nreject"]);
    shell("a run third-from-end.fa 100 --tree").says(0, &["(q0, ε)  fails", "(q3, ε)  accepts"]);
    shell("a run 're:(a*)*' a --tree").says(0, &["as above"]);
}

#[test]
fn the_known_context_free_languages_have_their_words() {
    has_words("cat palindromes.pda", "'' aa abba", "a ab aba");
    for automaton in [
        "cat more-as.cfg",
        "cat more-as.pda",
        "a to-pda more-as.cfg",
        "a to-grammar more-as.pda",
        "a convert more-as.pda --to empty-stack",
    ] {
        has_words(automaton, "ab aab aabb", "'' a abb aba");
    }
    has_words("a intersect dyck.cfg 're:a*c+'", "ac aacc aaaccc", "'' acac aac");
    has_words(r"printf 'S -> A | B\nA -> aAb | ε\nB -> aBbb | ε'", "aabb aabbbb", "aabbb");
    shell("a run more-as.cfg aabb --derivation").says(0, &["S ⇒ A ⇒ aAb ⇒ aabb\n"]);
    shell("a run more-as.pda ab --trace")
        .says(0, &["  (Z, ab, q0)\n⊢ (A Z, b, q1)\n⊢ (Z, ε, q2)\n"]);
    shell("a run more-as.pda ab --by both").says(1, &["reject"]);
    shell("a show palindromes.pda --format svg").says(0, &["a, Z → A Z"]);
}

#[test]
fn clashing_moves_are_named() {
    shell("a deterministic more-as.pda").says(0, &["deterministic"]);
    shell("a deterministic more-as.cfg")
        .says(1, &["q ε S -> q a S  (line 2)\n    q ε S -> q A  (line 2)"]);
    shell("a deterministic palindromes.pda").says(1, &["(line 5)", "(line 7)"]);
    shell("a deterministic third-from-end.fa").says(1, &["q0 1 q1"]);
}

#[test]
fn long_words_and_cycles_come_to_an_end() {
    let repeated = |text: &str, count: usize| format!("yes '{text}' | head -{count} | tr -d '\\n'");
    shell(&format!("({}; echo 1) > word; a run sums.cfg --input word", repeated("1+", 250)))
        .printed();
    shell(&format!(
        "({}; {}) > word; a run more-as.pda --input word",
        repeated("a", 500_000),
        repeated("b", 500_000)
    ))
    .printed();
    shell(r"printf 'S -> SS | S | ε | a' | a run - aab").says(1, &["reject"]);
    shell(r"printf 'start q\nstack Z\nq ε Z -> q Z Z' | a run - a").says(1, &["reject"]);
}

#[test]
fn a_mistake_in_a_file_is_shown_in_its_place() {
    shell(r"printf 'start 0\nacept 1\n0 a,b 1\n0 [a 1' | a show -")
        .says(2, &["<stdin>:2:1", "`accept`", "[ab]", "<stdin>:4:3"]);
    shell(r"printf '0 a 1' | a show -").says(2, &["start state"]);
    shell(r"printf 'start q\nstack Z\nq a Z -> q AZ\nq b A -> q\nby magic' | a show -")
        .says(2, &["A Z", "final-state"]);
    shell(r"printf 'S -> aT\nnonsense' | a show -").says(2, &["`T` is not defined", "<stdin>:2:1"]);
    shell("echo 'S –> a' | a show -").says(2, &["another arrow"]);
    shell("echo 'S -> a ∣ b' | a show -").says(0, &["U+2223"]);
    shell("a regex re:a -o a.jff").says(2, &["named as a JFLAP file"]);
    shell("a minimize dyck.cfg").says(2, &["takes a finite automaton"]);
    shell("a run 'a*' a").says(2, &["re:PATTERN"]);
}

#[test]
fn verdicts_go_to_the_output_file_too() {
    for (command, status) in [
        ("run re:ab ab --trace", 0),
        ("run re:ab b", 1),
        ("equiv re:a re:a", 0),
        ("equiv re:a re:b", 1),
        ("deterministic palindromes.pda", 1),
    ] {
        let printed = shell(&format!("a {command}"));
        assert_eq!(printed.status, status, "{command}");
        let written = format!("a {command} -o out > /dev/null; s=$?; cat out; exit $s");
        assert_eq!(shell(&written), printed, "{command}");
    }
    let outcome = shell("printf ab > word; a run re:ab --input word -o word; cat word");
    assert_eq!(outcome.out, "ab");
    outcome.says(0, &["that would overwrite"]);
}

#[test]
fn the_steps_say_what_is_added_and_left_out_and_do_not_change_the_language() {
    let dfa = r"printf 'start p\naccept q\np a q\np b dead\nlost a q'";
    shell(&format!("{dfa} | a minimize - --steps")).says(
        0,
        &[
            "lost is left out",
            "a new state, error",
            "{dead,error} is left out",
            "{q} becomes state 1",
        ],
    );
    shell("a minimize subsets.fa --steps").says(0, &["#   A = {0,1,8}"]);
    shell("a minimize subsets.fa --steps | a equiv - subsets.fa").printed();
    shell("a equiv multiples-of-5.fa \"re:$(a regex multiples-of-5.fa --steps | tail -1)\"")
        .printed();
}

#[test]
fn the_states_of_a_product_are_named_for_their_pairs() {
    shell("a intersect ends-in-ab.fa multiples-of-5.fa")
        .says(0, &["start (p,r0)", "(p,r0) a (q,error)"]);
    shell("a union ends-in-ab.fa 're:a*'").says(0, &["(p,0) a (q,0)", "(p,0) b (r,error)"]);
    shell("a intersect more-as.pda ends-in-ab.fa").says(0, &["start (q0,p)"]);
}

#[test]
fn many_words_get_a_line_each() {
    let expected = "accept  ab\nreject  ε\naccept  bab\n";
    for words in ["ab '' bab", r"--words <(printf '\xEF\xBB\xBFab \r\n\r\nε\r\n bab')"] {
        let outcome = shell(&format!("a run ends-in-ab.fa {words}"));
        assert_eq!((outcome.status, &*outcome.out), (1, expected));
    }
    assert_eq!(shell("echo ab | a run more-as.cfg --words -").printed(), "accept  ab\n");
    shell("a run float.l:FLOAT -1.5E3 -2.5 --trace -- -0.E1").says(0, &["⊢", "accept  -0.E1"]);
    shell("echo | a run more-as.cfg --words -").says(2, &["has no words"]);
    shell("a run identifier.fa letter leter").says(1, &["\"l\" is not in the alphabet"]);
}

#[test]
fn a_parse_tree_is_text_or_a_picture() {
    let grammar = r"printf 'S -> <S& | ε | ε'";
    let expected = "S\n├ <\n├ S\n│ └ ε\n└ &\naccept\n";
    assert_eq!(shell(&format!("{grammar} | a run - '<&' --tree")).printed(), expected);
    let svg = shell(&format!("{grammar} | a run - '<&' --tree --format svg")).printed();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    assert_eq!(Vec::from_iter(texts.filter_map(|node| node.text())), ["S", "<", "S", "ε", "&"]);
    shell("a run expressions.cfg id+id+id --tree -o t.dot; cat t.dot")
        .says(0, &["two of them", "n0 -- n1"]);
    shell("echo 'S -> a | [a-c]' | a run - a --tree").says(0, &["S\n└ a\nS\n└ a ∈ [a-c]\n"]);
    shell("a run re:ab ab --tree --format mermaid").says(0, &["flowchart TD"]);
    shell("a run more-as.cfg b --tree -o t.svg").says(1, &["no parse tree"]);
    shell("a run more-as.cfg ab aab --tree -o t.svg").says(2, &["one word"]);
    shell(r"printf 'S -> S | a' | a run - a --tree").says(0, &["S\n└ a\nS\n└ S\n  └ a\n"]);
}

#[test]
fn a_trace_shows_how_far_a_rejected_word_gets() {
    shell("a run more-as.pda abba --trace")
        .says(1, &["(Z, ba, q2)\n", "\"b\" at position 3\nreject"]);
    shell("a run palindromes.pda ab --trace").says(1, &["reads the whole word"]);
    shell(r"printf 'S -> aSb | c' | a deterministic -").says(1, &["without look-ahead"]);
}

#[test]
fn a_state_with_very_many_moves_counts_against_the_limit() {
    let word = "a".repeat(1000);
    let finite = "(echo start p; yes 'p a p' | head -5000)";
    let pushdown = r"(printf 'start p\nstack Z\np a Z -> p Z\n'; seq 20000 25000 | xargs printf 'p \\u{%x} Z -> p\n')";
    for automaton in [finite, pushdown] {
        shell(&format!("{automaton} | a run - {word} -O max-work=2000000")).says(2, &["max-work"]);
    }
}
