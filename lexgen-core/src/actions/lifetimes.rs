//! Works out the lifetimes that a lexer is generic over, and which of them is the input's.

use quote::ToTokens;
use syn::{Lifetime, PathArguments, Type};

use super::visit::{Node, Visitor, visit_children};

/// The input's lifetime, unless the spec has another name for it.
pub(crate) const DEFAULT_INPUT_LIFETIME: &str = "'src";

/// A lifetime with its bounds, as in `'a: 'b + 'c`. Every name includes its `'`.
#[derive(Clone)]
pub(crate) struct LifetimeParameter {
    pub(crate) name: String,
    pub(crate) outlives: Vec<String>,
}

impl LifetimeParameter {
    fn unbounded(name: &str) -> LifetimeParameter {
        LifetimeParameter { name: name.into(), outlives: Vec::new() }
    }
}

pub(crate) struct Lifetimes {
    /// The lexer's parameters, in order.
    pub(crate) all: Vec<LifetimeParameter>,
    /// The name of the parameter that is the input's lifetime.
    pub(crate) input: String,
}

impl Lifetimes {
    /// Adds to the lifetimes that are `declared` after the lexer's name those that its types use.
    pub(crate) fn new(
        declared: Vec<LifetimeParameter>,
        in_token_or_error: &[String],
        in_extra: &[String],
    ) -> Lifetimes {
        let input = input_lifetime(&declared, in_token_or_error, in_extra).to_string();
        let mut all = declared;
        if !is_among(&input, &all) {
            all.insert(0, LifetimeParameter::unbounded(&input));
        }
        for name in in_token_or_error.iter().chain(in_extra) {
            if !is_among(name, &all) {
                all.push(LifetimeParameter::unbounded(name));
            }
        }
        Lifetimes { all, input }
    }

    /// Whether the input's lifetime is on either side of a bound.
    pub(crate) fn has_bound_on_input(&self) -> bool {
        self.all.iter().any(|LifetimeParameter { name, outlives }| {
            outlives.contains(&self.input) || (*name == self.input && !outlives.is_empty())
        })
    }
}

fn is_among(name: &str, parameters: &[LifetimeParameter]) -> bool {
    parameters.iter().any(|parameter| parameter.name == name)
}

/// Chooses the input's lifetime: `'src` if that is written anywhere, or else the first one declared.
fn input_lifetime<'a>(
    declared: &'a [LifetimeParameter],
    in_token_or_error: &'a [String],
    in_extra: &[String],
) -> &'a str {
    let default = DEFAULT_INPUT_LIFETIME.to_string();
    let is_default_used = in_token_or_error.contains(&default) || in_extra.contains(&default);
    if is_default_used || is_among(&default, declared) {
        return DEFAULT_INPUT_LIFETIME;
    }
    if let Some(first) = declared.first() {
        return &first.name;
    }
    // What a token or an error does not borrow from `extra`, it can only borrow from the input.
    for name in in_token_or_error {
        if !in_extra.contains(name) {
            return name;
        }
    }
    DEFAULT_INPUT_LIFETIME
}

/// Returns the named lifetimes that a type takes from outside itself, in order.
pub(crate) fn free_lifetimes(ty: &mut Type) -> Vec<String> {
    let mut finder = FreeLifetimeFinder { bound: Vec::new(), free: Vec::new() };
    finder.visit(Node::Type(ty));
    finder.free
}

struct FreeLifetimeFinder {
    /// The lifetimes that a `for<..>` in the type introduces.
    bound: Vec<String>,
    free: Vec<String>,
}

impl Visitor for FreeLifetimeFinder {
    fn visit(&mut self, node: Node) {
        match node {
            Node::LifetimeBinder(binder) => {
                for parameter in &binder.lifetimes {
                    self.bound.push(parameter.to_token_stream().to_string());
                }
            }
            Node::Lifetime(lifetime) => {
                let name = lifetime.to_string();
                let is_known = self.bound.contains(&name) || self.free.contains(&name);
                if !is_known && name != "'static" && name != "'_" {
                    self.free.push(name);
                }
            }
            _ => visit_children(self, node),
        }
    }
}

/// Writes `lifetime` wherever the type leaves one out or has `'_`, and returns whether it did.
pub(crate) fn fill_elided(ty: &mut Type, lifetime: &str) -> bool {
    let lifetime = Lifetime::new(lifetime, proc_macro2::Span::call_site());
    let mut filler = ElisionFiller { lifetime, has_filled: false };
    filler.visit(Node::Type(ty));
    filler.has_filled
}

struct ElisionFiller {
    lifetime: Lifetime,
    has_filled: bool,
}

impl Visitor for ElisionFiller {
    fn visit(&mut self, node: Node) {
        match node {
            // A lifetime that is left out in `fn(..)` or `Fn(..)` belongs to that function.
            Node::Type(Type::FnPtr(_)) | Node::PathArguments(PathArguments::Parenthesized(_)) => {}
            Node::Type(Type::Reference(reference)) if reference.lifetime.is_none() => {
                reference.lifetime = Some(self.lifetime.clone());
                self.has_filled = true;
                self.visit(Node::Type(&mut reference.elem));
            }
            Node::Lifetime(lifetime) if lifetime.ident == "_" => {
                *lifetime = self.lifetime.clone();
                self.has_filled = true;
            }
            _ => visit_children(self, node),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the input's lifetime, and then all the parameters, as in `'a of 'a 'b`.
    fn chosen(declared: &str, in_token: &str, in_extra: &str) -> String {
        let names = |list: &str| Vec::from_iter(list.split_whitespace().map(String::from));
        let declared = declared.split_whitespace().map(LifetimeParameter::unbounded).collect();
        let lifetimes = Lifetimes::new(declared, &names(in_token), &names(in_extra));
        let all = Vec::from_iter(lifetimes.all.into_iter().map(|parameter| parameter.name));
        format!("{} of {}", lifetimes.input, all.join(" "))
    }

    #[test]
    fn the_input_has_src_or_else_the_first_declared_lifetime() {
        assert_eq!(chosen("'a 'src", "", ""), "'src of 'a 'src");
        assert_eq!(chosen("'a 'b", "'b", ""), "'a of 'a 'b");
    }

    #[test]
    fn a_lifetime_of_extra_is_not_taken_for_the_inputs() {
        assert_eq!(chosen("", "'arena 'a", "'arena"), "'a of 'a 'arena");
        assert_eq!(chosen("", "'arena", "'arena"), "'src of 'src 'arena");
    }

    #[test]
    fn static_and_bound_lifetimes_are_not_free() {
        let mut ty = syn::parse_str("(&'b T<'a, 'static, 'b>, for<'c> fn(&'c str))").unwrap();
        assert_eq!(free_lifetimes(&mut ty), ["'b", "'a"]);
    }

    #[test]
    fn elided_lifetimes_are_filled_outside_function_types() {
        let mut ty = syn::parse_str("(&T<'_>, fn(&u8))").unwrap();
        assert!(fill_elided(&mut ty, "'a"));
        assert_eq!(ty.to_token_stream().to_string().replace(' ', ""), "(&'aT<'a>,fn(&u8))");
    }
}
