//! Writes the `impl`s that `lexgen-logos` needs of an enum. The engine itself is in that crate.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;
use lexgen_runtime::engine::ids::RuleId;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::arguments::Callback;
use super::dispatch::{CallbackRule, EnumDispatch};
use super::generics::Generics;
use super::hygiene::{self, ImplicitNames};
use super::item::{Target, TokenEnum};
use crate::emit::facade::{self, CodeKind};
use crate::emit::macro_output::parse_generated;

/// All the variables in the output, apart from those of the direct code. Callbacks stand among
/// them, so they have names that no callback would use for an item.
const VARIABLES: [&str; 6] = [
    "__lexgen_bytes",
    "__lexgen_lexer",
    "__lexgen_result",
    "__lexgen_rule",
    "__lexgen_start",
    "__lexgen_text",
];

/// Returns the `impl`s for an enum that has no mistakes.
pub(crate) fn scanner(
    item: &TokenEnum,
    dispatch: &EnumDispatch,
    tables: &Tables,
    shortcuts: &Shortcuts,
) -> TokenStream {
    let logos = facade_path(item);
    let lex_body = quote!(#logos::internal::lex(__lexgen_lexer));
    let mut items = impl_logos(item, lex_body, automaton_methods(item, tables, shortcuts));
    items.extend(impl_actions(item, dispatch));
    let mut output = with_variables_reserved(items);
    if let Some(folder) = &item.options.export_dir {
        let span = generated_at(folder.span());
        output.extend(quote_spanned!(span=> const _: () = #logos::internal::export_dir();));
    }
    output
}

/// Returns an `impl` for an enum with mistakes, so that its uses add no errors of their own.
pub(crate) fn stub(item: &TokenEnum) -> TokenStream {
    with_variables_reserved(impl_logos(item, quote!(::core::unreachable!()), TokenStream::new()))
}

fn with_variables_reserved(items: TokenStream) -> TokenStream {
    let mut variables = Vec::new();
    for name in VARIABLES {
        variables.push(Ident::new(name, Span::call_site()));
    }
    let reservations = hygiene::reserve_for_variables(&variables);
    quote!(const _: () = { #reservations #items };)
}

fn facade_path(item: &TokenEnum) -> TokenStream {
    match &item.options.crate_path {
        Some(path) => path.clone(),
        None => quote!(::logos),
    }
}

/// Returns a span that rustc's errors show at `user_code`, but that its lints take for the macro's.
fn generated_at(user_code: Span) -> Span {
    Span::call_site().located_at(user_code)
}

/// Returns an `impl` of a trait whose one parameter is the lifetime of the source.
fn impl_trait(item: &TokenEnum, trait_path: TokenStream, items: TokenStream) -> TokenStream {
    let Generics { source_lifetime, parameters, arguments } = &item.generics;
    let name = &item.name;
    quote! {
        #[automatically_derived]
        impl<#(#parameters),*> #trait_path<#source_lifetime> for #name<#(#arguments),*> { #items }
    }
}

fn impl_logos(item: &TokenEnum, lex_body: TokenStream, other_methods: TokenStream) -> TokenStream {
    let logos = facade_path(item);
    let lifetime = &item.generics.source_lifetime;
    let error = type_or_unit(item.options.error.as_ref());
    let extras = type_or_unit(item.options.extras.as_ref());
    let source = match item.unit() {
        InputUnit::Char => quote!(::core::primitive::str),
        InputUnit::Byte => quote!([::core::primitive::u8]),
    };
    // `Self::Error` would be ambiguous beside a variant of that name.
    let error_of_self = quote!(<Self as #logos::Logos<#lifetime>>::Error);
    let items = quote! {
        type Error = #error;
        type Extras = #extras;
        type Source = #source;

        #[inline(always)]
        fn lex(
            __lexgen_lexer: &mut #logos::Lexer<#lifetime, Self>,
        ) -> ::core::option::Option<::core::result::Result<Self, #error_of_self>> {
            #lex_body
        }

        #other_methods
    };
    impl_trait(item, quote!(#logos::Logos), items)
}

fn type_or_unit(given: Option<&syn::Type>) -> TokenStream {
    match given {
        Some(ty) => ty.to_token_stream(),
        None => quote!(()),
    }
}

/// Returns the hidden methods of `Logos` that hold the tables and the direct code.
fn automaton_methods(item: &TokenEnum, tables: &Tables, shortcuts: &Shortcuts) -> TokenStream {
    let logos = facade_path(item);
    let crate_path = item.options.crate_path.as_ref();

    let compiled = parse_generated(&facade::compiled_method_body(tables, shortcuts));
    let compiled = quote!(fn run() -> &'static Compiled { #compiled });
    let compiled = hygiene::call_in_isolation(crate_path, compiled, TokenStream::new());

    let mut methods = quote! {
        #[inline(always)]
        fn __compiled() -> &'static #logos::internal::Compiled #compiled
    };
    for (method, entries) in
        [(CodeKind::Direct, &shortcuts.direct), (CodeKind::Head, &shortcuts.head)]
    {
        let name = Ident::new(&format!("__{}", method.name()), Span::call_site());
        let body = parse_generated(&facade::code_method_body(method, entries));
        let body = quote!(fn run(bytes: &[u8], start: usize) -> Option<Match> { #body });
        let body =
            hygiene::call_in_isolation(crate_path, body, quote!(__lexgen_bytes, __lexgen_start));
        methods.extend(quote! {
            #[inline(always)]
            fn #name(
                __lexgen_bytes: &[::core::primitive::u8],
                __lexgen_start: ::core::primitive::usize,
            ) -> ::core::option::Option<#logos::internal::generated::Match> #body
        });
    }
    methods
}

/// Returns the `impl` of the facade's trait `Actions`, which turns a rule's match into a token.
fn impl_actions(item: &TokenEnum, dispatch: &EnumDispatch) -> TokenStream {
    let logos = facade_path(item);
    let plain_rules_end = dispatch.first_callback_rule().0;
    let callback_rules_end = plain_rules_end + dispatch.callback_rules.len() as u32;
    let mut items = quote! {
        const PLAIN_RULES_END: ::core::primitive::u32 = #plain_rules_end;
        const CALLBACK_RULES_END: ::core::primitive::u32 = #callback_rules_end;
    };
    items.extend(plain_method(item, dispatch));
    items.extend(call_method(item, dispatch));
    if let Some(callback) = &item.options.error_callback {
        items.extend(error_method(item, callback));
    }
    impl_trait(item, quote!(#logos::internal::Actions), items)
}

/// Returns the method that makes the variants that have no callback.
fn plain_method(item: &TokenEnum, dispatch: &EnumDispatch) -> TokenStream {
    let logos = facade_path(item);
    let lifetime = &item.generics.source_lifetime;
    let mut needs_text = false;
    let mut tokens = Vec::new();
    for target in &dispatch.plain_variants {
        tokens.push(match target {
            Target::Unit(variant) => quote!(Self::#variant),
            Target::Tuple(variant) => {
                needs_text = true;
                let span = generated_at(variant.span());
                quote_spanned!(span=> #logos::internal::with_text(Self::#variant, __lexgen_text))
            }
            Target::Skip => unreachable!("a plain skip is left to the engine"),
        });
    }
    let mut body = TokenStream::new();
    if needs_text {
        // `slice()` could panic, so the compiler would keep it for the variants without a field too.
        body = quote! {
            let __lexgen_text =
                __lexgen_lexer.source().get(__lexgen_lexer.span()).unwrap_or_default();
        };
    }
    body.extend(match_on_rule(RuleId::FIRST, tokens));
    quote! {
        #[inline(always)]
        fn plain(
            __lexgen_rule: ::core::primitive::u32,
            __lexgen_lexer: &#logos::Lexer<#lifetime, Self>,
        ) -> Self {
            #body
        }
    }
}

/// Returns the method that runs the callbacks of patterns.
fn call_method(item: &TokenEnum, dispatch: &EnumDispatch) -> TokenStream {
    let logos = facade_path(item);
    let lifetime = &item.generics.source_lifetime;
    let mut outcomes = Vec::new();
    for rule in &dispatch.callback_rules {
        outcomes.push(callback_outcome(&logos, rule));
    }
    let trait_import = import_trait_methods(item);
    let body = match_on_rule(dispatch.first_callback_rule(), outcomes);
    quote! {
        #[inline]
        fn call(
            __lexgen_rule: ::core::primitive::u32,
            __lexgen_lexer: &mut #logos::Lexer<#lifetime, Self>,
        ) -> #logos::internal::Outcome<#lifetime, Self> {
            #trait_import
            #body
        }
    }
}

/// Returns the method that runs the callback of `#[logos(error(..))]`.
fn error_method(item: &TokenEnum, callback: &Callback) -> TokenStream {
    let logos = facade_path(item);
    let lifetime = &item.generics.source_lifetime;
    let trait_import = import_trait_methods(item);
    let call = call_expression(&logos, callback);
    quote_spanned! {generated_at(callback.span())=>
        fn error(
            __lexgen_lexer: &mut #logos::Lexer<#lifetime, Self>,
        ) -> <Self as #logos::Logos<#lifetime>>::Error {
            #trait_import
            ::core::convert::Into::into(#call)
        }
    }
}

/// With logos, a callback can write `Other::lexer(..)` where the user has not imported the trait.
fn import_trait_methods(item: &TokenEnum) -> TokenStream {
    let logos = facade_path(item);
    // The import is used once, or rustc could report it at the path in `crate = ..`.
    quote!(use #logos::Logos as _; let _ = Self::__compiled;)
}

/// Returns a `match` on the rule, whose arms are numbered from `first`. The last arm takes all
/// other numbers.
fn match_on_rule(first: RuleId, mut values: Vec<TokenStream>) -> TokenStream {
    let last_value = values.pop().unwrap_or(quote!(::core::unreachable!()));
    let mut arms = TokenStream::new();
    for (index, value) in values.iter().enumerate() {
        let number = Literal::u32_unsuffixed(first.0 + index as u32);
        arms.extend(quote!(#number => #value,));
    }
    quote!(match __lexgen_rule { #arms _ => #last_value })
}

/// Returns a block that runs a rule's callback, and turns its value into an `Outcome`.
fn callback_outcome(logos: &TokenStream, rule: &CallbackRule) -> TokenStream {
    let call = call_expression(logos, rule.callback);
    // With this span, rustc blames a value of the wrong type on the callback.
    let result = Ident::new("__lexgen_result", generated_at(rule.callback.span()));
    let outcome = match rule.target {
        Target::Skip => quote!(#logos::internal::SkipResult::outcome(#result)),
        Target::Unit(variant) => quote!(#logos::internal::outcome(|()| Self::#variant, #result)),
        Target::Tuple(variant) => quote!(#logos::internal::outcome(Self::#variant, #result)),
    };
    quote!({ let #result = #call; #outcome })
}

/// Returns an expression that runs a callback. A closure's body is written in place, where the
/// type of its parameter is known.
fn call_expression(logos: &TokenStream, callback: &Callback) -> TokenStream {
    let implicit_names = ImplicitNames::used_by(callback.code());
    let mut statements = TokenStream::new();
    if implicit_names.logos_trait {
        statements.extend(quote!(use #logos::Logos;));
    }
    let span = generated_at(callback.span());
    let mut lexer = Ident::new("__lexgen_lexer", span);
    if implicit_names.lexer && !callback.names_its_parameter() {
        statements.extend(quote!(let lex = #lexer;));
        lexer = Ident::new("lex", span);
    }
    match callback {
        Callback::Function(function) => quote_spanned!(span=> { #statements #function(#lexer) }),
        Callback::Closure { parameter, body } => {
            quote!({ #statements let #parameter = #lexer; #body })
        }
    }
}
