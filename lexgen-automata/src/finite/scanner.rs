//! The one automaton for all the rules and modes of a grammar.

use super::StateIndex;
use super::determinize::{self, KeepStates, StateExplosion, Subsets};
use super::dfa::Dfa;
use super::nfa::Nfa;
use super::starts;
use super::thompson::Thompson;
use crate::charset::{CharSet, END_OF_INPUT};
use crate::grammar::assertion::{Assertion, Neighbours};
use crate::grammar::lazy;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::grammar::requirements::Method;
use crate::grammar::{Ending, Grammar, Rule};
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};
use crate::sorting;
use crate::span::Span;

/// What a *helper* accepts in place of a rule. A helper is a small automaton with a start state of
/// its own, which a [`ContextCut`] runs.
pub(crate) const HELPER_RULE: u32 = u32::MAX;

/// How to cut the trailing context off the text that a rule has read, which leaves its match.
/// Helpers are named by their indices among the start states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContextCut {
    /// The rule has no trailing context.
    Whole,
    /// The match is always this many bytes long.
    HeadLength(usize),
    /// The trailing context is always this many bytes long.
    TailLength(usize),
    /// The match is the longest head after which the tail matches. The tail's helper reads
    /// backwards.
    Search { head: usize, tail: usize },
    /// The trailing context is a line ending, or the end of input.
    LineEnd,
    /// Nothing is cut, but the rule matches only if this helper refuses the next character.
    NotBefore(usize),
    /// Like `NotBefore`, with a helper that reads the last character of the match first.
    NotBetween(usize),
}

/// The NFA of all the rules.
pub struct ScannerNfa {
    /// Its start states are those of the modes, as [`Grammar::starts`] orders them, and then the
    /// helpers'.
    pub nfa: Nfa,
    /// The cut of each rule.
    pub cuts: Vec<ContextCut>,
    /// The first state of each rule. A rule's states run up to the first of the next rule.
    first_states: Vec<StateIndex>,
}

impl ScannerNfa {
    /// Returns the rule that a state belongs to. The modes' start states belong to none.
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

/// Builds the NFA of all the rules, by Thompson's construction.
pub fn thompson(grammar: &Grammar, budget: &mut Budget) -> Result<ScannerNfa, NfaTooLarge> {
    let mut builder = Thompson::new(budget);
    // The tables need a class for every character, even one that no rule matches.
    builder.nfa.label(&grammar.unit.universe());
    let first_rule = grammar.rules.first().map(|rule| rule.span).unwrap_or_default();
    starts::add_states(grammar, &mut builder)
        .map_err(|exceeded| NfaTooLarge { exceeded, rule: first_rule })?;

    let mut cuts = Vec::new();
    let mut first_states = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let too_large = |exceeded| NfaTooLarge { exceeded, rule: rule.span };
        let pattern = pattern_with_context(rule, grammar).map_err(too_large)?;
        let first = builder.add(&pattern, index as u32).map_err(too_large)?;
        starts::connect(grammar, rule, first, &mut builder).map_err(too_large)?;
        first_states.push(first);
        cuts.push(choose_cut(rule, grammar, &mut builder).map_err(too_large)?);
    }
    Ok(ScannerNfa { nfa: builder.nfa, cuts, first_states })
}

/// Returns the pattern of a rule followed by its trailing context. The length of the two together
/// decides between rules.
pub fn pattern_with_context(rule: &Rule, grammar: &Grammar) -> Result<Pattern, LimitExceeded> {
    let head = rule.head.clone();
    Ok(match &rule.ending {
        Ending::Anything => head,
        Ending::Assertion(assertion) => {
            lazy::rewrite_before(&head, assertion, grammar.unit, &grammar.limits)?
        }
        Ending::Context(tail) => Pattern::sequence(vec![head, tail.clone()]),
        Ending::LineEnd => followed_by_line_end(head, grammar),
    })
}

/// Returns `head` followed by LF, CRLF or the end of input.
fn followed_by_line_end(head: Pattern, grammar: &Grammar) -> Pattern {
    let choice = |branches| Pattern::from(PatternKind::Choice(branches));
    let pair = |first, second| Pattern::sequence(vec![first, second]);
    let cr = Pattern::from(CharSet::single('\r'));
    let lf = Pattern::from(CharSet::single('\n'));
    let crlf = pair(cr.clone(), lf.clone());
    let end_of_input = Pattern::from(CharSet::single(END_OF_INPUT));
    let plain = pair(head.clone(), choice(vec![lf.clone(), crlf.clone(), end_of_input.clone()]));
    if !head.may_contain(b'\r') {
        return plain;
    }
    if head.has_lazy() {
        // The difference below would hide the line end from a lazy repetition.
        let greedy = followed_by_line_end(lazy::made_greedy(&head), grammar);
        return PatternKind::Intersection([plain, greedy]).into();
    }
    // The match must not end between the two halves of a CRLF.
    let ends_in_cr = pair(Pattern::anything(grammar.unit), cr);
    let head_without_final_cr = PatternKind::Difference([head.clone(), ends_in_cr]).into();
    let before_lf = pair(head_without_final_cr, lf);
    let before_other_ending = pair(head, choice(vec![crlf, end_of_input]));
    choice(vec![before_lf, before_other_ending])
}

