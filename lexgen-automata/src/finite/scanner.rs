//! The one automaton for all the rules and modes of a grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::StateIndex;
use super::determinize::{self, Blowup, KeepStates, Subsets};
use super::dfa::Dfa;
use super::nfa::Nfa;
use super::thompson::Thompson;
use crate::charset::{CharSet, END_OF_INPUT};
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::grammar::requirements::Method;
use crate::grammar::{Ending, Grammar, Rule};
use crate::limits::{Budget, LimitExceeded};
use crate::span::Span;

/// What the small automata that help with [`Cut`]s accept, in place of a rule.
pub const HELPER: u32 = u32::MAX;

/// The position among an automaton's starts of the one for a mode.
pub fn start_index(mode: usize, at_line_start: bool) -> usize {
    2 * mode + usize::from(at_line_start)
}

/// How to find the match in all that a rule read. Helpers are given as positions among the starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContextCut {
    Whole,
    HeadLength(usize),
    TailLength(usize),
    /// The longest head after which the tail matches. The tail's helper reads backwards.
    Search {
        head: usize,
        tail: usize,
    },
    LineEnd,
    /// The whole, but only if the helper refuses the next character.
    NotBefore(usize),
}

pub struct ScannerNfa {
    /// Its starts are those of [`start_of`], and then the helpers'.
    pub nfa: Nfa,
    pub cuts: Vec<ContextCut>,
    /// Where the states of each rule begin. They run up to the next rule's.
    first_states: Vec<StateIndex>,
}

impl ScannerNfa {
    /// The rule that a state belongs to. The modes' start states belong to none.
    pub fn rule_of(&self, state: StateIndex) -> Option<usize> {
        self.first_states.partition_point(|&first| first <= state).checked_sub(1)
    }
}

/// Thompson's construction passed a limit.
#[derive(Debug)]
pub struct NfaTooLarge {
    pub exceeded: LimitExceeded,
    /// The rule that was being added.
    pub rule: Span,
}

/// The subset construction passed a limit.
#[derive(Debug)]
pub struct DfaTooLarge {
    pub exceeded: LimitExceeded,
    /// The rule that adds the most states.
    pub worst_rule: Span,
    /// The rules that add nearly as many.
    pub other_rules: Vec<Span>,
}

pub fn thompson(grammar: &Grammar, budget: &mut Budget) -> Result<ScannerNfa, NfaTooLarge> {
    let mut builder = Thompson::new(budget);
    builder.nfa.label(&grammar.unit.universe());
    let mut is_anchored = vec![false; grammar.modes.len()];
    for rule in grammar.rules.iter().filter(|rule| rule.needs_line_start) {
        builder.nfa.label(&CharSet::single('\n'));
        rule.modes.iter().for_each(|&mode| is_anchored[mode] = true);
    }
    for is_anchored in is_anchored {
        let anywhere = builder.nfa.add_state();
        let line_start = if is_anchored { builder.nfa.add_state() } else { anywhere };
        if is_anchored {
            builder.nfa.add_epsilon(line_start, anywhere);
        }
        builder.nfa.starts.extend([anywhere, line_start]);
    }

    let (mut cuts, mut first_states) = (Vec::new(), Vec::new());
    for (number, rule) in (0..).zip(&grammar.rules) {
        let blame = |exceeded| NfaTooLarge { exceeded, rule: rule.span };
        let first = builder.add(&pattern_with_context(rule, grammar), number).map_err(blame)?;
        for &mode in &rule.modes {
            let start = builder.nfa.starts[start_index(mode, rule.needs_line_start)];
            builder.nfa.add_epsilon(start, first);
        }
        first_states.push(first);
        cuts.push(cut(rule, grammar, &mut builder).map_err(blame)?);
    }
    Ok(ScannerNfa { nfa: builder.nfa, cuts, first_states })
}

/// The match with its trailing context, whose length decides between rules.
pub fn pattern_with_context(rule: &Rule, grammar: &Grammar) -> Pattern {
    let one = |member: u32| Pattern::from(CharSet::single(member));
    let (head, [cr, lf]) = (rule.head.clone(), [b'\r', b'\n'].map(|byte| one(byte.into())));
    let choice = |branches| Pattern::from(PatternKind::Choice(branches));
    let then = |first, second| Pattern::sequence(vec![first, second]);
    match &rule.ending {
        Ending::Anything | Ending::NotBefore(_) => head,
        Ending::Context(tail) => then(head, tail.clone()),
        Ending::LineEnd if !head.may_contain(b'\r') => {
            then(head, choice(vec![lf.clone(), then(cr, lf), one(END_OF_INPUT)]))
        }
        // The match must not end between the two halves of a CRLF.
        Ending::LineEnd => {
            let ends_in_cr = then(Pattern::anything(grammar.unit), cr.clone());
            let before_lf =
                then(PatternKind::Difference([head.clone(), ends_in_cr]).into(), lf.clone());
            choice(vec![before_lf, then(head, choice(vec![then(cr, lf), one(END_OF_INPUT)]))])
        }
    }
}

