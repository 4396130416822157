//! What the commands make of captures.

use serde_json::json;

use crate::Folder;

const SPEC: &str = "%%\n(?<key>[a-zé]+)(=(?<value>[0-9]*))?/; f(key, value)\n. ;";

#[test]
fn run_shows_them_with_their_offsets_in_the_input() {
    let folder = Folder::with(&[("a.l", SPEC)]);
    let rows = folder.lexgen_on(&["run", "a.l", "--format=json"], "é=12;b;").json();
    assert_eq!(rows[0]["captures"], json!({ "key": [0, 2], "value": [3, 5] }));
    assert_eq!(rows[2]["captures"], json!({ "key": [6, 7], "value": null }));
    assert!(rows[1].get("captures").is_none());
    folder.lexgen_on(&["run", "a.l"], "b;").says(0, &["key = \"b\"\n", "value is not set\n"]);
}

#[test]
fn diff_says_when_it_has_not_compared_them() {
    let diff = |new: String| {
        Folder::with(&[("a.l", SPEC.into()), ("b.l", new)]).lexgen(&["diff", "a.l", "b.l"])
    };
    diff(format!("D [0-9]\n{}", SPEC.replace("[0-9]", "{D}").replace(". ;", "[^\\n] ;")))
        .says(0, &["same matches"]);
    diff(SPEC.replace("(=(?<value>", "((?<value>="))
        .says(2, &["captures at b.l:2 have not been compared"]);
    diff(SPEC.replace("(?<key>", "(").replace("(?<value>", "(")).says(2, &["captures at a.l:2"]);
}

#[test]
fn check_finds_those_that_are_not_used() {
    let spec = "%%\n(?<a>a)(?<b>b)(?<_c>c)(?<d>d)(?<e>e) { print!(\"{a:?}\"); x.b; 0..d }";
    let rows = Folder::empty().lexgen_on(&["check", "-", "--format=json"], spec).json();
    let found = Vec::from_iter(rows.iter().map(|row| format!("{} {}", row["name"], row["column"])));
    assert_eq!(found, ["\"unused-capture\" 11", "\"unused-capture\" 33"]);
}

#[test]
fn flex_specs_and_automata_have_none() {
    let folder = Folder::with(&[("a.l", SPEC)]);
    folder.lexgen(&["check", "--flex", "a.l"]).says(2, &["flex has no captures"]);
    folder
        .lexgen(&["automaton", "minimize", "re:(?<x>a)"])
        .says(2, &["no meaning in an automaton"]);
}
