//! JFLAP's files.

use super::*;

/// A file as JFLAP 7 saves it on Windows.
const JFLAP: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>&#13;
	<type>fa</type>&#13;
	<automaton>&#13;
		<!--The list of states.-->&#13;
		<state id="4" name="even &amp; &lt;0"><x>70.0</x><y>90.0</y><initial/></state>&#13;
		<state id="7" name="q7"><x>190.0</x><y>90.0</y><label>done</label><final/></state>&#13;
		<transition><from>4</from><to>7</to><read>ab</read></transition>&#13;
		<transition><from>7</from><to>7</to><read>[0-9]</read></transition>&#13;
		<transition><from>7</from><to>4</to><read/></transition>&#13;
	</automaton>&#13;
</structure>"#;

#[test]
fn a_jflap_file_is_read_and_written() {
    let folder = Folder::with(&[("a.jff", JFLAP.replace('\n', "\r\n"))]);
    folder.shell("lexgen automaton show a.jff").says(0, &["start even_&_<0"]);
    folder.shell("lexgen automaton show a.jff -o b.jff && cat b.jff").says(0, &["<type>fa</type>"]);
    folder.shell("lexgen automaton equiv b.jff 're:(ab[0-9]*)+'").printed();
    shell(r#"p='re:[<&"\r\n\t ]+'; a show "$p" --format jflap | a equiv - "$p""#).printed();
    has_words("a show sums.cfg --format jflap", "1+2", "1+");
    has_words("a show palindromes.pda --format jflap", "'' abba", "ab");
    for (operand, message) in [
        ("identifier.fa", "no symbols with names"),
        ("re:.", "too many characters"),
        (r"'re:\x01'", "cannot hold"),
        ("'re:[a-z]{200}'", "more than 3000"),
        (r#"<(echo 'S -> "A"')"#, "terminal A"),
    ] {
        shell(&format!("a show {operand} --format jflap")).says(2, &[message]);
    }
}

#[test]
fn a_mistake_in_a_jflap_file_is_shown_in_its_place() {
    let deep = "<a>".repeat(500_000);
    for (old, new, status, messages) in [
        ("<initial/>", "", 2, ["no initial state", "a.jff:3:2"]),
        ("<to>4", "<to>5", 2, ["no state has", "a.jff:9:29"]),
        (">fa<", ">turing<", 2, ["this type", "a.jff:2:2"]),
        ("</structure>", "", 2, ["damaged", "a.jff:10:"]),
        ("</label>", "</table>", 2, ["damaged", "a.jff:6:"]),
        ("<initial/>", &deep, 2, ["more than 60000", "a.jff"]),
        (">ab<", ">a,b<", 0, ["`,` for a symbol", "a.jff:7:"]),
        (">ab<", ">a <", 0, ["no spaces", "a.jff:7:"]),
        (">ab<", ">0-9<", 0, ["`-` for a symbol", "a.jff:7:"]),
        (">ab<", ">λ<", 0, ["leave the field empty", "a.jff:7:"]),
    ] {
        let folder = Folder::with(&[("a.jff", JFLAP.replace(old, new))]);
        folder.lexgen(&["automaton", "show", "a.jff"]).says(status, &messages);
    }
    has_words("echo '<!--x> -> a'", "a", "b");
    has_words("echo '<structure> ::= a <structure> | b'", "ab", "a");
}

#[test]
fn a_jflap_automaton_is_deterministic_by_its_own_transitions() {
    let with = |transitions: &[[&str; 3]], command: &str| {
        let mut text =
            r#"<structure><type>pda</type><state id="0"><initial/><final/></state>"#.to_owned();
        for [read, pop, push] in transitions {
            text += &format!(
                "<transition><from>0</from><to>0</to><read>{read}</read><pop>{pop}</pop><push>{push}</push></transition>"
            );
        }
        Folder::empty().lexgen_on(&["automaton", command, "-"], text + "</structure>")
    };
    with(&[["a", "Z", ""], ["b", "", ""]], "deterministic").printed();
    with(&[["ab", "Z", "Z"], ["ac", "Z", "A"], ["a", "AZ", ""], ["a", "AA", ""]], "deterministic")
        .printed();
    with(&[["ab", "Z", "Z"], ["a", "", "A"]], "deterministic")
        .says(1, &["q0 ab Z -> q0 Z", "q0 a ε -> q0 A"]);
    with(&[["a", "Z0", "λ"]], "show").says(0, &["two symbols", "leave the field empty"]);
}
