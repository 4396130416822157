//! The attributes in a macro call, which do what they do on a struct and on the arms of a `match`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, Lit, Meta, Token};

use super::reader::MacroReader;
use crate::diagnostic::{ALL_FINDINGS, Diagnostic, FINDING_NAMES};
use crate::syntax::tokens::{is_punctuation, is_word, to_stream, to_vec};
use crate::syntax::{Code, Name};

const LINT_LEVELS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

/// The attributes of a rule or another item, together with those of the modes around it.
#[derive(Clone, Default)]
pub(crate) struct ItemAttributes {
    /// Whether a `cfg` that does not hold leaves the item out.
    pub(crate) is_disabled: bool,
    pub(crate) allowed_findings: Vec<Name>,
    /// The attributes about the lints of rustc and clippy.
    pub(crate) lint_levels: TokenStream,
    /// The item's own doc comment.
    pub(crate) doc: Option<String>,
}

impl MacroReader {
    /// Reads the attributes of the `struct`. Those that mean nothing to lexgen go to its type.
    pub(super) fn struct_attributes(&mut self, input: ParseStream) -> syn::Result<()> {
        for attribute in self.expanded_attributes(input, concerns_lexgen)? {
            match attribute_name(&attribute).as_str() {
                "lexgen" => {
                    let list = attribute.require_list()?;
                    if let Err(error) = list.parse_args_with(|list: ParseStream| self.options(list))
                    {
                        self.report(&error);
                    }
                }
                "cfg" => self.tree.macro_call.cfg_conditions.push(arguments(&attribute)?),
                "derive" => self.derive(&attribute)?,
                // The actions get no copy, since rustc warns of each copy whose lint does not fire.
                "expect" => self.tree.macro_call.attributes.extend(quote!(#[#attribute])),
                name if LINT_LEVELS.contains(&name) => {
                    let mut levels = ItemAttributes::default();
                    self.lint_level(&attribute, &mut levels)?;
                    self.tree.options.allowed_findings.append(&mut levels.allowed_findings);
                    self.tree.macro_call.attributes.extend(levels.lint_levels.clone());
                    self.tree.macro_call.lint_levels.extend(levels.lint_levels);
                }
                name => {
                    // A list such as `doc(hidden)` is no documentation.
                    if name == "doc" && !matches!(attribute, Meta::List(_)) {
                        self.tree.macro_call.is_documented = true;
                    }
                    self.tree.macro_call.attributes.extend(quote!(#[#attribute]));
                }
            }
        }
        Ok(())
    }

    /// Reads the attributes of an item, and adds those that it inherits from `outer`.
    pub(super) fn item_attributes(
        &mut self,
        input: ParseStream,
        outer: &ItemAttributes,
    ) -> syn::Result<ItemAttributes> {
        let mut item = ItemAttributes { doc: None, ..outer.clone() };
        for attribute in self.expanded_attributes(input, |_| true)? {
            match attribute_name(&attribute).as_str() {
                "cfg" => {
                    let condition = arguments(&attribute)?;
                    item.is_disabled = item.is_disabled || !self.cfg.holds(condition);
                }
                "doc" => {
                    if let Meta::NameValue(doc) = &attribute
                        && let Expr::Lit(syn::ExprLit { lit: Lit::Str(line), .. }) = &doc.value
                    {
                        let doc = item.doc.get_or_insert_default();
                        doc.push_str(&line.value());
                        doc.push('\n');
                    }
                }
                "rustfmt::skip" => {}
                name if LINT_LEVELS.contains(&name) => self.lint_level(&attribute, &mut item)?,
                _ => {
                    let span = self.spans.add_tokens(&attribute.path().to_token_stream());
                    let error = Diagnostic::error(span, "a rule cannot have this attribute");
                    let help =
                        "it takes `cfg`, `allow` and their like; options go above the `struct`";
                    self.diagnostics.push(error.help(help));
                }
            }
        }
        Ok(item)
    }

    /// Reads attributes, and replaces each `cfg_attr` with its contents if its condition holds.
    ///
    /// Deciding a condition takes another call of the macro. So a `cfg_attr` is left as it is, for
    /// rustc to decide, unless one of its attributes `is_needed`.
    fn expanded_attributes(
        &mut self,
        input: ParseStream,
        is_needed: fn(&Meta) -> bool,
    ) -> syn::Result<Vec<Meta>> {
        let mut expanded = Vec::new();
        for attribute in input.call(Attribute::parse_outer)? {
            self.expand_attribute(attribute.meta, is_needed, &mut expanded)?;
        }
        Ok(expanded)
    }

    fn expand_attribute(
        &mut self,
        attribute: Meta,
        is_needed: fn(&Meta) -> bool,
        expanded: &mut Vec<Meta>,
    ) -> syn::Result<()> {
        if !attribute.path().is_ident("cfg_attr") {
            expanded.push(attribute);
            return Ok(());
        }
        let (condition, contents) =
            attribute.require_list()?.parse_args_with(cfg_attr_arguments)?;
        if !contents.iter().any(is_needed) {
            expanded.push(attribute);
        } else if self.cfg.holds(condition) {
            for inner in contents {
                self.expand_attribute(inner, is_needed, expanded)?;
            }
        }
        Ok(())
    }

    /// Reads and applies the list in `#[lexgen(..)]`.
    fn options(&mut self, list: ParseStream) -> syn::Result<()> {
        while !list.is_empty() {
            let name = self.spans.add_name(&list.call(Ident::parse_any)?);
            let value = self.option_value(list)?;
            if let Err(error) = self.tree.options.set(&name, value) {
                self.diagnostics.push(error);
            }
            if !list.is_empty() {
                list.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    /// Reads what follows an option's name: `(list)`, `= "text"`, `= 10`, `= Type` or nothing.
    fn option_value(&mut self, list: ParseStream) -> syn::Result<Option<Code>> {
        let tokens = if list.peek(syn::token::Paren) {
            list.parse::<proc_macro2::Group>()?.stream()
        } else if list.parse::<Token![=]>().is_err() {
            return Ok(None);
        } else if list.peek(syn::LitStr) {
            let string: syn::LitStr = list.parse()?;
            let span = self.spans.add(string.span());
            return Ok(Some(Code { span, text: string.value(), tokens: None }));
        } else if list.peek(syn::LitInt) {
            list.parse::<TokenTree>()?.into()
        } else {
            list.parse::<syn::Type>()?.to_token_stream()
        };
        Ok(Some(self.spans.add_code(tokens)))
    }

    fn derive(&mut self, attribute: &Meta) -> syn::Result<()> {
        let parse_paths = Punctuated::<syn::Path, Token![,]>::parse_terminated;
        for path in &attribute.require_list()?.parse_args_with(parse_paths)? {
            let Some(last_segment) = path.segments.last() else { continue };
            let name = &last_segment.ident;
            match name.to_string().as_str() {
                // A lexer has these anyway, whenever its parts do.
                "Clone" | "Debug" => {}
                "Copy" | "Default" | "Eq" | "Hash" | "Ord" | "PartialEq" | "PartialOrd" => {
                    let span = self.spans.add(name.span());
                    let error = Diagnostic::error(span, format!("a lexer cannot be `{name}`"));
                    let help =
                        "it can be `Clone` and `Debug`; the token's derives go on its own type";
                    self.diagnostics.push(error.help(help));
                }
                _ => self.tree.macro_call.attributes.extend(quote!(#[derive(#path)])),
            }
        }
        Ok(())
    }

    /// Adds `allow(..)` or another lint level to `item`. It takes lexgen's findings out of the
    /// list, and leaves the other lints to rustc.
    fn lint_level(&mut self, attribute: &Meta, item: &mut ItemAttributes) -> syn::Result<()> {
        let level = attribute.path();
        let is_allowing = level.is_ident("allow") || level.is_ident("expect");
        let mut for_rustc = Vec::new();
        let mut has_lint = false;
        for argument in to_vec(arguments(attribute)?).split(|token| is_punctuation(token, ',')) {
            let Some(first) = argument.first() else { continue };
            if is_allowing && let Some(text) = finding_name(argument) {
                let span = self.spans.add_tokens(&to_stream(argument));
                item.allowed_findings.push(Name { text, span });
            } else {
                has_lint |= !is_word(first, "reason");
                for_rustc.push(to_stream(argument));
            }
        }
        if has_lint {
            item.lint_levels.extend(quote!(#[#level(#(#for_rustc),*)]));
        }
        Ok(())
    }
}

/// Whether an attribute of the `struct` changes what is generated, and is not just passed on.
fn concerns_lexgen(attribute: &Meta) -> bool {
    let name = attribute_name(attribute);
    matches!(name.as_str(), "lexgen" | "derive" | "cfg" | "cfg_attr")
        || LINT_LEVELS.contains(&name.as_str())
}

/// Returns the path of an attribute, such as `allow` or `rustfmt::skip`.
fn attribute_name(attribute: &Meta) -> String {
    concatenate(&to_vec(attribute.path().to_token_stream()))
}

/// Returns the tokens between an attribute's parentheses.
fn arguments(attribute: &Meta) -> syn::Result<TokenStream> {
    Ok(attribute.require_list()?.tokens.clone())
}

/// Returns the name of the finding that the tokens spell, as `dead_rule` or as `dead-rule`.
fn finding_name(tokens: &[TokenTree]) -> Option<String> {
    let name = concatenate(tokens).replace('_', "-");
    if name == ALL_FINDINGS || FINDING_NAMES.contains(&name.as_str()) { Some(name) } else { None }
}

/// Writes tokens with no blanks between them.
fn concatenate(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for token in tokens {
        text += &token.to_string();
    }
    text
}

/// Reads the condition of a `cfg_attr`, and the attributes after it.
fn cfg_attr_arguments(
    input: ParseStream,
) -> syn::Result<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let mut condition = Vec::new();
    while input.parse::<Token![,]>().is_err() {
        condition.push(input.parse()?);
    }
    Ok((to_stream(&condition), Punctuated::parse_terminated(input)?))
}