fn cut(
    rule: &Rule,
    grammar: &Grammar,
    builder: &mut Thompson,
) -> Result<ContextCut, LimitExceeded> {
    let mut helper = |pattern: &Pattern, backwards: bool| {
        let add = if backwards { Thompson::add_backwards } else { Thompson::add };
        let start = add(builder, pattern, HELPER)?;
        builder.nfa.starts.push(start);
        Ok(builder.nfa.starts.len() - 1)
    };
    Ok(match &rule.ending {
        Ending::Anything => ContextCut::Whole,
        Ending::LineEnd => ContextCut::LineEnd,
        Ending::NotBefore(class) => ContextCut::NotBefore(helper(class, false)?),
        Ending::Context(tail) => {
            match (rule.head.fixed_length(grammar.unit), tail.fixed_length(grammar.unit)) {
                (Some(length), _) => ContextCut::HeadLength(length),
                (_, Some(length)) => ContextCut::TailLength(length),
                _ => ContextCut::Search {
                    head: helper(&rule.head, false)?,
                    tail: helper(tail, true)?,
                },
            }
        }
    })
}

pub fn determinize(
    grammar: &Grammar,
    scanner: &ScannerNfa,
    keep: KeepStates,
    budget: &mut Budget,
) -> Result<Subsets, DfaTooLarge> {
    determinize::determinize(&scanner.nfa, keep, budget).map_err(|b| blame(grammar, scanner, &b))
}

/// Those of the rules that a state accepts that can win: the first, and any that wait on look-ahead.
pub fn possible_winners<'a>(accepted: &'a [u32], cuts: &[ContextCut]) -> &'a [u32] {
    let sure = accepted.iter().position(|&rule| !has_negative_lookahead(rule, cuts));
    &accepted[..sure.map_or(accepted.len(), |at| at + 1)]
}

pub fn has_negative_lookahead(rule: u32, cuts: &[ContextCut]) -> bool {
    matches!(cuts.get(rule as usize), Some(ContextCut::NotBefore(_)))
}

/// The minimal DFA. Unless an action can reject its match, the rules that lose are forgotten first.
pub fn minimize(grammar: &Grammar, mut dfa: Dfa, cuts: &[ContextCut]) -> Dfa {
    if !grammar.requirements.has(Method::Reject) {
        dfa.accepts
            .iter_mut()
            .for_each(|rules| rules.truncate(possible_winners(rules, cuts).len()));
    }
    super::minimize::minimize(&dfa)
}

/// Names the rules whose own states vary most among the last sets that were made.
fn blame(grammar: &Grammar, scanner: &ScannerNfa, blowup: &Blowup) -> DfaTooLarge {
    let mut variety: FxHashMap<usize, FxHashSet<&[StateIndex]>> = FxHashMap::default();
    let mut looked_at = 0;
    for set in blowup.sets.iter().rev().take(20_000) {
        for part in set.chunk_by(|&a, &b| scanner.rule_of(a) == scanner.rule_of(b)) {
            if let Some(rule) = scanner.rule_of(part[0]) {
                variety.entry(rule).or_default().insert(part);
            }
        }
        looked_at += set.len();
        if looked_at > 2_000_000 {
            break;
        }
    }
    let mut ranked: Vec<_> = variety.iter().map(|(&rule, parts)| (parts.len(), rule)).collect();
    ranked.sort_unstable_by_key(|&(count, rule)| (std::cmp::Reverse(count), rule));
    let most = ranked.first().map_or(0, |&(count, _)| count);
    let guilty = ranked.iter().take_while(|&&(count, _)| count > 1 && 4 * count >= most).take(8);
    let mut spans = guilty.map(|&(_, rule)| grammar.rules[rule].span);

    let last_rule = grammar.rules.last().map(|rule| rule.span);
    let worst_rule = spans.next().or(last_rule).unwrap_or_default();
    DfaTooLarge { exceeded: blowup.exceeded, worst_rule, other_rules: spans.collect() }
}
