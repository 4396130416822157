//! What a scanner does, written to be obviously right and with no care for speed.

use std::collections::BTreeSet;

use crate::Match;
use crate::random::{Ending, Look, Regex, Rule, Spec};

/// Every offset at which a match of `regex` from `start` can end.
pub fn ends(regex: &Regex, text: &str, start: usize) -> BTreeSet<usize> {
    let from_each = |regex, starts: &BTreeSet<usize>| -> BTreeSet<usize> {
        starts.iter().flat_map(|&at| ends(regex, text, at)).collect()
    };
    let everywhere =
        || (start..=text.len()).filter(|&at| text.is_char_boundary(at)).collect::<BTreeSet<_>>();
    match regex {
        Regex::Class(members, negated) => {
            let next = text[start..].chars().next().filter(|c| members.contains(c) != *negated);
            next.map(|c| start + c.len_utf8()).into_iter().collect()
        }
        Regex::Then(pair) => from_each(&pair[1], &ends(&pair[0], text, start)),
        Regex::Or(pair) => &ends(&pair[0], text, start) | &ends(&pair[1], text, start),
        Regex::And(pair) => &ends(&pair[0], text, start) & &ends(&pair[1], text, start),
        Regex::Minus(pair) => &ends(&pair[0], text, start) - &ends(&pair[1], text, start),
        Regex::Not(inner) => &everywhere() - &ends(inner, text, start),
        Regex::Until(inner) => from_each(inner, &everywhere()).into_iter().take(1).collect(),
        Regex::LazyThen(pair) => {
            let repeated = Regex::Repeat(Box::new(pair[0].clone()), 1, None);
            from_each(&pair[1], &ends(&repeated, text, start)).into_iter().take(1).collect()
        }
        Regex::Repeat(inner, min, max) => {
            let mut latest = (0..*min).fold(BTreeSet::from([start]), |at, _| from_each(inner, &at));
            let mut all = latest.clone();
            for _ in *min..max.unwrap_or(usize::MAX) {
                latest = &from_each(inner, &latest) - &all;
                if latest.is_empty() {
                    break;
                }
                all.extend(&latest);
            }
            all
        }
    }
}

pub fn all_hold(looks: &[Look], text: &str, at: usize) -> bool {
    looks.iter().all(|look| {
        let neighbour =
            if look.is_behind { text[..at].chars().next_back() } else { text[at..].chars().next() };
        let is_in_class =
            neighbour.is_some_and(|c| !ends(&look.class, &c.to_string(), 0).is_empty());
        is_in_class != look.is_negated
    })
}

/// How far a rule reads at most, and the longest match with which it reads that far.
fn best(rule: &Rule, text: &str, start: usize) -> Option<(usize, usize)> {
    let reaches = |end: usize| -> BTreeSet<usize> {
        let rest = &text[end..];
        match &rule.ending {
            Ending::Context(tail) => ends(tail, text, end),
            Ending::LineEnd if rest.is_empty() => [end + 1].into(),
            Ending::LineEnd if rest.starts_with("\r\n") => [end + 2].into(),
            Ending::LineEnd if rest.starts_with('\n') && !text[start..end].ends_with('\r') => {
                [end + 1].into()
            }
            Ending::LineEnd => [].into(),
            Ending::Looks(looks) if !all_hold(looks, text, end) => [].into(),
            Ending::Looks(_) | Ending::Anything => [end].into(),
        }
    };
    let heads = ends(&rule.head, text, start).into_iter();
    heads
        .filter_map(|end| Some((*reaches(end).last()?, end)))
        .filter(|&(reach, _)| reach > start)
        .max()
}

/// The winner at `start` by the rules' own trees: its number from 0, and where its match ends.
pub fn next_match(spec: &Spec, text: &str, start: usize, mode: usize) -> Option<(usize, usize)> {
    let at_line_start = start == 0 || text[..start].ends_with('\n');
    let applies = |rule: &Rule| {
        rule.mode.is_none_or(|own| own == mode)
            && (at_line_start || !rule.line_start)
            && all_hold(&rule.first_looks, text, start)
    };
    let rules = spec.rules.iter().enumerate().filter(|(_, rule)| applies(rule));
    let candidates = rules.filter_map(|(number, rule)| Some((best(rule, text, start)?, number)));
    let ((_, end), number) =
        candidates.max_by_key(|&((reach, _), number)| (reach, std::cmp::Reverse(number)))?;
    Some((number, end))
}

/// What a test does between matches, in place of actions. The tables are told of the mode changes,
/// but some do not happen and others do, and now and then the scanner is moved.
pub fn after(spec: &Spec, text: &str, (rule, start, end): Match, mode: usize) -> (usize, usize) {
    let written = rule.checked_sub(1).map(|number| &spec.rules[number]);
    let next_character = |at: usize| at + text[at..].chars().next().map_or(0, char::len_utf8);
    if start == end {
        return (next_character(start), mode);
    }
    if written.is_some_and(|rule| rule.is_skipped) {
        return (end, mode);
    }
    match (start * 31 + end) % 97 {
        0 => (end, (mode + 1) % spec.modes),
        1 => (end, mode),
        2 => (next_character(start), mode),
        _ => (end, written.and_then(|rule| rule.begins).unwrap_or(mode)),
    }
}

/// Every match, given a way to find one.
pub fn scan(
    spec: &Spec,
    text: &str,
    mut next: impl FnMut(usize, usize) -> Option<(usize, usize)>,
) -> Vec<Match> {
    let (mut matches, mut at, mut mode) = (Vec::new(), 0, 0);
    while let Some(first) = text[at..].chars().next() {
        let found = next(at, mode)
            .map_or((0, at, at + first.len_utf8()), |(rule, end)| (rule + 1, at, end));
        matches.push(found);
        (at, mode) = after(spec, text, found, mode);
    }
    matches
}
