//! Random patterns with captures, and two references for what those hold: the `regex` crate's
//! engine, and a search that tries every way in order.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use lexgen_automata::captures::build_simulation;
use lexgen_automata::limits::Budget;
use lexgen_core::internal::{Job, Source};
use lexgen_runtime::engine::captures::UNSET;
use lexgen_runtime::engine::native::baseline::Native;
use lexgen_runtime::engine::vector::Portable;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};

use crate::compile::generate;
use crate::random::{Dice, Reach, Regex};
use crate::reference::ends;

/// The range of each capture that is set.
pub type Found = BTreeMap<String, Range<usize>>;

pub enum Tree {
    /// A class, or an operator that the `regex` crate lacks.
    Leaf(Regex),
    Empty,
    Then(Vec<Tree>),
    Or(Vec<Tree>),
    Repeat(Box<Tree>, usize, Option<usize>),
    /// Captures in different alternatives can have one number.
    Capture(usize, Box<Tree>),
}

pub struct Case {
    pub tree: Tree,
    pub is_bytes: bool,
    letters: Vec<char>,
}

struct Grower<'a, 'b> {
    dice: &'a mut Dice<'b>,
    letters: &'a [char],
    reach: Reach,
    next_number: usize,
}

impl Grower<'_, '_> {
    fn tree(&mut self, depth: usize) -> Tree {
        const COUNTS: [(usize, Option<usize>); 8] = [
            (0, None),
            (0, None),
            (1, None),
            (1, None),
            (0, Some(1)),
            (2, Some(2)),
            (1, Some(3)),
            (2, None),
        ];
        match if depth == 0 { 0 } else { self.dice.below(20) } {
            0..2 => Tree::Leaf(Regex::random(self.dice, self.letters, 0, self.reach)),
            2 if self.reach == Reach::Everything => Tree::Leaf(self.operator()),
            2 => Tree::Empty,
            3..8 => Tree::Then((0..2 + self.dice.below(3)).map(|_| self.tree(depth - 1)).collect()),
            8..10 => self.choice(depth),
            10..15 => {
                let (min, max) = self.dice.pick(&COUNTS);
                let inner_depth = if self.dice.one_in(2) { 0 } else { depth - 1 };
                Tree::Repeat(Box::new(self.tree(inner_depth)), min, max)
            }
            _ => {
                let number = self.next_number;
                self.next_number += 1;
                Tree::Capture(number, Box::new(self.tree(depth - 1)))
            }
        }
    }

    fn choice(&mut self, depth: usize) -> Tree {
        let first_number = self.next_number;
        let mut last_number = first_number;
        let mut branches = Vec::new();
        for _ in 0..2 + self.dice.below(2) {
            self.next_number = if self.dice.one_in(2) { first_number } else { last_number };
            branches.push(self.tree(depth - 1));
            last_number = last_number.max(self.next_number);
        }
        self.next_number = last_number;
        Tree::Or(branches)
    }

    fn operator(&mut self) -> Regex {
        let operands =
            [2, 2].map(|depth| Regex::random(self.dice, self.letters, depth, Reach::Regular));
        match (self.dice.below(4), operands) {
            (0, operands) => Regex::And(Box::new(operands)),
            (1, operands) => Regex::Minus(Box::new(operands)),
            (2, [only, _]) => Regex::Not(Box::new(only)),
            (_, [only, _]) => Regex::Until(Box::new(only)),
        }
    }
}

impl Tree {
    /// `named` writes the opening of a capture's group. Every other group is a plain one, which in
    /// the `regex` crate keeps it from reordering the branches of a choice.
    fn text(&self, named: &mut dyn FnMut(usize) -> String) -> String {
        match self {
            Tree::Leaf(regex) => regex.text(),
            Tree::Empty => "x{0}".into(),
            Tree::Then(items) => items.iter().map(|item| item.text(named)).collect(),
            Tree::Or(branches) => {
                let branches = branches.iter().map(|branch| format!("({})", branch.text(named)));
                format!("({})", Vec::from_iter(branches).join("|"))
            }
            Tree::Repeat(inner, min, max) => {
                format!(
                    "({}){{{min},{}}}",
                    inner.text(named),
                    max.map_or(String::new(), |max| max.to_string())
                )
            }
            Tree::Capture(number, inner) => format!("{}{})", named(*number), inner.text(named)),
        }
    }

