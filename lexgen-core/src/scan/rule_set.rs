//! A spec's rules, ready to scan with.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::limits::Limit;
use lexgen_automata::prefilter::{self, OwnedPrefilter};
use lexgen_automata::tables::{TableOptions, Tables};
use lexgen_runtime::cursor::extent::{LineEnds, LineRules};
use lexgen_runtime::engine::ids::RuleId;

use super::captures::{CaptureFinder, NamedRange};
use super::flat::FlatDfa;
use crate::actions::record::ModeChange;
use crate::driver::{Job, MinimalDfa};
use crate::syntax::options::{self, Options, Unmatched};

/// All that a scan without actions needs of a spec. It has no rules for the end of input.
pub struct RuleSet {
    pub(super) tables: Tables,
    pub(super) flat: FlatDfa,
    pub(super) prefilters: Vec<Option<OwnedPrefilter>>,
    pub(super) rules: Vec<ActionStandIn>,
    pub(super) skips_byte_order_mark: bool,
    pub(super) line_rules: LineRules,
    pub(crate) unmatched: Unmatched,
    pub(super) stack_limit: usize,
    pub(crate) mode_names: Vec<String>,
    pub unit: InputUnit,
}

/// What stands in for a rule's action.
pub(super) struct ActionStandIn {
    /// The changes of mode that the action makes on every path, in order.
    pub(crate) mode_changes: Vec<ModeChange>,
    /// Whether the action may make other changes of mode, which a scan without actions misses.
    may_change_mode_otherwise: bool,
    captures: CaptureFinder,
}

impl RuleSet {
    /// Builds the tables for the job's `minimal` DFA. Returns `None`, with an error in `job`, if
    /// they are past a limit.
    pub fn new(job: &mut Job, minimal: &MinimalDfa) -> Option<RuleSet> {
        let tables = job.tables(minimal, &TableOptions::one_id_per_rule(&job.grammar))?;
        let mut rules = Vec::new();
        for index in 0..job.grammar.rules.len() {
            let action = &job.actions.by_index[job.grammar.rules[index].action];
            rules.push(ActionStandIn {
                mode_changes: action.mode_effect.certain_changes.clone(),
                may_change_mode_otherwise: action.mode_effect.may_change_otherwise,
                captures: CaptureFinder::new(job, index)?,
            });
        }
        let changes_mode =
            |id| rule_index(id).is_some_and(|index| !rules[index].mode_changes.is_empty());
        Some(RuleSet {
            flat: FlatDfa::new(&tables, changes_mode),
            tables,
            prefilters: prefilter::build(&job.grammar),
            rules,
            skips_byte_order_mark: job.spec.options.skip_bom,
            line_rules: line_rules(&job.spec.options),
            unmatched: job.spec.options.unmatched,
            stack_limit: job.grammar.limits.get(Limit::StackDepth),
            mode_names: job.grammar.modes.iter().map(|mode| mode.name.text.clone()).collect(),
            unit: job.grammar.unit,
        })
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// Returns whether the action of the rule with this index may make a change of mode that a scan
    /// does not follow.
    pub fn may_miss_mode_change(&self, rule: usize) -> bool {
        self.mode_names.len() > 1 && self.rules[rule].may_change_mode_otherwise
    }

    /// Returns the captures in the text that a rule has `matched`. Unmatched input has none.
    pub fn captures(&self, rule: Option<usize>, matched: &[u8]) -> Vec<NamedRange<'_>> {
        match rule {
            Some(index) => self.rules[index].captures.find(matched),
            None => Vec::new(),
        }
    }
}

fn line_rules(options: &Options) -> LineRules {
    let ends = match options.line_ends {
        options::LineEnds::Lf => LineEnds::Lf,
        options::LineEnds::Lsp => LineEnds::Lsp,
        options::LineEnds::Unicode => LineEnds::Unicode,
    };
    LineRules { ends, tab_width: options.tab_width() }
}

/// Returns the index in the grammar of the rule that the tables report as `id`.
#[inline(always)]
pub(super) fn rule_index(id: RuleId) -> Option<usize> {
    id.0.checked_sub(RuleId::FIRST.0).map(|index| index as usize)
}
