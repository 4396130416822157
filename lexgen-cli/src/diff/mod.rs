//! `lexgen diff`

mod captures;
mod code;
mod modes;
mod search;
mod side;

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use lexgen_automata::charset::END_OF_INPUT;
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::limits::Budget;
use lexgen_core::internal::{Job, printable, quoted};

use crate::console::{self, Answer, Failure};
use crate::input::SpecOptions;
use crate::spec_input::{Candidates, SpecInput};
use modes::Pairing;
use search::{Place, Verdict};
use side::{ActionKinds, Correspondence, Side};

/// Find the shortest input on which two specs differ
///
/// It either proves that the two specs make the same matches, on every input and in every mode, or
/// prints an input on which they do not. No action is run. By default, two rules correspond if their
/// actions have the same text.
#[derive(Args)]
#[command(after_help = "\
Examples:
  git show HEAD:src/calc.l | lexgen diff - src/calc.l
  lexgen diff src/lexer.rs:Token src/lexer.rs:Lexer
  lexgen diff old.rs:StringPart src/lexer.rs --mode Text
  lexgen diff --by-order scan.l imported.l")]
pub struct Arguments {
    /// A spec file or a Rust file; FILE.rs:Name picks one of several lexers
    old: PathBuf,
    /// The spec to compare it with
    new: PathBuf,
    /// Rules correspond if they have the same number, as after a port from flex
    #[arg(long, group = "correspondence")]
    by_order: bool,
    /// Rules correspond if they return the same token; this is the default if one side is a derive
    #[arg(long, group = "correspondence")]
    by_token: bool,
    /// Compare only the lengths of the matches
    #[arg(long, group = "correspondence")]
    lengths_only: bool,
    /// Compare only this mode; a spec that has just one mode, such as a derive, is compared with it
    #[arg(long, value_name = "NAME")]
    mode: Option<String>,
    #[command(flatten)]
    options: SpecOptions,
}

impl Arguments {
    fn correspondence(&self, has_derive: bool) -> Correspondence {
        if self.by_order {
            Correspondence::Order
        } else if self.lengths_only {
            Correspondence::Any
        } else if self.by_token || has_derive {
            Correspondence::Token
        } else {
            Correspondence::Text
        }
    }
}

/// If only one argument picks a lexer, the other file's lexer of that name is meant. So standard input
/// needs no name.
fn read_both(arguments: &Arguments) -> Result<[SpecInput; 2], Failure> {
    let mut old = Candidates::read(&arguments.old)?;
    let mut new = Candidates::read(&arguments.new)?;
    old.narrow_to_name_of(&new);
    new.narrow_to_name_of(&old);
    Ok([old.into_one(&arguments.options)?, new.into_one(&arguments.options)?])
}

