//! Gives each action the `RuleId` by which the tables report a match for it.

use lexgen_automata::grammar::pattern::{Capture, captures_of_choice};
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::grammar::{Ending, Grammar};
use lexgen_automata::shortcuts::ModeSwitch;
use lexgen_automata::tables::TableOptions;
use lexgen_runtime::engine::ids::RuleId;

use crate::actions::record::{ActionShape, Actions, ModeChange};

/// The groups in which actions are numbered. The runtime's trait `Actions` explains them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionGroup {
    /// The action does nothing, so the engine passes over its match.
    Skip,
    /// The action is a token that is always the same.
    Constant,
    /// The action is a token that holds the matched text, or one that can share a table with those.
    Text,
    /// The action can do anything.
    General,
}

/// The numbers of a spec's actions. The vectors are indexed by action, apart from `capturing_rules`.
pub struct Dispatch {
    pub(crate) groups: Vec<ActionGroup>,
    pub(crate) ids: Vec<RuleId>,
    /// Where the numbers of `Constant`, `Text` and `General` end.
    pub(crate) group_ends: [RuleId; 3],
    /// Whether any code runs ahead of each action: `%before`, or statements among the rules.
    pub(crate) has_code_before_actions: bool,
    /// The captures that each action uses.
    pub(crate) used_captures: Vec<Vec<Capture>>,
    /// In the order of the rules. Rules that share an action are neighbours, so that is also the
    /// order of their actions.
    pub(crate) capturing_rules: Vec<CapturingRule>,
}

/// A rule whose action uses any of its captures. It has a number of its own, in `General`, since
/// rules that share an action find their captures in different ways.
pub(crate) struct CapturingRule {
    pub(crate) rule: usize,
    pub(crate) action: usize,
    pub(crate) id: RuleId,
}

impl Dispatch {
    pub fn new(actions: &Actions, grammar: &Grammar) -> Dispatch {
        let has_statements =
            actions.shared_statements.iter().any(|code| code.shape != ActionShape::Skip);
        let has_code_before_actions = has_statements || actions.before.is_some();
        let used_captures = find_used_captures(actions, grammar);
        let groups = groups(actions, grammar, has_code_before_actions, &used_captures);

        let mut ids = vec![RuleId::SKIP; groups.len()];
        let mut next_id = RuleId::FIRST;
        let mut number_group = |group: ActionGroup| {
            for action in 0..groups.len() {
                if groups[action] == group {
                    ids[action] = next_id;
                    next_id.0 += 1;
                }
            }
            next_id
        };
        let constant_end = number_group(ActionGroup::Constant);
        let text_end = number_group(ActionGroup::Text);
        let mut general_end = number_group(ActionGroup::General);

        let mut capturing_rules = Vec::new();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let used = &used_captures[rule.action];
            let is_used = |capture: &Capture| used.iter().any(|used| used.name == capture.name);
            if rule.head.captures().iter().any(is_used) {
                capturing_rules.push(CapturingRule {
                    rule: index,
                    action: rule.action,
                    id: general_end,
                });
                general_end.0 += 1;
            }
        }
        let group_ends = [constant_end, text_end, general_end];
        Dispatch {
            groups,
            ids,
            group_ends,
            has_code_before_actions,
            used_captures,
            capturing_rules,
        }
    }

    /// Returns the rules of one action that have captures which it uses.
    pub(crate) fn capturing_rules_for(&self, action: usize) -> &[CapturingRule] {
        let start = self.capturing_rules.partition_point(|rule| rule.action < action);
        let end = self.capturing_rules.partition_point(|rule| rule.action <= action);
        &self.capturing_rules[start..end]
    }

    /// Returns a Rust pattern for all the numbers that lead to an action.
    pub(crate) fn id_pattern_for(&self, action: usize) -> String {
        let action_id = self.ids[action].0;
        match self.capturing_rules_for(action) {
            [] => action_id.to_string(),
            [only] => format!("{action_id} | {}", only.id.0),
            [first, .., last] => format!("{action_id} | {}..={}", first.id.0, last.id.0),
        }
    }

    /// Returns the rules whose actions always end in one mode.
    pub fn mode_switches(&self, actions: &Actions) -> Vec<ModeSwitch> {
        let mut switches = Vec::new();
        for (action, &rule) in actions.by_index.iter().zip(&self.ids) {
            let effect = &action.mode_effect;
            if let Some(&(ModeChange::Begin(to_mode) | ModeChange::Push(to_mode))) =
                effect.certain_changes.last()
                && !effect.may_change_otherwise
            {
                switches.push(ModeSwitch { rule, to_mode });
            }
        }
        switches
    }

    /// Returns the options for tables that report each rule by its action's number.
    pub fn table_options(&self, grammar: &Grammar) -> TableOptions {
        let mut rule_ids = Vec::new();
        for rule in &grammar.rules {
            rule_ids.push(self.ids[rule.action]);
        }
        for capturing in &self.capturing_rules {
            rule_ids[capturing.rule] = capturing.id;
        }
        TableOptions { rule_ids, max_dense_bytes: TableOptions::MAX_DENSE_BYTES }
    }
}