/// Returns the cheapest cut for a rule, and adds the helpers that the cut needs.
fn choose_cut(
    rule: &Rule,
    grammar: &Grammar,
    builder: &mut Thompson,
) -> Result<ContextCut, LimitExceeded> {
    match &rule.ending {
        Ending::Anything => Ok(ContextCut::Whole),
        Ending::LineEnd => Ok(ContextCut::LineEnd),
        Ending::Assertion(assertion) => {
            let looks_behind = assertion.looks_behind(grammar.unit);
            let start = builder.add(&forbidden_text(assertion, looks_behind), HELPER_RULE)?;
            let helper = add_start(&mut builder.nfa, start);
            Ok(if looks_behind {
                ContextCut::NotBetween(helper)
            } else {
                ContextCut::NotBefore(helper)
            })
        }
        Ending::Context(tail) => {
            if let Some(length) = rule.head.fixed_length(grammar.unit) {
                return Ok(ContextCut::HeadLength(length));
            }
            if let Some(length) = tail.fixed_length(grammar.unit) {
                return Ok(ContextCut::TailLength(length));
            }
            // A lazy repetition in the head has already decided how far the rule reads.
            let head_start = builder.add(&lazy::made_greedy(&rule.head), HELPER_RULE)?;
            let tail_start = builder.add_backwards(tail, HELPER_RULE)?;
            let head = add_start(&mut builder.nfa, head_start);
            let tail = add_start(&mut builder.nfa, tail_start);
            Ok(ContextCut::Search { head, tail })
        }
    }
}

/// Returns the pattern of the next characters that make an assertion fail. If it `looks_behind`, each
/// has the previous character before it. The end of the input counts as a character here.
fn forbidden_text(assertion: &Assertion, looks_behind: bool) -> Pattern {
    let mut branches = Vec::new();
    for Neighbours { previous, next } in &assertion.forbidden {
        let mut items = Vec::new();
        if looks_behind {
            items.push(previous.clone().into());
        }
        items.push(next.clone().into());
        branches.push(Pattern::sequence(items));
    }
    PatternKind::Choice(branches).into()
}

/// Makes `state` a start state, and returns its index among those.
fn add_start(nfa: &mut Nfa, state: StateIndex) -> usize {
    nfa.starts.push(state);
    nfa.starts.len() - 1
}

/// Runs the subset construction. If that passes a limit, the error names the rules to blame.
pub fn determinize(
    grammar: &Grammar,
    scanner: &ScannerNfa,
    keep: KeepStates,
    budget: &mut Budget,
) -> Result<Subsets, DfaTooLarge> {
    let subsets = determinize::determinize(&scanner.nfa, keep, budget);
    subsets.map_err(|explosion| blame_rules(grammar, scanner, &explosion))
}

/// Returns those of a state's rules that can win: the rules up to the first whose match does not
/// depend on the next character.
pub fn possible_winners<'a>(accepted: &'a [u32], cuts: &[ContextCut]) -> &'a [u32] {
    for (index, &rule) in accepted.iter().enumerate() {
        if !ends_in_assertion(rule, cuts) {
            return &accepted[..index + 1];
        }
    }
    accepted
}

/// Returns whether a rule ends in an assertion. The rule may be `HELPER_RULE`, which does not.
pub fn ends_in_assertion(rule: u32, cuts: &[ContextCut]) -> bool {
    matches!(cuts.get(rule as usize), Some(ContextCut::NotBefore(_) | ContextCut::NotBetween(_)))
}

/// Returns the minimal DFA. Unless an action can reject its match, each state first forgets the
/// rules that cannot win, so that more states can be merged.
pub fn minimize(grammar: &Grammar, mut dfa: Dfa, cuts: &[ContextCut]) -> Dfa {
    if !grammar.requirements.has(Method::Reject) {
        for rules in &mut dfa.accepts {
            rules.truncate(possible_winners(rules, cuts).len());
        }
    }
    super::minimize::minimize(&dfa)
}

