//! The modes that a spec declares, and those that each rule applies in.

use lexgen_automata::grammar::{EofRule, Mode, variant_name};
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::{self, Dialect, SyntaxTree};

pub struct Modes {
    pub all: Vec<Mode>,
    numbers: FxHashMap<String, usize>,
}

impl Modes {
    /// Each mode has two start states, and a number of 16 bits.
    const MOST: usize = 4096;

    pub fn declare(spec: &SyntaxTree, diagnostics: &mut Vec<Diagnostic>) -> Modes {
        let name = Name { text: "INITIAL".into(), span: Span::default() };
        let mut modes = Modes {
            numbers: [(name.text.clone(), 0)].into_iter().collect(),
            all: vec![Mode { name, inclusive: true, eof: None }],
        };
        for syntax::Mode { name, inclusive, .. } in &spec.modes {
            let spellings = [name.text.clone(), variant_name(&name.text)];
            if modes.all.len() == Modes::MOST {
                let message = format!("a spec can have at most {} modes", Modes::MOST);
                diagnostics.push(Diagnostic::error(name.span, message));
                break;
            } else if !spellings.iter().any(|spelling| modes.numbers.contains_key(spelling)) {
                modes.numbers.extend(spellings.map(|spelling| (spelling, modes.all.len())));
                modes.all.push(Mode { name: name.clone(), inclusive: *inclusive, eof: None });
            } else if spec.dialect == Dialect::Lexgen {
                let message = format!("there is already a mode called `{}`", spellings[1]);
                diagnostics.push(Diagnostic::error(name.span, message));
            }
        }
        modes
    }

    /// The mode with this name, as the spec or as Rust spells it.
    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub fn inclusive(&self) -> Vec<usize> {
        (0..self.all.len()).filter(|&mode| self.all[mode].inclusive).collect()
    }

    /// `None` if the rule names no mode that exists.
    pub fn named_by(
        &self,
        rule: &syntax::Rule,
        dialect: Dialect,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<usize>> {
        let mut named = Vec::new();
        for Name { text, span } in &rule.modes {
            if text == "*" {
                named.extend(0..self.all.len());
            } else if let Some(&mode) = self.numbers.get(text) {
                named.push(mode);
            } else if !diagnostics.iter().rev().take(100).any(|known| known.span == *span) {
                let message = format!("the mode `{text}` is not declared");
                let known = self.all.iter().map(|mode| mode.name.text.as_str());
                let found = match dialect {
                    Dialect::Lexgen => Diagnostic::error(*span, message),
                    Dialect::Flex => Diagnostic::finding("undeclared-mode", *span, message)
                        .label("it is dropped from the list, as flex does"),
                };
                let help = match text.as_str() {
                    "EOF" => "the end of input is `<<EOF>>`".into(),
                    _ => format!("declare it: `%x {text}`"),
                };
                diagnostics.push(found.suggest_name(text, known, help));
            }
        }
        named.sort_unstable();
        named.dedup();
        (!named.is_empty()).then_some(named)
    }

    /// The first rule for a mode holds. Outside flex, one that names the mode beats a general one.
    pub fn add_eof(&mut self, spec: &SyntaxTree, written: usize, named: Option<Vec<usize>>) {
        let is_general = |rule: usize| spec.rules[rule].modes.iter().all(|mode| mode.text == "*");
        let overrides = spec.dialect == Dialect::Lexgen && !is_general(written);
        for mode in named.unwrap_or_else(|| (0..self.all.len()).collect()) {
            let eof = &mut self.all[mode].eof;
            if eof.is_none_or(|earlier| overrides && is_general(earlier.source_index)) {
                *eof = Some(EofRule { source_index: written, action: spec.rules[written].action });
            }
        }
    }
}
