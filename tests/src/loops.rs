//! Runs a random spec through each automaton and each scanning loop.

use lexgen_core::internal::automata::determinize::Keep;
use lexgen_core::internal::automata::dfa::Dfa;
use lexgen_core::internal::automata::nfa::{Closure, Nfa};
use lexgen_core::internal::automata::scanner::{Cut, start_of};
use lexgen_core::internal::automata::{DEAD, StateId};
use lexgen_core::internal::charset::END_OF_INPUT;
use lexgen_core::internal::driver::{Determinized, Job, Minimal};
use lexgen_core::internal::runtime::matcher::{EXHAUSTED, Edge, Matcher, STARVED, Window};
use lexgen_core::internal::runtime::native::Native;
use lexgen_core::internal::runtime::portable::Portable;
use lexgen_core::internal::runtime::tables::{Automaton, FIRST_ACTION, SKIP};
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::file::Settings;
use lexgen_core::internal::tables::{Plan, Tables};

use crate::Match;
use crate::random::{Dice, Ending, Spec};
use crate::reference::{self, ends};

pub struct Built {
    pub machine: Determinized,
    pub minimal: Minimal,
    /// With and without lanes, each dense and packed.
    pub tables: Vec<Tables>,
}

/// `None` if the spec is too large to be a quick test.
pub fn build(spec: &Spec) -> Option<Built> {
    let source = Source::new("random.l", spec.text().as_bytes());
    let settings = Settings { dialect: None, options: vec!["max-dfa-states=3000".into()] };
    let mut job = Job::read(&source, &settings);
    assert!(job.stop_on_errors().is_some(), "{}\n{:?}", source.text, job.take_diagnostics());
    let machine = job.determinize(Keep::Significant)?;
    let minimal = job.minimize(&machine);
    let codes = (FIRST_ACTION..)
        .zip(&spec.rules)
        .map(|(code, rule)| if rule.is_skipped { SKIP } else { code });
    let mut tables = Vec::new();
    for (wants_lanes, largest_dense) in
        [(true, usize::MAX), (true, 0), (false, usize::MAX), (false, 0)]
    {
        let plan = Plan { codes: codes.clone().collect(), wants_lanes, largest_dense };
        tables.push(job.tables(&minimal, &plan)?);
    }
    Some(Built { machine, minimal, tables })
}

/// The textbook loop, over any kind of state: it steps until `step` fails, and backs up.
fn longest<S>(
    spec: &Spec,
    text: &str,
    start: usize,
    mut state: S,
    mut step: impl FnMut(&S, u32) -> Option<(S, Vec<u32>)>,
) -> Option<(usize, usize)> {
    let members = text[start..].char_indices().map(|(at, c)| (c.into(), start + at + c.len_utf8()));
    let mut best = None;
    for (member, end) in members.chain([(END_OF_INPUT, text.len())]) {
        let Some((next, accepted)) = step(&state, member) else { break };
        let is_allowed = |&rule: &usize| match &spec.rules[rule].ending {
            Ending::NotBefore(class) => ends(class, text, end).is_empty(),
            _ => true,
        };
        best = accepted
            .iter()
            .map(|&rule| rule as usize)
            .find(is_allowed)
            .map(|rule| (rule, end, member))
            .or(best);
        state = next;
    }
    let (rule, reach, last) = best?;
    let read = &text[..reach];
    let end = match &spec.rules[rule].ending {
        Ending::LineEnd if last != END_OF_INPUT => {
            reach - 1 - usize::from(read[start..].ends_with("\r\n"))
        }
        Ending::Context(tail) => {
            let mut heads = ends(&spec.rules[rule].head, read, start).into_iter();
            heads.rfind(|&end| ends(tail, read, end).contains(&reach))?
        }
        _ => reach,
    };
    Some((rule, end))
}

fn start_at(starts: &[StateId], text: &str, at: usize, mode: usize) -> StateId {
    starts[start_of(mode, at == 0 || text[..at].ends_with('\n'))]
}

