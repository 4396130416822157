//! Reads the enum and its attributes.

use lexgen_automata::charset::InputUnit;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Fields, ItemEnum, LitBool, LitStr, Token, Type, Variant};

use super::arguments::{Arguments, Callback, Literal, set_once, unknown_option};
use super::errors::{Mistakes, at, problem};
use super::generics::{Generics, SourceLifetime, TypeArgument};
use super::punctuation::{self, assigned_value, end_of_argument};

const OPTIONS: [&str; 9] =
    ["crate", "error", "export_dir", "extras", "lifetime", "skip", "subpattern", "type", "utf8"];

pub struct TokenEnum {
    pub name: Ident,
    pub generics: Generics,
    pub options: Options,
    /// The skips, and then the variants' patterns.
    pub definitions: Vec<Definition>,
}

/// What `#[logos(..)]` says.
#[derive(Default)]
pub struct Options {
    pub crate_path: Option<TokenStream>,
    pub error: Option<Type>,
    pub error_callback: Option<Callback>,
    pub export_dir: Option<LitStr>,
    pub extras: Option<Type>,
    pub subpatterns: Vec<Subpattern>,
    is_utf8: Option<bool>,
    lifetime: Option<SourceLifetime>,
    skips: Vec<Arguments>,
    types: Vec<TypeArgument>,
}

pub struct Subpattern {
    pub name: Ident,
    pub literal: Literal,
}

/// One `token`, `regex` or `skip`.
pub struct Definition {
    pub is_regex: bool,
    pub arguments: Arguments,
    pub target: Target,
}

/// What a match becomes.
#[derive(Clone, PartialEq)]
pub enum Target {
    Skip,
    Unit(Ident),
    /// A variant with one field.
    Tuple(Ident),
}

impl TokenEnum {
    /// A definition with a mistake is left out. `None` if not even an `impl` can be written.
    pub fn read(input: TokenStream, mistakes: &mut Mistakes) -> Option<TokenEnum> {
        let not_an_enum =
            |error: syn::Error| at(error.span(), problem("`Logos` is for enums only"));
        let item: ItemEnum = mistakes.or_add(syn::parse2(input).map_err(not_an_enum))?;
        let mut options = Options::default();
        for attribute in item.attrs.iter().filter(|attribute| attribute.path().is_ident("logos")) {
            mistakes.or_add(attribute.parse_args_with(|input: ParseStream| options.read(input)));
        }
        let skip = |arguments| Definition { is_regex: true, arguments, target: Target::Skip };
        let mut definitions = Vec::from_iter(options.skips.drain(..).map(skip));
        for variant in &item.variants {
            read_variant(variant, &mut definitions, mistakes);
        }
        let types = std::mem::take(&mut options.types);
        let generics =
            mistakes.or_add(Generics::of(item.generics, options.lifetime.take(), types))?;
        Some(TokenEnum { name: item.ident, generics, options, definitions })
    }

    pub fn unit(&self) -> InputUnit {
        if self.options.is_utf8 == Some(false) { InputUnit::Byte } else { InputUnit::Char }
    }
}

fn read_variant(variant: &Variant, definitions: &mut Vec<Definition>, mistakes: &mut Mistakes) {
    let target = match &variant.fields {
        Fields::Unit => Target::Unit(variant.ident.clone()),
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            Target::Tuple(variant.ident.clone())
        }
        fields => {
            let problem = problem("a variant has no field, or one without a name")
                .help("put these in a struct or a tuple, and let a callback make it");
            return mistakes.add(at(fields.span(), problem));
        }
    };
    for attribute in &variant.attrs {
        let Some(name) = attribute.path().get_ident() else { continue };
        if name == "token" || name == "regex" {
            let arguments = mistakes.or_add(attribute.parse_args());
            let is_regex = name == "regex";
            let target = target.clone();
            definitions.extend(arguments.map(|arguments| Definition {
                is_regex,
                arguments,
                target,
            }));
        } else if name == "error" {
            let problem = problem("no variant stands for errors")
                .help("the lexer gives `Err(..)`, whose type `#[logos(error = ..)]` sets");
            mistakes.add(at(name.span(), problem));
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
                self.skips.push(punctuation::group(input)?.parse()?);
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
                self.skips.push(Arguments::new(input.parse()?));
                // logos ignores all that stands between this literal and the next comma. To heed
                // it would change the tokens of a crate that builds with logos.
                punctuation::rest_of_argument(input)?;
            }
            "source" => {
                let error = problem("the source is always `str` or `[u8]`")
                    .help("`#[logos(utf8 = false)]` chooses `[u8]`");
                return Err(at(name.span(), error));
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
