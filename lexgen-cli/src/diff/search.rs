//! Walks the two DFAs together, breadth first, for an input on which their last matches differ.

use lexgen_automata::charset::END_OF_INPUT;
use lexgen_automata::finite::alphabet::Alphabet;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::limits::{Budget, LimitExceeded};
use rustc_hash::{FxHashMap, FxHashSet};

use super::side::{ActionKinds, Side};

#[derive(Clone, Copy)]
pub struct Place {
    /// The mode's number in each spec.
    pub modes: [usize; 2],
    /// The character before the input, or `END_OF_INPUT` if there is none.
    pub previous: u32,
}

pub enum Verdict {
    Same,
    Differ(Place, Vec<u8>),
    /// The automata cannot tell, for this input first, and no run showed a difference.
    Undecided(Place, Vec<u8>),
}

/// Where the two automata are after the same input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    states: [StateIndex; 2],
    /// Whether the last matches so far are not known to be the same.
    differs: bool,
    /// The last character, if a word boundary or a look-behind at the end of a rule can depend on it.
    last: u32,
}

struct Visit {
    pair: Pair,
    place: Place,
    /// The visit before this one, and the character read since.
    from: Option<(usize, u32)>,
}

/// Where a match is cut depends on more than the state, so then each pair is tried by many inputs.
const INPUTS_PER_PAIR: usize = 50;
const REPEATED_VISITS: usize = 200_000;

pub fn compare(
    sides: &[Side; 2],
    kinds: &ActionKinds,
    modes: &[[usize; 2]],
    budget: &mut Budget,
) -> Result<Verdict, LimitExceeded> {
    match search(sides, kinds, modes, 1, budget)? {
        Verdict::Same => Ok(Verdict::Same),
        _ if sides.iter().any(Side::has_context) => {
            search(sides, kinds, modes, INPUTS_PER_PAIR, budget)
        }
        verdict => Ok(verdict),
    }
}

fn search(
    sides: &[Side; 2],
    kinds: &ActionKinds,
    modes: &[[usize; 2]],
    visits_per_pair: usize,
    budget: &mut Budget,
) -> Result<Verdict, LimitExceeded> {
    let dfas = sides.each_ref().map(|side| &side.minimal.dfa);
    let alphabet = Alphabet::partition(dfas.iter().flat_map(|dfa| dfa.alphabet.symbols()), budget)?;
    let members: Vec<u32> = alphabet
        .examples()
        .into_iter()
        .map(|(_, member)| member)
        .filter(|&m| m != END_OF_INPUT)
        .collect();
    // The matches that end before `next` replace any earlier ones, unless they may all be rejected.
    let read = |Pair { states, differs, last }: Pair, next: u32, has_read: bool| -> Pair {
        let tried = |side: usize| sides[side].outcomes(states[side], last, next, kinds);
        let [old, new] = if has_read { [0, 1].map(tried) } else { Default::default() };
        let reaches_earlier = old.last().is_none_or(|last| kinds.may_reject(last.kind));
        let differs = old != new || (reaches_earlier && differs);
        let states = [0, 1].map(|side| dfas[side].step(states[side], next));
        let matters =
            [0, 1].iter().any(|&side| looks_at_last_character(&sides[side], states[side]));
        Pair { states, differs, last: if matters { next } else { END_OF_INPUT } }
    };

    let mut visits = Vec::new();
    for previous in distinct_previous_characters(sides, &members) {
        budget.spend(modes.len() * 16 * Budget::STORAGE_COST)?;
        visits.extend(modes.iter().map(|&modes| {
            let index =
                |side: usize| sides[side].job.grammar.starts.index_after(modes[side], previous);
            let states = [0, 1].map(|side| dfas[side].starts[index(side)]);
            let pair = Pair { states, differs: false, last: END_OF_INPUT };
            Visit { pair, place: Place { modes, previous }, from: None }
        }));
    }
    let (mut counts, mut verdict) = (FxHashMap::<Pair, usize>::default(), Verdict::Same);
    for at in 0.. {
        let Some(&Visit { pair, place, from }) = visits.get(at) else { break };
        // `$` reads the end of input, and so can give one more match.
        if from.is_some() && read(read(pair, END_OF_INPUT, true), END_OF_INPUT, true).differs {
            let path = std::iter::successors(from, |&(before, _)| visits[before].from);
            let mut input: Vec<u32> = path.map(|(_, member)| member).collect();
            input.reverse();
            budget.spend(4 * input.len())?;
            let input = sides[0].job.grammar.unit.encode(input);
            let [old, new] = [0, 1]
                .map(|side| sides[side].run(place.modes[side], place.previous, &input, kinds));
            if old != new {
                return Ok(Verdict::Differ(place, input));
            } else if matches!(verdict, Verdict::Same) {
                verdict = Verdict::Undecided(place, input);
            }
        }
        budget.spend(members.len() * Budget::STORAGE_COST)?;
        if pair.states == [NO_STATE; 2] {
            continue;
        }
        for &member in members.iter() {
            let pair = read(pair, member, from.is_some());
            let is_spare = visits.len() < counts.len() + REPEATED_VISITS;
            let count = counts.entry(pair).or_default();
            if *count == 0 || (*count < visits_per_pair && is_spare) {
                *count += 1;
                budget.spend(16 * Budget::STORAGE_COST)?;
                visits.push(Visit { pair, place, from: Some((at, member)) });
            }
        }
    }
    Ok(verdict)
}

/// Returns a previous character for each way in which the two specs can start a match.
fn distinct_previous_characters(sides: &[Side; 2], members: &[u32]) -> Vec<u32> {
    let mut contexts = FxHashSet::default();
    let mut characters = Vec::new();
    for &previous in [END_OF_INPUT].iter().chain(members) {
        let context = |side: &Side| side.job.grammar.starts.context_after(previous);
        if contexts.insert(sides.each_ref().map(context)) {
            characters.push(previous);
        }
    }
    characters
}

fn looks_at_last_character(side: &Side, state: StateIndex) -> bool {
    let looks = |&rule: &u32| matches!(side.minimal.cuts[rule as usize], ContextCut::NotBetween(_));
    side.minimal.dfa.accepted(state).iter().any(looks)
}
