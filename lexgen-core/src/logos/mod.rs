//! What `#[derive(Logos)]` expands to: one more front end onto a `Grammar`, with logos's rules.
//!
//! ```text
//! the enum ─▶ item ─▶ regexes ─▶ rules ─▶ automata ─▶ tables ─▶ shortcuts ─▶ output
//!                                              └─▶ ties
//! ```
//! It refuses what logos refuses and warns of nothing, so a crate builds alike with either.

mod arguments;
mod assertions;
mod dispatch;
mod errors;
mod generics;
mod hygiene;
mod item;
mod output;
mod patterns;
mod punctuation;
mod regex_text;
mod regexes;
mod rules;
mod subpatterns;
mod ties;

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::scanner;
use lexgen_automata::limits::{Budget, Limits};
use lexgen_automata::shortcuts;
use lexgen_automata::tables::{self, Tables};
use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostic;
use dispatch::Dispatch;
use errors::Mistakes;
use item::TokenEnum;
use regexes::Regex;

pub fn derive(input: TokenStream) -> TokenStream {
    let mut mistakes = Mistakes::default();
    let Some(item) = TokenEnum::read(input, &mut mistakes) else {
        return mistakes.into_compile_errors();
    };
    let regexes = regexes::parse_all(&item, &mut mistakes);
    let dispatch = Dispatch::new(&item);
    if mistakes.is_empty() {
        match compile(&item, &regexes, &dispatch) {
            Ok(tables) => {
                let shortcuts = shortcuts::find(&tables.class_dfa);
                return output::scanner(&item, &dispatch, &tables, &shortcuts);
            }
            Err(found) => found.into_iter().for_each(|found| mistakes.add(placed(&item, found))),
        }
    }
    TokenStream::from_iter([mistakes.into_compile_errors(), output::stub(&item)])
}

/// A pass reports at a rule, which stands for one of the item's definitions.
fn placed(item: &TokenEnum, found: Diagnostic) -> syn::Error {
    let definition = item.definitions.get(found.span.start);
    errors::at(definition.map_or(item.name.span(), |own| own.arguments.literal.span), found)
}

/// There is a regex for each of the item's definitions.
fn compile(
    item: &TokenEnum,
    regexes: &[Regex],
    dispatch: &Dispatch,
) -> Result<Tables, Vec<Diagnostic>> {
    let mut budget = Budget::new(&Limits::fixed());
    let alone = |error| vec![error];
    let grammar = rules::grammar(regexes, item.unit(), &mut budget).map_err(alone)?;
    let nfa = scanner::thompson(&grammar, &mut budget).map_err(|error| alone(error.into()))?;
    let subsets = scanner::determinize(&grammar, &nfa, KeepStates::Important, &mut budget)
        .map_err(|error| alone(error.into()))?;
    let ties = ties::find(item, regexes, &grammar, &subsets.dfa);
    if !ties.is_empty() {
        return Err(ties);
    }
    let minimal = scanner::minimize(&grammar, subsets.dfa, &nfa.cuts);
    tables::build(&grammar, &minimal, &nfa.cuts, &dispatch.table_options(&grammar)).map_err(
        |exceeded| alone(Diagnostic::past_limit(exceeded, rules::span_of(0), "the scanner")),
    )
}
