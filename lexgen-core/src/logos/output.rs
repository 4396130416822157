//! The `impl`s that the facade needs of an enum. The engine is not in them, but in the facade.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;
use lexgen_runtime::engine::ids::RuleId;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::arguments::Callback;
use super::dispatch::{Called, Dispatch};
use super::generics::Generics;
use super::item::{Target, TokenEnum};
use crate::emit::facade;
use crate::emit::macro_output::parsed;

pub fn scanner(
    item: &TokenEnum,
    dispatch: &Dispatch,
    tables: &Tables,
    shortcuts: &Shortcuts,
) -> TokenStream {
    let logos = facade_path(item);
    let compiled = parsed(&facade::compiled(tables, shortcuts));
    let direct = parsed(&facade::direct(shortcuts));
    let methods = quote! {
        #[inline(always)]
        fn __compiled() -> &'static #logos::internal::Compiled {
            use #logos::internal::generated::*;
            #compiled
        }

        #[inline(always)]
        fn __direct(
            bytes: &[::core::primitive::u8],
            start: ::core::primitive::usize,
        ) -> ::core::option::Option<#logos::internal::generated::Match> {
            use #logos::internal::generated::*;
            #direct
        }
    };
    let export_check = item.options.export_dir.as_ref().map(|folder| {
        quote_spanned!(located_at(folder.span())=> const _: () = #logos::internal::export_dir();)
    });
    let lexing = impl_logos(item, quote!(#logos::internal::lex(lex)), methods);
    let actions = impl_actions(item, dispatch);
    quote!(#lexing #actions #export_check)
}

/// For an enum with mistakes, so that its uses add no errors of their own.
pub fn stub(item: &TokenEnum) -> TokenStream {
    impl_logos(item, quote!(::core::unreachable!()), TokenStream::new())
}

fn facade_path(item: &TokenEnum) -> TokenStream {
    item.options.crate_path.clone().unwrap_or_else(|| quote!(::logos))
}

/// rustc shows an error there, but its lints take the code for the macro's.
fn located_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

fn impl_of(item: &TokenEnum, name: TokenStream, items: TokenStream) -> TokenStream {
    let Generics { source, parameters, arguments } = &item.generics;
    let token = &item.name;
    quote! {
        #[automatically_derived]
        impl<#(#parameters),*> #name<#source> for #token<#(#arguments),*> { #items }
    }
}

fn impl_logos(item: &TokenEnum, body: TokenStream, methods: TokenStream) -> TokenStream {
    let logos = facade_path(item);
    let lifetime = &item.generics.source;
    let or_unit = |ty: &Option<syn::Type>| ty.as_ref().map_or(quote!(()), |ty| quote!(#ty));
    let error = or_unit(&item.options.error);
    let extras = or_unit(&item.options.extras);
    let source = match item.unit() {
        InputUnit::Char => quote!(::core::primitive::str),
        InputUnit::Byte => quote!([::core::primitive::u8]),
    };
    // `Self::Error` would be ambiguous beside a variant of that name.
    let items = quote! {
        type Error = #error;
        type Extras = #extras;
        type Source = #source;

        #[inline(always)]
        fn lex(
            lex: &mut #logos::Lexer<#lifetime, Self>,
        ) -> ::core::option::Option<::core::result::Result<Self, <Self as #logos::Logos<#lifetime>>::Error>> {
            #body
        }

        #methods
    };
    impl_of(item, quote!(#logos::Logos), items)
}

fn impl_actions(item: &TokenEnum, dispatch: &Dispatch) -> TokenStream {
    let logos = facade_path(item);
    let lifetime = &item.generics.source;
    // No callback can see this one.
    let rule = Ident::new("rule", Span::mixed_site());
    // Callbacks can count on this import. It is used here, lest it be reported.
    let trait_in_scope = quote!(use #logos::Logos; let _ = <Self as Logos<#lifetime>>::lex;);
    let first_called = dispatch.first_called();
    let plain = switch(
        &rule,
        RuleId::FIRST,
        dispatch.plain.iter().map(|target| plain_token(&logos, target)),
    );
    let has_fields = dispatch.plain.iter().any(|target| matches!(target, Target::Tuple(_)));
    // `lex.slice()` could panic, so it would have to be run for the variants without a field too.
    let text =
        has_fields.then(|| quote!(let text = lex.source().get(lex.span()).unwrap_or_default();));
    let called = dispatch.called.iter().map(|called| outcome(&logos, called));
    let called = switch(&rule, first_called, called);
    let error = item.options.error_callback.as_ref().map(|callback| {
        let call = call(callback);
        quote_spanned! {located_at(callback.span())=>
            fn error(lex: &mut #logos::Lexer<#lifetime, Self>) -> <Self as #logos::Logos<#lifetime>>::Error {
                #trait_in_scope
                ::core::convert::Into::into(#call)
            }
        }
    });
    let plain_end = first_called.0;
    let called_end = plain_end + dispatch.called.len() as u32;
    let items = quote! {
        const PLAIN_RULES_END: ::core::primitive::u32 = #plain_end;
        const CALLBACK_RULES_END: ::core::primitive::u32 = #called_end;

        #[inline(always)]
        fn plain(#rule: ::core::primitive::u32, lex: &#logos::Lexer<#lifetime, Self>) -> Self {
            #text
            #plain
        }

        #[inline]
        fn call(
            #rule: ::core::primitive::u32,
            lex: &mut #logos::Lexer<#lifetime, Self>,
        ) -> #logos::internal::Outcome<#lifetime, Self> {
            #trait_in_scope
            #called
        }

        #error
    };
    impl_of(item, quote!(#logos::internal::Actions), items)
}

/// A `match` on a rule, whose arms are numbered from `first`. The last takes all other numbers.
fn switch(rule: &Ident, first: RuleId, values: impl Iterator<Item = TokenStream>) -> TokenStream {
    let mut values = Vec::from_iter(values);
    let last = values.pop().unwrap_or_else(|| quote!(::core::unreachable!()));
    let numbers = (first.0..).take(values.len()).map(Literal::u32_unsuffixed);
    quote!(match #rule { #(#numbers => #values,)* _ => #last })
}

fn plain_token(logos: &TokenStream, target: &Target) -> TokenStream {
    match target {
        Target::Unit(variant) => quote!(Self::#variant),
        Target::Tuple(variant) => {
            quote_spanned!(located_at(variant.span())=> #logos::internal::with_text(Self::#variant, text))
        }
        Target::Skip => unreachable!("a plain skip is left to the engine"),
    }
}

fn outcome(logos: &TokenStream, Called { callback, target }: &Called) -> TokenStream {
    let call = call(callback);
    let result = Ident::new("result", located_at(callback.span()));
    let outcome = match target {
        Target::Skip => quote!(#logos::internal::SkipResult::outcome(#result)),
        Target::Unit(variant) => quote!(#logos::internal::outcome(|()| Self::#variant, #result)),
        Target::Tuple(variant) => quote!(#logos::internal::outcome(Self::#variant, #result)),
    };
    quote!({ let #result = #call; #outcome })
}

/// A closure's body is written in place, where the type of its parameter is known.
fn call(callback: &Callback) -> TokenStream {
    let place = located_at(callback.span());
    match callback {
        Callback::Function(function) => quote_spanned!(place=> #function(lex)),
        Callback::Closure { parameter, body } => quote!({ let #parameter = lex; #body }),
    }
}
