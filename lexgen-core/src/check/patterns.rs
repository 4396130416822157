//! Definitions that nothing uses, and wildcards that run past their closing delimiter.

use lexgen_automata::charset::{CharSet, END_OF_INPUT};
use lexgen_automata::finite::language::shortest_word;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::Budget;

use crate::diagnostic::Diagnostic;
use crate::lints::LintInput;
use crate::resolve::patterns::Resolver;
use crate::source::is_included;
use crate::syntax::{Ast, AstKind, Definition};

/// An unused definition is resolved afresh for its example, so only this many get one.
const MAX_EXAMPLES: usize = 100;
/// A wildcard leaves out at most this many characters, such as `\n` and `\r`.
const MAX_LEFT_OUT_OF_WILDCARD: usize = 2;

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    let mut budget = Budget::new(&input.grammar.limits);
    // The derive refuses a greedy wildcard, unless `allow_greedy` says that it is meant.
    if input.spec.is_derive() {
        return findings;
    }
    for rule in 0..input.grammar.rules.len() {
        findings.extend(greedy_wildcard(input, rule, &mut budget));
    }
    findings.append(&mut unused_definitions(input));
    findings
}

fn unused_definitions(input: &LintInput) -> Vec<Diagnostic> {
    let mut budget = Budget::new(&input.grammar.limits);
    let mut findings = Vec::new();
    for (definition, is_used) in input.spec.definitions.iter().zip(used_definitions(input)) {
        // A file that specs share has definitions for each of them.
        if is_used || is_included(definition.name.span) || input.spec.has_only_definitions {
            continue;
        }
        let message = format!("no rule uses `{}`", definition.name.text);
        let mut finding = Diagnostic::finding("unused-definition", definition.name.span, message);
        if findings.len() < MAX_EXAMPLES {
            finding.example = shortest_match(input, definition, &mut budget);
        }
        findings.push(finding);
    }
    findings
}

/// Returns, for each definition, whether a rule uses it, directly or through other definitions.
fn used_definitions(input: &LintInput) -> Vec<bool> {
    let spec = input.spec;
    let mut pending: Vec<&str> = Vec::new();
    for rule in &spec.rules {
        let Some(pattern) = &rule.pattern else { continue };
        for name in &pattern.spliced_definitions {
            pending.push(name);
        }
        for tree in pattern.head_and_lookahead() {
            add_references(tree, &mut pending);
        }
    }

    let indices = input.definition_indices();
    let mut is_used = vec![false; spec.definitions.len()];
    while let Some(name) = pending.pop() {
        let Some(&index) = indices.get(name) else { continue };
        if is_used[index] {
            continue;
        }
        is_used[index] = true;
        let definition = &spec.definitions[index];
        for name in &definition.spliced_definitions {
            pending.push(name);
        }
        if let Ok(tree) = &definition.pattern {
            add_references(tree, &mut pending);
        }
    }
    is_used
}

fn add_references<'a>(tree: &'a Ast, names: &mut Vec<&'a str>) {
    tree.walk(&mut |node| {
        if let AstKind::Reference(name) = &node.kind {
            names.push(name);
        }
    });
}

fn shortest_match(
    input: &LintInput,
    definition: &Definition,
    budget: &mut Budget,
) -> Option<Vec<u8>> {
    let tree = definition.pattern.as_ref().ok()?;
    let pattern = Resolver::new(input.spec).standalone_pattern(tree)?;
    let dfa = build_minimal_dfa(&pattern, budget).ok()?;
    Some(input.grammar.unit.encode(shortest_word(&dfa)?))
}

