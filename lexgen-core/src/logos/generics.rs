//! Finds the lifetime of the source, and the one instance of a generic enum that gets the `impl`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericParam, Lifetime, LifetimeParam, Type, TypeReference};

use super::errors::{located, new_error};

/// Unless the enum names another, users can write `'s` for the source's lifetime.
const DEFAULT_LIFETIME_NAME: &str = "s";

/// The parts of `impl<parameters> Logos<source_lifetime> for Token<arguments>`.
pub(crate) struct Generics {
    pub(crate) source_lifetime: Lifetime,
    pub(crate) parameters: Vec<TokenStream>,
    pub(crate) arguments: Vec<TokenStream>,
}

/// The value of the option `lifetime`.
pub(crate) enum SourceLifetime {
    /// `lifetime = 'a`: the source has one of the enum's lifetimes.
    Named(Lifetime),
    /// `lifetime = none`: the tokens do not borrow from the source.
    Unrelated,
}

/// `type T = ..`
pub(crate) struct TypeArgument {
    pub(crate) name: Ident,
    pub(crate) ty: Type,
}

impl Parse for SourceLifetime {
    fn parse(input: ParseStream) -> syn::Result<SourceLifetime> {
        let span = input.span();
        if input.peek(Lifetime) {
            return Ok(SourceLifetime::Named(input.parse()?));
        }
        match input.parse::<Ident>() {
            Ok(word) if word == "none" => Ok(SourceLifetime::Unrelated),
            _ => Err(located(span, new_error("expected one of the enum's lifetimes, or `none`"))),
        }
    }
}

impl Generics {
    /// Combines what the enum has `declared` with its options `lifetime` and `type`.
    pub(crate) fn new(
        declared: &syn::Generics,
        lifetime_option: Option<&SourceLifetime>,
        type_options: Vec<TypeArgument>,
    ) -> syn::Result<Generics> {
        let mut lifetimes = Vec::new();
        let mut type_names = Vec::new();
        for parameter in &declared.params {
            match parameter {
                GenericParam::Lifetime(lifetime) => lifetimes.push(lifetime),
                GenericParam::Type(ty) => type_names.push(&ty.ident),
                GenericParam::Const(constant) => {
                    let error = new_error("a token cannot have const parameters");
                    return Err(located(constant.ident.span(), error));
                }
            }
        }
        let mut generics = match lifetime_option {
            Some(option) => Generics::with_chosen_lifetime(&lifetimes, option)?,
            None => Generics::with_default_lifetime(&lifetimes)?,
        };
        let mut filler = LifetimeFiller {
            source_lifetime: &generics.source_lifetime,
            replaces_written: lifetime_option.is_none(),
        };
        for mut ty in in_declared_order(type_options, &type_names)? {
            filler.visit_type_mut(&mut ty);
            generics.arguments.push(ty.into_token_stream());
        }
        Ok(generics)
    }

    /// Without the option `lifetime`, the enum's only lifetime is the source's, and is called `'s`.
    fn with_default_lifetime(declared: &[&LifetimeParam]) -> syn::Result<Generics> {
        if let [_, second, ..] = declared {
            let error = new_error("with several lifetimes, it is unclear which is the source's")
                .help("name it in `#[logos(lifetime = ..)]`, or put `none` there");
            return Err(located(second.lifetime.span(), error));
        }
        let source_lifetime = lifetime_named(DEFAULT_LIFETIME_NAME);
        let parameters = vec![source_lifetime.to_token_stream()];
        let arguments = if declared.is_empty() { Vec::new() } else { parameters.clone() };
        Ok(Generics { source_lifetime, parameters, arguments })
    }

