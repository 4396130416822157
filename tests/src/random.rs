//! Random specs and inputs, with a tree of their own that owes nothing to lexgen's.

use std::fmt::Write;

/// Choices that come from a seed, or from a fuzzer's bytes for as long as those last.
pub struct Dice<'a> {
    given: &'a [u8],
    rng: fastrand::Rng,
}

impl<'a> Dice<'a> {
    pub fn seeded(seed: u64) -> Dice<'static> {
        Dice { given: &[], rng: fastrand::Rng::with_seed(seed) }
    }

    pub fn from_bytes(given: &'a [u8]) -> Dice<'a> {
        Dice { given, ..Dice::seeded(given.len() as u64) }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        match self.given.split_off_first() {
            Some(&byte) if bound <= 256 => usize::from(byte) % bound,
            _ => self.rng.usize(..bound),
        }
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, from: &[T]) -> T {
        from[self.below(from.len())]
    }
}

#[derive(Clone, Debug)]
pub enum Regex {
    /// The members, and whether the class is negated.
    Class(Vec<char>, bool),
    Then(Box<[Regex; 2]>),
    Or(Box<[Regex; 2]>),
    Repeat(Box<Regex>, usize, Option<usize>),
    And(Box<[Regex; 2]>),
    Minus(Box<[Regex; 2]>),
    Not(Box<Regex>),
    Until(Box<Regex>),
    /// `(x)+?s`, which has to end its rule.
    LazyThen(Box<[Regex; 2]>),
}

/// A look-around of one character.
#[derive(Clone, Debug)]
pub struct Look {
    pub is_behind: bool,
    pub is_negated: bool,
    pub class: Regex,
}

impl Look {
    /// Returns one look-around, or now and then two.
    fn some(dice: &mut Dice, letters: &[char]) -> Vec<Look> {
        let count = dice.pick(&[1, 1, 1, 2]);
        let look = |_| Look {
            is_behind: dice.one_in(2),
            is_negated: !dice.one_in(3),
            class: Regex::random(dice, letters, 0, Reach::Regular),
        };
        (0..count).map(look).collect()
    }

    fn text(&self) -> String {
        let side = if self.is_behind { "<" } else { "" };
        format!("(?{side}{}{})", if self.is_negated { "!" } else { "=" }, self.class.text())
    }
}

#[derive(Clone, Debug)]
pub enum Ending {
    Anything,
    Context(Regex),
    LineEnd,
    Looks(Vec<Look>),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// `None` for all of them.
    pub mode: Option<usize>,
    pub line_start: bool,
    pub first_looks: Vec<Look>,
    pub head: Regex,
    pub ending: Ending,
    pub is_skipped: bool,
    pub begins: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub is_bytes: bool,
    pub modes: usize,
    pub rules: Vec<Rule>,
    pub letters: Vec<char>,
}

/// How much of the language a spec may use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// What a regex engine has too, on ASCII.
    Ascii,
    Regular,
    Everything,
}

impl Regex {
    pub fn random(dice: &mut Dice, letters: &[char], depth: usize, reach: Reach) -> Regex {
        let inner = |dice: &mut Dice| Regex::random(dice, letters, depth - 1, reach);
        let kinds = if reach == Reach::Everything { 22 } else { 18 };
        match if depth == 0 { 0 } else { dice.below(kinds) } {
            0..4 => {
                let count = if dice.one_in(2) { 1 } else { 1 + dice.below(3) };
                Regex::Class((0..count).map(|_| dice.pick(letters)).collect(), dice.one_in(5))
            }
            4..11 => Regex::Then(Box::new([inner(dice), inner(dice)])),
            11..13 => Regex::Or(Box::new([inner(dice), inner(dice)])),
            13..18 => {
                let counts =
                    [(0, None), (1, None), (1, None), (0, Some(1)), (2, Some(3)), (2, None)];
                let (min, max) = dice.pick(&counts);
                Regex::Repeat(Box::new(inner(dice)), min, max)
            }
            18 => Regex::And(Box::new([inner(dice), inner(dice)])),
            19 => Regex::Minus(Box::new([inner(dice), inner(dice)])),
            20 => Regex::Not(Box::new(inner(dice))),
            _ => Regex::Until(Box::new(inner(dice))),
        }
    }

    /// As a spec file has it. Within `Reach::Regular`, that is also the `regex` crate's syntax.
    pub fn text(&self) -> String {
        let joined = |pair: &[Regex; 2], operator| {
            format!("(({}){operator}({}))", pair[0].text(), pair[1].text())
        };
        match self {
            Regex::Class(members, negated) => {
                let escaped =
                    |&c: &char| if c.is_ascii() { format!("\\x{:02x}", c as u8) } else { c.into() };
                format!(
                    "[{}{}]",
                    if *negated { "^" } else { "" },
                    members.iter().map(escaped).collect::<String>()
                )
            }
            Regex::Then(pair) => pair[0].text() + &pair[1].text(),
            Regex::Or(pair) => joined(pair, "|"),
            Regex::And(pair) => joined(pair, "{&}"),
            Regex::Minus(pair) => joined(pair, "{-}"),
            Regex::Repeat(inner, min, max) => match (min, max) {
                (0, None) => format!("({})*", inner.text()),
                (1, None) => format!("({})+", inner.text()),
                _ => format!(
                    "({}){{{min},{}}}",
                    inner.text(),
                    max.map_or(String::new(), |n| n.to_string())
                ),
            },
            Regex::Not(inner) => format!("(?not:{})", inner.text()),
            Regex::Until(inner) => format!("(?until:{})", inner.text()),
            Regex::LazyThen(pair) => format!("({})+?{}", pair[0].text(), pair[1].text()),
        }
    }

