//! Explains a match by walking the DFA that still knows the losing rules.

use lexgen_automata::charset::{END_OF_INPUT, InputUnit};
use lexgen_automata::finite::determinize::Subsets;
use lexgen_automata::finite::scanner::ScannerNfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::grammar::Grammar;
use lexgen_core::internal::{Determinized, Job, quoted};
use lexgen_runtime::cursor::text::BYTE_ORDER_MARK;
use lexgen_runtime::engine::tables::{LeftContext, MAX_CHAR_BYTES};

use crate::scan::ListedMatch;

pub struct Tracer<'a> {
    grammar: &'a Grammar,
    nfa: &'a ScannerNfa,
    subsets: &'a Subsets,
    skips_byte_order_mark: bool,
}

pub struct Move {
    /// The character or the byte that was read, or else `END_OF_INPUT`.
    pub member: u32,
    /// Its bytes, or `None` for the end of input.
    pub read: Option<Vec<u8>>,
    end: usize,
    pub state: StateIndex,
    /// Rules count from 1 here, as in the listing.
    pub alive: Vec<usize>,
    pub accepts: Vec<usize>,
    /// The rules that would accept here, but for the look-around at their end.
    ruled_out: Vec<usize>,
}

/// One attempt at a match.
pub struct Trace {
    /// The index of its start state among the automaton's starts.
    pub start: usize,
    pub moves: Vec<Move>,
    /// Why the match is what it is.
    pub reasons: Vec<String>,
}

impl<'a> Tracer<'a> {
    pub fn new(job: &'a Job, automata: &'a Determinized) -> Tracer<'a> {
        let Determinized { nfa, subsets } = automata;
        Tracer {
            grammar: &job.grammar,
            nfa,
            subsets,
            skips_byte_order_mark: job.spec.options.skip_bom,
        }
    }

    pub fn trace(&self, input: &[u8], found: &ListedMatch) -> Trace {
        let dfa = &self.subsets.dfa;
        let start = self.start_index(&input[..found.start], found.mode);
        let mut state = dfa.starts[start];
        let mut at = found.start;
        let mut moves = Vec::new();
        while state != NO_STATE {
            let next = self.first_character(&input[at..found.readable_end]);
            let is_end = next.is_none() && found.readable_end == input.len();
            let Some((member, length)) = next.or(is_end.then_some((END_OF_INPUT, 0))) else {
                break;
            };
            state = dfa.step(state, member);
            at += length;
            let following = self.first_character(&input[at..found.readable_end]);
            let following = following.map_or(END_OF_INPUT, |(member, _)| member);
            let is_allowed =
                |rule: &usize| self.grammar.rules[rule - 1].may_end_between(member, following);
            let matched = dfa.accepted(state).iter().map(|&rule| rule as usize + 1);
            let (accepts, ruled_out) = matched.partition(is_allowed);
            let read = next.map(|_| input[at - length..at].to_vec());
            moves.push(Move {
                member,
                read,
                end: at,
                state,
                alive: self.alive(state),
                accepts,
                ruled_out,
            });
            if is_end {
                break;
            }
        }
        Trace { start, reasons: reasons(&moves, input, found), moves }
    }

    /// Returns the index of the start state for a match that follows the text `before`.
    fn start_index(&self, before: &[u8], mode: usize) -> usize {
        let starts = &self.grammar.starts;
        if before.is_empty() || (self.skips_byte_order_mark && before == BYTE_ORDER_MARK) {
            return starts.index_after(mode, END_OF_INPUT);
        }
        for length in 1..=before.len().min(MAX_CHAR_BYTES) {
            if let Some((previous, own_length)) =
                self.first_character(&before[before.len() - length..])
                && own_length == length
            {
                return starts.index_after(mode, previous);
            }
        }
        starts.index(mode, LeftContext::WITHIN_LINE)
    }

    fn first_character(&self, rest: &[u8]) -> Option<(u32, usize)> {
        match self.grammar.unit {
            InputUnit::Byte => Some(((*rest.first()?).into(), 1)),
            InputUnit::Char => {
                let c = rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
                Some((c.into(), c.len_utf8()))
            }
        }
    }

    fn alive(&self, state: StateIndex) -> Vec<usize> {
        let set = self.subsets.sets.get(state as usize).map_or(&[][..], |set| set);
        let mut rules: Vec<_> =
            set.iter().filter_map(|&state| Some(self.nfa.rule_of(state)? + 1)).collect();
        rules.dedup();
        rules
    }
}

fn reasons(moves: &[Move], input: &[u8], found: &ListedMatch) -> Vec<String> {
    let mut reasons = Vec::new();
    if let Some(step) =
        moves.iter().rfind(|step| !step.ruled_out.is_empty() && step.end >= found.end)
    {
        let text = quoted(&input[found.start..step.end]);
        reasons.push(format!(
            "after {text}, the look-around of {} fails",
            describe_rules(&step.ruled_out)
        ));
    }
    let Some(last) = moves.iter().rfind(|step| !step.accepts.is_empty()) else {
        reasons.push("no rule accepts any of this, so its first character is unmatched".into());
        return reasons;
    };
    let furthest =
        moves.iter().rfind(|step| step.state != NO_STATE).map_or(last.end, |step| step.end);
    if furthest > last.end {
        reasons.push(format!(
            "back up over {}, where no rule accepts",
            quoted(&input[last.end..furthest])
        ));
    }
    let winner = found.rule;
    reasons.push(match &last.accepts[1..] {
        [] => format!("rule {winner} wins: its match is the longest"),
        tied => format!(
            "rule {winner} wins: its match is the longest, and it comes before {}",
            describe_rules(tied)
        ),
    });
    if last.end > found.end {
        reasons.push(format!(
            "give back the trailing context {}",
            quoted(&input[found.end..last.end])
        ));
    }
    reasons
}

/// Lists the numbers of some rules, as in `rules 1, 3`.
pub fn describe_rules(numbers: &[usize]) -> String {
    const MAX_LISTED_RULES: usize = 12;
    let listed: Vec<_> = numbers.iter().take(MAX_LISTED_RULES).map(usize::to_string).collect();
    let more = if numbers.len() > MAX_LISTED_RULES {
        format!(" and {} more", numbers.len() - MAX_LISTED_RULES)
    } else {
        String::new()
    };
    format!("{} {}{more}", if numbers.len() == 1 { "rule" } else { "rules" }, listed.join(", "))
}
