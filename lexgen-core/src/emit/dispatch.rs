//! Gives each action the number by which the tables call for it.

use lexgen_automata::grammar::pattern::{Capture, captures_of_choice};
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::grammar::{Ending, Grammar};
use lexgen_automata::tables::TableOptions;
use lexgen_runtime::engine::ids::RuleId;

use crate::actions::record::{Action, ActionShape, Actions};

/// The groups in which actions are numbered. The runtime's trait `Actions` explains them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Skip,
    Constant,
    Text,
    General,
}

pub struct Dispatch {
    /// These two have an entry for each of the spec's actions.
    pub groups: Vec<Group>,
    pub ids: Vec<RuleId>,
    /// Where the numbers of `Constant`, `Text` and `General` end.
    pub ends: [RuleId; 3],
    /// Whether any code that runs ahead of the actions can use `lex`.
    pub has_code_ahead: bool,
    /// For each action, the captures that it uses.
    pub variables: Vec<Vec<Capture>>,
    pub capturing: Vec<Capturing>,
}

/// A rule whose action uses any of its captures. It has a number of its own, in `General`.
pub struct Capturing {
    pub rule: usize,
    pub action: usize,
    pub id: RuleId,
}

impl Dispatch {
    pub fn new(actions: &Actions, grammar: &Grammar) -> Dispatch {
        let has_locals = actions.locals.iter().any(|code| code.shape != ActionShape::Skip);
        let has_code_ahead = has_locals || actions.before.is_some();
        let all_general = has_code_ahead || grammar.requirements.has(Method::Reject);
        let may_be_empty = may_be_empty(actions, grammar);
        // Added text is the scanner's own, and so cannot be handed out as the input is.
        let lends_text = !grammar.requirements.edits_input();
        let has_texts = lends_text
            && actions.by_index.iter().any(|action| action.shape == ActionShape::MatchedText);

        let variables = variables(actions, grammar);

        let group = |(number, shape): (usize, ActionShape)| match shape {
            ActionShape::Skip if actions.before.is_none() => Group::Skip,
            // Only a general action is followed by the check that the scanner advances.
            _ if all_general || may_be_empty[number] || !variables[number].is_empty() => {
                Group::General
            }
            // Names and texts differ only in their tag, so one table can serve both.
            ActionShape::SimpleConstant | ActionShape::MatchedText if has_texts => Group::Text,
            ActionShape::SimpleConstant | ActionShape::CompoundConstant => Group::Constant,
            _ => Group::General,
        };
        let groups =
            Vec::from_iter(actions.by_index.iter().map(|a| a.shape).enumerate().map(group));

        let mut ids = vec![RuleId::SKIP; groups.len()];
        let mut next = RuleId::FIRST;
        let mut ends = [Group::Constant, Group::Text, Group::General].map(|wanted| {
            for (id, _) in ids.iter_mut().zip(&groups).filter(|(_, group)| **group == wanted) {
                *id = next;
                next.0 += 1;
            }
            next
        });
        let mut capturing = Vec::new();
        let [.., general_end] = &mut ends;
        for (number, rule) in grammar.rules.iter().enumerate() {
            let is_used =
                |own: &Capture| variables[rule.action].iter().any(|used| used.name == own.name);
            if rule.head.captures().iter().any(is_used) {
                capturing.push(Capturing { rule: number, action: rule.action, id: *general_end });
                general_end.0 += 1;
            }
        }
        // Rules that share an action are neighbours, so these are in the order of their actions too.
        Dispatch { groups, ids, ends, has_code_ahead, variables, capturing }
    }

    pub fn capturing_for(&self, action: usize) -> &[Capturing] {
        let first = self.capturing.partition_point(|rule| rule.action < action);
        &self.capturing[first..self.capturing.partition_point(|rule| rule.action <= action)]
    }

    /// All the numbers that lead to an action, as a pattern.
    pub fn pattern_for(&self, action: usize) -> String {
        let own = self.ids[action].0;
        match self.capturing_for(action) {
            [] => own.to_string(),
            [only] => format!("{own} | {}", only.id.0),
            [first, .., last] => format!("{own} | {}..={}", first.id.0, last.id.0),
        }
    }

    pub fn plan(&self, grammar: &Grammar) -> TableOptions {
        let mut ids = Vec::from_iter(grammar.rules.iter().map(|rule| self.ids[rule.action]));
        self.capturing.iter().for_each(|own| ids[own.rule] = own.id);
        TableOptions { rule_ids: ids, max_dense_bytes: TableOptions::MAX_DENSE_BYTES }
    }
}

/// A capture is certain in an action if it is so in every rule that has that action.
fn variables(actions: &Actions, grammar: &Grammar) -> Vec<Vec<Capture>> {
    let mut of_rules: Vec<Vec<&[Capture]>> = vec![Vec::new(); actions.by_index.len()];
    grammar.rules.iter().for_each(|rule| of_rules[rule.action].push(rule.head.captures()));
    grammar.modes.iter().flat_map(|mode| mode.eof).for_each(|eof| of_rules[eof.action].push(&[]));
    let used = |(action, of_rules): (&Action, Vec<&[Capture]>)| {
        let mut all = captures_of_choice(of_rules.into_iter());
        all.retain(|capture| action.variable_names.contains_key(&capture.name));
        all
    };
    actions.by_index.iter().zip(of_rules).map(used).collect()
}

/// For each action, whether it can run on a match that takes no input.
fn may_be_empty(actions: &Actions, grammar: &Grammar) -> Vec<bool> {
    let mut may_be_empty = vec![false; actions.by_index.len()];
    for rule in &grammar.rules {
        let reads_on = matches!(rule.ending, Ending::Context(_) | Ending::LineEnd);
        may_be_empty[rule.action] |= reads_on && rule.head.matches_empty();
    }
    for eof in grammar.modes.iter().flat_map(|mode| mode.eof) {
        may_be_empty[eof.action] = true;
    }
    may_be_empty
}