    /// Adds text that this probably matches.
    pub fn sample(&self, dice: &mut Dice, letters: &[char], out: &mut String) {
        match self {
            Regex::Class(members, false) => out.push(dice.pick(members)),
            Regex::Class(..) | Regex::Not(_) => out.push(dice.pick(letters)),
            Regex::Then(pair) | Regex::LazyThen(pair) => {
                pair.iter().for_each(|part| part.sample(dice, letters, out))
            }
            Regex::Or(pair) | Regex::And(pair) => pair[dice.below(2)].sample(dice, letters, out),
            Regex::Minus(pair) => pair[0].sample(dice, letters, out),
            Regex::Until(inner) => inner.sample(dice, letters, out),
            Regex::Repeat(inner, min, max) => {
                let extra = max.map_or(if dice.one_in(30) { 60 } else { 3 }, |max| max - min);
                (0..min + dice.below(extra + 1)).for_each(|_| inner.sample(dice, letters, out));
            }
        }
    }
}

impl Spec {
    pub fn random(dice: &mut Dice, reach: Reach) -> Spec {
        let is_bytes = reach == Reach::Ascii || dice.one_in(3);
        let mut letters = vec!['a', 'b', 'c', '\n'];
        letters.extend(dice.one_in(3).then_some('\r'));
        if !is_bytes && dice.one_in(2) {
            letters.extend(['é', 'ê', '→', '🦀']);
        }
        let modes = dice.pick(&[1, 1, 2, 3]);
        let has_endings = reach == Reach::Everything && dice.one_in(2);
        let rule = |dice: &mut Dice| {
            let depth = 1 + dice.below(3);
            let mut head = Regex::random(dice, &letters, depth, reach);
            let ending = match if has_endings { dice.below(8) } else { 7 } {
                0 => Ending::Context(Regex::random(dice, &letters, 2, reach)),
                1 => Ending::LineEnd,
                2 => Ending::Looks(Look::some(dice, &letters)),
                3 => {
                    let parts = [(); 2].map(|()| Regex::random(dice, &letters, 1, reach));
                    head = Regex::Then(Box::new([head, Regex::LazyThen(Box::new(parts))]));
                    Ending::Anything
                }
                _ => Ending::Anything,
            };
            let first_looks =
                if has_endings && dice.one_in(4) { Look::some(dice, &letters) } else { Vec::new() };
            let begins = (modes > 1 && dice.one_in(3)).then(|| dice.below(modes));
            let (mode, line_start) = (dice.one_in(2).then(|| dice.below(modes)), dice.one_in(8));
            Rule {
                mode,
                line_start,
                first_looks,
                head,
                ending,
                is_skipped: begins.is_none() && dice.one_in(4),
                begins,
            }
        };
        let mut rules: Vec<Rule> = (0..1 + dice.below(6)).map(|_| rule(dice)).collect();
        // With a rule for any character, there is less back-up and less unmatched input.
        if dice.one_in(2) {
            let head = Regex::Or(Box::new([
                Regex::Class(vec!['a'], true),
                Regex::Class(vec!['a'], false),
            ]));
            rules.push(Rule {
                mode: None,
                line_start: false,
                first_looks: Vec::new(),
                head,
                ending: Ending::Anything,
                ..rule(dice)
            });
        }
        Spec { is_bytes, modes, rules, letters }
    }

    pub fn mode_name(mode: usize) -> &'static str {
        ["INITIAL", "M1", "M2"][mode]
    }

    /// The declarations of the modes.
    pub fn modes_text(&self) -> String {
        (1..self.modes).map(|mode| format!("%x {}\n", Spec::mode_name(mode))).collect()
    }

    pub fn text(&self) -> String {
        let mut text = format!(
            "{}{}%%\n",
            if self.is_bytes { "%option bytes\n" } else { "" },
            self.modes_text()
        );
        for rule in &self.rules {
            let action = rule
                .begins
                .map_or(";".into(), |mode| format!("lex.begin(Mode::{})", Spec::mode_name(mode)));
            writeln!(text, "{} {action}", rule.text()).unwrap();
        }
        text
    }

    /// About `length` bytes, mostly of what the rules match.
    pub fn input(&self, dice: &mut Dice, length: usize) -> String {
        let (mut text, noise) = (String::new(), dice.pick(&[2, 10, 200]));
        while text.len() < length {
            let before = text.len();
            self.rules[dice.below(self.rules.len())].head.sample(dice, &self.letters, &mut text);
            if text.len() == before || dice.one_in(noise) {
                text.push(dice.pick(&self.letters));
            }
        }
        text.truncate((0..=2 * length).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0));
        text
    }
}

impl Rule {
    /// The rule up to its action.
    pub fn text(&self) -> String {
        let ending = match &self.ending {
            Ending::Anything => String::new(),
            Ending::Context(tail) => format!("/{}", tail.text()),
            Ending::LineEnd => "$".into(),
            Ending::Looks(looks) => looks.iter().map(Look::text).collect(),
        };
        let (mode, anchor) =
            (self.mode.map_or("*", Spec::mode_name), if self.line_start { "^" } else { "" });
        let looks = String::from_iter(self.first_looks.iter().map(Look::text));
        format!("<{mode}>{anchor}{looks}{}{ending}", self.head.text())
    }
}
