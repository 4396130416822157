//! One of the two specs, with its rules put in terms that the other shares.

use lexgen_core::internal::automata::StateId;
use lexgen_core::internal::automata::dfa::Numbering;
use lexgen_core::internal::automata::scanner::Cut;
use lexgen_core::internal::charset::CharSet;
use lexgen_core::internal::driver::{Job, Minimal};
use lexgen_core::internal::grammar::Rule;
use lexgen_core::internal::grammar::pattern::Pattern;
use lexgen_core::internal::limits::{Budget, Limits};
use lexgen_core::internal::runtime::engine::ids::{ModeId, RuleId};
use lexgen_core::internal::runtime::engine::matcher::{Found, Matcher};
use lexgen_core::internal::runtime::engine::window::{Edge, Window};
use lexgen_core::internal::source::quoted;
use lexgen_core::internal::syntax::Ending;
use lexgen_core::internal::tables::loaded::{Loaded, Settings};
use lexgen_core::internal::tables::{Plan, Tables};

use crate::console::Failure;
use crate::input;
use crate::language::same_language;
use crate::notation::{rule_text, shortened};

/// How much of what a rule read is its match. Two rules with equal ones take the same length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Length {
    Known(Cut),
    /// By the number of the pair of languages to search for.
    Searched(usize),
}

/// Numbers actions and ways of cutting, alike for both specs.
pub struct Kinds {
    by_order: bool,
    actions: Numbering<String>,
    searches: Vec<[Pattern; 2]>,
    budget: Budget,
}

impl Kinds {
    pub fn new(by_order: bool, limits: &Limits) -> Kinds {
        Kinds {
            by_order,
            actions: Numbering::default(),
            searches: Vec::new(),
            budget: Budget::new(limits),
        }
    }

    /// Layout, comments, outer braces and the ways to say nothing make no difference.
    fn action(&mut self, job: &Job, action: usize, position: usize) -> u32 {
        if self.by_order {
            return position as u32;
        }
        self.actions.number(job.actions.each[action].canonical.clone())
    }

    fn length(&mut self, rule: &Rule, cut: Cut) -> Length {
        let (Cut::Search { .. }, Ending::Context(tail)) = (cut, &rule.ending) else {
            return Length::Known(if matches!(cut, Cut::NotBefore(_) | Cut::TailLength(0)) {
                Cut::Whole
            } else {
                cut
            });
        };
        let budget = &mut self.budget;
        let known = self.searches.iter().position(|[a, b]| {
            same_language(a, &rule.head, budget) && same_language(b, tail, budget)
        });
        Length::Searched(known.unwrap_or_else(|| {
            self.searches.push([rule.head.clone(), tail.clone()]);
            self.searches.len() - 1
        }))
    }
}

pub struct Side<'a> {
    pub job: &'a Job<'a>,
    pub minimal: Minimal,
    tables: Tables,
    outcomes: Vec<(u32, Length)>,
    guards: Vec<Option<CharSet>>,
    /// The kind of each mode's action at the end of input.
    pub eof_kinds: Vec<Option<u32>>,
}

impl<'a> Side<'a> {
    pub fn of(job: &'a mut Job, kinds: &mut Kinds) -> Result<Side<'a>, Failure> {
        let (minimal, tables) = input::passes(job, |job| {
            let minimal = job.minimal()?;
            let tables = job.tables(&minimal, &Plan::by_rule(&job.grammar))?;
            // Findings are for `check` to give.
            job.take_diagnostics();
            Some((minimal, tables))
        })?;
        let rules = job.grammar.rules.iter().zip(&minimal.cuts).enumerate();
        let outcomes = rules
            .map(|(at, (rule, &cut))| (kinds.action(job, rule.action, at), kinds.length(rule, cut)))
            .collect();
        let mut eof_kind = |written: usize| {
            let position =
                job.spec.rules[..written].iter().filter(|rule| rule.pattern.is_none()).count();
            kinds.action(job, job.spec.rules[written].action, position)
        };
        let eof_kinds = job
            .grammar
            .modes
            .iter()
            .map(|mode| mode.eof.map(|eof| eof_kind(eof.written)))
            .collect();
        let guards = job.grammar.rules.iter().map(Rule::guard).collect();
        Ok(Side { job, minimal, tables, outcomes, guards, eof_kinds })
    }

    pub fn has_context(&self) -> bool {
        self.outcomes.iter().any(|(_, length)| *length != Length::Known(Cut::Whole))
    }

    /// What is matched in `state` if `next` follows.
    pub fn outcome(&self, state: StateId, next: u32) -> Option<(u32, Length)> {
        let is_allowed = |rule: &&u32| {
            self.guards[**rule as usize].as_ref().is_none_or(|guard| !guard.contains(next))
        };
        self.minimal
            .dfa
            .accepted(state)
            .iter()
            .find(is_allowed)
            .map(|&rule| self.outcomes[rule as usize])
    }

    /// The rule and the length of the first match, by the loops of a real scanner.
    fn first_match(&self, mode: usize, starts_line: bool, input: &[u8]) -> Option<(usize, usize)> {
        let window =
            Window { bytes: input, edge: Edge::End, first_line_start: starts_line.then_some(0) };
        let settings = Settings::new(self.tables.view());
        let automaton: Loaded<[u8]> = settings.load();
        let Found::Match(found) =
            Matcher::default().find(&automaton, window, 0, ModeId(mode as u16))
        else {
            return None;
        };
        Some((found.rule.0.checked_sub(RuleId::FIRST.0)? as usize, found.end))
    }

    /// The kind of action and the length of the first match.
    pub fn run(&self, mode: usize, starts_line: bool, input: &[u8]) -> Option<(u32, usize)> {
        self.first_match(mode, starts_line, input)
            .map(|(rule, length)| (self.outcomes[rule].0, length))
    }

    pub fn describe(&self, mode: usize, starts_line: bool, input: &[u8]) -> String {
        let Some((rule, length)) = self.first_match(mode, starts_line, input) else {
            return "no rule matches".into();
        };
        let (pattern, written) = (rule_text(self.job, rule), self.job.grammar.rules[rule].written);
        format!(
            "{} matches rule {}, {pattern}, {}",
            quoted(&input[..length]),
            rule + 1,
            self.action_of(written)
        )
    }

    pub fn describe_eof(&self, mode: usize) -> String {
        let rule = self.job.grammar.modes[mode].eof;
        rule.map_or("no rule for the end of input".into(), |eof| {
            format!("<<EOF>> {}", self.action_of(eof.written))
        })
    }

    fn action_of(&self, written: usize) -> String {
        let rule = &self.job.spec.rules[written];
        let text = self.job.spec.actions[rule.action]
            .text
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        format!(
            "on line {}: {}",
            self.job.source.map_or(0, |source| source.line(rule.span.start)),
            shortened(&text, 50)
        )
    }
}
