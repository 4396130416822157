//! Definitions that nothing uses, and wildcards that run past their closing delimiter.

use lexgen_automata::finite::language::shortest_word;
use lexgen_automata::finite::scanner::start_index;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::Budget;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::lints::LintInput;
use crate::resolve::patterns::Resolver;
use crate::syntax::{Ast, AstKind, Definition, Name};

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let mut budget = Budget::new(&subject.grammar.limits);
    let greedy = (0..subject.grammar.rules.len())
        .filter_map(|rule| greedy_wildcard(subject, rule, &mut budget));
    greedy.chain(unused_definitions(subject)).collect()
}

fn unused_definitions(subject: &LintInput) -> Vec<Diagnostic> {
    fn add_names<'a>(tree: &'a Ast, names: &mut Vec<&'a str>) {
        tree.walk(&mut |node| {
            if let AstKind::Reference(name) = &node.kind {
                names.push(name);
            }
        });
    }
    let spec = subject.spec;
    let mut unused: FxHashMap<&str, _> =
        spec.definitions.iter().map(|d| (d.name.text.as_str(), d)).collect();
    let mut used = Vec::new();
    for pattern in spec.rules.iter().flat_map(|rule| &rule.pattern) {
        used.extend(pattern.spliced_definitions.iter().map(String::as_str));
        pattern.head_and_lookahead().for_each(|tree| add_names(tree, &mut used));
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
        let pattern = tree.and_then(|tree| Resolver::new(spec).standalone_pattern(tree));
        let word = pattern
            .and_then(|pattern| shortest_word(&build_minimal_dfa(&pattern, &mut budget).ok()?));
        let example = word.map(|word| subject.grammar.unit.encode(word));
        Diagnostic {
            example,
            ..Diagnostic::finding("unused-definition", *span, format!("no rule uses `{text}`"))
        }
    };
    unused.into_iter().enumerate().map(finding).collect()
}

/// An opener, `.*`, and a closer that the `.*` can match too.
fn greedy_wildcard(subject: &LintInput, number: usize, budget: &mut Budget) -> Option<Diagnostic> {
    fn flatten<'a>(pattern: &'a Pattern, items: &mut Vec<&'a Pattern>) {
        match pattern.kind() {
            PatternKind::Sequence(parts) => parts.iter().for_each(|part| flatten(part, items)),
            _ => items.push(pattern),
        }
    }
    let LintInput { grammar, dfa, .. } = subject;
    let (rule, mut items) = (&grammar.rules[number], Vec::new());
    flatten(&rule.head, &mut items);
    let wildcard = |item: &Pattern| match item.kind() {
        PatternKind::Repeat { inner, max: None, .. } => {
            inner.as_set().filter(|set| set.len() + 2 >= grammar.unit.universe().len())
        }
        _ => None,
    };
    let (at, set) = items.iter().enumerate().find_map(|(at, item)| Some((at, wildcard(item)?)))?;
    let letter =
        |item: &&Pattern| Some(item.as_set().filter(|set| set.len() <= 2)?.ranked_example()?.1);
    let closer: Vec<u32> = items[at + 1..].iter().map(letter).collect::<Option<_>>()?;
    if at == 0
        || closer.is_empty()
        || closer.contains(&'\n'.into())
        || !closer.iter().all(|&c| set.contains(c))
    {
        return None;
    }
    let opener = build_minimal_dfa(
        &Pattern::sequence(items[..at].iter().copied().cloned().collect()),
        budget,
    )
    .ok()?;
    let opener = shortest_word(&opener)?;
    let one = [&opener[..], &[set.ranked_example()?.1], &closer].concat();
    let two = [&one[..], &[' '.into()], &one].concat();
    let state = dfa.state_after(dfa.starts[start_index(*rule.modes.first()?, true)], &two);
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
