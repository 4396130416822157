//! What `#[derive(Logos)]` expands to: one more front end onto a `Grammar`, with logos's rules.
//!
//! ```text
//! the enum ─▶ item ─▶ regexes ─▶ rules ─▶ automata ─▶ tables ─▶ shortcuts ─▶ output
//!                                              └─▶ ties
//! ```
//! The derive refuses what logos refuses and warns of nothing, so a crate builds alike with either.

mod arguments;
mod assertions;
mod dispatch;
mod errors;
mod generics;
mod hygiene;
mod item;
#[cfg(feature = "library")]
pub(crate) mod job;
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
use lexgen_automata::grammar::Grammar;
use lexgen_automata::limits::{Budget, Limits};
use lexgen_automata::shortcuts;
use lexgen_automata::tables::{self, Tables};
use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostic;
use crate::driver::Determinized;
use dispatch::EnumDispatch;
use errors::{Errors, located};
use item::TokenEnum;
use regexes::Regex;

/// Returns the `impl`s for an enum, or `compile_error!` for each of its mistakes.
pub fn derive(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(item) = TokenEnum::read(input, &mut errors) else {
        return errors.into_compile_errors();
    };
    let regexes = regexes::parse_all(&item, &mut errors);
    if errors.is_empty() {
        let dispatch = EnumDispatch::new(&item);
        match build_tables(&item, &regexes, &dispatch) {
            Ok(tables) => {
                let shortcuts = shortcuts::find(&tables.class_dfa, &[]);
                return output::scanner(&item, &dispatch, &tables, &shortcuts);
            }
            Err(diagnostics) => {
                for diagnostic in diagnostics {
                    errors.add(locate_at_definition(diagnostic, &item));
                }
            }
        }
    }
    let mut output = errors.into_compile_errors();
    output.extend(output::stub(&item));
    output
}

/// Runs the passes from the grammar to the tables. There is a regex for each of the definitions.
fn build_tables(
    item: &TokenEnum,
    regexes: &[Regex],
    dispatch: &EnumDispatch,
) -> Result<Tables, Vec<Diagnostic>> {
    let (grammar, Determinized { nfa, subsets }) = determinize(item, regexes)?;
    let minimal = scanner::minimize(&grammar, subsets.dfa, &nfa.cuts);
    let options = dispatch.table_options(&grammar);
    tables::build(&grammar, &minimal, &nfa.cuts, &options).map_err(|exceeded| {
        vec![Diagnostic::past_limit(exceeded, rules::definition_span(0), "the scanner")]
    })
}

/// Runs the passes up to the subset construction, and fails if two definitions tie.
fn determinize(
    item: &TokenEnum,
    regexes: &[Regex],
) -> Result<(Grammar, Determinized), Vec<Diagnostic>> {
    let mut budget = Budget::new(&Limits::fixed("`lexgen!`"));
    let grammar = rules::grammar(regexes, item.unit(), &mut budget).map_err(single_diagnostic)?;
    let nfa = scanner::thompson(&grammar, &mut budget).map_err(single_diagnostic)?;
    let subsets = scanner::determinize(&grammar, &nfa, KeepStates::Important, &mut budget)
        .map_err(single_diagnostic)?;
    let ties = ties::find(item, regexes, &grammar, &subsets.dfa);
    if ties.is_empty() { Ok((grammar, Determinized { nfa, subsets })) } else { Err(ties) }
}

fn single_diagnostic(error: impl Into<Diagnostic>) -> Vec<Diagnostic> {
    vec![error.into()]
}

/// Moves a pass's diagnostic from its [`rules::definition_span`] to that definition's literal.
fn locate_at_definition(diagnostic: Diagnostic, item: &TokenEnum) -> syn::Error {
    match item.definitions.get(diagnostic.span.start) {
        Some(definition) => located(definition.arguments.literal.span, diagnostic),
        None => located(item.name.span(), diagnostic),
    }
}
