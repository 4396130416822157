//! One attempt of the real scanner, for the page to step through. Which rule wins depends on more
//! than a picture shows, so that comes from the trace of `lexgen run --trace`.

use lexgen_automata::charset::{END_OF_INPUT, InputUnit};
use lexgen_automata::finite::StateIndex;
use lexgen_core::internal::{Determinized, Job, RuleSet, quoted};
use lexgen_explain::scan::{ListedMatch, StreamScan};
use lexgen_explain::trace::Tracer;
use lexgen_runtime::cursor::buffer::OwnableText;

pub struct Attempt {
    /// The state in which it starts, in the NFA of all the rules.
    pub start: StateIndex,
    /// The characters or bytes that it reads, and perhaps the end of the input.
    pub symbols: Vec<u32>,
    /// What is matched, and why, in whole sentences.
    pub outcome: String,
}

/// Scans `text` from `first_mode` on, and returns the attempt for the match with this `index`.
/// `automata` has to keep all states. Returns `None` if the spec is past a limit.
pub fn attempt(
    job: &mut Job,
    automata: &Determinized,
    text: &str,
    first_mode: usize,
    index: usize,
) -> Option<Attempt> {
    let minimal = job.minimize(automata);
    let rules = RuleSet::new(job, &minimal)?;
    let found = match rules.unit {
        InputUnit::Char => nth_match::<str>(&rules, text, first_mode, index),
        InputUnit::Byte => nth_match::<[u8]>(&rules, text, first_mode, index),
    };
    let starts = &automata.nfa.nfa.starts;
    let Some(found) = found else {
        let start = starts[job.grammar.starts.index_after(first_mode, END_OF_INPUT)];
        return Some(Attempt { start, symbols: Vec::new(), outcome: "There is no match.".into() });
    };
    let trace = Tracer::new(job, automata).trace(text.as_bytes(), &found);
    let mut outcome = String::from_iter(trace.reasons.iter().map(|reason| sentence(reason)));
    if found.rule > 0 {
        outcome += &format!("The match is {}.", quoted(&text.as_bytes()[found.start..found.end]));
    }
    let symbols = trace.moves.iter().map(|step| step.member).collect();
    Some(Attempt { start: starts[trace.start], symbols, outcome })
}

fn nth_match<T: OwnableText + ?Sized>(
    rules: &RuleSet,
    text: &str,
    first_mode: usize,
    index: usize,
) -> Option<ListedMatch> {
    let mut scan = StreamScan::<T>::for_whole_input(rules, first_mode, text.as_bytes());
    std::iter::from_fn(|| scan.next_match()).nth(index)
}

/// Gives a reason a capital letter and a full stop.
fn sentence(reason: &str) -> String {
    let mut characters = reason.chars();
    let first = characters.next().unwrap_or_default().to_ascii_uppercase();
    format!("{first}{}. ", characters.as_str())
}