pub fn diff(arguments: &Arguments) -> Result<Answer, Failure> {
    let specs = read_both(arguments)?;
    let [mut old, mut new] = specs.each_ref().map(SpecInput::job);
    [&mut old, &mut new].into_iter().for_each(Job::drop_default_rule);
    let has_derive = old.spec.is_derive() || new.spec.is_derive();
    let correspondence = arguments.correspondence(has_derive);
    let mut kinds = ActionKinds::new(correspondence, &new.grammar.limits);
    // Both are read before either's errors end the run.
    let keeps_losers = [&old, &new].iter().any(|job| job.grammar.requirements.has(Method::Reject));
    let old = Side::new(&mut old, &mut kinds, keeps_losers);
    let new = Side::new(&mut new, &mut kinds, keeps_losers);
    let sides = [old?, new?];
    let [old, new] = sides.each_ref().map(|side| &side.job.grammar);
    if old.unit != new.unit {
        let help =
            "compare them both as bytes with `--option bytes`, or both as flex with `--flex`";
        return Err(Failure::with_help(
            "cannot decide: one spec scans bytes, and the other text",
            help,
        ));
    }

    let mut out = console::output();
    let mut report = |heading: String, results: [String; 2]| {
        writeln!(out, "{}", printable(&heading))?;
        for (spec, result) in specs.iter().zip(results) {
            writeln!(out, "  {}", printable(&format!("{}: {result}", spec.name())))?;
        }
        out.flush()?;
        Ok(Answer::No)
    };
    let pairing = match &arguments.mode {
        Some(name) => Pairing::Pairs(vec![modes::pair_one([old, new], name, &specs)?]),
        None => modes::pair_all([old, new]),
    };
    let modes = match pairing {
        Pairing::Pairs(pairs) => pairs,
        Pairing::Unpaired(name) => {
            let results = [old, new].map(|grammar| match grammar.mode_named(name) {
                Some(_) => "has it".into(),
                None => "does not have it".into(),
            });
            let answer = report(format!("the specs differ in the mode {name}"), results);
            console::note("to compare one mode at a time, add `--mode INITIAL` or another name");
            return answer;
        }
    };
    let heading = |place: Place, input: &[u8]| {
        let has_look_behind = [old, new].iter().any(|grammar| grammar.starts.groups.len() > 1);
        let context = match place.previous {
            END_OF_INPUT => String::new(),
            previous if has_look_behind => {
                format!(", after {}", quoted(&old.unit.encode([previous])))
            }
            _ => ", within a line".into(),
        };
        let mode = arguments.mode.as_ref().unwrap_or(&old.modes[place.modes[0]].name.text);
        format!("on {} in the mode {mode}{context}", quoted(input))
    };
    if let Some(&modes) =
        modes.iter().find(|modes| sides[0].eof_kinds[modes[0]] != sides[1].eof_kinds[modes[1]])
    {
        let heading = heading(Place { modes, previous: END_OF_INPUT }, b"");
        return report(
            format!("the specs differ {heading}"),
            [0, 1].map(|side| sides[side].describe_eof(modes[side])),
        );
    }

    let mut budget = Budget::new(&new.limits);
    let verdict = console::with_progress("comparing", None, |_| {
        search::compare(&sides, &kinds, &modes, &mut budget)
    });
    match verdict.map_err(|exceeded| {
        Failure::with_help(
            exceeded.message("cannot decide: comparing these specs"),
            exceeded.help(),
        )
    })? {
        Verdict::Same => {
            let jobs = sides.each_ref().map(|side| side.job);
            let in_code = || {
                if correspondence == Correspondence::Text {
                    code::difference_in_code(jobs)
                } else {
                    None
                }
            };
            if let Some(found) = code::difference_in_options(jobs).or_else(in_code) {
                return report(format!("the specs differ in {}", found.subject), found.versions);
            }
            let compares_values =
                matches!(correspondence, Correspondence::Text | Correspondence::Order);
            if compares_values && let Some(place) = captures::not_written_alike(&sides, &modes) {
                return Err(Failure::with_help(
                    format!(
                        "cannot decide: the specs make the same matches, but the captures at {place} have not been compared"
                    ),
                    "they are known to agree only where the rules are written alike; `lexgen run` shows them on an input",
                ));
            }
            if jobs[0].spec.options.unmatched != jobs[1].spec.options.unmatched {
                console::note(
                    "after unmatched input they can differ, since logos's error covers all that its attempt read; `unmatched = \"attempt\"` does the same",
                );
            }
            if has_derive && correspondence == Correspondence::Token {
                console::note(
                    "no callback was run: each is assumed to return its own variant, unless it plainly skips or names another, and not to call `bump`",
                );
            }
            if correspondence == Correspondence::Any {
                console::note(
                    "only the lengths of the matches were compared, and not their tokens",
                );
            }
            let scope = match &arguments.mode {
                Some(name) => format!("the mode {name}"),
                None => "every mode".into(),
            };
            console::print(
                format!("the specs make the same matches on every input, in {scope}\n").as_bytes(),
            )
        }
        Verdict::Differ(place, input) => {
            let results = [0, 1].map(|side| {
                sides[side].describe(place.modes[side], place.previous, &input, &kinds)
            });
            let lengths = |side: usize| {
                let tried = sides[side].run(place.modes[side], place.previous, &input, &kinds);
                Vec::from_iter(tried.into_iter().map(|(_, length)| length))
            };
            let is_confirmed = if sides.iter().any(|side| side.has_context()) {
                " (confirmed by running both)"
            } else {
                ""
            };
            let answer = report(
                format!("the specs differ {}{is_confirmed}", heading(place, &input)),
                results,
            );
            note_wide_character(&input);
            if correspondence == Correspondence::Token && lengths(0) == lengths(1) {
                console::note(
                    "only the tokens differ here; `--lengths-only` compares the matches alone",
                );
            }
            answer
        }
        Verdict::Undecided(place, input) => Err(Failure::with_help(
            format!(
                "cannot decide: the specs use trailing context differently {}",
                heading(place, &input)
            ),
            "running both gave the same match there, and on every other input that was tried",
        )),
    }
}

/// Names the first character of `input` that is not ASCII. It may look just like one that is, as the
/// Kelvin sign does.
fn note_wide_character(input: &[u8]) {
    let text = str::from_utf8(input).unwrap_or_default();
    if let Some(wide) = text.chars().find(|character| !character.is_ascii()) {
        console::note(&format!("this input is not ASCII: it has U+{:04X}", u32::from(wide)));
    }
}
