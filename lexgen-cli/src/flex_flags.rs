//! The flags of lex and flex, as a makefile has them. Each becomes one of ours, or gets a note.

use std::ffi::OsString;

use clap::Command;
use lexgen_core::internal::{Options, concerns_only_c};

use crate::console;

const ONLY_C: &str = "it concerns only the C that flex writes";
const TABLES: &str =
    "lexgen lays its tables out itself, and `-O optimize=size` makes a scanner smaller";

/// Each short flag of flex's that we lack, with its long name.
const LONG_NAMES: [(char, &str); 23] = [
    ('7', "7bit"),
    ('8', "8bit"),
    ('+', "c++"),
    ('B', "batch"),
    ('C', "compress"),
    ('F', "fast"),
    ('I', "interactive"),
    ('L', "noline"),
    ('P', "prefix"),
    ('R', "reentrant"),
    ('S', "skel"),
    ('T', "trace"),
    ('X', "posix-compat"),
    ('b', "backup"),
    ('c', "c-actions"),
    ('d', "debug"),
    ('f', "full"),
    ('l', "lex-compat"),
    ('n', "noverbose"),
    ('p', "perf-report"),
    ('s', "nodefault"),
    ('v', "verbose"),
    ('w', "nowarn"),
];

/// Why a flag has no effect, and what to use in its place.
fn explanation(name: &str) -> Option<&'static str> {
    Some(match name {
        "backup" => "`lexgen check --warn backing-up` reports that",
        "debug" | "trace" => "`lexgen run --trace` shows each step of a scan",
        "verbose" | "perf-report" => "`lexgen show --stats` gives statistics",
        "nodefault" => {
            "the lexer returns an error for unmatched input, which `lexgen check --warn unmatched-input` finds"
        }
        "prefix" | "yyclass" => "`-O lexer=Name` sets the start of every generated name",
        "reentrant" => "a scanner has no global state",
        "compress" | "full" | "fast" | "align" | "ecs" | "meta-ecs" => TABLES,
        "skel" | "c-actions" | "hex" => ONLY_C,
        _ => return concerns_only_c(name).then_some(ONLY_C),
    })
}

/// Only generating has a counterpart in flex, so the words of any other command stay as they are.
pub fn translate(words: Vec<OsString>, ours: &Command) -> Vec<OsString> {
    let is_other_command = |word: &OsString| word == "help" || ours.find_subcommand(word).is_some();
    if words.get(1).is_some_and(is_other_command) {
        return words;
    }
    let mut translator = Translator { ours, out: Vec::new() };
    let mut words = words.into_iter();
    translator.out.extend(words.next());
    while let Some(word) = words.next() {
        let next_is = match word.to_str() {
            Some("--") => {
                translator.out.extend([word].into_iter().chain(words));
                break;
            }
            Some(flag) if flag.starts_with("--") => translator.long(&flag[2..]),
            Some(flags) if flags.len() > 1 && flags.starts_with('-') => {
                translator.short(&flags[1..])
            }
            _ => {
                translator.out.push(word);
                Next::Free
            }
        };
        match next_is {
            Next::Free => {}
            Next::OurValue => translator.out.extend(words.next()),
            Next::IgnoredValue => drop(words.next()),
        }
    }
    translator.out
}

struct Translator<'a> {
    ours: &'a Command,
    out: Vec<OsString>,
}

/// What the word after a flag is.
enum Next {
    Free,
    OurValue,
    IgnoredValue,
}

impl Translator<'_> {
    fn long(&mut self, flag: &str) -> Next {
        let (name, value) =
            flag.split_once('=').map_or((flag, None), |(name, value)| (name, Some(value)));
        let has_name = |argument: &&clap::Arg| {
            argument.get_long() == Some(name)
                || argument.get_all_aliases().unwrap_or_default().contains(&name)
        };
        let own = self.ours.get_arguments().find(has_name);
        if own.is_none() && self.foreign(name, &format!("--{name}")) {
            return if value.is_none() && takes_value(name) {
                Next::IgnoredValue
            } else {
                Next::Free
            };
        }
        self.out.push(format!("--{flag}").into());
        let lacks_value = value.is_none() && own.is_some_and(|own| own.get_action().takes_values());
        if lacks_value { Next::OurValue } else { Next::Free }
    }

    /// Several can share a dash, and the last can have its value joined on.
    fn short(&mut self, flags: &str) -> Next {
        for (at, letter) in flags.char_indices() {
            let is_last = at + letter.len_utf8() == flags.len();
            if let Some((_, name)) = LONG_NAMES.iter().find(|(known, _)| *known == letter) {
                self.foreign(name, &format!("-{letter}"));
                match *name {
                    name if takes_value(name) && is_last => return Next::IgnoredValue,
                    name if takes_value(name) || name == "compress" => return Next::Free,
                    _ => continue,
                }
            }
            let own = self.ours.get_arguments().find(|own| own.get_short() == Some(letter));
            if own.is_some_and(|own| !own.get_action().takes_values()) {
                self.out.push(format!("-{letter}").into());
                continue;
            }
            self.out.push(if letter == '?' {
                "-h".into()
            } else {
                format!("-{}", &flags[at..]).into()
            });
            return if is_last && own.is_some() { Next::OurValue } else { Next::Free };
        }
        Next::Free
    }

    /// Deals with one of flex's flags, if that is what `name` is.
    fn foreign(&mut self, name: &str, written: &str) -> bool {
        if name == "nowarn" {
            self.out.push("--allow=all".into());
        } else if let Some(why) = explanation(name) {
            console::note(&format!("{written} has no effect: {why}"));
        } else if Options::default().set_from_argument(name).is_ok() {
            self.out.push(format!("--option={name}").into());
        } else {
            return false;
        }
        true
    }
}

fn takes_value(name: &str) -> bool {
    matches!(name, "prefix" | "skel" | "yyclass")
}
