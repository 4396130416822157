//! Reads the enum and its attributes.

use lexgen_automata::charset::InputUnit;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Fields, ItemEnum, LitBool, LitStr, Token, Type, Variant, parenthesized, token};

use super::arguments::{Arguments, Callback, Literal};
use super::arguments::{assigned, has_another, set_once, unknown, up_to_comma};
use super::generics::{Generics, SourceLifetime, TypeArgument};
use super::mistakes::{Mistakes, at, problem};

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
    fn read(&mut self, input: ParseStream) -> syn::Result<()> {
        while !input.is_empty() {
            self.read_one(&Ident::parse_any(input)?, input)?;
            has_another(input)?;
        }
        Ok(())
    }

    fn read_one(&mut self, name: &Ident, input: ParseStream) -> syn::Result<()> {
        let inside;
        match name.to_string().as_str() {
            "crate" => {
                input.parse::<Token![=]>()?;
                self.crate_path = Some(up_to_comma(input)?);
            }
            "error" if input.peek(token::Paren) => {
                parenthesized!(inside in input);
                set_once(&mut self.error, inside.parse()?, name)?;
                self.error_callback = error_callback(&inside)?;
            }
            "error" => set_once(&mut self.error, assigned(input)?, name)?,
            "export_dir" => set_once(&mut self.export_dir, assigned(input)?, name)?,
            "extras" => set_once(&mut self.extras, assigned(input)?, name)?,
            "lifetime" => set_once(&mut self.lifetime, assigned(input)?, name)?,
            "skip" if input.peek(token::Paren) => {
                parenthesized!(inside in input);
                self.skips.push(inside.parse()?);
            }
            "skip" => self.skips.push(input.parse::<Literal>()?.into()),
            "source" => {
                let problem = problem("the source is always `str` or `[u8]`")
                    .help("`#[logos(utf8 = false)]` chooses `[u8]`");
                return Err(at(name.span(), problem));
            }
            "subpattern" => {
                let name = Ident::parse_any(input)?;
                self.subpatterns.push(Subpattern { name, literal: assigned(input)? });
            }
            "type" => self.types.push(TypeArgument { name: input.parse()?, ty: assigned(input)? }),
            "utf8" => set_once(&mut self.is_utf8, assigned::<LitBool>(input)?.value, name)?,
            _ => return Err(unknown(name, &OPTIONS)),
        }
        Ok(())
    }
}

/// What follows the type in `error(..)`.
fn error_callback(input: ParseStream) -> syn::Result<Option<Callback>> {
    if !has_another(input)? {
        return Ok(None);
    }
    if input.peek2(Token![=]) {
        let name = Ident::parse_any(input)?;
        if name != "callback" {
            return Err(unknown(&name, &["callback"]));
        }
        input.parse::<Token![=]>()?;
    }
    let callback = input.parse()?;
    has_another(input)?;
    Ok(Some(callback))
}