    fn sample(&self, dice: &mut Dice, letters: &[char], longest: usize, out: &mut String) {
        match self {
            Tree::Leaf(Regex::Class(members, true)) => {
                let others = Vec::from_iter(
                    letters.iter().copied().chain(['z']).filter(|c| !members.contains(c)),
                );
                out.push(dice.pick(&others));
            }
            Tree::Leaf(regex) => regex.sample(dice, letters, out),
            Tree::Empty => {}
            Tree::Then(items) => {
                items.iter().for_each(|item| item.sample(dice, letters, longest, out))
            }
            Tree::Or(branches) => {
                branches[dice.below(branches.len())].sample(dice, letters, longest, out)
            }
            Tree::Capture(_, inner) => inner.sample(dice, letters, longest, out),
            Tree::Repeat(inner, min, max) => {
                let most_extra =
                    max.map_or(if dice.one_in(3) { longest } else { 3 }, |max| max - min);
                for round in 0..min + dice.below(most_extra + 1) {
                    if round >= *min && out.len() > longest {
                        break;
                    }
                    inner.sample(dice, letters, longest.min(40), out);
                }
            }
        }
    }

    /// Calls `then` after each way to match from `at`, the best first, until it accepts one.
    /// It is the reference only where no repetition's body can match nothing.
    fn search(
        &self,
        text: &str,
        at: usize,
        found: &Found,
        then: &mut dyn FnMut(usize, &Found) -> bool,
    ) -> bool {
        match self {
            Tree::Leaf(regex) => {
                ends(regex, text, at).into_iter().rev().any(|end| then(end, found))
            }
            Tree::Empty => then(at, found),
            Tree::Then(items) => search_each(items, text, at, found, then),
            Tree::Or(branches) => {
                branches.iter().any(|branch| branch.search(text, at, found, then))
            }
            Tree::Repeat(inner, min, max) => {
                search_repeated(inner, *min..max.unwrap_or(usize::MAX), text, at, found, then)
            }
            Tree::Capture(number, inner) => inner.search(text, at, found, &mut |end, found| {
                let mut found = found.clone();
                found.insert(format!("c{number}"), at..end);
                then(end, &found)
            }),
        }
    }

    fn repeats_nothing(&self) -> bool {
        match self {
            Tree::Leaf(_) | Tree::Empty => false,
            Tree::Then(items) | Tree::Or(items) => items.iter().any(Tree::repeats_nothing),
            Tree::Capture(_, inner) => inner.repeats_nothing(),
            Tree::Repeat(inner, ..) => {
                inner.repeats_nothing() || inner.search("", 0, &Found::new(), &mut |_, _| true)
            }
        }
    }
}

fn search_each(
    items: &[Tree],
    text: &str,
    at: usize,
    found: &Found,
    then: &mut dyn FnMut(usize, &Found) -> bool,
) -> bool {
    let Some((first, rest)) = items.split_first() else { return then(at, found) };
    first.search(text, at, found, &mut |at, found| search_each(rest, text, at, found, then))
}

/// `counts` has the fewest and the most rounds that are left.
fn search_repeated(
    inner: &Tree,
    counts: Range<usize>,
    text: &str,
    at: usize,
    found: &Found,
    then: &mut dyn FnMut(usize, &Found) -> bool,
) -> bool {
    let left = || counts.start.saturating_sub(1)..counts.end - 1;
    let mut again =
        |at: usize, found: &Found| search_repeated(inner, left(), text, at, found, then);
    (counts.end > 0 && inner.search(text, at, found, &mut again))
        || (counts.start == 0 && then(at, found))
}

impl Case {
    /// It has at least one capture.
    pub fn random(dice: &mut Dice, reach: Reach) -> Case {
        let is_bytes = dice.one_in(4);
        let mut letters = vec!['a', 'b', 'c'];
        match dice.below(3) {
            0 if !is_bytes => letters.extend(['é', 'ê', '→', '🦀']),
            // So many make a set too ragged for vector instructions.
            1 => letters.extend("egikmoqsuw02468".chars()),
            _ => {}
        }
        let depths = [dice.below(3), 1 + dice.below(3), dice.below(4)];
        let mut grower = Grower { dice, letters: &letters, reach, next_number: 1 };
        let [before, inside, after] = depths.map(|depth| grower.tree(depth));
        Case {
            tree: Tree::Then(vec![before, Tree::Capture(0, Box::new(inside)), after]),
            is_bytes,
            letters,
        }
    }