    fn with_chosen_lifetime(
        declared: &[&LifetimeParam],
        option: &SourceLifetime,
    ) -> syn::Result<Generics> {
        let mut names = Vec::new();
        let mut parameters = Vec::new();
        let mut arguments = Vec::new();
        for parameter in declared {
            names.push(parameter.lifetime.ident.to_string());
            parameters.push(parameter.to_token_stream());
            arguments.push(parameter.lifetime.to_token_stream());
        }
        let source_lifetime = match option {
            SourceLifetime::Named(lifetime) => {
                if !names.contains(&lifetime.ident.to_string()) {
                    let error = new_error(format!("the enum has no lifetime `{lifetime}`"));
                    return Err(located(lifetime.span(), error));
                }
                lifetime.clone()
            }
            SourceLifetime::Unrelated => {
                let mut unused_name = DEFAULT_LIFETIME_NAME.to_owned();
                while names.contains(&unused_name) {
                    unused_name.push('_');
                }
                let lifetime = lifetime_named(&unused_name);
                parameters.push(lifetime.to_token_stream());
                lifetime
            }
        };
        Ok(Generics { source_lifetime, parameters, arguments })
    }
}

fn lifetime_named(name: &str) -> Lifetime {
    Lifetime::new(&format!("'{name}"), Span::call_site())
}

/// Returns the type for each of the enum's type parameters. Each has to be given exactly once.
fn in_declared_order(mut given: Vec<TypeArgument>, declared: &[&Ident]) -> syn::Result<Vec<Type>> {
    let mut types = Vec::new();
    for &name in declared {
        let Some(index) = given.iter().position(|argument| argument.name == *name) else {
            let error = new_error(format!("the lexer has to know which type `{name}` is"))
                .help(format!("add `#[logos(type {name} = ..)]`"));
            return Err(located(name.span(), error));
        };
        types.push(given.remove(index).ty);
    }
    let Some(TypeArgument { name: left_over, .. }) = given.first() else { return Ok(types) };
    let message = if declared.contains(&left_over) {
        format!("the type `{left_over}` is given twice")
    } else {
        format!("the enum has no type parameter `{left_over}`")
    };
    Err(located(left_over.span(), new_error(message)))
}

/// Gives the source's lifetime to the references in a type that have none.
struct LifetimeFiller<'a> {
    source_lifetime: &'a Lifetime,
    /// Whether the lifetimes that are written become the source's too.
    replaces_written: bool,
}

impl VisitMut for LifetimeFiller<'_> {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        if reference.lifetime.is_none() {
            reference.lifetime = Some(self.source_lifetime.clone());
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.replaces_written {
            *lifetime = self.source_lifetime.clone();
        }
    }

    // A const argument has no lifetime to fill. Without this, a second visitor for all of Rust's
    // syntax would be compiled into every user's build.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenStream;
    use quote::quote;

    use crate::logos::errors::Errors;
    use crate::logos::item::TokenEnum;

    /// Returns the source's lifetime and the enum's arguments, without blanks.
    fn instance(input: TokenStream) -> String {
        let generics = TokenEnum::read(input, &mut Errors::default()).unwrap().generics;
        let (lifetime, arguments) = (generics.source_lifetime, generics.arguments);
        quote!(#lifetime: #(#arguments),*).to_string().replace(' ', "")
    }

    #[test]
    fn by_default_every_lifetime_is_the_sources() {
        let input = quote!(
            #[logos(type T = Vec<&'a [u8]>)]
            enum Token<'a, T> {}
        );
        assert_eq!(instance(input), "'s:'s,Vec<&'s[u8]>");
    }

    #[test]
    fn a_chosen_lifetime_fills_only_the_gaps() {
        let input = quote!(
            #[logos(lifetime = 'b, type T = (&'a (), &()))]
            enum Token<'a, 'b, T> {}
        );
        assert_eq!(instance(input), "'b:'a,'b,(&'a(),&'b())");
    }

    #[test]
    fn an_unrelated_lifetime_gets_a_name_that_is_free() {
        assert_eq!(
            instance(quote!(
                #[logos(lifetime = none)]
                enum Token<'s> {}
            )),
            "'s_:'s"
        );
    }
}
