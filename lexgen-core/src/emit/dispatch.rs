//! Gives each action the number by which the tables call for it.

use crate::actions::record::{Actions, Shape};
use crate::grammar::requirements::Method;
use crate::grammar::{Ending, Grammar};
use crate::runtime::engine::ids::RuleId;
use crate::tables::Plan;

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
}

impl Dispatch {
    pub fn of(actions: &Actions, grammar: &Grammar) -> Dispatch {
        let has_locals = actions.locals.iter().any(|code| code.shape != Shape::Skip);
        let has_code_ahead = has_locals || actions.before.is_some();
        let all_general = has_code_ahead || grammar.requirements.has(Method::Reject);
        let may_be_empty = may_be_empty(actions, grammar);
        // Added text is the scanner's own, and so cannot be handed out as the input is.
        let lends_text = !grammar.requirements.edits_input();
        let has_texts = lends_text && actions.each.iter().any(|action| action.shape == Shape::Text);

        let group = |(number, shape): (usize, Shape)| match shape {
            Shape::Skip if actions.before.is_none() => Group::Skip,
            // Only a general action is followed by the check that the scanner advances.
            _ if all_general || may_be_empty[number] => Group::General,
            // Names and texts differ only in their tag, so one table can serve both.
            Shape::Name | Shape::Text if has_texts => Group::Text,
            Shape::Name | Shape::Compound => Group::Constant,
            _ => Group::General,
        };
        let groups = Vec::from_iter(actions.each.iter().map(|a| a.shape).enumerate().map(group));

        let mut ids = vec![RuleId::SKIP; groups.len()];
        let mut next = RuleId::FIRST;
        let ends = [Group::Constant, Group::Text, Group::General].map(|wanted| {
            for (id, _) in ids.iter_mut().zip(&groups).filter(|(_, group)| **group == wanted) {
                *id = next;
                next.0 += 1;
            }
            next
        });
        Dispatch { groups, ids, ends, has_code_ahead }
    }

    pub fn plan(&self, grammar: &Grammar) -> Plan {
        let ids = grammar.rules.iter().map(|rule| self.ids[rule.action]).collect();
        Plan { ids, largest_dense: Plan::LARGEST_DENSE }
    }
}

/// For each action, whether it can run on a match that takes no input.
fn may_be_empty(actions: &Actions, grammar: &Grammar) -> Vec<bool> {
    let mut may_be_empty = vec![false; actions.each.len()];
    for rule in &grammar.rules {
        let reads_on = matches!(rule.ending, Ending::Context(_) | Ending::LineEnd);
        may_be_empty[rule.action] |= reads_on && rule.head.matches_empty();
    }
    for eof in grammar.modes.iter().flat_map(|mode| mode.eof) {
        may_be_empty[eof.action] = true;
    }
    may_be_empty
}
