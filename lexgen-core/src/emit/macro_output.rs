//! A scanner, its errors and its warnings as the tokens that the macro expands to.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::features::Features;
use super::holes::Holes;
use super::scanner::Scanner;
use super::{interface, runtime};
use crate::actions::parse;
use crate::diagnostic::{Diagnostic, Severity};

pub fn scanner(scanner: &Scanner) -> TokenStream {
    let parsed = |text: String| text.parse::<TokenStream>().expect("the emitter writes valid Rust");
    let features = Features::of(scanner);
    let mut holes = Holes::default();
    let hidden_module = parsed(runtime::hidden_module(scanner, &features));
    let interface = parsed(interface::items(scanner, &features, &mut holes));
    let interface = holes.fill_tokens(interface);
    let spec = scanner.spec;
    let outside = spec.prologue.iter().chain(&spec.epilogue);
    let outside = outside.filter_map(|code| parse::tokens(code, &spec.options.limits).ok());
    quote!(#(#outside)* #hidden_module #interface)
}

/// Makes rustc show `text` at the tokens from `first` to `last`.
pub fn diagnostic(diagnostic: &Diagnostic, text: &str, [first, last]: [Span; 2]) -> TokenStream {
    match diagnostic.severity {
        Severity::Error => {
            let mut message = Literal::string(text);
            message.set_span(last);
            let (name, arguments) =
                (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> {#message}));
            quote!(#name #arguments)
        }
        // On stable Rust a macro cannot warn, but it can use something deprecated.
        Severity::Warning => {
            let name = format_ident!("lexgen_warning", span = first);
            quote! {
                const _: () = {
                    #[deprecated(note = #text)]
                    #[allow(non_camel_case_types)]
                    struct lexgen_warning;
                    let _ = #name;
                };
            }
        }
        Severity::Note => TokenStream::new(),
    }
}
