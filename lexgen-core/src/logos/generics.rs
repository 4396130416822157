//! The lifetime of the source, and the one instance of a generic enum that gets the `impl`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, LifetimeParam, Type, TypeReference};

use super::errors::{at, problem};

/// Unless the enum names another, users can write this for the source's lifetime.
const USUAL_NAME: &str = "s";

pub struct Generics {
    pub source_lifetime: Lifetime,
    /// `impl<parameters> .. for Token<arguments>`
    pub parameters: Vec<TokenStream>,
    pub arguments: Vec<TokenStream>,
}

/// `lifetime = 'a` or `lifetime = none`
pub enum SourceLifetime {
    Named(Lifetime),
    Unrelated,
}

/// `type T = ..`
pub struct TypeArgument {
    pub name: Ident,
    pub ty: Type,
}

impl Parse for SourceLifetime {
    fn parse(input: ParseStream) -> syn::Result<SourceLifetime> {
        let place = input.span();
        if input.peek(Lifetime) {
            return input.parse().map(SourceLifetime::Named);
        }
        match input.parse::<Ident>() {
            Ok(word) if word == "none" => Ok(SourceLifetime::Unrelated),
            _ => Err(at(place, problem("expected one of the enum's lifetimes, or `none`"))),
        }
    }
}

impl Generics {
    pub fn of(
        declared: syn::Generics,
        chosen: Option<SourceLifetime>,
        types: Vec<TypeArgument>,
    ) -> syn::Result<Generics> {
        if let Some(constant) = declared.const_params().next() {
            return Err(at(constant.ident.span(), problem("a token cannot have const parameters")));
        }
        let lifetimes = Vec::from_iter(declared.lifetimes());
        let mut generics = Generics::with_lifetimes(&lifetimes, chosen.as_ref())?;
        let mut tied = Tied { source: &generics.source_lifetime, takes_all: chosen.is_none() };
        for mut ty in in_declared_order(types, &declared)? {
            tied.visit_type_mut(&mut ty);
            generics.arguments.push(ty.into_token_stream());
        }
        Ok(generics)
    }

    fn with_lifetimes(
        declared: &[&LifetimeParam],
        chosen: Option<&SourceLifetime>,
    ) -> syn::Result<Generics> {
        let is_declared = |name: &str| declared.iter().any(|own| own.lifetime.ident == name);
        let named = |name: &str| Lifetime::new(&format!("'{name}"), Span::call_site());
        let mut parameters = Vec::from_iter(declared.iter().map(ToTokens::to_token_stream));
        let mut arguments =
            Vec::from_iter(declared.iter().map(|own| own.lifetime.to_token_stream()));
        let source = match (chosen, declared) {
            (None, [_, second, ..]) => {
                let problem =
                    problem("with several lifetimes, it is unclear which is the source's")
                        .help("name it in `#[logos(lifetime = ..)]`, or put `none` there");
                return Err(at(second.lifetime.span(), problem));
            }
            (None, _) => {
                let source = named(USUAL_NAME);
                parameters = vec![quote!(#source)];
                arguments.fill(quote!(#source));
                source
            }
            (Some(SourceLifetime::Unrelated), _) => {
                let mut name = USUAL_NAME.to_owned();
                while is_declared(&name) {
                    name.push('_');
                }
                parameters.push(named(&name).into_token_stream());
                named(&name)
            }
            (Some(SourceLifetime::Named(own)), _) if is_declared(&own.ident.to_string()) => {
                own.clone()
            }
            (Some(SourceLifetime::Named(own)), _) => {
                return Err(at(own.span(), problem(format!("the enum has no lifetime `{own}`"))));
            }
        };
        Ok(Generics { source_lifetime: source, parameters, arguments })
    }
}

fn in_declared_order(
    mut types: Vec<TypeArgument>,
    declared: &syn::Generics,
) -> syn::Result<Vec<Type>> {
    let mut ordered = Vec::new();
    for name in declared.type_params().map(|parameter| &parameter.ident) {
        let Some(place) = types.iter().position(|given| given.name == *name) else {
            let problem = problem(format!("the lexer has to know which type `{name}` is"))
                .help(format!("add `#[logos(type {name} = ..)]`"));
            return Err(at(name.span(), problem));
        };
        ordered.push(types.remove(place).ty);
    }
    let Some(TypeArgument { name, .. }) = types.first() else { return Ok(ordered) };
    let message = match declared.type_params().any(|parameter| parameter.ident == *name) {
        true => format!("the type `{name}` is given twice"),
        false => format!("the enum has no type parameter `{name}`"),
    };
    Err(at(name.span(), problem(message)))
}

/// Gives the source's lifetime to the references that have none.
struct Tied<'a> {
    source: &'a Lifetime,
    /// Whether it replaces the lifetimes that are written too.
    takes_all: bool,
}

impl VisitMut for Tied<'_> {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime.get_or_insert_with(|| self.source.clone());
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.takes_all {
            lifetime.clone_from(self.source);
        }
    }
}
