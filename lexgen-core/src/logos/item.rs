//! Reads the enum and its attributes.

use std::mem;

use lexgen_automata::charset::InputUnit;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Fields, ItemEnum, LitBool, LitStr, Token, Type, Variant};

use super::arguments::{Arguments, Callback, Literal, set_once, unknown_option};
use super::errors::{Errors, located, new_error};
use super::generics::{Generics, SourceLifetime, TypeArgument};
use super::punctuation::{self, assigned_value, end_of_argument};

const OPTIONS: [&str; 9] =
    ["crate", "error", "export_dir", "extras", "lifetime", "skip", "subpattern", "type", "utf8"];

/// An enum that derives `Logos`, with all that its attributes say.
pub(crate) struct TokenEnum {
    pub(crate) name: Ident,
    pub(crate) generics: Generics,
    pub(crate) options: Options,
    /// The skips, and then the variants' patterns.
    pub(crate) definitions: Vec<Definition>,
}

/// What `#[logos(..)]` says.
#[derive(Default)]
pub(crate) struct Options {
    pub(crate) crate_path: Option<TokenStream>,
    pub(crate) error: Option<Type>,
    pub(crate) error_callback: Option<Callback>,
    pub(crate) export_dir: Option<LitStr>,
    pub(crate) extras: Option<Type>,
    pub(crate) subpatterns: Vec<Subpattern>,
    is_utf8: Option<bool>,
    lifetime: Option<SourceLifetime>,
    skips: Vec<Definition>,
    types: Vec<TypeArgument>,
}

/// `subpattern name = "regex"`
pub(crate) struct Subpattern {
    pub(crate) name: Ident,
    pub(crate) literal: Literal,
}

/// One `token`, `regex` or `skip`.
pub(crate) struct Definition {
    /// False for a `token`, whose literal is plain text.
    pub(crate) is_regex: bool,
    pub(crate) arguments: Arguments,
    pub(crate) target: Target,
}

/// What a match becomes.
#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    /// No token: the match is dropped.
    Skip,
    /// A variant without a field.
    Unit(Ident),
    /// A variant with one field.
    Tuple(Ident),
}

impl TokenEnum {
    /// Reads the derive's input, and leaves out each definition that has a mistake.
    /// Returns `None` if not even an `impl` without definitions can be written.
    pub(crate) fn read(input: TokenStream, errors: &mut Errors) -> Option<TokenEnum> {
        let item: ItemEnum = match syn::parse2(input) {
            Ok(item) => item,
            Err(error) => {
                errors.add(located(error.span(), new_error("`Logos` is for enums only")));
                return None;
            }
        };

        let mut options = Options::default();
        for attribute in &item.attrs {
            if attribute.path().is_ident("logos")
                && let Err(error) =
                    attribute.parse_args_with(|input: ParseStream| options.read(input))
            {
                errors.add(error);
            }
        }

        let mut definitions = mem::take(&mut options.skips);
        for variant in &item.variants {
            read_variant(variant, &mut definitions, errors);
        }

        let types = mem::take(&mut options.types);
        match Generics::new(&item.generics, options.lifetime.as_ref(), types) {
            Ok(generics) => Some(TokenEnum { name: item.ident, generics, options, definitions }),
            Err(error) => {
                errors.add(error);
                None
            }
        }
    }

    /// Returns what the source consists of: characters for a `str`, and bytes for a `[u8]`.
    pub(crate) fn unit(&self) -> InputUnit {
        if self.options.is_utf8 == Some(false) { InputUnit::Byte } else { InputUnit::Char }
    }
}

impl Definition {
    fn skip(arguments: Arguments) -> Definition {
        Definition { is_regex: true, arguments, target: Target::Skip }
    }
}

