//! Writes an automaton or a grammar as a JFLAP file that accepts the same words.

use std::f64::consts::{PI, TAU};

use lexgen_automata::charset::CharSet;
use lexgen_automata::limits::Budget;
use lexgen_explain::picture::escape_xml;

use super::BOTTOM;
use crate::automaton::notation::{Notation, named_part};
use crate::automaton::operand::Operand;
use crate::automaton::pushdown::Acceptance;
use crate::automaton::pushdown::convert::to_acceptance;
use crate::automaton::pushdown::grammar::Grammar;
use crate::automaton::{finite, pushdown};
use crate::console::Failure;

/// The most states, transitions and productions in a file. It is few enough for `read`.
const MAX_ITEMS: usize = 3000;
/// The distance between two states that are side by side, in pixels.
const STATE_SPACING: f64 = 130.0;
const MARGIN: f64 = 80.0;

/// The elements of a file, as they are written.
struct Writer<'a> {
    notation: &'a Notation,
    budget: &'a mut Budget,
    body: String,
    item_count: usize,
}

pub fn write(
    operand: &Operand,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, Failure> {
    if !named_part(&operand.alphabet()).is_empty() {
        return Err(Failure::with_help(
            "JFLAP has no symbols with names",
            "give each symbol one character, such as `l` for `letter`",
        ));
    }
    let mut writer = Writer { notation, budget, body: String::new(), item_count: 0 };
    let kind = match operand {
        Operand::Finite(automaton) => writer.finite(automaton).map(|()| "fa")?,
        Operand::Pushdown(automaton) => writer.pushdown(automaton).map(|()| "pda")?,
        Operand::Grammar(grammar) => writer.grammar(grammar).map(|()| "grammar")?,
    };
    let body = match operand {
        Operand::Grammar(_) => writer.body,
        _ => format!("<automaton>\n{}</automaton>\n", writer.body),
    };
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
    Ok(format!("{declaration}\n<structure>\n<type>{kind}</type>\n{body}</structure>\n"))
}

impl Writer<'_> {
    fn finite(&mut self, automaton: &finite::Automaton) -> Result<(), Failure> {
        let is_final = |state| automaton.is_accepting(state);
        self.states(&automaton.names, automaton.start(), &is_final)?;
        for from in automaton.states() {
            for (set, to) in automaton.moves(from) {
                for read in self.labels(set)? {
                    self.transition(from, to, &[("read", &read)])?;
                }
            }
        }
        Ok(())
    }

    /// The file cannot say how it accepts. It gets final states if it accepts by them, and else none.
    fn pushdown(&mut self, automaton: &pushdown::Automaton) -> Result<(), Failure> {
        // A converted automaton has a final state, and accepts the same words in every way.
        let automaton = match automaton.by {
            Acceptance::Both => to_acceptance(automaton, Acceptance::FinalState, self.budget)?,
            Acceptance::FinalState if !automaton.is_final.contains(&true) => {
                to_acceptance(automaton, Acceptance::Both, self.budget)?
            }
            Acceptance::FinalState | Acceptance::EmptyStack => automaton.clone(),
        };
        let is_final =
            |state| automaton.by != Acceptance::EmptyStack && automaton.is_final[state as usize];
        self.states(&automaton.states, automaton.start, &is_final)?;

        let mut names = automaton.stack_symbols.clone();
        for name in names.iter_mut().filter(|name| **name == BOTTOM.to_string()) {
            name.clear();
        }
        names[automaton.bottom as usize] = BOTTOM.into();
        let spare = ('A'..='Z').chain('a'..='z').chain('0'..='9').chain('\u{4E00}'..='\u{9FFF}');
        let is_usable = |c: char| c.is_ascii_graphic() || c.is_alphanumeric() && c.len_utf16() == 1;
        let letters = single_letters(&names, is_usable, spare);
        let letters =
            letters.ok_or_else(|| Failure::new("the stack has too many symbols for JFLAP"))?;
        for transition in &automaton.moves {
            let pop = letters[transition.pops as usize].to_string();
            let push =
                String::from_iter(transition.pushes.iter().map(|&symbol| letters[symbol as usize]));
            for read in self.labels(transition.reads.as_ref())? {
                self.transition(
                    transition.from,
                    transition.to,
                    &[("read", &read), ("pop", &pop), ("push", &push)],
                )?;
            }
        }
        Ok(())
    }

    fn grammar(&mut self, grammar: &Grammar) -> Result<(), Failure> {
        // A class becomes one more nonterminal, with a production for each of its characters.
        let mut names = grammar.nonterminals.clone();
        let mut terminals = Vec::new();
        for set in &grammar.terminals {
            let labels = self.labels(Some(set))?;
            if let Some(capital) = labels.iter().find(|label| label.contains(char::is_uppercase)) {
                return Err(Failure::with_help(
                    format!("JFLAP would take the terminal {capital} for a nonterminal"),
                    "use no capital letters as terminals",
                ));
            }
            if labels.len() != 1 {
                names.push(String::new());
            }
            terminals.push(labels);
        }
        let letters =
            single_letters(&names, |c| c.is_ascii_uppercase(), 'A'..='Z').ok_or_else(|| {
                let count = names.len();
                Failure::new(format!(
                    "this grammar needs {count} nonterminals, and JFLAP has only 26"
                ))
            })?;
        let mut texts = Vec::from_iter(letters.iter().map(char::to_string));
        let mut class_names = texts.split_off(grammar.nonterminals.len()).into_iter();
        let mut class_productions = Vec::new();
        for mut labels in terminals {
            if labels.len() == 1 {
                texts.append(&mut labels);
            } else if let Some(name) = class_names.next() {
                class_productions.extend(labels.into_iter().map(|label| [name.clone(), label]));
                texts.push(name);
            }
        }
        for production in &grammar.productions {
            let right =
                String::from_iter(production.right.iter().map(|&symbol| &*texts[symbol as usize]));
            self.production(&texts[production.left as usize], &right)?;
        }
        class_productions.iter().try_for_each(|[left, right]| self.production(left, right))
    }

    /// Returns a label for each character of a set, or the empty label for no set.
    fn labels(&self, set: Option<&CharSet>) -> Result<Vec<String>, Failure> {
        let Some(set) = set else { return Ok(vec![String::new()]) };
        let cannot_write = |why: &str| {
            Failure::new(format!("JFLAP cannot take {}: {why}", self.notation.label(set)))
        };
        if set.len() > MAX_ITEMS {
            return Err(cannot_write(
                "it has no classes, and this one has too many characters to list",
            ));
        }
        let characters = Vec::from_iter(set.members().filter_map(char::from_u32));
        // Java would see two symbols in a character beyond the first 65,536.
        let is_writable = |c: &char| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}');
        if !characters.iter().all(is_writable) {
            return Err(cannot_write("its files cannot hold such a character as one symbol"));
        }
        Ok(characters.iter().map(char::to_string).collect())
    }

    /// Writes the states in a circle, where JFLAP's straight arrows pass through none of them.
    fn states(
        &mut self,
        names: &[String],
        start: u32,
        is_final: &dyn Fn(u32) -> bool,
    ) -> Result<(), Failure> {
        let count = names.len() as f64;
        let radius = (STATE_SPACING * count / TAU).max(STATE_SPACING);
        for (id, name) in (0..).zip(names) {
            // The start is on the left, where its arrow comes from.
            let angle = PI + TAU * (f64::from(id) - f64::from(start)) / count;
            let x = MARGIN + radius * (1.0 + angle.cos());
            let y = MARGIN + radius * (1.0 + angle.sin());
            let name = escape_xml(&name.replace(|c| !matches!(c, ' '..='\u{FFFD}'), "_"));
            let initial = if id == start { "<initial/>" } else { "" };
            let accepting = if is_final(id) { "<final/>" } else { "" };
            self.item(&format!(
                r#"<state id="{id}" name="{name}"><x>{x:.1}</x><y>{y:.1}</y>{initial}{accepting}</state>"#
            ))?;
        }
        Ok(())
    }

    fn transition(&mut self, from: u32, to: u32, fields: &[(&str, &str)]) -> Result<(), Failure> {
        let fields = String::from_iter(fields.iter().map(|(tag, text)| element(tag, text)));
        self.item(&format!("<transition><from>{from}</from><to>{to}</to>{fields}</transition>"))
    }

    fn production(&mut self, left: &str, right: &str) -> Result<(), Failure> {
        self.item(&format!(
            "<production>{}{}</production>",
            element("left", left),
            element("right", right)
        ))
    }

    fn item(&mut self, xml: &str) -> Result<(), Failure> {
        self.item_count += 1;
        if self.item_count > MAX_ITEMS {
            return Err(Failure::with_help(
                format!(
                    "this needs more than {MAX_ITEMS} states, transitions and productions in JFLAP"
                ),
                "a class takes a transition for each of its characters; `minimize` can make an automaton smaller",
            ));
        }
        self.budget.spend(xml.len())?;
        self.body += &format!("  {xml}\n");
        Ok(())
    }
}

fn element(tag: &str, text: &str) -> String {
    if text.is_empty() {
        return format!("<{tag}/>");
    }
    // A reader of XML changes line endings, unless they are written by their numbers.
    let text = escape_xml(text).replace('\n', "&#10;").replace('\r', "&#13;");
    format!("<{tag}>{text}</{tag}>")
}

/// Gives each name a different character. A name that is one usable character keeps it. Any other
/// gets its capitalised first letter if that is free, or else the first of `spare` that is.
fn single_letters(
    names: &[String],
    is_usable: impl Fn(char) -> bool,
    mut spare: impl Iterator<Item = char>,
) -> Option<Vec<char>> {
    let own = |name: &String| name.parse().ok().filter(|&c| is_usable(c));
    let mut taken = rustc_hash::FxHashSet::from_iter(names.iter().filter_map(own));
    let mut letters = Vec::new();
    for name in names {
        let initial = name.chars().find(char::is_ascii_alphabetic).map(|c| c.to_ascii_uppercase());
        let free = || initial.into_iter().chain(&mut spare).find(|&c| taken.insert(c));
        letters.push(own(name).or_else(free)?);
    }
    Some(letters)
}
