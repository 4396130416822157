//! Random enums, in the attributes of logos.

use fastrand::Rng;

/// Several of the letters beyond ASCII share a first byte, and `K` has a third case, the Kelvin sign.
const LETTERS: [&str; 16] =
    ["a", "b", "c", "a", "b", "K", "0", "_", " ", "\n", "\r", "+", "é", "è", "€", "😀"];
const CLASSES: [&str; 11] = [
    "[ab]",
    "[a-z]",
    "[^a]",
    "[0-9]",
    ".",
    "(?s:.)",
    "[a-cé]",
    r"\s",
    r"[\p{Greek}&&\p{Ll}]",
    "[^\n\"]",
    r"(?-u:\w)",
];
const BYTE_CLASSES: [&str; 4] = [r"(?-u:\xff)", r"(?-u:[\x80-\xc3])", "(?-u:.)", "(?-u:[^a])"];
const ASSERTIONS: [&str; 14] = [
    "$",
    "(?m:$)",
    "(?mR:$)",
    "(?m:^)",
    "(?mR:^)",
    "^",
    r"(?-u:\b)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\b{start})",
    r"(?-u:\b{end})",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
    r"\b",
];
const REPETITIONS: [&str; 9] = ["+", "+", "*", "?", "{2}", "{1,3}", "{2,}", "+?", "*?"];
const KEYWORDS: [&str; 10] =
    ["if", "in", "int", "a", "abc", "else", "Kab", "interface", "a_very_long_keyword_indeed", "é"];
