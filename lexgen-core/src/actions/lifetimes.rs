//! The lifetimes that a lexer is generic over. One of them is the input's.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{BoundLifetimes, Lifetime, Type};

/// The input's lifetime, unless the spec has another name for it.
pub const DEFAULT_INPUT_LIFETIME: &str = "'src";

#[derive(Clone)]
pub struct LifetimeParameter {
    /// With its `'`.
    pub name: String,
    pub outlives: Vec<String>,
}

impl LifetimeParameter {
    fn named(name: &str) -> LifetimeParameter {
        LifetimeParameter { name: name.into(), outlives: Vec::new() }
    }
}

pub struct Lifetimes {
    pub all: Vec<LifetimeParameter>,
    pub input: String,
}

impl Lifetimes {
    /// `declared` follow the lexer's name. The others are in its tokens and errors, and in `extra`.
    pub fn of(
        declared: Vec<LifetimeParameter>,
        in_items: &[String],
        in_extra: &[String],
    ) -> Lifetimes {
        let used = || in_items.iter().chain(in_extra);
        let mut names = declared.iter().map(|parameter| &parameter.name).chain(used());
        // What an item does not borrow from `extra`, it can only borrow from the input.
        let only_in_items = in_items.iter().find(|name| !in_extra.contains(name));
        let input = match declared.first().map(|first| &first.name).or(only_in_items) {
            Some(name) if !names.any(|name| name == DEFAULT_INPUT_LIFETIME) => name.clone(),
            _ => DEFAULT_INPUT_LIFETIME.into(),
        };
        let mut all = declared;
        if !all.iter().any(|known| known.name == input) {
            all.insert(0, LifetimeParameter::named(&input));
        }
        for name in used() {
            if !all.iter().any(|known| known.name == *name) {
                all.push(LifetimeParameter::named(name));
            }
        }
        Lifetimes { all, input }
    }

    pub fn except_input(&self) -> impl Iterator<Item = &LifetimeParameter> {
        self.all.iter().filter(|parameter| parameter.name != self.input)
    }

    /// Whether a bound ties the input's lifetime to another.
    pub fn bind_input(&self) -> bool {
        self.all.iter().any(|LifetimeParameter { name, outlives }| {
            outlives.contains(&self.input) || (*name == self.input && !outlives.is_empty())
        })
    }
}

/// The lifetimes that a type takes from outside, in order.
pub fn free_in(mut ty: Type) -> Vec<String> {
    #[derive(Default)]
    struct Search {
        bound: Vec<String>,
        free: Vec<String>,
    }

    impl VisitMut for Search {
        fn visit_bound_lifetimes_mut(&mut self, binder: &mut BoundLifetimes) {
            let names = binder.lifetimes.iter().map(|name| name.to_token_stream().to_string());
            self.bound.extend(names);
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            let name = lifetime.to_string();
            let is_known = self.bound.contains(&name) || self.free.contains(&name);
            if !is_known && name != "'static" && name != "'_" {
                self.free.push(name);
            }
        }
    }

    let mut search = Search::default();
    search.visit_type_mut(&mut ty);
    search.free
}

/// The type with `input` for each lifetime that it leaves out, if it leaves out any.
pub fn with_elided(mut ty: Type, input: &str) -> Option<TokenStream> {
    struct Filler {
        input: Lifetime,
        has_filled: bool,
    }

    impl VisitMut for Filler {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                // What a function's type leaves out is its own.
                Type::FnPtr(_) => return,
                Type::Reference(reference) if reference.lifetime.is_none() => {
                    reference.lifetime = Some(Lifetime::new("'_", reference.and_token.span));
                }
                _ => {}
            }
            visit_mut::visit_type_mut(self, ty);
        }

        fn visit_path_arguments_mut(&mut self, arguments: &mut syn::PathArguments) {
            if !matches!(arguments, syn::PathArguments::Parenthesized(_)) {
                visit_mut::visit_path_arguments_mut(self, arguments);
            }
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident == "_" {
                *lifetime = self.input.clone();
                self.has_filled = true;
            }
        }
    }

    let input = Lifetime::new(input, proc_macro2::Span::call_site());
    let mut filler = Filler { input, has_filled: false };
    filler.visit_type_mut(&mut ty);
    filler.has_filled.then(|| ty.into_token_stream())
}
