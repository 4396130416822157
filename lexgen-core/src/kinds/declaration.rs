//! Parses the declaration of the enum of kinds.

use lexgen_automata::limits::Limits;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashSet;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, Meta, Path, Token, Visibility};

use super::Kind;
use crate::actions::expressions::last_segment;
use crate::actions::parse;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Code;

/// The traits that the enum always derives, each with its module in `core`.
pub(crate) const STANDARD_DERIVES: [(&str, &str); 8] = [
    ("clone", "Clone"),
    ("marker", "Copy"),
    ("fmt", "Debug"),
    ("cmp", "PartialEq"),
    ("cmp", "Eq"),
    ("cmp", "PartialOrd"),
    ("cmp", "Ord"),
    ("hash", "Hash"),
];

pub(crate) struct KindEnum {
    pub(crate) span: Span,
    pub(crate) attributes: Attributes,
    /// Whether the user derives `Display`, which then takes the place of the generated one.
    pub(crate) derives_display: bool,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    pub(crate) variants: Vec<Kind>,
    /// Where the `..` stands among the variants that are listed.
    pub(crate) rest_index: Option<usize>,
}

/// The attributes that are passed on to the enum, or to one of its variants.
#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) all: Vec<TokenStream>,
    /// The `cfg` attributes among them. All code that names the item needs these too.
    pub(crate) conditions: Vec<TokenStream>,
    pub(crate) is_documented: bool,
    pub(crate) is_deprecated: bool,
}

impl Attributes {
    fn add(&mut self, attribute: &Attribute) {
        self.all.push(attribute.to_token_stream());
        if attribute.path().is_ident("cfg") {
            self.conditions.push(attribute.to_token_stream());
        }
        self.is_deprecated |= attribute.path().is_ident("deprecated");
        self.is_documented |=
            attribute.path().is_ident("doc") && !matches!(attribute.meta, Meta::List(_));
    }
}

impl KindEnum {
    /// A spec file leaves out the word `enum`, and then gets `default_visibility` unless it writes one.
    pub(crate) fn parse(
        code: &Code,
        default_visibility: TokenStream,
        limits: &Limits,
    ) -> Result<KindEnum, Diagnostic> {
        let tokens = parse::tokens(code, limits)?;
        let parser = |input: ParseStream| KindEnum::read(input, code.span, default_visibility);
        parser.parse2(tokens).map_err(|error| {
            Diagnostic::error(parse::span_in_spec(code, error.span()), error.to_string())
        })
    }

    fn read(
        input: ParseStream,
        span: Span,
        default_visibility: TokenStream,
    ) -> syn::Result<KindEnum> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = match (input.parse()?, input.parse::<Option<Token![enum]>>()?) {
            (Visibility::Inherited, None) => default_visibility,
            (written, _) => written.to_token_stream(),
        };
        let mut kinds = KindEnum {
            span,
            attributes: Attributes::default(),
            derives_display: false,
            visibility,
            name: input.parse()?,
            variants: Vec::new(),
            rest_index: None,
        };
        for attribute in &attributes {
            kinds.add_attribute(attribute)?;
        }
        let body;
        syn::braced!(body in input);
        kinds.read_variants(&body)?;
        Ok(kinds)
    }

    /// Adds an attribute of the enum, without what the enum has anyway.
    fn add_attribute(&mut self, attribute: &Attribute) -> syn::Result<()> {
        if attribute.path().is_ident("repr") {
            if attribute.parse_args::<Ident>().is_ok_and(|integer| integer == "u16") {
                return Ok(());
            }
            return Err(syn::Error::new_spanned(
                attribute,
                "an enum of kinds is always `#[repr(u16)]`",
            ));
        }
        if !attribute.path().is_ident("derive") {
            self.attributes.add(attribute);
            return Ok(());
        }
        let paths = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
        for path in &paths {
            let Some(name) = last_segment(path) else { continue };
            self.derives_display |= name == "Display";
            if !STANDARD_DERIVES.iter().any(|(_, standard)| name == standard) {
                self.attributes.all.push(quote!(#[derive(#path)]));
            }
        }
        Ok(())
    }

    fn read_variants(&mut self, input: ParseStream) -> syn::Result<()> {
        let mut names = FxHashSet::default();
        while !input.is_empty() {
            if input.peek(Token![..]) {
                if self.rest_index.replace(self.variants.len()).is_some() {
                    return Err(input.error("an enum has only one `..`"));
                }
                input.parse::<Token![..]>()?;
            } else {
                let kind = read_variant(input)?;
                if !names.insert(kind.name.to_string()) {
                    return Err(syn::Error::new(
                        kind.name.span(),
                        format!("`{}` is listed twice", kind.name),
                    ));
                }
                self.variants.push(kind);
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }
}

fn read_variant(input: ParseStream) -> syn::Result<Kind> {
    let attributes = input.call(Attribute::parse_outer)?;
    if input.peek(Token![..]) {
        return Err(
            input.error("`..` takes no attribute or doc comment: list the variant that it is for")
        );
    }
    let mut kind = Kind::new(input.parse()?);
    for attribute in &attributes {
        if attribute.path().is_ident("name") {
            kind.given_name = Some(given_name(attribute)?);
        } else {
            kind.attributes.add(attribute);
        }
    }
    let name = &kind.name;
    if input.peek(Token![=]) {
        return Err(input
            .error(format!("`{name}` cannot have a number: kinds are numbered from 0, in order")));
    }
    if input.peek(syn::token::Paren) || input.peek(syn::token::Brace) {
        return Err(input.error(format!(
            "`{name}` cannot have fields: put the kind and its value in a token type of your own"
        )));
    }
    Ok(kind)
}

fn given_name(attribute: &Attribute) -> syn::Result<String> {
    match &attribute.meta {
        Meta::NameValue(syn::MetaNameValue {
            value: Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }),
            ..
        }) => Ok(text.value()),
        _ => Err(syn::Error::new_spanned(attribute, "expected `#[name = \"text\"]`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<KindEnum, String> {
        let code = Code { text: text.into(), ..Code::default() };
        KindEnum::parse(&code, quote!(pub), &Limits::default()).map_err(|error| error.message)
    }

    #[test]
    fn what_the_enum_has_anyway_is_not_passed_on() {
        let kinds =
            parse("#[derive(Debug, Default)] #[repr(u16)] K { #[name = \"an a\"] A, .., B }")
                .unwrap();
        assert_eq!(kinds.attributes.all.len(), 1);
        assert_eq!((kinds.visibility.to_string(), kinds.rest_index), ("pub".into(), Some(1)));
        assert_eq!(kinds.variants[0].display_text(), "an a");
        assert!(parse("enum K { A }").unwrap().visibility.is_empty());
    }

    #[test]
    fn a_kind_is_only_a_name() {
        for (variants, cause) in [
            ("A(u8)", "fields"),
            ("A = 1", "number"),
            ("A, A", "twice"),
            (".., ..", "only one"),
            ("#[name] A", "expected"),
        ] {
            assert!(
                parse(&format!("K {{ {variants} }}")).err().unwrap().contains(cause),
                "{variants}"
            );
        }
    }
}
