//! Draws the conclusions that need the whole program: what holds of a variable since it holds of
//! another that it is copied to or from.

use rustc_hash::FxHashMap;

use crate::facts::{Facts, Key, Link, Origin, Usage};

/// Each of `terms` is an integer and one that is added into it. Each of `offsets` is a pointer and
/// an integer that is added to it.
pub(super) fn conclude(facts: &mut Facts, terms: &[(Key, Key)], offsets: &[(Key, Key)]) {
    let mut copies = Vec::new();
    let mut derived = Vec::new();
    for (target, usage) in &facts.usages {
        for origin in &usage.origins {
            if let Origin::Foreign(result @ Key::Result(_)) = origin {
                copies.push((target.clone(), result.clone()));
            }
            let Origin::Variable(source, link) = origin else { continue };
            if *link == Link::Same {
                copies.push((target.clone(), source.clone()));
            }
            // A number that is worked out from a variable does not point into it.
            if *link != Link::Member && !usage.is_number {
                derived.push((target.clone(), source.clone()));
            }
        }
    }
    // A variable that is only read has no entry yet, and may hold anything.
    for (_, source) in copies.iter().chain(terms).chain(offsets) {
        facts.usages.entry(source.clone()).or_default();
    }
    for (key, usage) in &mut facts.usages {
        usage.may_be_null = starts_null(key, usage);
        usage.may_be_negative =
            !usage.is_unsigned && (usage.may_be_negative || is_set_elsewhere(key, usage));
    }

    let signed_terms = terms.iter().filter(|(sum, _)| !facts.usage(sum).is_unsigned);
    let signed_terms = Vec::from_iter(signed_terms.cloned());
    spread(facts, signed_terms.iter().map(|(sum, term)| (term, sum)), |usage| {
        &mut usage.may_be_negative
    });
    for (pointer, distance) in offsets {
        if facts.usage(distance).may_be_negative {
            facts.usages.entry(pointer.clone()).or_default().looks_back = true;
        }
    }
    let to_sources = || derived.iter().map(|(target, source)| (target, source));
    spread(facts, to_sources(), |usage| &mut usage.looks_back);
    spread(facts, to_sources(), |usage| &mut usage.is_written_through);
    spread(facts, copies.iter().map(|(target, source)| (target, source)), |usage| {
        &mut usage.is_tested
    });
    spread(facts, copies.iter().map(|(target, source)| (source, target)), |usage| {
        &mut usage.may_be_null
    });
}

/// Returns whether a pointer can be null even if all that it is copied from cannot.
fn starts_null(key: &Key, usage: &Usage) -> bool {
    let is_null_at_first = match key {
        Key::Text(_) => return false,
        _ if usage.is_array => return false,
        Key::Local(_) | Key::Parameter(..) | Key::Result(_) => usage.origins.is_empty(),
        _ => !usage.has_initial_value,
    };
    let may_be_null = |origin: &Origin| {
        matches!(
            origin,
            Origin::Zero | Origin::Foreign(_) | Origin::Other | Origin::Variable(_, Link::Search)
        )
    };
    is_null_at_first || usage.origins.iter().any(may_be_null)
}

/// Returns whether an integer may get a value that the survey has not seen.
fn is_set_elsewhere(key: &Key, usage: &Usage) -> bool {
    match key {
        Key::Local(_) | Key::Static(_) => false,
        Key::Parameter(..) => usage.origins.is_empty(),
        _ => !usage.is_number || usage.origins.contains(&Origin::Other),
    }
}

/// Sets a property on each variable that an edge leads to from one that has it.
fn spread<'k>(
    facts: &mut Facts,
    edges: impl Iterator<Item = (&'k Key, &'k Key)>,
    property: impl Fn(&mut Usage) -> &mut bool,
) {
    let mut followers = FxHashMap::<&Key, Vec<&Key>>::default();
    edges.for_each(|(from, to)| followers.entry(from).or_default().push(to));
    let mut has_property = |key: &Key| *property(facts.usages.entry(key.clone()).or_default());
    let mut pending = Vec::from_iter(followers.keys().copied().filter(|key| has_property(key)));
    while let Some(key) = pending.pop() {
        for follower in followers.remove(key).unwrap_or_default() {
            *property(facts.usages.entry(follower.clone()).or_default()) = true;
            pending.push(follower);
        }
    }
}