/// Finds a rule that is an opener, `.*`, and a closer that the `.*` can match too.
fn greedy_wildcard(
    input: &LintInput,
    rule_index: usize,
    budget: &mut Budget,
) -> Option<Diagnostic> {
    let LintInput { grammar, dfa, .. } = input;
    let rule = &grammar.rules[rule_index];
    let mut items = Vec::new();
    flatten_sequences(&rule.head, &mut items);

    let (position, wildcard) = first_wildcard(&items, grammar.unit.universe().len())?;
    let closer = literal_text(&items[position + 1..])?;
    let is_closer_in_wildcard = closer.iter().all(|&member| wildcard.contains(member));
    if position == 0 || closer.is_empty() || closer.contains(&'\n'.into()) || !is_closer_in_wildcard
    {
        return None;
    }

    // The example is two tokens with a blank between them. The rule has to win on all of it.
    let opener = Pattern::sequence(items[..position].to_vec());
    let mut one_token = shortest_word(&build_minimal_dfa(&opener, budget).ok()?)?;
    let (_, filler) = wildcard.ranked_example()?;
    one_token.push(filler);
    one_token.extend(closer);
    let two_tokens = [&one_token[..], &[' '.into()], &one_token].concat();
    let start = dfa.starts[grammar.starts.index_after(*rule.modes.first()?, END_OF_INPUT)];
    let winner = *dfa.accepted(dfa.state_after(start, &two_tokens)).first()?;
    if winner as usize != rule_index {
        return None;
    }
    let message = "this wildcard runs past the first closing delimiter";
    let finding = Diagnostic::finding("greedy-wildcard", rule.span, message)
        .label("the longest match wins, so the example is one token")
        .example(grammar.unit.encode(two_tokens))
        .help("keep the delimiter out of what repeats, as in `[^\"]*`, or make the repetition lazy, as in `.*?`");
    Some(finding)
}

fn flatten_sequences(pattern: &Pattern, items: &mut Vec<Pattern>) {
    let PatternKind::Sequence(parts) = pattern.kind() else {
        return items.push(pattern.clone());
    };
    for part in parts {
        flatten_sequences(part, items);
    }
}

/// Returns the position and the set of the first item that repeats nearly any character.
fn first_wildcard(items: &[Pattern], character_count: usize) -> Option<(usize, CharSet)> {
    for (position, item) in items.iter().enumerate() {
        if let PatternKind::Repeat { inner, max: None, .. } = item.kind()
            && let Some(set) = inner.as_set()
            && set.len() + MAX_LEFT_OUT_OF_WILDCARD >= character_count
        {
            return Some((position, set));
        }
    }
    None
}

/// Returns the text that some items match, if each is one character in at most two cases.
fn literal_text(items: &[Pattern]) -> Option<Vec<u32>> {
    let mut text = Vec::new();
    for item in items {
        let set = item.as_set()?;
        if set.len() > 2 {
            return None;
        }
        let (_, member) = set.ranked_example()?;
        text.push(member);
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::find;
    use crate::lints::testing::findings;

    #[test]
    fn a_definition_is_used_through_another_that_a_rule_uses() {
        let spec = "A a\nB {A}b\nC c\nD {C}d\n%%\n{B} ();\n";
        assert_eq!(
            findings(find, spec),
            ["unused-definition: C on c", "unused-definition: D on cd"]
        );
    }

    #[test]
    fn a_wildcard_joins_two_tokens_into_one() {
        assert_eq!(findings(find, "%%\n'.*' ();\n"), ["greedy-wildcard: '.*' on 'a' 'a'"]);
    }

    #[test]
    fn a_wildcard_can_run_to_the_end_of_the_line_or_leave_out_its_closer() {
        assert!(findings(find, "%%\n#.* ();\n'[^']*' ();\n").is_empty());
    }

    #[test]
    fn a_spliced_name_is_a_use_and_a_quoted_one_is_not() {
        assert!(findings(find, "A a b\nB (?x:{A})\n%%\n{B} ();\n").is_empty());
        assert_eq!(findings(find, "A a\nB \"{A}\"\n%%\n{B} ();\n"), ["unused-definition: A on a"]);
    }
}
