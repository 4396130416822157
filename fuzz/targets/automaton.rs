//! Any bytes as the file of an automaton or a grammar. What is printed has to be read back.
#![no_main]

use lexgen_fuzz::{lexgen, write};

const KEEPING: [&str; 9] = [
    "show",
    "show --format=jflap",
    "determinize --steps",
    "minimize --steps",
    "remove-epsilon",
    "complete",
    "to-pda",
    "to-grammar",
    "convert --to=both",
];
const OTHERS: [&str; 11] = [
    "regex file --steps --math",
    "run file a ab --tree",
    "show file --format=svg",
    "run file aabb --trace",
    "run file ab --tree",
    "run file ab --derivation",
    "words file",
    "regex file",
    "deterministic file",
    "show file --format=dot",
    "intersect file re:a*b",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    write("file", data);
    lexgen(&format!("automaton {}", OTHERS[data.len() / KEEPING.len() % OTHERS.len()]));
    if lexgen(&format!("automaton {} file -o result", KEEPING[data.len() % KEEPING.len()])) != 0 {
        return;
    }
    let size = std::fs::metadata("result").unwrap().len();
    assert!(lexgen("automaton deterministic result") < 2 || size > 5000);
    for word in ["ε", "a", "ab"] {
        let statuses =
            ["file", "result"].map(|name| lexgen(&format!("automaton run {name} {word}")));
        assert!(
            statuses[0] == statuses[1]
                || statuses.contains(&2)
                || word == "ε" && data.contains(&0xCE)
        );
    }
});
