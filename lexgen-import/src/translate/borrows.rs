//! Keeps the borrow checker content. In C every global can be read while another is written; here
//! they are all behind `lex`. What would clash is moved into a variable beforehand.

use lexgen_core::internal::{Dialect, token_texts};

use super::translator::Translator;
use crate::rust::code::{Code, Precedence, listed};

/// The methods of a scanner that give a value and change it.
const CHANGING: [&str; 3] = ["input", "extra_mut", "next"];

pub(crate) enum Argument {
    /// `lex` or `lexer` itself.
    Scanner(&'static str),
    /// A number, or anything else that borrows nothing.
    Owned(Code),
    /// A `&[u8]`.
    Text(Code),
    /// A reference to something else, which can be cloned.
    Shared(Code),
    /// A place, to be lent with `&mut`.
    Mutable(Code),
}

/// The place as it has to be written to change it.
pub(crate) fn mutable(place: &Code) -> Code {
    match place.text.strip_prefix("lexer.extra()") {
        Some(rest) => Code::atom(format!("lexer.extra_mut(){rest}")),
        None => place.clone(),
    }
}

/// Whether `code` uses anything that a `&mut` of `place` locks.
pub(crate) fn clashes(place: &Code, code: &Code) -> bool {
    let [place, code] = [place, code].map(|code| token_texts(&code.text, Dialect::Lexgen));
    let root = place.iter().position(|word| !matches!(*word, "(" | "*" | "&" | "mut")).unwrap_or(0);
    (0..code.len()).any(|at| match (&place[root..], &code[at..]) {
        (["lex", ".", "extra", ".", ours, ..], ["lex", ".", "extra", ".", theirs, ..]) => {
            ours == theirs
        }
        ([ours, ..], [theirs, ..]) => ours == theirs && (at == 0 || code[at - 1] != "."),
        _ => false,
    })
}

/// Whether two of the arguments would be `&mut` of the same thing, which nothing can mend.
pub(crate) fn lends_twice(arguments: &[Argument]) -> bool {
    let lent = Vec::from_iter(arguments.iter().filter_map(|argument| match argument {
        Argument::Scanner(name) => Some(Code::atom(*name)),
        Argument::Mutable(place) => Some(place.clone()),
        _ => None,
    }));
    lent.iter().enumerate().any(|(at, place)| lent[..at].iter().any(|other| clashes(other, place)))
}

impl Translator<'_> {
    /// Whether code hands on the scanner, changes it, or has statements of its own.
    pub(super) fn changes_scanner(&self, code: &Code) -> bool {
        let words = token_texts(&code.text, Dialect::Lexgen);
        (0..words.len()).any(|at| match words[at..] {
            ["lex" | "lexer", ".", method, ..] => CHANGING.contains(&method),
            ["lex" | "lexer", ..] | ["&", "mut", ..] | [";", ..] => true,
            _ => false,
        })
    }

    /// Whether code calls a function of the port, which may do anything.
    pub(super) fn is_call_with_effects(&self, code: &Code) -> bool {
        let words = token_texts(&code.text, Dialect::Lexgen);
        let is_of_port = |three: &[&str]| {
            three[2] == "(" && self.names.has(three[1]) && !matches!(three[0], "." | ":")
        };
        let reads_file = words.windows(2).any(|two| matches!(two, [":", "getc" | "fopen"]));
        self.changes_scanner(code)
            || reads_file
            || [&[""], &words[..]].concat().windows(3).any(is_of_port)
    }

    /// Puts a value in a new variable.
    pub(super) fn keep(&mut self, name: &str, code: &Code) -> Code {
        let name = self.local_name(name);
        self.write(format!("let {name} = {code}"));
        Code::atom(name)
    }

    pub(super) fn call(&mut self, function: &str, arguments: Vec<Argument>) -> Code {
        Code::atom(format!("{function}({})", listed(&self.arguments(arguments))))
    }

    /// The code of each argument. Those that are moved out are evaluated last first, as gcc does.
    pub(super) fn arguments(&mut self, arguments: Vec<Argument>) -> Vec<Code> {
        let lends_scanner =
            arguments.iter().any(|argument| matches!(argument, Argument::Scanner(_)));
        let locked = Vec::from_iter(arguments.iter().filter_map(|argument| match argument {
            Argument::Mutable(place) => Some(place.clone()),
            _ => None,
        }));
        let is_alone = arguments.len() == 1;
        let mut codes = Vec::new();
        for argument in arguments.into_iter().rev() {
            let must_move = |code: &Code| {
                !is_alone && self.changes_scanner(code)
                    || locked.iter().any(|place| clashes(place, code))
            };
            let holds_scanner = |code: &Code| {
                let is_free = !self.known.adds_text
                    && !code.text.contains("extra")
                    && !code.text.contains("lexer");
                lends_scanner
                    && !is_free
                    && ["lex", "lexer"].iter().any(|name| clashes(&Code::atom(*name), code))
            };
            codes.push(match argument {
                Argument::Scanner(name) => Code::atom(name),
                Argument::Mutable(place) if place.precedence == Precedence::Prefix => {
                    Code::atom(place.text.trim_start_matches('*'))
                }
                Argument::Mutable(place) => mutable(&place).prefixed("&mut "),
                Argument::Owned(code) if must_move(&code) => self.keep("value", &code),
                Argument::Text(code) if must_move(&code) || holds_scanner(&code) => {
                    self.keep_text(&code)
                }
                Argument::Shared(code) if must_move(&code) || holds_scanner(&code) => {
                    self.keep("value", &code.then(".clone()")).prefixed("&")
                }
                Argument::Shared(code) => code.prefixed("&"),
                Argument::Owned(code) | Argument::Text(code) => code,
            });
        }
        codes.reverse();
        codes
    }

    fn keep_text(&mut self, text: &Code) -> Code {
        if text.text == "lex.text()" && !self.known.adds_text {
            return self.keep("text", text);
        }
        let owner = text.text.strip_prefix('&').map_or(text.clone(), Code::atom);
        self.keep("text", &owner.then(".to_vec()")).prefixed("&")
    }
}