    pub fn pattern(&self) -> String {
        self.tree.text(&mut |number| format!("(?<c{number}>"))
    }

    /// Text that probably matches, of up to about `longest` bytes.
    pub fn input(&self, dice: &mut Dice, longest: usize) -> String {
        let mut text = String::new();
        self.tree.sample(dice, &self.letters, longest, &mut text);
        text
    }

    /// A function that gives the captures in a text, if all of it matches.
    pub fn by_regex(&self) -> impl FnMut(&str) -> Option<Found> {
        // The crate lets no name recur. Of groups that share one, the last to be set counts.
        let mut numbers = Vec::new();
        let pattern = self.tree.text(&mut |number| {
            numbers.push(number);
            format!("(?<g{}>", numbers.len() - 1)
        });
        let engine = PikeVM::new(&format!("(?:{pattern})\\z")).unwrap();
        let (mut cache, mut captures) = (engine.create_cache(), engine.create_captures());
        move |text| {
            engine.captures(&mut cache, Input::new(text).anchored(Anchored::Yes), &mut captures);
            captures.get_match()?;
            let group = |(group, number)| {
                Some((
                    format!("c{number}"),
                    captures.get_group_by_name(&format!("g{group}"))?.range(),
                ))
            };
            let mut set = Vec::from_iter(numbers.iter().enumerate().filter_map(group));
            set.sort_by_key(|(_, range)| (range.end, range.start));
            Some(set.into_iter().collect())
        }
    }

    fn by_search(&self, text: &str) -> Option<Found> {
        let mut best = None;
        self.tree.search(text, 0, &Found::new(), &mut |end, found| {
            best = (end == text.len()).then(|| found.clone());
            best.is_some()
        });
        best
    }

    /// `None` if it is past a limit.
    fn by_lexgen(&self) -> Option<impl Fn(&str) -> Found> {
        let bytes = if self.is_bytes { "bytes" } else { "" };
        let spec = format!("%option max-work=3000000 {bytes}\n%%\n{} ;", self.pattern());
        let source = Source::new("spec.l", spec.as_bytes());
        let mut job = Job::read(&source, &Default::default());
        assert_eq!(job.take_diagnostics(), [], "{spec}");
        let all = job.grammar.rules[0].head.captures().to_vec();
        let program = job.capture_program(0, &all)?;
        let names = Vec::from_iter(all.iter().map(|capture| capture.name.as_str()));
        let budget = &mut Budget::new(&job.grammar.limits);
        let simulation =
            build_simulation(&job.grammar.rules[0].head, &names, job.grammar.unit, budget).ok()?;
        Some(move |text: &str| {
            // What stands around a match must make no difference.
            let padded = format!("abcabcabcabcabcabc{text}abc");
            let start = padded.len() - text.len() - "abc".len();
            let (mut slots, mut same) = (vec![UNSET; 2 * all.len()], vec![UNSET; 2 * all.len()]);
            program.find::<Native>(text.as_bytes(), 0..text.len(), &mut slots);
            if text.len() < 2000 {
                let mut simulated = vec![UNSET; 2 * all.len()];
                simulation.find::<Native>(text.as_bytes(), 0..text.len(), &mut simulated);
                assert_eq!(simulated, slots, "{spec} on {text:?}");
            }
            program.find::<Portable>(padded.as_bytes(), start..start + text.len(), &mut same);
            assert!(slots.iter().map(|at| at.saturating_add(start)).eq(same), "{spec} on {text:?}");
            let pairs = all.iter().zip(slots.chunks(2));
            assert!(
                pairs.clone().all(|(capture, pair)| !capture.is_always_set || pair[0] != UNSET),
                "{spec}"
            );
            pairs
                .filter(|(_, pair)| pair[0] != UNSET)
                .map(|(capture, pair)| (capture.name.clone(), pair[0]..pair[1]))
                .collect()
        })
    }
}

