//! The attributes in a macro call, which do what they do on a struct and on the arms of a `match`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, LitBool, Meta, Token};

use super::Reader;
use crate::diagnostic::{Diagnostic, FINDING_NAMES};
use crate::syntax::Name;

const LINT_LEVELS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];
/// A lexer has these whenever its parts do.
const ALREADY_DERIVED: [&str; 2] = ["Clone", "Debug"];
const NOT_DERIVABLE: [&str; 7] =
    ["Copy", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// A macro cannot evaluate a `cfg`. So it expands to two calls of itself, one under the condition
/// and one under its opposite, and each starts with its answer.
#[derive(Default)]
pub struct Conditions {
    answers: Vec<(String, bool)>,
    /// The first that has no answer yet.
    pub open: Option<TokenStream>,
}

/// The input of such a call.
pub fn with_cfg_answer(input: &TokenStream, condition: &TokenStream, holds: bool) -> TokenStream {
    quote!(@[#holds #condition] #input)
}

impl Conditions {
    pub fn read_answers(&mut self, input: ParseStream) -> syn::Result<()> {
        while input.parse::<Option<Token![@]>>()?.is_some() {
            let answer;
            syn::bracketed!(answer in input);
            let holds = answer.parse::<LitBool>()?.value;
            self.answers.push((key(&answer.parse()?), holds));
        }
        Ok(())
    }

    fn holds(&mut self, condition: TokenStream) -> bool {
        let key = key(&condition);
        let answer = self.answers.iter().find(|(known, _)| *known == key);
        answer.map(|(_, holds)| *holds).unwrap_or_else(|| {
            self.open.get_or_insert(condition);
            false
        })
    }

    /// Reads attributes, with those in a `cfg_attr` in its place, if it holds and `matters`.
    fn read(&mut self, input: ParseStream, matters: fn(&Meta) -> bool) -> syn::Result<Vec<Meta>> {
        let mut pending = Vec::from_iter(
            input.call(Attribute::parse_outer)?.into_iter().rev().map(|each| each.meta),
        );
        let mut found = Vec::new();
        while let Some(attribute) = pending.pop() {
            if !attribute.path().is_ident("cfg_attr") {
                found.push(attribute);
                continue;
            }
            let (condition, inner) = attribute.require_list()?.parse_args_with(conditional)?;
            if !inner.iter().any(matters) {
                found.push(attribute);
            } else if self.holds(condition) {
                pending.extend(inner.into_iter().rev());
            }
        }
        Ok(found)
    }
}

/// The blanks between tokens can change as they go through rustc.
fn key(condition: &TokenStream) -> String {
    let leaves = condition.to_string();
    let pieces = leaves.split('"').enumerate();
    let is_string = |number: usize| number % 2 == 1;
    Vec::from_iter(pieces.map(|(number, piece)| {
        if is_string(number) { piece.into() } else { piece.replace(char::is_whitespace, "") }
    }))
    .join("\"")
}

/// The arguments of `cfg_attr`.
fn conditional(input: ParseStream) -> syn::Result<(TokenStream, Vec<Meta>)> {
    let mut condition = TokenStream::new();
    while input.parse::<Option<Token![,]>>()?.is_none() {
        condition.extend([input.parse::<proc_macro2::TokenTree>()?]);
    }
    let attributes = Punctuated::<Meta, Token![,]>::parse_terminated(input)?;
    Ok((condition, attributes.into_iter().collect()))
}

fn name_of(attribute: &Meta) -> String {
    attribute.path().to_token_stream().to_string().replace(' ', "")
}

/// The attributes of a rule or another item, with those of the modes around it.
#[derive(Clone, Default)]
pub struct ItemAttributes {
    /// By a `cfg` that does not hold.
    pub is_left_out: bool,
    /// Findings.
    pub allowed: Vec<Name>,
    /// The attributes about rustc's and clippy's lints.
    pub lint_levels: TokenStream,
    pub doc: Option<String>,
}

impl Reader {
    pub(super) fn struct_attributes(&mut self, input: ParseStream) -> syn::Result<()> {
        let matters = |attribute: &Meta| {
            let name = name_of(attribute);
            ["lexgen", "derive", "cfg", "cfg_attr"]
                .iter()
                .chain(&LINT_LEVELS)
                .any(|known| *known == name)
        };
        for attribute in self.conditions.read(input, matters)? {
            match name_of(&attribute).as_str() {
                "lexgen" => {
                    let options = |list: ParseStream| self.options(list);
                    let outcome = attribute.require_list()?.parse_args_with(options);
                    outcome.unwrap_or_else(|error| self.report(&error));
                }
                "cfg" => self
                    .spec
                    .macro_call
                    .cfg_conditions
                    .push(attribute.require_list()?.tokens.clone()),
                "derive" => self.derive(&attribute)?,
                // Wherever an expectation is met, it would be unmet in the other place.
                "expect" => self.spec.macro_call.attributes.extend(quote!(#[#attribute])),
                level if LINT_LEVELS.contains(&level) => {
                    let mut sorted = ItemAttributes::default();
                    self.lint_level(&attribute, &mut sorted)?;
                    self.spec.options.allowed_findings.append(&mut sorted.allowed);
                    self.spec.macro_call.attributes.extend(sorted.lint_levels.clone());
                    self.spec.macro_call.lint_levels.extend(sorted.lint_levels);
                }
                name => {
                    self.spec.macro_call.is_documented |=
                        name == "doc" && attribute.require_list().is_err();
                    self.spec.macro_call.attributes.extend(quote!(#[#attribute]));
                }
            }
        }
        Ok(())
    }

    fn derive(&mut self, attribute: &Meta) -> syn::Result<()> {
        let list = Punctuated::<syn::Path, Token![,]>::parse_terminated;
        for path in attribute.require_list()?.parse_args_with(list)? {
            let Some(name) = path.segments.last().map(|last| &last.ident) else { continue };
            if NOT_DERIVABLE.iter().any(|known| name == known) {
                let span = self.places.add(name.span());
                let error = Diagnostic::error(span, format!("a lexer cannot be `{name}`"));
                self.diagnostics.push(
                    error.help(
                        "it can be `Clone` and `Debug`; the token's derives go on its own type",
                    ),
                );
            } else if !ALREADY_DERIVED.iter().any(|known| name == known) {
                self.spec.macro_call.attributes.extend(quote!(#[derive(#path)]));
            }
        }
        Ok(())
    }

    pub(super) fn item_attributes(
        &mut self,
        input: ParseStream,
        outer: &ItemAttributes,
    ) -> syn::Result<ItemAttributes> {
        let mut found = ItemAttributes { doc: None, ..outer.clone() };
        for attribute in self.conditions.read(input, |_| true)? {
            match name_of(&attribute).as_str() {
                "cfg" => {
                    let condition = attribute.require_list()?.tokens.clone();
                    found.is_left_out = found.is_left_out || !self.conditions.holds(condition);
                }
                "doc" => {
                    if let Meta::NameValue(doc) = &attribute
                        && let Expr::Lit(syn::ExprLit { lit: Lit::Str(line), .. }) = &doc.value
                    {
                        found.doc.get_or_insert_default().extend([&line.value(), "\n"]);
                    }
                }
                "rustfmt::skip" => {}
                level if LINT_LEVELS.contains(&level) => self.lint_level(&attribute, &mut found)?,
                _ => {
                    let span = self.places.code(attribute.path().to_token_stream()).span;
                    let error = Diagnostic::error(span, "a rule cannot have this attribute").help(
                        "it takes `cfg`, `allow` and their like; options go above the `struct`",
                    );
                    self.diagnostics.push(error);
                }
            }
        }
        Ok(found)
    }

    /// Takes our findings out of a list of lints, and leaves the others to rustc.
    fn lint_level(&mut self, attribute: &Meta, found: &mut ItemAttributes) -> syn::Result<()> {
        let is_allowing = matches!(name_of(attribute).as_str(), "allow" | "expect");
        let mut lints = Vec::new();
        for item in split_at_commas(attribute.require_list()?.tokens.clone()) {
            let text = item.to_string().replace(' ', "").replace('_', "-");
            if is_allowing && (text == "all" || FINDING_NAMES.contains(&text.as_str())) {
                found.allowed.push(Name { text, span: self.places.code(item).span });
            } else {
                lints.push(item);
            }
        }
        if lints.iter().any(|item| !item.to_string().starts_with("reason")) {
            let level = attribute.path();
            found.lint_levels.extend(quote!(#[#level(#(#lints),*)]));
        }
        Ok(())
    }
}

fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens = Vec::from_iter(tokens);
    let items = tokens.split(|token| token.to_string() == ",").filter(|item| !item.is_empty());
    items.map(|item| item.iter().cloned().collect()).collect()
}
