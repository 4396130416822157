//! Random specs that look like programming languages, and so are scanned in batches.

use crate::random::{Dice, Ending, Look, Reach, Regex, Rule, Spec};

const MARKS: &str = "+-=<>()[];,.#'\"\\/*!`@|";
const WIDE_LETTERS: &str = "éж中𝒳";
const WIDE_MARKS: &str = "→。🦀";

fn class(members: &str) -> Regex {
    Regex::Class(members.chars().collect(), false)
}

fn all_but(members: &str) -> Regex {
    Regex::Class(members.chars().collect(), true)
}

fn then(parts: impl IntoIterator<Item = Regex>) -> Regex {
    parts.into_iter().reduce(|a, b| Regex::Then(Box::new([a, b]))).unwrap()
}

fn literal(text: &str) -> Regex {
    then(text.chars().map(|c| class(&c.to_string())))
}

fn repeated(inner: Regex, min: usize) -> Regex {
    Regex::Repeat(Box::new(inner), min, None)
}

fn either(a: Regex, b: Regex) -> Regex {
    Regex::Or(Box::new([a, b]))
}

/// Each of the groups, or not.
fn some_of(dice: &mut Dice, groups: &[&str]) -> String {
    groups.iter().filter(|_| dice.one_in(2)).copied().collect()
}

fn keywords(dice: &mut Dice, letters: &str) -> Vec<Regex> {
    let letters = Vec::from_iter(letters.chars());
    let caseless_in = dice.pick(&[1, 4, 200, 200]);
    let longest = dice.pick(&[3, 8, 9, 20]);
    let mut last = Vec::new();
    let mut keyword = |dice: &mut Dice| {
        // Keywords that share their start are what tries a hash of the first bytes.
        last.truncate(dice.below(last.len() + 1).min(longest - 1));
        let added = 1 + dice.below(longest - last.len());
        last.extend((0..added).map(|_| dice.pick(&letters)));
        let is_caseless = dice.one_in(caseless_in);
        let cases = |c: &char| match is_caseless {
            true => Regex::Class(vec![*c, c.to_ascii_uppercase()], false),
            false => Regex::Class(vec![*c], false),
        };
        let word = then(last.iter().map(cases));
        match dice.below(30) {
            0 => then([word, literal(" a")]),
            1 => then([word, class("'"), repeated(all_but("'"), 0), class("'")]),
            2 => then([word, repeated(class("01"), 1)]),
            _ => word,
        }
    };
    let count = if dice.one_in(20) { 260 } else { dice.pick(&[0, 3, 12, 90]) };
    (0..count).map(|_| keyword(dice)).collect()
}

fn word(dice: &mut Dice, wide_letters: &str) -> Regex {
    if dice.one_in(8) {
        return repeated(all_but(&format!("{MARKS} {}", some_of(dice, &["\n", "\t", "\0"]))), 1);
    }
    let lower = String::from_iter('a'..='z');
    let upper = lower.to_uppercase();
    let first = lower + &some_of(dice, &[&upper, &upper, "_", wide_letters]);
    let mark = if wide_letters.is_empty() { "" } else { "\u{301}" };
    let later = first.clone() + &some_of(dice, &["0123456789", "_", "-", "\0", mark, "\x7F"]);
    let later = if dice.one_in(8) { later + dice.pick(&["@", "*", "'", "01"]) } else { later };
    then([class(&first), repeated(class(&later), 0)])
}

fn skipped(dice: &mut Dice, is_bytes: bool) -> Vec<Regex> {
    let wide_blank = if is_bytes { "" } else { "\u{3000}" };
    let blank = class(&format!(" {}", some_of(dice, &["\n", "\n", "\t\r", wide_blank])));
    let mut rules = vec![match dice.below(4) {
        0 => blank,
        1 => repeated(either(blank, literal("\\\n")), 1),
        _ => repeated(blank, 1),
    }];
    let line_comment = then([literal("//"), repeated(all_but("\n"), 0)]);
    let block_comment = then([literal("/*"), Regex::Until(Box::new(literal("*/")))]);
    rules.extend([line_comment, block_comment].into_iter().filter(|_| dice.one_in(2)));
    rules
}

/// Returns a string in one of the ways that languages write them.
fn string(dice: &mut Dice, quote: &str) -> Regex {
    let escape = then([class("\\"), all_but("\n")]);
    let body = match dice.below(4) {
        0 => all_but(quote),
        1 => either(all_but(&format!("{quote}\n")), literal(&quote.repeat(2))),
        2 => either(all_but(&format!("{quote}\\\n")), escape),
        _ => class(" abz01+=\"'"),
    };
    let least = usize::from(dice.one_in(6));
    then([class(quote), repeated(body, least), class(quote)])
}