/// Names the rules whose own states come in the most combinations among the last sets made.
fn blame_rules(grammar: &Grammar, scanner: &ScannerNfa, explosion: &StateExplosion) -> DfaTooLarge {
    const MAX_BLAMED_RULES: usize = 8;

    let counts = count_combinations(scanner, &explosion.sets);
    let mut highest_first = Vec::new();
    for &count in &counts {
        highest_first.push(u32::MAX - count);
    }
    let ranking = sorting::indices_by_key(&highest_first);
    let mut blamed = Vec::new();
    for &rule in &ranking {
        let is_near_the_worst = counts[rule] > 1 && 4 * counts[rule] >= counts[ranking[0]];
        if is_near_the_worst && blamed.len() < MAX_BLAMED_RULES {
            blamed.push(grammar.rules[rule].span);
        }
    }
    let worst_rule = match grammar.rules.last() {
        _ if !blamed.is_empty() => blamed.remove(0),
        Some(last_rule) => last_rule.span,
        None => Span::default(),
    };
    DfaTooLarge { exceeded: explosion.exceeded, worst_rule, other_rules: blamed }
}

/// Returns, for each rule, how many different subsets of its states occur in the last of `sets`.
fn count_combinations(scanner: &ScannerNfa, sets: &[Vec<StateIndex>]) -> Vec<u32> {
    const MAX_SAMPLED_SETS: usize = 20_000;
    const MAX_SAMPLED_STATES: usize = 2_000_000;

    let mut combinations = Interner::default();
    let mut sampled_states = 0;
    let first_sampled = sets.len().saturating_sub(MAX_SAMPLED_SETS);
    for set in sets[first_sampled..].iter().rev() {
        for part in set.chunk_by(|&left, &right| scanner.rule_of(left) == scanner.rule_of(right)) {
            combinations.intern_borrowed(part);
        }
        sampled_states += set.len();
        if sampled_states > MAX_SAMPLED_STATES {
            break;
        }
    }
    let mut counts = vec![0; scanner.first_states.len()];
    for combination in &combinations.keys {
        if let Some(rule) = scanner.rule_of(combination[0]) {
            counts[rule] += 1;
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limit;
    use crate::testing::{budget, grammar, literal, plus, range, repeat, sequence, star, word};

    #[test]
    fn a_state_lists_every_rule_until_minimisation_keeps_the_winner() {
        let grammar = grammar(&[literal("if"), plus(range('a', 'z'))]);
        let nfa = thompson(&grammar, &mut budget()).unwrap();
        let dfa = determinize(&grammar, &nfa, KeepStates::Important, &mut budget()).unwrap().dfa;
        assert_eq!(dfa.accepted(dfa.state_after(dfa.starts[0], &word("if"))), [0, 1]);
        let dfa = minimize(&grammar, dfa, &nfa.cuts);
        assert_eq!(dfa.accepted(dfa.state_after(dfa.starts[0], &word("if"))), [0]);
    }

    #[test]
    fn trailing_context_is_searched_for_only_if_neither_part_has_a_fixed_length() {
        let letters = plus(range('a', 'z'));
        let mut grammar = grammar(&[literal("ab"), letters.clone(), letters.clone()]);
        grammar.rules[0].ending = Ending::Context(letters.clone());
        grammar.rules[1].ending = Ending::Context(literal("é!"));
        grammar.rules[2].ending = Ending::Context(letters);
        let search = ContextCut::Search { head: 2, tail: 3 };
        let expected = [ContextCut::HeadLength(2), ContextCut::TailLength(3), search];
        assert_eq!(thompson(&grammar, &mut budget()).unwrap().cuts, expected);
    }

    #[test]
    fn a_rule_with_negative_lookahead_leaves_the_next_rule_a_chance() {
        let cuts = [ContextCut::NotBefore(2), ContextCut::Whole, ContextCut::Whole];
        assert_eq!(possible_winners(&[0, 1, 2], &cuts), [0, 1]);
    }

    #[test]
    fn the_exponential_rule_is_blamed() {
        let letter = range('a', 'b');
        let tail = repeat(letter.clone(), 20, Some(20));
        let exponential = sequence([star(letter), literal("a"), tail]);
        let grammar = grammar(&[literal("ab"), exponential, literal("c")]);
        let mut budget = budget();
        budget.limits.set(Limit::DfaStates, "100").unwrap();
        let nfa = thompson(&grammar, &mut budget).unwrap();
        let error = determinize(&grammar, &nfa, KeepStates::Important, &mut budget).err().unwrap();
        assert_eq!((error.worst_rule, error.other_rules), (grammar.rules[1].span, Vec::new()));
    }
}
