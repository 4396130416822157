//! The items that stand beside the user's own. Every name of ours is spelled out in full here,
//! since the user may have a `Result` or a `str` of their own.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Hole, Parts, Scanner, module_of};
use crate::charset::Unit;
use crate::limits::Limit;
use crate::runtime::tables::SKIP;

/// Gives the tokens that stand for a piece of the user's code.
pub type Fill<'a, 'f> = &'f mut dyn FnMut(Hole<'a>) -> TokenStream;

struct Interface<'a> {
    scanner: &'a Scanner<'a>,
    parts: &'a Parts,
    module: Ident,
    /// Aliases of the user's types, each with the parameter `'src`.
    token: Ident,
    error: Ident,
    extra: Ident,
    /// The type that implements the runtime's traits.
    rules: TokenStream,
}

pub fn items<'a>(
    scanner: &'a Scanner<'a>,
    parts: &'a Parts,
    fill: Fill<'a, '_>,
) -> Vec<TokenStream> {
    let lexer = &scanner.signature.lexer;
    let [token, error, extra, rules] =
        ["Token", "Error", "Extra", "Rules"].map(|name| format_ident!("__{}{name}", lexer));
    // A stream's state outlives each buffer, so its spec cannot depend on one's lifetime.
    let lifetime = if parts.has("stream") { quote!('static) } else { quote!('src) };
    let module = module_of(lexer);
    let mut items = vec![quote! {
        type #rules<'src> = #module::constants::Rules<'src, (#token<'src>, #error<'src>, #extra<'src>)>;
    }];
    let interface =
        Interface { scanner, parts, module, token, error, extra, rules: quote!(#rules<#lifetime>) };
    items.extend(interface.user_types(fill));
    items.extend(interface.public_names());
    let allowed = quote!(#[allow(unused, private_interfaces, unreachable_pub)]);
    let allowed_in_code = quote! {
        #[allow(unused_lifetimes, unused_qualifications, single_use_lifetimes)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
    };
    let code = [interface.spec(), interface.actions(fill), interface.token_outcome()];
    let code = code.into_iter().chain(interface.main()).map(|item| quote!(#allowed_in_code #item));
    items.into_iter().map(|item| quote!(#allowed #item)).chain(code).collect()
}

impl<'a> Interface<'a> {
    fn user_types(&self, fill: Fill<'a, '_>) -> Vec<TokenStream> {
        let (signature, module) = (self.scanner.signature, &self.module);
        let aliases = [
            (&self.token, &signature.token, quote!(#module::outcome::NoToken)),
            (&self.error, &signature.error, quote!(#module::outcome::Message)),
            (&self.extra, &signature.extra, quote!(())),
        ];
        let alias = |(name, given, default): (_, &'a Option<_>, _)| {
            let target = given.as_ref().map_or(default, |given| fill(Hole::Type(given)));
            quote!(type #name<'src> = #target;)
        };
        aliases.into_iter().map(alias).collect()
    }

    fn public_names(&self) -> Vec<TokenStream> {
        let Interface { scanner, module, rules, error, .. } = self;
        let visibility =
            scanner.signature.visibility.as_ref().map_or(quote!(pub), |v| v.tokens.clone());
        let attributes = &scanner.spec.attributes;
        let alias = |suffix: &str, doc: &str, parameters: TokenStream, target: TokenStream| {
            let (name, doc) = (scanner.named(suffix), format!(" {doc}"));
            quote!(#[doc = #doc] #visibility type #name #parameters = #module::#target;)
        };
        let export = |suffix: &str, from: &str| {
            let (name, from) = (scanner.named(suffix), format_ident!("{from}"));
            let original =
                if from == "constants" { name.clone() } else { format_ident!("Lexer{suffix}") };
            quote!(#visibility use #module::#from::#original as #name;)
        };
        let with_error = match scanner.signature.error.as_ref().is_some_and(|error| error.borrows())
        {
            true => quote!(<'src, E = #error<'src>>),
            false => quote!(<E = #error<'static>>),
        };
        let lexer = alias(
            "",
            "An iterator over the tokens of a text.",
            quote!(<'src>),
            quote!(lexer::Lexer<'src, #rules>),
        );
        let mut names = vec![
            quote!(#attributes #lexer),
            alias(
                "Context",
                "What an action has as `lex`.",
                quote!(<'src>),
                quote!(context::LexerContext<'src, #rules>),
            ),
            alias(
                "Checkpoint",
                "A place that the lexer can be rewound to.",
                quote!(<'src>),
                quote!(lexer::Checkpoint<'src, #rules>),
            ),
            alias(
                "Error",
                "What the lexer yields in place of a token.",
                with_error,
                quote!(error::LexerError<E>),
            ),
            export("ErrorKind", "error"),
            export("Mode", "constants"),
            export("Location", "location"),
            export("Columns", "location"),
        ];
        if self.parts.has("stream") {
            names.push(alias(
                "Feeder",
                "A scanner that is given its input in chunks.",
                quote!(),
                quote!(stream::LexerFeeder<#rules>),
            ));
        }
        if self.parts.has("reader") {
            names.push(alias(
                "Reader",
                "A scanner over an `io::Read`.",
                quote!(<R>),
                quote!(reader::LexerReader<#rules, R>),
            ));
        }
        names
    }

    fn spec(&self) -> TokenStream {
        let Interface { scanner, parts, module, rules, token, error, extra } = self;
        let lifetime = if parts.has("stream") { quote!('static) } else { quote!('src) };
        let text = match scanner.grammar.unit {
            Unit::Char => quote!(::core::primitive::str),
            Unit::Byte => quote!([::core::primitive::u8]),
        };
        let limit = |part: &str, name: &str, limit: Limit| {
            let (name, value) = (format_ident!("{name}"), scanner.grammar.limits.get(limit));
            parts.has(part).then(|| quote!(const #name: ::core::primitive::usize = #value;))
        };
        let stack_limit = limit("stack", "STACK_LIMIT", Limit::StackDepth);
        let include_limit = limit("edits", "INCLUDE_LIMIT", Limit::IncludeDepth);
        let queued = parts.has("emit").then(|| {
            quote!(type Queued = ::core::result::Result<#token<#lifetime>, #module::error::LexerError<#error<#lifetime>>>;)
        });
        let (mode, skips_bom) = (scanner.named("Mode"), scanner.spec.options.skip_bom);
        quote! {
            impl<'src> #module::spec::Spec for #rules {
                type Automaton = #module::constants::Compiled;
                type Text = #text;
                type Mode = #module::constants::#mode;
                type Extra = #extra<#lifetime>;
                #queued

                const AUTOMATON: &'static Self::Automaton = &#module::constants::Compiled;
                const MODES: &'static [Self::Mode] = #module::constants::MODES;
                const EOF_ACTIONS: &'static [::core::option::Option<::core::primitive::u32>] = #module::constants::EOF_ACTIONS;
                const SKIPS_BOM: ::core::primitive::bool = #skips_bom;
                #stack_limit
                #include_limit

                #[inline(always)]
                fn mode_number(__mode: Self::Mode) -> ::core::primitive::u32 {
                    __mode as ::core::primitive::u32
                }
            }
        }
    }

    fn actions(&self, fill: Fill<'a, '_>) -> TokenStream {
        let Interface { scanner, module, rules, token, error, .. } = self;
        let actions = scanner.actions;
        let locals = actions.locals.iter().flat_map(|code| &code.body);
        let mut prelude: TokenStream = locals.map(|code| fill(Hole::Statements(code))).collect();
        if let Some(hook) = actions.before.as_ref().and_then(|hook| hook.body.as_ref()) {
            let hook = fill(Hole::Statements(hook));
            let has_rule = |action| scanner.grammar.rules.iter().any(|rule| rule.action == action);
            let at_eof = scanner.grammar.modes.iter().flat_map(|mode| mode.eof);
            let at_eof = at_eof
                .filter(|eof| !has_rule(eof.action))
                .map(|eof| scanner.dispatch.codes[eof.action]);
            prelude.extend(quote!(if true #(&& __action != #at_eof)* { #hook }));
        }
        let (context, mode) = (scanner.named("Context"), scanner.named("Mode"));
        let numbered = scanner.dispatch.codes.iter().zip(&actions.each);
        let arms = numbered.filter(|(code, _)| **code != SKIP).filter_map(|(&code, action)| {
            let body = fill(Hole::Statements(action.body.as_ref()?));
            let code = Literal::u32_unsuffixed(code);
            Some(quote!(#code => { #body }))
        });
        let nothing = quote!(::core::result::Result::Ok(::core::option::Option::None));
        let general = quote!(match __action { #(#arms)* _ => {} } #nothing);
        let simple = quote! {
            (__action: ::core::primitive::u32, lex: &#module::context::Glance<'src, Self>)
                -> #module::outcome::Yield<Self::Token, ::core::convert::Infallible>
        };
        let scope = quote! {
            use #module::constants::#mode as Mode;
            let _ = &lex;
        };
        let (failure, unwrap) = match scanner.signature.error {
            Some(_) => (quote!(#error<'src>), quote!()),
            None => (quote!(#module::outcome::Failure), quote!(.map_err(|__failure| __failure.0))),
        };
        let queueing = self.parts.has("emit").then(|| {
            quote! {
                fn queued(__item: #module::spec::Item<'src, Self>) -> Self::Queued { __item }
                fn unqueued(__item: Self::Queued) -> #module::spec::Item<'src, Self> { __item }
            }
        });
        quote! {
            #[allow(unreachable_code, redundant_semicolons, unused_imports)]
            impl<'src> #module::spec::Actions<'src> for #rules {
                type Token = #token<'src>;
                type Error = #error<'src>;

                const WITHOUT_TEXT: ::core::primitive::u32 = 0;
                const WITH_TEXT: ::core::primitive::u32 = 0;
                const BEGINS: &'static [::core::option::Option<Self::Mode>] = #module::constants::BEGINS;

                #[inline(always)]
                fn without_text #simple { #scope #nothing }

                #[inline(always)]
                fn with_text #simple { #scope #nothing }

                #[inline(always)]
                fn act(__action: ::core::primitive::u32, __lex: &mut #context<'src>) -> #module::outcome::Yield<Self::Token, Self::Error> {
                    #[inline]
                    fn __run<'src>(__action: ::core::primitive::u32, lex: &mut #context<'src>) -> #module::outcome::Yield<#token<'src>, #failure> {
                        #scope
                        #prelude
                        #general
                    }
                    __run(__action, __lex) #unwrap
                }

                #queueing
            }
        }
    }

    fn token_outcome(&self) -> TokenStream {
        let Interface { module, token, .. } = self;
        quote! {
            #[diagnostic::do_not_recommend]
            impl<'src, __F> #module::outcome::Outcome<#token<'src>, __F> for #token<'src> {
                #[inline(always)]
                fn outcome(self) -> #module::outcome::Yield<Self, __F> {
                    ::core::result::Result::Ok(::core::option::Option::Some(self))
                }
            }
        }
    }

    fn main(&self) -> Vec<TokenStream> {
        let Interface { scanner, module, rules, .. } = self;
        if !self.parts.has("main") {
            return Vec::new();
        }
        let run = if self.parts.has("stream") {
            quote!(#module::program::filter::<#rules, _>())
        } else {
            let rules = format_ident!("__{}Rules", scanner.signature.lexer);
            quote!(#module::program::filter_whole::<#rules<'_>>(&mut ::std::vec::Vec::new()))
        };
        // A bare `rustc` compiles edition 2015, where `core` has to be asked for.
        vec![
            quote!(
                #[allow(unused_extern_crates)]
                extern crate core;
            ),
            quote!(#[allow(dead_code)] fn main() -> ::std::process::ExitCode { #run }),
        ]
    }
}
