//! Gives each action the number by which the tables call for it.

use crate::actions::record::{Actions, Shape};
use crate::grammar::Grammar;
use crate::grammar::requirements::Method;
use crate::runtime::tables::{FIRST_ACTION, SKIP};
use crate::syntax::Spec;
use crate::tables::Plan;

pub struct Dispatch {
    /// For each of the spec's actions.
    pub codes: Vec<u32>,
}

impl Dispatch {
    pub fn of(actions: &Actions, _: &Grammar) -> Dispatch {
        let numbered = (FIRST_ACTION..).zip(&actions.each);
        let is_skipped = |shape| shape == Shape::Skip && actions.before.is_none();
        let codes =
            numbered.map(|(code, action)| if is_skipped(action.shape) { SKIP } else { code });
        Dispatch { codes: codes.collect() }
    }

    pub fn plan(&self, spec: &Spec, grammar: &Grammar) -> Plan {
        // The lanes need a heap, and gain nothing where actions keep undoing what they scanned.
        let needs = &grammar.requirements;
        let is_undone = needs.has(Method::Reject) || needs.edits_input();
        Plan {
            codes: grammar.rules.iter().map(|rule| self.codes[rule.action]).collect(),
            wants_lanes: spec.options.no_std.is_none() && !is_undone,
            largest_dense: Plan::LARGEST_DENSE,
        }
    }
}