/// Returns the cheapest group that each action can be in.
fn groups(
    actions: &Actions,
    grammar: &Grammar,
    has_code_before_actions: bool,
    used_captures: &[Vec<Capture>],
) -> Vec<ActionGroup> {
    let all_are_general = has_code_before_actions
        || actions.after.is_some()
        || grammar.requirements.has(Method::Reject);
    let may_match_empty = may_match_empty(actions, grammar);
    // Added text is the scanner's own, and so cannot be handed out as the input is.
    let has_text_group = !grammar.requirements.edits_input()
        && actions.by_index.iter().any(|action| action.shape == ActionShape::MatchedText);

    let mut groups = Vec::new();
    for (index, action) in actions.by_index.iter().enumerate() {
        // Only a general action gets captures, and is followed by the check that the scanner advances.
        let is_general =
            all_are_general || may_match_empty[index] || !used_captures[index].is_empty();
        groups.push(match action.shape {
            ActionShape::Skip if actions.before.is_none() => ActionGroup::Skip,
            _ if is_general => ActionGroup::General,
            // Such tokens differ only in their tag, so one table can serve both shapes.
            ActionShape::SimpleConstant | ActionShape::MatchedText if has_text_group => {
                ActionGroup::Text
            }
            ActionShape::SimpleConstant | ActionShape::CompoundConstant => ActionGroup::Constant,
            _ => ActionGroup::General,
        });
    }
    groups
}

/// Returns for each action the captures that it names. A capture counts as always set only if
/// every rule with that action always sets it.
fn find_used_captures(actions: &Actions, grammar: &Grammar) -> Vec<Vec<Capture>> {
    let mut by_action: Vec<Vec<&[Capture]>> = vec![Vec::new(); actions.by_index.len()];
    for rule in &grammar.rules {
        by_action[rule.action].push(rule.head.captures());
    }
    for mode in &grammar.modes {
        for rule in mode.patternless_rules() {
            by_action[rule.action].push(&[]);
        }
    }
    let mut used = Vec::new();
    for (action, captures_by_rule) in actions.by_index.iter().zip(by_action) {
        let mut captures = captures_of_choice(captures_by_rule.into_iter());
        captures.retain(|capture| action.variable_names.contains_key(&capture.name));
        used.push(captures);
    }
    used
}

/// Returns for each action whether it can run on a match that takes no input.
fn may_match_empty(actions: &Actions, grammar: &Grammar) -> Vec<bool> {
    let mut may_match_empty = vec![false; actions.by_index.len()];
    for rule in &grammar.rules {
        let reads_past_match = matches!(rule.ending, Ending::Context(_) | Ending::LineEnd);
        may_match_empty[rule.action] |= reads_past_match && rule.head.matches_empty();
    }
    for mode in &grammar.modes {
        for rule in mode.patternless_rules() {
            may_match_empty[rule.action] = true;
        }
    }
    may_match_empty
}

#[cfg(test)]
mod tests {
    use super::ActionGroup::{Constant, General, Skip, Text};
    use super::*;
    use crate::driver::Job;
    use crate::source::Source;
    use crate::syntax::file::Settings;

    fn dispatch(rules: &str) -> Dispatch {
        let source = Source::new("spec.l", format!("%%\n{rules}").as_bytes());
        let job = Job::read(&source, &Settings::default());
        Dispatch::new(&job.actions, &job.grammar)
    }

    #[test]
    fn actions_are_numbered_group_by_group() {
        let dispatch = dispatch("a lex.more()\nb Token::B\nc ;\nd Token::D\n");
        assert_eq!(dispatch.groups, [General, Constant, Skip, Constant]);
        assert_eq!(dispatch.ids, [RuleId(4), RuleId(2), RuleId::SKIP, RuleId(3)]);
    }

    #[test]
    fn a_constant_shares_the_table_of_tokens_with_text() {
        assert_eq!(dispatch("a Token::A\nb Token::B(lex.text())\n").groups, [Text, Text]);
    }

    #[test]
    fn each_rule_with_a_used_capture_has_a_number_of_its_own() {
        let dispatch = dispatch("(?<x>a)b |\nc(?<x>d) Token::X(x)\n(?<y>e) Token::Y\n");
        assert_eq!(dispatch.id_pattern_for(0), "3 | 4..=5");
        assert_eq!(dispatch.id_pattern_for(1), "2");
    }
}