/// Adds a definition for each `token` and `regex` on a variant.
fn read_variant(variant: &Variant, definitions: &mut Vec<Definition>, errors: &mut Errors) {
    let target = match &variant.fields {
        Fields::Unit => Target::Unit(variant.ident.clone()),
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            Target::Tuple(variant.ident.clone())
        }
        fields => {
            let error = new_error("a variant can have only one field, which has no name")
                .help("put these in a struct or a tuple, and let a callback make it");
            return errors.add(located(fields.span(), error));
        }
    };
    for attribute in &variant.attrs {
        let Some(name) = attribute.path().get_ident() else { continue };
        let is_regex = name == "regex";
        if is_regex || name == "token" {
            match attribute.parse_args() {
                Ok(arguments) => {
                    definitions.push(Definition { is_regex, arguments, target: target.clone() });
                }
                Err(error) => errors.add(error),
            }
        } else if name == "error" {
            let error = new_error("no variant stands for errors")
                .help("the lexer gives `Err(..)`, whose type `#[logos(error = ..)]` sets");
            errors.add(located(name.span(), error));
        }
    }
}

impl Options {
    /// Reads the contents of one `#[logos(..)]`.
    fn read(&mut self, input: ParseStream) -> syn::Result<()> {
        while !input.is_empty() {
            let name = Ident::parse_any(input)?;
            if name == "error" && punctuation::is_at_group(input) {
                let contents = punctuation::group(input)?;
                set_once(&mut self.error, contents.parse()?, &name)?;
                self.error_callback = read_error_callback(&contents)?;
            } else if name == "skip" && punctuation::is_at_group(input) {
                self.skips.push(Definition::skip(punctuation::group(input)?.parse()?));
            } else {
                self.read_value(&name, input)?;
                end_of_argument(input)?;
            }
        }
        Ok(())
    }

    /// Reads what follows the `name` of an option that has no parentheses.
    fn read_value(&mut self, name: &Ident, input: ParseStream) -> syn::Result<()> {
        match name.to_string().as_str() {
            "crate" => {
                input.parse::<Token![=]>()?;
                self.crate_path = Some(punctuation::code_argument(input)?);
            }
            "error" => set_once(&mut self.error, assigned_value(input)?, name)?,
            "export_dir" => set_once(&mut self.export_dir, assigned_value(input)?, name)?,
            "extras" => set_once(&mut self.extras, assigned_value(input)?, name)?,
            "lifetime" => set_once(&mut self.lifetime, assigned_value(input)?, name)?,
            "skip" => {
                self.skips.push(Definition::skip(Arguments::new(input.parse()?)));
                // logos ignores all that stands between this literal and the next comma. To heed
                // it would change the tokens of a crate that builds with logos.
                punctuation::rest_of_argument(input)?;
            }
            "source" => {
                let error = new_error("the source is always `str` or `[u8]`")
                    .help("`#[logos(utf8 = false)]` chooses `[u8]`");
                return Err(located(name.span(), error));
            }
            "subpattern" => {
                let name = Ident::parse_any(input)?;
                punctuation::equals_sign_or_comma(input)?;
                self.subpatterns.push(Subpattern { name, literal: input.parse()? });
            }
            "type" => {
                let name = input.parse()?;
                punctuation::equals_sign_or_comma(input)?;
                self.types.push(TypeArgument { name, ty: input.parse()? });
            }
            "utf8" => {
                let flag: LitBool = assigned_value(input)?;
                set_once(&mut self.is_utf8, flag.value, name)?;
            }
            _ => return Err(unknown_option(name, &OPTIONS)),
        }
        Ok(())
    }
}

/// Reads what follows the type in `error(..)`.
fn read_error_callback(input: ParseStream) -> syn::Result<Option<Callback>> {
    end_of_argument(input)?;
    if input.is_empty() {
        return Ok(None);
    }
    if input.peek2(Token![=]) {
        let name = Ident::parse_any(input)?;
        if name != "callback" {
            return Err(unknown_option(&name, &["callback"]));
        }
        input.parse::<Token![=]>()?;
    }
    let callback = input.parse()?;
    end_of_argument(input)?;
    Ok(Some(callback))
}
