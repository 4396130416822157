//! Definitions that nothing uses, and wildcards that run past their closing delimiter.

use lexgen_automata::finite::language::shortest_word;
use lexgen_automata::finite::scanner::start_of;
use lexgen_automata::finite::thompson::dfa_of;
use lexgen_automata::grammar::pattern::{Form, Pattern};
use lexgen_automata::limits::Budget;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::lints::Subject;
use crate::resolve::patterns::Resolver;
use crate::syntax::{Ast, Definition, Kind, Name};

pub fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut budget = Budget::new(&subject.grammar.limits);
    let greedy = (0..subject.grammar.rules.len())
        .filter_map(|rule| greedy_wildcard(subject, rule, &mut budget));
    greedy.chain(unused_definitions(subject)).collect()
}

fn unused_definitions(subject: &Subject) -> Vec<Diagnostic> {
    fn add_names<'a>(tree: &'a Ast, names: &mut Vec<&'a str>) {
        tree.walk(&mut |node| {
            if let Kind::Reference(name) = &node.kind {
                names.push(name);
            }
        });
    }
    let spec = subject.spec;
    let mut unused: FxHashMap<&str, _> =
        spec.definitions.iter().map(|d| (d.name.text.as_str(), d)).collect();
    let mut used = Vec::new();
    for pattern in spec.rules.iter().flat_map(|rule| &rule.pattern) {
        used.extend(pattern.spliced.iter().map(String::as_str));
        pattern.parts().for_each(|tree| add_names(tree, &mut used));
    }
    while let Some(name) = used.pop() {
        let Some(definition) = unused.remove(name) else { continue };
        // Going by the text takes in the names that were spliced, which leave no node.
        let text = subject.source.map_or("", |source| source.slice(definition.body));
        used.extend(text.split('{').skip(1).filter_map(|rest| rest.split('}').next()));
    }
    let mut budget = Budget::new(&subject.grammar.limits);
    let mut unused: Vec<_> = unused.into_values().collect();
    unused.sort_by_key(|definition| definition.name.span);
    let finding = |(number, definition): (usize, &Definition)| {
        let Name { text, span } = &definition.name;
        // Each is resolved afresh, so only the first few get an example.
        let tree = definition.pattern.as_ref().ok().filter(|_| number < 100);
        let pattern = tree.and_then(|tree| Resolver::new(spec).alone(tree));
        let word = pattern.and_then(|pattern| shortest_word(&dfa_of(&pattern, &mut budget).ok()?));
        let example = word.map(|word| subject.grammar.unit.encode(word));
        Diagnostic {
            example,
            ..Diagnostic::finding("unused-definition", *span, format!("no rule uses `{text}`"))
        }
    };
    unused.into_iter().enumerate().map(finding).collect()
}

/// An opener, `.*`, and a closer that the `.*` can match too.
fn greedy_wildcard(subject: &Subject, number: usize, budget: &mut Budget) -> Option<Diagnostic> {
    fn flatten<'a>(pattern: &'a Pattern, items: &mut Vec<&'a Pattern>) {
        match pattern.form() {
            Form::Sequence(parts) => parts.iter().for_each(|part| flatten(part, items)),
            _ => items.push(pattern),
        }
    }
    let Subject { grammar, dfa, .. } = subject;
    let (rule, mut items) = (&grammar.rules[number], Vec::new());
    flatten(&rule.head, &mut items);
    let wildcard = |item: &Pattern| match item.form() {
        Form::Repeat { inner, max: None, .. } => {
            inner.as_set().filter(|set| set.len() + 2 >= grammar.unit.universe().len())
        }
        _ => None,
    };
    let (at, set) = items.iter().enumerate().find_map(|(at, item)| Some((at, wildcard(item)?)))?;
    let letter = |item: &&Pattern| Some(item.as_set().filter(|set| set.len() <= 2)?.example()?.1);
    let closer: Vec<u32> = items[at + 1..].iter().map(letter).collect::<Option<_>>()?;
    if at == 0
        || closer.is_empty()
        || closer.contains(&'\n'.into())
        || !closer.iter().all(|&c| set.contains(c))
    {
        return None;
    }
    let opener =
        dfa_of(&Pattern::sequence(items[..at].iter().copied().cloned().collect()), budget).ok()?;
    let opener = shortest_word(&opener)?;
    let one = [&opener[..], &[set.example()?.1], &closer].concat();
    let two = [&one[..], &[' '.into()], &one].concat();
    let state = dfa.after(dfa.starts[start_of(*rule.modes.first()?, true)], &two);
    (dfa.accepted(state).first() == Some(&(number as u32))).then(|| {
        Diagnostic::finding(
            "greedy-wildcard",
            rule.span,
            "this wildcard runs past the first closing delimiter",
        )
        .label("the longest match wins, so the example is one token")
        .example(grammar.unit.encode(two))
        .help("keep the delimiter out of what repeats, as in `[^\"]*`, or use `(?until:..)`")
    })
}
