//! Gives each definition the rule number by which the tables report its match.

use lexgen_automata::grammar::Grammar;
use lexgen_automata::tables::TableOptions;
use lexgen_runtime::engine::ids::RuleId;

use super::arguments::Callback;
use super::item::{Target, TokenEnum};

/// The rule numbers of an enum, in the two groups that the facade's trait `Actions` explains.
pub(crate) struct EnumDispatch<'a> {
    /// The variants that need no callback, numbered from `RuleId::FIRST`.
    pub(crate) plain_variants: Vec<&'a Target>,
    /// The definitions with a callback, numbered after the plain variants.
    pub(crate) callback_rules: Vec<CallbackRule<'a>>,
    /// The number of each definition. Those that the engine skips by itself have `RuleId::SKIP`.
    rule_ids: Vec<RuleId>,
}

pub(crate) struct CallbackRule<'a> {
    pub(crate) callback: &'a Callback,
    pub(crate) target: &'a Target,
}

impl<'a> EnumDispatch<'a> {
    pub(crate) fn new(item: &'a TokenEnum) -> EnumDispatch<'a> {
        let mut rule_ids = vec![RuleId::SKIP; item.definitions.len()];

        let mut plain_variants = Vec::new();
        for (index, definition) in item.definitions.iter().enumerate() {
            let target = &definition.target;
            if definition.arguments.callback.is_some() || *target == Target::Skip {
                continue;
            }
            // The definitions of one variant are neighbours, and share a number.
            if plain_variants.last() != Some(&target) {
                plain_variants.push(target);
            }
            rule_ids[index] = nth_rule_id(plain_variants.len() - 1);
        }

        let mut callback_rules = Vec::new();
        for (index, definition) in item.definitions.iter().enumerate() {
            let Some(callback) = &definition.arguments.callback else { continue };
            let engine_skips_it = item.options.crate_path.is_none() && is_logos_skip(callback);
            if !engine_skips_it {
                rule_ids[index] = nth_rule_id(plain_variants.len() + callback_rules.len());
            }
            // A skipped variant gets its code too, or rustc would report it as never constructed.
            callback_rules.push(CallbackRule { callback, target: &definition.target });
        }
        EnumDispatch { plain_variants, callback_rules, rule_ids }
    }

    pub(crate) fn first_callback_rule(&self) -> RuleId {
        nth_rule_id(self.plain_variants.len())
    }

    pub(crate) fn table_options(&self, grammar: &Grammar) -> TableOptions {
        let mut rule_ids = Vec::new();
        for rule in &grammar.rules {
            rule_ids.push(self.rule_ids[rule.action]);
        }
        TableOptions { rule_ids, max_dense_bytes: TableOptions::MAX_DENSE_BYTES }
    }
}

fn nth_rule_id(index: usize) -> RuleId {
    RuleId(RuleId::FIRST.0 + index as u32)
}

/// Whether a callback is the path `logos::skip`, whose work the engine can do without calling it.
fn is_logos_skip(callback: &Callback) -> bool {
    let Callback::Function(code) = callback else { return false };
    let Ok(path) = syn::parse2::<syn::Path>(code.clone()) else { return false };
    let segments = &path.segments;
    segments.len() == 2 && segments[0].ident == "logos" && segments[1].ident == "skip"
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::*;
    use crate::logos::errors::Errors;

    #[test]
    fn plain_variants_come_first_and_skips_get_no_number() {
        let input = quote! {
            #[logos(skip " ")]
            enum Token {
                #[token("a", callback)] Called,
                #[token("b")] #[token("c")] Plain,
                #[token("d", logos::skip)] #[token("e", ::logos::skip)] Skipped,
                #[token("f", other::skip)] Other,
            }
        };
        let item = TokenEnum::read(input, &mut Errors::default()).unwrap();
        let (id, skip) = (nth_rule_id, RuleId::SKIP);
        assert_eq!(
            EnumDispatch::new(&item).rule_ids,
            [skip, id(1), id(0), id(0), skip, skip, id(4)]
        );
    }
}