fn other_tokens(dice: &mut Dice, wide_marks: &str) -> Vec<Regex> {
    let digits = || repeated(class("0123456789"), 1);
    let mut tokens = vec![
        digits(),
        then([digits(), class("."), digits()]),
        then([
            class("0123456789"),
            repeated(class(&String::from_iter(('a'..='z').chain('0'..='9'))), 0),
        ]),
        then([class("0"), class("bz"), repeated(class("01"), 1)]),
        string(dice, "\""),
        string(dice, "'"),
        string(dice, "`"),
        repeated(then([class("\n"), repeated(class(" \t"), 0)]), 1),
        then([class("\n"), repeated(class(" "), 0)]),
        then([class(" "), class(";")]),
        literal("..."),
    ];
    tokens.retain(|_| dice.one_in(2));
    let marks = Vec::from_iter(MARKS.chars().chain(wide_marks.chars()));
    for _ in 0..dice.pick(&[0, 4, 25]) {
        let length = dice.pick(&[2, 2, 2, 3, 5]);
        tokens.push(literal(&String::from_iter((0..length).map(|_| dice.pick(&marks)))));
    }
    if dice.one_in(3) {
        tokens.push(all_but("a"));
    } else {
        tokens
            .extend(marks.iter().filter(|_| !dice.one_in(6)).map(|mark| class(&mark.to_string())));
    }
    tokens
}

pub fn random(dice: &mut Dice) -> Spec {
    let is_bytes = dice.one_in(4);
    let (wide_letters, wide_marks) = if is_bytes { ("", "") } else { (WIDE_LETTERS, WIDE_MARKS) };
    let others = if is_bytes { "" } else { "\u{301}\u{3000}" };
    let letters = format!("abABz_019   \n\n\t\r\0\x7F{MARKS}{wide_letters}{wide_marks}{others}");
    let letters = Vec::from_iter(letters.chars());

    let key_letters = dice.pick(&["ab", "abz", "ab_1", if is_bytes { "a" } else { "aaaabé" }]);
    let mut heads = keywords(dice, key_letters);
    heads.extend((0..dice.below(3)).map(|_| Regex::random(dice, &letters, 2, Reach::Regular)));
    heads.push(word(dice, wide_letters));
    let first_skipped = heads.len();
    heads.extend(skipped(dice, is_bytes));
    // A lexer for an editor has tokens for white space and comments too.
    let skipped = first_skipped..if dice.one_in(5) { first_skipped } else { heads.len() };
    heads.extend(other_tokens(dice, wide_marks));

    let modes = dice.pick(&[1, 1, 2, 3]);
    let odds_of_oddity = dice.pick(&[12, 60, 250]);
    // One look-behind takes the batches from its whole mode, so few specs get any.
    let may_look_behind = dice.one_in(8);
    let mut rules = Vec::new();
    if dice.one_in(4) {
        let head = dice.pick(&[" ", "#", "ab", "\n"]);
        rules.push(Rule { line_start: true, ..plain(repeated(class(head), 1)) });
    }
    for (number, head) in heads.into_iter().enumerate() {
        let mut rule = Rule { is_skipped: skipped.contains(&number), ..plain(head) };
        match dice.below(odds_of_oddity) {
            0 => rule.ending = Ending::LineEnd,
            1 => rule.ending = Ending::Context(class("( ")),
            2 => {
                rule.ending = Ending::Looks(vec![Look {
                    is_behind: false,
                    is_negated: true,
                    class: class("=a"),
                }])
            }
            3 => rule.line_start = true,
            4 if may_look_behind => rule.first_looks.push(Look {
                is_behind: true,
                is_negated: true,
                class: class("a "),
            }),
            4 => rule.is_skipped = !rule.is_skipped,
            _ => {}
        }
        rule.mode = dice.one_in(6).then(|| dice.below(modes));
        rule.begins = (modes > 1 && !rule.is_skipped && dice.one_in(8)).then(|| dice.below(modes));
        rules.push(rule);
    }
    Spec { is_bytes, modes, rules, letters }
}

fn plain(head: Regex) -> Rule {
    let ending = Ending::Anything;
    Rule {
        mode: None,
        line_start: false,
        first_looks: Vec::new(),
        head,
        ending,
        is_skipped: false,
        begins: None,
    }
}