pub fn with_nfa(spec: &Spec, nfa: &Nfa, text: &str) -> Vec<Match> {
    let mut closure = Closure::new(nfa);
    reference::scan(spec, text, |at, mode| {
        let first = closure.of(&[start_at(&nfa.starts, text, at, mode)]);
        longest(spec, text, at, first, |set, member| {
            let moves = set.iter().flat_map(|&state| &nfa.states[state as usize].moves);
            let taken = moves.filter(|(label, _)| nfa.labels()[*label].contains(member));
            let next = closure.of(&taken.map(|&(_, target)| target).collect::<Vec<_>>());
            let accepted =
                next.iter().filter_map(|&state| nfa.states[state as usize].accepts).collect();
            (!next.is_empty()).then_some((next, accepted))
        })
    })
}

pub fn with_dfa(spec: &Spec, dfa: &Dfa, text: &str) -> Vec<Match> {
    reference::scan(spec, text, |at, mode| {
        longest(spec, text, at, start_at(&dfa.starts, text, at, mode), |&state, member| {
            let next = dfa.step(state, member);
            (next != DEAD).then(|| (next, dfa.accepted(next).to_vec()))
        })
    })
}

/// The matches that are not skipped. `chunk` says how many more bytes arrive each time.
pub fn with_loops<A: Automaton>(
    spec: &Spec,
    automaton: &A,
    text: &str,
    mut chunk: impl FnMut() -> usize,
) -> Vec<Match> {
    let mut matcher = Matcher::<A::Slots>::new(0);
    let (mut matches, mut at, mut mode) = (Vec::new(), 0, 0);
    let (mut base, mut arrived) = (0, 0);
    loop {
        let edge = if arrived == text.len() { Edge::End } else { Edge::More };
        let starts_line = base == 0 || text[..base].ends_with('\n');
        let window = Window { bytes: &text.as_bytes()[base..arrived], edge, starts_line };
        let found = matcher.next(automaton, window, at - base, mode as u32);
        let (start, end) = (base + found.start, base + found.end);
        match found.action {
            EXHAUSTED if edge == Edge::End => return matches,
            EXHAUSTED | STARVED => {
                matcher.discard(automaton, window.bytes, found.start);
                (base, at) = (start, start);
                arrived = (arrived.saturating_add(chunk()).min(text.len())..)
                    .find(|&at| text.is_char_boundary(at))
                    .unwrap();
            }
            SKIP if start < end => at = end,
            action => {
                let rule = action.saturating_sub(FIRST_ACTION - 1) as usize;
                matches.extend((action != SKIP).then_some((rule, start, end)));
                (at, mode) = reference::after(spec, text, (rule, start, end), mode);
                if at != end {
                    matcher.interrupt();
                }
            }
        }
    }
}

/// Holds every loop, with every layout of the tables and cut into random chunks, to `expected`.
pub fn check_loops(spec: &Spec, built: &Built, text: &str, expected: &[Match], dice: &mut Dice) {
    let is_kept = |found: &&Match| found.0 == 0 || !spec.rules[found.0 - 1].is_skipped;
    let expected: Vec<Match> = expected.iter().filter(is_kept).copied().collect();
    for (layout, tables) in built.tables.iter().enumerate() {
        let most = dice.pick(&[1, 7, 700, 6000]);
        let at_first = with_loops(spec, &tables.automaton(), text, || usize::MAX);
        // As if much had been scanned, which brings in the steps of two bytes.
        tables.automaton().derived().blocks.store(1 << 20, std::sync::atomic::Ordering::Relaxed);
        let runs = [
            at_first,
            with_loops(spec, &tables.automaton_with::<Native<256>>(), text, || usize::MAX),
            with_loops(spec, &tables.automaton_with::<Portable>(), text, || usize::MAX),
            with_loops(spec, &tables.automaton(), text, || 1 + dice.below(most)),
        ];
        for (run, found) in runs.iter().enumerate() {
            let at = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
            assert_eq!(
                found.get(at),
                expected.get(at),
                "layout {layout}, run {run}\n{}{text:?}",
                spec.text()
            );
        }
    }
}

/// Whether cutting this spec's matches by the reference could take long on a long input.
pub fn is_slow_to_cut(built: &Built) -> bool {
    built
        .minimal
        .cuts
        .iter()
        .any(|cut| matches!(cut, Cut::Search { .. } | Cut::HeadLength(_) | Cut::TailLength(_)))
}