/// Holds a random pattern to the `regex` crate, and says on how many texts.
pub fn check_against_regex(dice: &mut Dice, longest: usize) -> usize {
    let case = Case::random(dice, Reach::Regular);
    let Some(by_lexgen) = case.by_lexgen() else { return 0 };
    let mut by_regex = case.by_regex();
    for length in [2, 4, 8, 8, 20, 40, 300, longest] {
        let text = case.input(dice, length);
        assert_eq!(Some(by_lexgen(&text)), by_regex(&text), "{} on {text:?}", case.pattern());
    }
    8
}

/// The same with `until`, `not`, `&` and `-`, against the search.
pub fn check_against_search(dice: &mut Dice) -> usize {
    const LONGEST: usize = 9;
    let case = Case::random(dice, Reach::Everything);
    let Some(by_lexgen) = case.by_lexgen().filter(|_| !case.tree.repeats_nothing()) else {
        return 0;
    };
    let texts = (0..10).map(|_| case.input(dice, 3)).filter(|text| text.chars().count() <= LONGEST);
    let matching = texts.filter_map(|text| Some((case.by_search(&text)?, text)));
    matching
        .inspect(|(expected, text)| {
            assert_eq!(by_lexgen(text), *expected, "{} on {text:?}", case.pattern())
        })
        .count()
}

/// A program that holds compiled scanners to the `regex` crate, and prints on how many texts.
/// Each scanner has several random rules, each behind a letter of its own and before a line break.
pub fn program(seeds: Range<u64>) -> String {
    const OPTIONS: [&str; 5] = ["", "stream", "safe no_std", "unput", "more reject"];
    let mut out = String::new();
    for seed in seeds.clone() {
        let dice = &mut Dice::seeded(seed);
        let is_bytes = dice.one_in(4);
        let cases = std::iter::repeat_with(|| Case::random(dice, Reach::Regular));
        let cases = Vec::from_iter(
            cases.filter(|case| case.is_bytes == is_bytes && case.by_lexgen().is_some()).take(6),
        );
        let options = OPTIONS[seed as usize % OPTIONS.len()];
        let mut spec = format!(
            "%option allow=all token=String {options} {}\n%%\n",
            if is_bytes { "bytes" } else { "" }
        );
        let mut checks = String::new();
        for (letter, case) in ('A'..).zip(&cases) {
            let pattern = case.pattern();
            let names = Vec::from_iter(
                (0..pattern.len())
                    .map(|number| format!("c{number}"))
                    .filter(|name| pattern.contains(&format!("<{name}>"))),
            );
            let spans = names.iter().map(|name| {
                format!("Option::<&Text>::from({name}).map(|part| lex.span_of(part)), ")
            });
            writeln!(
                spec,
                "{letter}({pattern})/\\n format!(\"{{:?}}\", [{}])",
                String::from_iter(spans)
            )
            .unwrap();
            let mut by_regex = case.by_regex();
            for length in [3, 8, 40, 600] {
                let text = case.input(dice, length);
                let found = by_regex(&text).unwrap();
                let after_letter = |range: &Range<usize>| range.start + 1..range.end + 1;
                let expected = format!(
                    "{:?}",
                    Vec::from_iter(names.iter().map(|name| found.get(name).map(after_letter)))
                );
                writeln!(checks, "({:?}, {expected:?}),", format!("{letter}{text}\n")).unwrap();
            }
        }
        let first = match options {
            "stream" => "Lexer::from_reader(input.as_bytes()).next()",
            _ => "Lexer::new(input.as_ref()).next()",
        };
        let text = if is_bytes { "[u8]" } else { "str" };
        writeln!(out, "mod seed_{seed} {{\n{}\ntype Text = {text};", generate(&spec)).unwrap();
        writeln!(
            out,
            "pub fn check() -> usize {{ [{checks}].map(|(input, expected): (&str, &str)|"
        )
        .unwrap();
        writeln!(
            out,
            "assert_eq!({first}.unwrap().unwrap(), expected, \"{seed}: {{input:?}}\")).len() }} }}"
        )
        .unwrap();
    }
    let calls = Vec::from_iter(seeds.map(|seed| format!("seed_{seed}::check()")));
    out + &format!("fn main() {{ print!(\"{{}}\", {}); }}\n", calls.join(" + "))
}
