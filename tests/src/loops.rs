//! Runs a random spec through each automaton and each scanning loop.

use lexgen_automata::charset::END_OF_INPUT;
use lexgen_automata::finite::NO_STATE;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::nfa::EpsilonClosure;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::starts::Starts;
use lexgen_automata::shortcuts::{ModeSwitch, Shortcuts};
use lexgen_automata::tables::{TableOptions, Tables};
use lexgen_core::internal::{Determinized, Job, MinimalDfa, Settings, Source, TablesOnly};
use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::batch::Batch;
use lexgen_runtime::engine::ids::{Absent, ModeId, RuleId};
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::native::baseline::Native;
use lexgen_runtime::engine::vector::Portable;
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};

use crate::Match;
use crate::random::{Dice, Ending, Spec};
use crate::reference::{self, all_hold, ends};
use crate::shortcuts::{InstructionSet, Parts};

pub struct Built {
    pub starts: Starts,
    pub machine: Determinized,
    pub minimal: MinimalDfa,
    /// Dense and packed.
    pub tables: Vec<Tables>,
    pub shortcuts: Shortcuts,
}

/// `None` if the spec is too large to be a quick test.
pub fn build(spec: &Spec) -> Option<Built> {
    let source = Source::new("random.l", spec.text().as_bytes());
    let settings = Settings { dialect: None, options: vec!["max-dfa-states=3000".into()] };
    let mut job = Job::read(&source, &settings);
    assert!(job.stop_on_errors().is_some(), "{}\n{:?}", source.text, job.take_diagnostics());
    let machine = job.determinize(KeepStates::Important)?;
    let minimal = job.minimize(&machine);
    let numbered = (RuleId::FIRST.0..).zip(&spec.rules);
    let ids = numbered.map(|(id, rule)| if rule.is_skipped { RuleId::SKIP } else { RuleId(id) });
    let mut tables = Vec::new();
    for largest_dense in [usize::MAX, 0] {
        tables.push(job.tables(
            &minimal,
            &TableOptions { rule_ids: ids.clone().collect(), max_dense_bytes: largest_dense },
        )?);
    }
    let mut switches = Vec::new();
    // Every other switch is kept from the generator, as those of a parser are.
    for (rule, spec_rule) in ids.zip(&spec.rules).step_by(2) {
        switches.extend(spec_rule.begins.map(|to_mode| ModeSwitch { rule, to_mode }));
    }
    let shortcuts = job.shortcuts(&tables[0], &switches);
    Some(Built { starts: job.grammar.starts, machine, minimal, tables, shortcuts })
}

/// The tables of a spec that has only these rules.
pub fn tables_for(rules: &str) -> Tables {
    with_tables(&format!("%%\n{rules}"), |_, tables| tables)
}

pub fn shortcuts_for(spec: &str) -> (Tables, Shortcuts) {
    with_tables(spec, |job, tables| {
        let shortcuts = job.shortcuts(&tables, &[]);
        (tables, shortcuts)
    })
}

fn with_tables<T>(spec: &str, finish: impl FnOnce(&Job, Tables) -> T) -> T {
    let source = Source::new("spec.l", spec.as_bytes());
    let mut job = Job::read(&source, &Default::default());
    let minimal = job.minimal_dfa().unwrap();
    let tables = job.tables(&minimal, &TableOptions::one_id_per_rule(&job.grammar)).unwrap();
    finish(&job, tables)
}

