//! One of the two specs, with its rules put in terms that the other shares.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::language::same_language;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::Rule;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, Limits};
use lexgen_automata::tables::{TableOptions, Tables};
use lexgen_core::internal::{
    ActionToken, Job, MinimalDfa, TablesOnly, quoted, rule_text, truncate_with_ellipsis,
};
use lexgen_runtime::engine::alternatives::UntriedMatches;
use lexgen_runtime::engine::automaton::RejectCandidates;
use lexgen_runtime::engine::ids::{Match, ModeId, RuleId};
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};
use rustc_hash::FxHashSet;

use crate::console::Failure;
use crate::input;

/// How much of what a rule read is its match. Two rules with equal ones take the same length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Length {
    Known(ContextCut),
    /// By the number of the pair of languages to search for.
    Searched(usize),
}

/// What a rule does with what it has read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outcome {
    pub kind: u32,
    length: Length,
}

/// A match, found by running.
#[derive(Clone, Copy)]
struct Tried {
    rule: usize,
    length: usize,
}

/// What makes a rule of one spec count as the same as a rule of the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Correspondence {
    /// Their actions have the same text.
    Text,
    /// They have the same number.
    Order,
    /// Their actions yield the same token, or none. Where that is not known, the text counts.
    Token,
    Any,
}

/// Numbers actions and ways of cutting, alike for both specs.
pub struct ActionKinds {
    correspondence: Correspondence,
    actions: Interner<String>,
    /// The kinds of action that may reject their match, in either spec.
    rejecting: FxHashSet<u32>,
    searches: Vec<[Pattern; 2]>,
    budget: Budget,
}

impl ActionKinds {
    pub fn new(correspondence: Correspondence, limits: &Limits) -> ActionKinds {
        ActionKinds {
            correspondence,
            actions: Interner::default(),
            rejecting: FxHashSet::default(),
            searches: Vec::new(),
            budget: Budget::new(limits),
        }
    }

    pub fn may_reject(&self, kind: u32) -> bool {
        self.rejecting.contains(&kind)
    }

    /// Layout, comments, outer braces and the ways to say nothing make no difference.
    fn action(&mut self, job: &Job, action: usize, position: usize) -> u32 {
        let record = &job.actions.by_index[action];
        let kind = match (self.correspondence, &record.token) {
            (Correspondence::Order, _) => position as u32,
            (Correspondence::Any, _) => 0,
            (Correspondence::Token, ActionToken::Named(name)) => self.actions.intern(name.clone()),
            (Correspondence::Token, ActionToken::Nothing) => self.actions.intern(String::new()),
            _ => self.actions.intern(record.canonical_text.clone()),
        };
        if job.actions.may_reject(record) {
            self.rejecting.insert(kind);
        }
        kind
    }

    fn length(&mut self, rule: &Rule, cut: ContextCut) -> Length {
        let (ContextCut::Search { .. }, Ending::Context(tail)) = (cut, &rule.ending) else {
            return Length::Known(
                if matches!(
                    cut,
                    ContextCut::NotBefore(_)
                        | ContextCut::NotBetween(_)
                        | ContextCut::TailLength(0)
                ) {
                    ContextCut::Whole
                } else {
                    cut
                },
            );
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
    pub minimal: MinimalDfa,
    tables: Tables,
    /// One for each rule.
    pub outcomes: Vec<Outcome>,
    /// The kind of each mode's action at the end of input.
    pub eof_kinds: Vec<Option<u32>>,
}

impl<'a> Side<'a> {
    /// With `keeps_losers`, its automaton lists the rules that lose, as one with `reject` does.
    pub fn new(
        job: &'a mut Job,
        kinds: &mut ActionKinds,
        keeps_losers: bool,
    ) -> Result<Side<'a>, Failure> {
        if keeps_losers {
            job.grammar.requirements.add(Method::Reject, Default::default());
        }
        let (minimal, tables) = input::passes(job, |job| {
            let minimal = job.minimal_dfa()?;
            let tables = job.tables(&minimal, &TableOptions::one_id_per_rule(&job.grammar))?;
            // Findings are for `check` to give.
            job.take_diagnostics();
            Some((minimal, tables))
        })?;
        let rules = job.grammar.rules.iter().zip(&minimal.cuts).enumerate();
        let outcomes = rules
            .map(|(at, (rule, &cut))| Outcome {
                kind: kinds.action(job, rule.action, at),
                length: kinds.length(rule, cut),
            })
            .collect();
        let mut eof_kind = |written: usize| {
            let position = job.spec.rules[..written]
                .iter()
                .filter(|rule| rule.pattern.is_none() && !rule.is_for_taken_bytes)
                .count();
            kinds.action(job, job.spec.rules[written].action, position)
        };
        let eof_kinds = job
            .grammar
            .modes
            .iter()
            .map(|mode| mode.eof.map(|eof| eof_kind(eof.source_index)))
            .collect();
        Ok(Side { job, minimal, tables, outcomes, eof_kinds })
    }

    pub fn has_context(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.length != Length::Known(ContextCut::Whole))
    }

