//! Gives each definition the number by which the tables call for it.

use lexgen_automata::grammar::Grammar;
use lexgen_automata::tables::TableOptions;
use lexgen_runtime::engine::ids::RuleId;

use super::arguments::Callback;
use super::item::{Definition, Target, TokenEnum};

/// The numbers are in the two groups that the facade's trait `Actions` explains.
pub struct Dispatch<'a> {
    /// The variants that need no callback, numbered from `RuleId::FIRST`.
    pub plain: Vec<&'a Target>,
    /// The definitions with a callback, numbered on from there.
    pub called: Vec<Called<'a>>,
    ids: Vec<RuleId>,
}

pub struct Called<'a> {
    pub callback: &'a Callback,
    pub target: &'a Target,
}

impl<'a> Dispatch<'a> {
    pub fn of(item: &'a TokenEnum) -> Dispatch<'a> {
        let mut ids = vec![RuleId::SKIP; item.definitions.len()];
        let mut plain = Vec::new();
        for (id, Definition { arguments, target, .. }) in ids.iter_mut().zip(&item.definitions) {
            if arguments.callback.is_none() && *target != Target::Skip {
                // The definitions of one variant are neighbours, and share a number.
                if plain.last() != Some(&target) {
                    plain.push(target);
                }
                *id = numbered(plain.len() - 1);
            }
        }
        let mut called = Vec::new();
        for (id, definition) in ids.iter_mut().zip(&item.definitions) {
            let Some(callback) = &definition.arguments.callback else { continue };
            // Its code is written all the same, or the variant would be reported as unused.
            if !(item.options.crate_path.is_none() && is_skip(callback)) {
                *id = numbered(plain.len() + called.len());
            }
            called.push(Called { callback, target: &definition.target });
        }
        Dispatch { plain, called, ids }
    }

    pub fn first_called(&self) -> RuleId {
        numbered(self.plain.len())
    }

    pub fn plan(&self, grammar: &Grammar) -> TableOptions {
        let ids = grammar.rules.iter().map(|rule| self.ids[rule.action]).collect();
        TableOptions { rule_ids: ids, max_dense_bytes: TableOptions::MAX_DENSE_BYTES }
    }
}

fn numbered(place: usize) -> RuleId {
    RuleId(RuleId::FIRST.0 + place as u32)
}

/// Whether it is the facade's own `skip`, which the engine can do without calling it.
fn is_skip(callback: &Callback) -> bool {
    let Callback::Function(path) = callback else { return false };
    matches!(path.to_string().replace(' ', "").as_str(), "logos::skip" | "::logos::skip")
}