const PUNCTUATION: [&str; 12] = ["+", "++", "+=", "=", "(", ")", "/", ".", "...", ",", "€", ";"];
const WORDS: [&str; 4] = ["[a-zA-Z_][a-zA-Z0-9_]*", "[a-z]+", "[a-zéè_]+", "[a-z][a-z0-9]*!?"];
const SKIPS: [&str; 4] = [r"[ \n\r]+", " ", r"\s+", r"([ \n]|//[^\n]*)+"];
const OTHER_TOKENS: [&str; 4] =
    [r"[0-9]+(\.[0-9]+)?", r#""[^"\n]*""#, r"/\*([^*]|\*+[^*/])*\*+/", "(ab)+c;"];

const UNIT_CALLBACKS: [&str; 6] = [
    "|lex| lex.span().len() % 2 == 0",
    "logos::skip",
    "|lex| lex.extras += 1",
    "|lex| if lex.span().start % 3 == 0 { logos::Filter::Skip } else { logos::Filter::Emit(()) }",
    "|lex| if logos::Source::is_boundary(lex.source(), lex.span().end + 2) { lex.bump(2) }",
    "|lex| if lex.span().len() > 2 { Err(Failure(lex.extras)) } else { Ok(logos::Skip) }",
];
const FIELD_CALLBACKS: [&str; 3] = [
    "|lex| lex.span().len()",
    "|lex| lex.span().start.checked_sub(3)",
    "|lex| { let next = lex.remainder().len(); if next % 4 == 0 { Err(Failure(next)) } else { Ok(next) } }",
];

pub struct RandomEnum {
    /// The attributes and the enum, without the derive.
    pub source: String,
    pub is_bytes: bool,
    pub has_assertions: bool,
    /// Texts that the patterns are likely to match, from which the test makes its inputs.
    pub pieces: Vec<String>,
}

/// Builds the text of one random enum.
struct EnumBuilder {
    rng: Rng,
    is_bytes: bool,
    allows_assertions: bool,
    has_assertions: bool,
    has_subpattern: bool,
    attributes: String,
    variants: String,
    variant_count: usize,
    pieces: Vec<String>,
}

pub fn random_enum(seed: u64) -> RandomEnum {
    let mut rng = Rng::with_seed(seed);
    let mut builder = EnumBuilder {
        is_bytes: rng.u8(..4) == 0,
        allows_assertions: rng.u8(..3) == 0,
        rng,
        has_assertions: false,
        has_subpattern: false,
        attributes: String::new(),
        variants: String::new(),
        variant_count: 0,
        pieces: LETTERS
            .iter()
            .chain(&["A", "k", "\u{212a}", "ж", "λ", "Ω", "\""])
            .map(|&s| s.into())
            .collect(),
    };
    builder.add_options();
    if builder.rng.u8(..3) == 0 {
        builder.add_keywords_and_punctuation();
    }
    for _ in 0..builder.rng.u8(1..5) {
        builder.add_random_definition();
    }
    let EnumBuilder { attributes, variants, is_bytes, has_assertions, pieces, .. } = builder;
    let slice = if is_bytes { "[u8]" } else { "str" };
    let source = format!("{attributes}pub enum Token<'a> {{\n{variants}Unused(&'a {slice}),\n}}");
    RandomEnum { source, is_bytes, has_assertions, pieces }
}

impl EnumBuilder {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn add_options(&mut self) {
        let error =
            self.pick(&["error = Failure", "error(Failure, |lex| Failure(lex.span().len()))"]);
        self.attributes = format!("#[logos(extras = usize, utf8 = {}, {error})]\n", !self.is_bytes);
        if self.rng.bool() {
            let regex = self.regex(2);
            self.attributes += &format!("#[logos(subpattern part = {regex:?})]\n");
            self.has_subpattern = true;
        }
    }

    /// Adds tokens like a programming language's, enough of them for the scanner to get batches.
    fn add_keywords_and_punctuation(&mut self) {
        let caseless = self.pick(&["", "", ", ignore(case)"]);
        for text in KEYWORDS.into_iter().chain(PUNCTUATION) {
            if self.rng.u8(..4) > 0 {
                self.add_variant(&format!("token({text:?}, priority = 50{caseless})"), "");
            }
            self.pieces.push(text.into());
        }
        let word = self.pick(&WORDS);
        self.add_variant(&format!("regex({word:?}, priority = 1)"), self.text_field());
        let skip = self.pick(&SKIPS);
        self.attributes += &format!("#[logos(skip({skip:?}, priority = 0))]\n");
        for regex in OTHER_TOKENS {
            self.add_variant(&format!("regex({regex:?}, priority = 40)"), "");
        }
        self.pieces.extend(
            ["  ", " ", " ", "//", "/*", "*/", "1.5", "abab", "word", "INT"].map(String::from),
        );
    }

    fn add_random_definition(&mut self) {
        let kind = self.pick(&["token", "regex", "regex", "regex", "skip"]);
        let pattern = match kind {
            "token" => self.word(),
            _ => self.regex(3),
        };
        let literal = match self.rng.u8(..8) {
            0 => format!("b\"{}\"", pattern.as_bytes().escape_ascii()),
            _ => format!("{pattern:?}"),
        };
        let mut options = String::new();
        if self.rng.bool() {
            options += &format!(", priority = {}", self.rng.u8(..12));
        }
        if self.rng.u8(..8) > 0 {
            options += ", allow_greedy = true";
        }
        if kind == "skip" {
            let callback = self.pick(&["", "", ", |lex| lex.extras += 100"]);
            self.attributes += &format!("#[logos(skip({literal}{callback}{options}))]\n");
            return;
        }
        if self.rng.u8(..5) == 0 {
            options += ", ignore(case)";
        }
        let (callback, field) = match self.rng.u8(..6) {
            0 | 1 => (format!(", {}", self.pick(&UNIT_CALLBACKS)), ""),
            2 => (format!(", callback = {}", self.pick(&FIELD_CALLBACKS)), "(usize)"),
            3 => (String::new(), self.text_field()),
            _ => (String::new(), ""),
        };
        self.add_variant(&format!("{kind}({literal}{callback}{options})"), field);
    }

    fn text_field(&self) -> &'static str {
        if self.is_bytes { "(&'a [u8])" } else { "(&'a str)" }
    }

    fn add_variant(&mut self, attribute: &str, field: &str) {
        self.variant_count += 1;
        self.variants += &format!("#[{attribute}] V{}{field},\n", self.variant_count);
    }

    fn word(&mut self) -> String {
        let word = String::from_iter((0..self.rng.u8(1..4)).map(|_| self.pick(&LETTERS)));
        self.pieces.push(word.clone());
        word
    }

    fn regex(&mut self, depth: u8) -> String {
        match self.rng.u8(if depth == 0 { 0..4 } else { 1..12 }) {
            0 | 1 => self.word().replace('+', r"\+"),
            2 if self.has_subpattern => "(?&part)".into(),
            // For a `str`, a class of bytes gets the enum refused, which should be rare.
            3 if self.rng.u8(..if self.is_bytes { 2 } else { 20 }) == 0 => {
                self.pick(&BYTE_CLASSES).into()
            }
            2 | 3 => self.pick(&CLASSES).into(),
            4 | 5 => format!("(?:{}|{})", self.regex(depth - 1), self.regex(depth - 1)),
            6 | 7 => {
                let opener = self.pick(&["(?:", "(?:", "(", "(?i:"]);
                format!("{opener}{}){}", self.regex(depth - 1), self.pick(&REPETITIONS))
            }
            8 | 9 if self.allows_assertions => {
                self.has_assertions = true;
                self.regex(depth - 1) + self.pick(&ASSERTIONS)
            }
            _ => self.regex(depth - 1) + &self.regex(depth - 1),
        }
    }
}