/// The random specs of some seeds, each with its dice. A test must not pass by skipping them, so
/// this requires nearly all to build.
pub fn for_each_built(
    seeds: std::ops::Range<u64>,
    mut spec: impl FnMut(&mut Dice) -> Spec,
    mut test: impl FnMut(u64, &Spec, &Built, &mut Dice),
) {
    let mut skipped = 0;
    for seed in seeds.clone() {
        let dice = &mut Dice::seeded(seed);
        let spec = spec(dice);
        match build(&spec) {
            Some(built) => test(seed, &spec, &built, dice),
            None => skipped += 1,
        }
    }
    assert!(
        20 * skipped <= seeds.clone().count(),
        "{skipped} of the specs {seeds:?} were not built"
    );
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
            Ending::Looks(looks) => all_hold(looks, text, end),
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

fn start_index(built: &Built, text: &str, at: usize, mode: usize) -> usize {
    built.starts.index_after(mode, text[..at].chars().next_back().map_or(END_OF_INPUT, u32::from))
}

pub fn with_nfa(spec: &Spec, built: &Built, text: &str) -> Vec<Match> {
    let nfa = &built.machine.nfa.nfa;
    let mut closure = EpsilonClosure::new(nfa);
    reference::scan(spec, text, |at, mode| {
        let first = closure.compute(&[nfa.starts[start_index(built, text, at, mode)]]);
        longest(spec, text, at, first, |set, member| {
            let moves = set.iter().flat_map(|&state| &nfa.states[state as usize].moves);
            let taken = moves.filter(|(label, _)| nfa.labels()[*label].contains(member));
            let next = closure.compute(&taken.map(|&(_, target)| target).collect::<Vec<_>>());
            let accepted =
                next.iter().filter_map(|&state| nfa.states[state as usize].accepts).collect();
            (!next.is_empty()).then_some((next, accepted))
        })
    })
}

/// As `reference::next_match`.
pub fn winner_by_dfa(
    spec: &Spec,
    built: &Built,
    dfa: &Dfa,
    text: &str,
    at: usize,
    mode: usize,
) -> Option<(usize, usize)> {
    longest(spec, text, at, dfa.starts[start_index(built, text, at, mode)], |&state, member| {
        let next = dfa.step(state, member);
        (next != NO_STATE).then(|| (next, dfa.accepted(next).to_vec()))
    })
}

pub fn with_dfa(spec: &Spec, built: &Built, dfa: &Dfa, text: &str) -> Vec<Match> {
    reference::scan(spec, text, |at, mode| winner_by_dfa(spec, built, dfa, text, at, mode))
}

/// How many matches each way has found, and where the scan has paused.
#[derive(Default)]
pub struct Usage {
    /// From a batch, or by the head.
    pub inline: usize,
    pub by_shortcut: usize,
    pub by_tables: usize,
    /// The offsets at which the scan has waited for more input.
    waits: Vec<usize>,
}

/// The matches that are not skipped. `chunk` says how many more bytes arrive each time.
fn with_loops<A: Automaton>(
    spec: &Spec,
    automaton: &A,
    text: &str,
    mut chunk: impl FnMut() -> usize,
    usage: &mut Usage,
) -> Vec<Match> {
    let mut matcher = Matcher::<A>::new(0);
    let mut matches = Vec::new();
    let mut at = 0;
    let mut mode = 0;
    let mut arrived = 0..if A::IS_STREAMED { 0 } else { text.len() };
    loop {
        let base = arrived.start;
        let edge = if arrived.end == text.len() { WindowEdge::End } else { WindowEdge::More };
        let whole = Window { bytes: text.as_bytes(), edge, origin: Origin::TEXT_START };
        let origin = Origin { offset: 0, context: whole.left_context(automaton.tables(), base) };
        let window = Window { bytes: &text.as_bytes()[arrived.clone()], edge, origin };
        let found = match next(&mut matcher, automaton, window, at - base, mode, usage) {
            MatchResult::Match(found) => found,
            MatchResult::Exhausted if edge == WindowEdge::End => return matches,
            MatchResult::Exhausted | MatchResult::NeedsInput => {
                usage.waits.push(at);
                matcher.discard(automaton, window.bytes, at - base);
                let wanted = arrived.end.saturating_add(chunk());
                let end = (wanted..text.len()).find(|&end| text.is_char_boundary(end));
                arrived = at..end.unwrap_or(text.len());
                continue;
            }
            MatchResult::TooLong { .. } => unreachable!("no limit was set"),
        };
        let (start, end) = (base + found.start, base + found.end);
        if found.rule == RuleId::SKIP && start < end {
            at = end;
            continue;
        }
        let rule = found.rule.0.saturating_sub(RuleId::FIRST.0 - 1) as usize;
        matches.extend((found.rule != RuleId::SKIP).then_some((rule, start, end)));
        let old_mode = mode;
        (at, mode) = reference::after(spec, text, (rule, start, end), mode);
        if at != end {
            matcher.disable_shortcuts();
            matcher.enable_shortcuts(automaton, window.bytes, at - base);
        } else if mode != old_mode {
            matcher.pause_prescan();
        }
    }
}

/// Tries each way to a match, in the order that a cursor does.
fn next<A: Automaton>(
    matcher: &mut Matcher<A>,
    automaton: &A,
    window: Window,
    at: usize,
    mode: usize,
    usage: &mut Usage,
) -> MatchResult {
    let mode = ModeId(mode as u16);
    if let Some(found) = matcher.find_inline(automaton, window, at, mode) {
        usage.inline += 1;
        return MatchResult::Match(found);
    }
    if let Some(found) = matcher.find_by_shortcut(automaton, window, at, mode) {
        usage.by_shortcut += 1;
        return MatchResult::Match(found);
    }
    usage.by_tables += 1;
    let found = matcher.find_by_tables(automaton, window, at, mode);
    if let MatchResult::Match(found) = found {
        matcher.enable_shortcuts(automaton, window.bytes, found.end);
    }
    found
}

/// Holds every loop, with every layout of the tables and cut into random chunks, to `expected`.
/// It says how the matches were found with all the shortcuts.
pub fn check_loops(
    spec: &Spec,
    built: &Built,
    text: &str,
    expected: &[Match],
    dice: &mut Dice,
) -> Usage {
    let is_kept = |found: &&Match| found.0 == 0 || !spec.rules[found.0 - 1].is_skipped;
    let expected: Vec<Match> = expected.iter().filter(is_kept).copied().collect();
    let [dense, packed] = [0, 1].map(|layout| built.tables[layout].view());
    let parts = Parts::new(dense, &built.shortcuts);
    let most = dice.pick(&[1, 7, 100, 6000]);
    let lengths = Vec::from_iter((0..20).map(|_| 1 + dice.below(most)));
    let chunks = || {
        let mut lengths = lengths.iter().cycle();
        move || *lengths.next().unwrap()
    };
    let whole = || usize::MAX;
    let mut usage = Usage::default();
    let other = &mut Usage::default();
    let check = |way: &str, found: Vec<Match>| {
        let at = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
        assert_eq!(found.get(at), expected.get(at), "{way}\n{}{text:?}", spec.text());
    };
    let plain = TablesOnly::<Native>::new(&dense);
    check("dense", with_loops(spec, &plain, text, whole, other));
    check("packed", with_loops(spec, &TablesOnly::<Portable>::new(&packed), text, whole, other));
    let mut by_tables = Usage::default();
    check("tables, in chunks", with_loops(spec, &plain, text, chunks(), &mut by_tables));
    check("direct", with_loops(spec, &parts.with::<Portable, Absent, false>(), text, whole, other));
    check(
        "direct, in chunks",
        with_loops(spec, &parts.with::<Native, Absent, true>(), text, chunks(), other),
    );
    for set in InstructionSet::available() {
        set.choose();
        usage = Usage::default();
        let in_memory =
            with_loops(spec, &parts.with::<Native, Batch, false>(), text, whole, &mut usage);
        check(&format!("batches with {set:?}"), in_memory);
        let mut by_batches = Usage::default();
        let streamed = parts.with::<Portable, Batch, true>();
        let in_chunks = with_loops(spec, &streamed, text, chunks(), &mut by_batches);
        check(&format!("batches with {set:?}, in chunks"), in_chunks);
        assert_eq!(by_batches.waits, by_tables.waits, "{set:?}\n{}{text:?}", spec.text());
    }
    usage
}

/// Whether cutting this spec's matches by the reference could take long on a long input.
pub fn is_slow_to_cut(built: &Built) -> bool {
    built.minimal.cuts.iter().any(|cut| {
        matches!(
            cut,
            ContextCut::Search { .. } | ContextCut::HeadLength(_) | ContextCut::TailLength(_)
        )
    })
}
