//! Symbols with names, and a textbook's expressions.

use super::*;

#[test]
fn named_symbols_go_through_every_construction_and_kind_of_file() {
    for steps in [
        "show -",
        "minimize -",
        "complement - | a complement -",
        "reverse - | a reverse - | a determinize -",
        "to-pda -",
        "minimize - | a to-grammar -",
        "to-grammar - | a to-pda - | a intersect - identifier.fa",
    ] {
        let automaton = format!("cat identifier.fa | a {steps}");
        has_words(&automaton, "letter letter,digit letterdigitletter", "'' digit l leter");
    }
    assert_eq!(
        shell("a words identifier.fa -n 3").printed(),
        "letter\nletter letter\nletter digit\n"
    );
    shell("a run identifier.fa 'letter  digit' --trace").says(0, &["(first, letter digit)"]);
    shell("a minimize identifier.fa --format svg").says(0, &[">letter,digit<"]);
    shell("a run expressions.cfg '(id)' --derivation").says(0, &["E ⇒ ( E ) ⇒ ( id )"]);
    shell("a intersect identifier.fa 're:[^a]+' | a equiv - 're:a{-}a'").printed();
}

#[test]
fn a_name_is_the_same_symbol_in_both_operands_but_has_to_be_declared_in_each() {
    let other = r"printf 'alphabet digit letter\nstart start\naccept q\nstart letter q\nq digit q'";
    shell(&format!("{other} | a equiv identifier.fa -")).says(1, &["\"letter letter\""]);
    shell(r"printf 'start p\np letter p' | a equiv identifier.fa -")
        .says(2, &["<stdin>:2:3", "`alphabet letter`"]);
    shell(r"printf 'alphabet letter\nstart p\np leter p' | a show -").says(2, &["`letter`"]);
    shell(r"printf 'alphabet id\nS -> id\nid -> a' | a show -").says(2, &["cannot be a terminal"]);
    shell(r"printf 'alphabet accept\nstart p' | a show -").says(2, &["is a keyword"]);
    shell(r"printf 'alphabet id, num\nstart p' | a show -").says(2, &["spaces separate"]);
    shell("a equiv identifier.fa re:letter").says(1, &["the same names"]);
    has_words(r#"printf 'alphabet id\nS -> "id" S | ε'"#, "id id,id", "i");
}

#[test]
fn a_textbooks_expression_means_what_the_textbook_says() {
    for (math, pattern) in [
        ("(a ∪ ε) b", "a?b"),
        ("a+b|c∪λ", "[abc]?"),
        ("eps∣a•b^{2}", "(abb)?"),
        (r"[\]a][[:digit:]]", r"[\]a][0-9]"),
        ("ab*+c", "ab*|c"),
        ("a∅ + ∅*", ""),
        ("a⁺·b^+∘(ab)^2c^*", "a+b+ababc*"),
        (r"[0-9]\+.", r"[0-9]\+\."),
    ] {
        shell(&format!("a equiv 'math:{math}' 're:{pattern}'")).printed();
    }
    shell("a equiv 'math:letter(letter+digit)*' identifier.fa").printed();
    assert_eq!(shell("a regex identifier.fa").printed(), "letter (letter ∪ digit)*\n");
    assert_eq!(shell("a regex 're:a?b+' --math").printed(), "(a ∪ ε)b⁺\n");
    shell("a equiv 're:[TUV]' \"math:$(a regex 're:[TUV]' --math)\"").printed();
    assert_eq!(shell("a regex re:eps --math").printed(), "e p s\n");
    assert_eq!(shell("a regex math:a∅ --math").printed(), "∅\n");
    shell(r"printf 'N ab\n%%%%' > math; a run math:N ab && a run math:M M").printed();
}

#[test]
fn a_mistake_in_an_expression_is_explained() {
    let deep = "(".repeat(1000);
    let stars = format!("a{}", "*".repeat(1000));
    for (expression, message) in [
        ("(ab)+", "`+` is union here"),
        ("(a", "never closed"),
        ("a)", "never opened"),
        ("", "has to come here"),
        ("*a", "has to come here"),
        ("a?", "use `re:`"),
        ("Σ*", "write out its symbols"),
        ("0 U 1", "not a union"),
        ("a\u{200B}b", "U+200B"),
        ("a+φ", "several things"),
        ("a³", "`a^3`"),
        (r"\epsilon", "`ε` and `∪` themselves"),
        ("a^99999999999999999999999", "max-repetition"),
        (&deep, "max-nesting"),
        (&stars, "max-nesting"),
    ] {
        shell(&format!("a show 'math:{expression}'")).says(2, &[message]);
    }
    for pattern in ["(a|ε)b", "(a∪b)b", "∅"] {
        shell(&format!("a show 're:{pattern}'")).says(0, &["warning", "`math:`"]);
    }
    assert_eq!(shell("a show 're:\"ε\"[∪λ]'").err, "");
}

#[test]
fn every_word_that_is_listed_with_names_is_accepted() {
    let automaton =
        r"printf 'alphabet id i d \\x20 ,\nstart p\naccept p\np id p\np [id\\x20,] p' > it";
    let verdicts = shell(&format!(
        "{automaton}; a words it -n 31 > list; a run it --words list | cut -c9- | diff - list"
    ));
    assert_eq!(verdicts.printed(), "");
}
