//! From tables and actions to Rust. The same tokens serve the macro and, once laid out, a file.
//!
//! A scanner is a hidden module that holds the runtime and the tables, and beside it the
//! `interface`: the public names, and the actions, which have to see the user's own items.

mod constants;
pub mod dispatch;
#[cfg(feature = "files")]
pub mod file;
mod interface;
pub mod macro_output;
mod runtime;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::actions::record::{Actions, Statements};
use crate::actions::signature::{Signature, Written};
use crate::automata::scanner::Cut;
use crate::grammar::Grammar;
use crate::syntax::Spec;
use crate::tables::Tables;
use dispatch::Dispatch;
use runtime::Parts;

/// All that the passes before have made of a spec.
pub struct Scanner<'a> {
    pub spec: &'a Spec,
    pub grammar: &'a Grammar,
    pub signature: &'a Signature,
    pub actions: &'a Actions,
    pub dispatch: &'a Dispatch,
    pub cuts: &'a [Cut],
    pub tables: &'a Tables,
}

/// A piece of the user's Rust that goes inside the interface.
#[derive(Clone, Copy)]
enum Hole<'a> {
    Type(&'a Written),
    Statements(&'a Statements),
}

impl Scanner<'_> {
    /// A name that starts with the lexer's, such as `LexerMode`.
    fn named(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.signature.lexer)
    }

    fn module_attributes(&self) -> TokenStream {
        quote! {
            #[allow(
                non_snake_case, dead_code, unused, unreachable_pub, unnameable_types,
                unused_qualifications, unused_extern_crates, unused_results, missing_docs,
                missing_debug_implementations, missing_copy_implementations,
                explicit_outlives_requirements, single_use_lifetimes, trivial_numeric_casts,
                variant_size_differences, clippy::all, clippy::pedantic, clippy::nursery,
                clippy::restriction
            )]
        }
    }
}

/// The name of the hidden module.
fn module_of(lexer: &Ident) -> Ident {
    format_ident!("__lexgen_{}", lexer, span = proc_macro2::Span::call_site())
}