    /// What is tried in `state` between `last` and `next`: the winner, and the next best while those
    /// reject.
    pub fn outcomes(
        &self,
        state: StateIndex,
        last: u32,
        next: u32,
        kinds: &ActionKinds,
    ) -> Vec<Outcome> {
        let mut tried = Vec::new();
        for &rule in self.minimal.dfa.accepted(state) {
            if !self.job.grammar.rules[rule as usize].may_end_between(last, next) {
                continue;
            }
            let outcome = self.outcomes[rule as usize];
            tried.push(outcome);
            if !kinds.may_reject(outcome.kind) {
                break;
            }
        }
        tried
    }

    /// The same at the start of an input, by the loops of a real scanner.
    fn tried(&self, mode: usize, previous: u32, input: &[u8], kinds: &ActionKinds) -> Vec<Tried> {
        let origin = Origin { offset: 0, context: self.job.grammar.starts.context_after(previous) };
        let window = Window { bytes: input, edge: WindowEdge::End, origin };
        let tables = self.tables.view();
        let automaton: TablesOnly = TablesOnly::new(&tables);
        let mode = ModeId(mode as u16);
        let MatchResult::Match(mut found) =
            Matcher::new(0).find_by_tables(&automaton, window, 0, mode)
        else {
            return Vec::new();
        };
        let mut losers = UntriedMatches::default();
        let mut tried = Vec::new();
        while let Match { rule: id @ RuleId(1..), end, .. } = found {
            let rule = (id.0 - RuleId::FIRST.0) as usize;
            tried.push(Tried { rule, length: end });
            if !kinds.may_reject(self.outcomes[rule].kind) {
                break;
            }
            found = losers.next_best(&automaton, window, 0, mode);
        }
        tried
    }

    /// The kind of action and the length of each match that is tried first.
    pub fn run(
        &self,
        mode: usize,
        previous: u32,
        input: &[u8],
        kinds: &ActionKinds,
    ) -> Vec<(u32, usize)> {
        let tried = self.tried(mode, previous, input, kinds).into_iter();
        tried.map(|Tried { rule, length }| (self.outcomes[rule].kind, length)).collect()
    }

    pub fn describe(
        &self,
        mode: usize,
        previous: u32,
        input: &[u8],
        kinds: &ActionKinds,
    ) -> String {
        let tried = self.tried(mode, previous, input, kinds);
        let describe = |&Tried { rule, length }: &Tried| {
            let text = quoted(&input[..length]);
            let action = self.action_of(self.job.grammar.rules[rule].source_index);
            format!("{text} matches rule {}, {}, {action}", rule + 1, rule_text(self.job, rule))
        };
        let mut parts = Vec::from_iter(tried.iter().map(describe));
        if tried.last().is_none_or(|last| kinds.may_reject(self.outcomes[last.rule].kind)) {
            parts.push("no rule matches".into());
        }
        parts.join("; if that is rejected, ")
    }

    pub fn describe_eof(&self, mode: usize) -> String {
        let rule = self.job.grammar.modes[mode].eof;
        rule.map_or("no rule for the end of input".into(), |eof| {
            format!("<<EOF>> {}", self.action_of(eof.source_index))
        })
    }

    fn action_of(&self, written: usize) -> String {
        let rule = &self.job.spec.rules[written];
        let code = &self.job.spec.actions[rule.action];
        // A macro call keeps its actions as tokens, whose text has other blanks than were written.
        let action_text = match self.job.source {
            Some(source) if self.job.spec.is_macro_call() => source.slice(code.span),
            _ => &code.text,
        };
        let text = Vec::from_iter(action_text.split_whitespace()).join(" ");
        format!(
            "on line {}: {}",
            self.job.source.map_or(0, |source| source.line(rule.span.start)),
            truncate_with_ellipsis(&text, 50)
        )
    }
}
