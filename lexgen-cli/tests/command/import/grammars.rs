//! Random grammars, whose tokens have to get the numbers that bison gives them.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::seeds;
use crate::Folder;
use crate::installed::is_installed;

const SETTINGS: [&str; 7] = [
    "/* Neither %{ nor\n%% is a mark here. */",
    "%{\nstatic const char *mark = \"%}\"; /* %token HIDDEN */\n%}",
    "%code { int rest(int a) { return a % 7; } }",
    "%define api.token.prefix {T_}",
    "%define api.prefix {my}",
    "%define parse.error detailed",
    "%token END 0 \"end of file\"",
];

struct Writer {
    rng: Rng,
    is_raw: bool,
    /// The symbols that have a precedence already, since bison refuses a second one.
    ranked: Vec<usize>,
}

impl Writer {
    /// One of the ways to write symbol `index`. Those from 8 on have no name.
    fn symbol(&mut self, index: usize) -> String {
        match index {
            8 => "error".into(),
            9 | 10 if !self.is_raw => format!("'{}'", ['%', '{'][index - 9]),
            9.. => format!("\"s{index}\""),
            _ if self.rng.u8(..4) == 0 => format!("\"s{index}\""),
            _ => format!("N{index}"),
        }
    }

    fn token(&mut self, index: usize) -> String {
        let number = match self.rng.u8(..12) {
            0 if !self.is_raw => format!(" {}", [256, 300, 1, 400, 259, 257, 20, 0x200][index]),
            _ => String::new(),
        };
        let alias = match self.rng.u8(..4) {
            0 => format!(" \"s{index}\""),
            1 => format!(" _(\"s{index}\")"),
            _ => String::new(),
        };
        format!("N{index}{number}{alias}")
    }

    fn directive(&mut self) -> String {
        let index = self.rng.usize(..13);
        match self.rng.u8(..7) {
            0 => format!("%printer {{ }} {};", self.symbol(index % 8)),
            1..4 if !self.ranked.contains(&index) => {
                self.ranked.push(index);
                let word = self.rng.choice(["left", "right", "nonassoc", "precedence"]).unwrap();
                format!("%{word} {};", self.symbol(index))
            }
            _ => {
                format!("%token {} // N7\n  {};", self.token(index % 4), self.token(index % 4 + 4))
            }
        }
    }

    fn rule(&mut self) -> String {
        let [first, second] = [(); 2].map(|()| self.rng.usize(..13));
        let [first, second] = [first, second].map(|index| self.symbol(index));
        match self.rng.u8(..3) {
            0 => format!("start: {first}[N0] {{ puts(\"}} %%\"); }} %prec {second};"),
            1 => self.directive(),
            _ => format!("start: {first} start | {second};"),
        }
    }

    fn grammar(&mut self) -> String {
        let mut lines = Vec::from_iter((0..self.rng.usize(2..9)).map(|_| self.directive()));
        lines.extend(SETTINGS.into_iter().filter(|_| self.rng.u8(..4) == 0).map(String::from));
        if self.is_raw {
            lines.push("%define api.token.raw".into());
        }
        self.rng.shuffle(&mut lines);
        lines.push("%%\nstart: %empty;".into());
        lines.extend((0..self.rng.usize(..5)).map(|_| self.rule()));
        lines.push("%token N0 N1 N2 N3 N4 N5 N6 N7;\n%%\n// %token AFTER\n".into());
        lines.join("\n")
    }
}

/// The numbers in lines such as `NAME = 258,` or `Token::NAME => 258,`.
fn numbers(text: &str, before: &str, between: &str) -> BTreeMap<String, i32> {
    let entry = |line: &str| {
        let (name, rest) = line.trim().strip_prefix(before)?.split_once(between)?;
        let number = rest.split([',', ' ']).next()?.parse().ok().filter(|number| *number >= 0)?;
        Some((name.to_owned(), number))
    };
    text.lines().filter_map(entry).collect()
}

#[test]
fn random_grammars_have_the_token_numbers_that_bison_gives() {
    if !is_installed("bison") {
        return;
    }
    let mut accepted = 0;
    let seeds = seeds(0..24);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let is_raw = rng.u8(..4) == 0;
        let grammar = Writer { rng, is_raw, ranked: Vec::new() }.grammar();
        let folder = Folder::with(&[("parse.y", &grammar)]);
        if folder.shell("bison -Wnone --header=theirs.h -o theirs.c parse.y").status != 0 {
            continue;
        }
        accepted += 1;
        let theirs = numbers(&folder.read("theirs.h"), "", " = ");
        let rules = String::from_iter(theirs.keys().map(|name| format!("{name} return {name};\n")));
        folder.write("scan.l", format!("%%\n{rules}%%\nint main(void) {{ return yylex(); }}"));
        let imported = folder.lexgen(&["import", "scan.l", "--grammar", "parse.y"]);
        assert_eq!(imported.err, "", "seed {seed}\n{grammar}");
        assert_eq!(numbers(&imported.out, "Token::", " => "), theirs, "seed {seed}\n{grammar}");
    }
    assert!(2 * accepted > seeds.count(), "bison took only {accepted} grammars");
}
