//! What a spec means: its modes and rules, with every name resolved and every flag applied.

pub mod classes;
pub mod effects;
pub mod methods;
pub mod pattern;
pub mod resolve;

use rustc_hash::FxHashMap;

use crate::charset::{CharSet, Unit};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::source::Span;
use crate::syntax::{self, Dialect, Ending, Name, Spec};
use effects::Effects;
use methods::Methods;
use pattern::Pattern;
use resolve::Resolver;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub unit: Unit,
    /// `INITIAL` first.
    pub modes: Vec<Mode>,
    /// In order of priority, without the `<<EOF>>` rules.
    pub rules: Vec<Rule>,
    /// One for each of the spec's actions.
    pub effects: Vec<Effects>,
    pub methods: Methods,
    pub limits: Limits,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    pub inclusive: bool,
    /// The `<<EOF>>` rule, by its place among the spec's rules.
    pub eof: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub span: Span,
    /// Its place among the spec's rules, where `<<EOF>>` counts too.
    pub written: usize,
    pub action: usize,
    pub modes: Vec<usize>,
    pub line_start: bool,
    pub head: Pattern,
    pub ending: Ending<Pattern>,
}

impl Rule {
    /// The characters that must not follow a match.
    pub fn guard(&self) -> Option<CharSet> {
        match &self.ending {
            Ending::NotBefore(class) => class.as_set(),
            _ => None,
        }
    }
}

impl Grammar {
    pub fn mode_named(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.name.text == name)
    }
}

pub fn unit_of(spec: &Spec) -> Unit {
    if spec.options.bytes || spec.dialect == Dialect::Flex { Unit::Byte } else { Unit::Char }
}

/// A rule with a mistake is reported and left out.
pub fn resolve(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut modes = Modes::declare(spec, diagnostics);
    let mut resolver = Resolver::new(spec);
    let (mut rules, mut size) = (Vec::new(), 0_usize);
    for (written, rule) in spec.rules.iter().enumerate() {
        let named = modes.named_by(rule, spec.dialect, diagnostics);
        let Some(pattern) = &rule.pattern else {
            modes.add_eof(spec, written, named);
            continue;
        };
        let Some((line_start, head, ending)) = resolver.rule(pattern) else { continue };
        let modes = named.unwrap_or_else(|| modes.inclusive());
        let tail_size = if let Ending::Context(tail) = &ending { tail.size() } else { 0 };
        size = size.saturating_add(head.size() + tail_size + modes.len());
        if let Err(exceeded) = spec.options.limits.check(Limit::Expansion, size) {
            diagnostics.push(exceeded.at(rule.span, "with this rule, the spec"));
            break;
        }
        let (span, action) = (rule.span, rule.action);
        rules.push(Rule { span, written, action, modes, line_start, head, ending });
    }
    diagnostics.append(&mut resolver.errors);
    let mode_named = |name: &str| modes.numbers.get(name).copied();
    Grammar {
        unit: unit_of(spec),
        rules,
        effects: spec.actions.iter().map(|a| Effects::of(a, spec.dialect, mode_named)).collect(),
        methods: Methods::of(spec),
        limits: spec.options.limits.clone(),
        modes: modes.all,
    }
}

/// The mode's name as a variant of a Rust enum. Keywords still need their `r#`.
pub fn variant_name(mode: &str) -> String {
    match mode {
        "self" | "Self" | "super" | "crate" | "_" => format!("{mode}_"),
        _ => mode.replace('-', "_"),
    }
}

struct Modes {
    all: Vec<Mode>,
    numbers: FxHashMap<String, usize>,
}

impl Modes {
    /// Each mode has two start states, and each state's mode has to fit its table entry.
    const MOST: usize = 4096;

    fn declare(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Modes {
        let name = Name { text: "INITIAL".into(), span: Span::default() };
        let mut modes = Modes {
            numbers: [(name.text.clone(), 0)].into_iter().collect(),
            all: vec![Mode { name, inclusive: true, eof: None }],
        };
        for syntax::Mode { name, inclusive } in &spec.modes {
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

    fn inclusive(&self) -> Vec<usize> {
        (0..self.all.len()).filter(|&mode| self.all[mode].inclusive).collect()
    }

    /// `None` if the rule names no mode that exists.
    fn named_by(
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
                diagnostics.push(found.suggest(text, known, format!("declare it: `%x {text}`")));
            }
        }
        named.sort_unstable();
        named.dedup();
        (!named.is_empty()).then_some(named)
    }

    /// The first rule for a mode holds. Outside flex, one that names the mode beats a general one.
    fn add_eof(&mut self, spec: &Spec, written: usize, named: Option<Vec<usize>>) {
        let is_general = |rule: usize| spec.rules[rule].modes.iter().all(|mode| mode.text == "*");
        let overrides = spec.dialect == Dialect::Lexgen && !is_general(written);
        for mode in named.unwrap_or_else(|| (0..self.all.len()).collect()) {
            let eof = &mut self.all[mode].eof;
            if eof.is_none_or(|earlier| overrides && is_general(earlier)) {
                *eof = Some(written);
            }
        }
    }
}
