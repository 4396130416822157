//! A scanner, its errors and its warnings as the tokens that the macro expands to.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Hole, Parts, Scanner, constants, interface, module_of};
use crate::actions::parse;
use crate::diagnostic::{Diagnostic, Severity};

pub fn scanner(scanner: &Scanner) -> TokenStream {
    let parts = Parts::of(scanner);
    let runtime: TokenStream = parts.source().parse().expect("the runtime is valid Rust");
    let (module, attributes) = (module_of(&scanner.signature.lexer), scanner.module_attributes());
    let constants = constants::module(scanner, &parts);
    let items = interface::items(scanner, &parts, &mut |hole| match hole {
        Hole::Type(written) => written.tokens.clone(),
        Hole::Statements(written) => written.tokens.clone(),
    });
    let spec = scanner.spec;
    let outside = spec.prologue.iter().chain(&spec.epilogue);
    let outside = outside.filter_map(|code| parse::tokens(code, &spec.options.limits).ok());
    quote! {
        #(#outside)*
        #attributes
        mod #module { #runtime #constants }
        #(#items)*
    }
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
