//! The names and types that a spec's options give.

use lexgen_automata::grammar::variant_name;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{GenericParam, Generics, Item, Stmt, Type};

use super::lifetimes::{self, LifetimeParameter, Lifetimes};
use super::parse::{leaf_tokens, statements, tokens};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Code, SyntaxTree};

/// The token's type in a spec that names none.
pub const DEFAULT_TOKEN: &str = "Token";

/// A piece of the user's Rust, as tokens for the macro and as text for a file.
pub struct OptionValue {
    pub tokens: TokenStream,
    pub text: String,
    pub span: crate::source::Span,
    /// Those that it takes from the lexer.
    pub lifetimes: Vec<String>,
}

pub struct Signature {
    pub lexer: Ident,
    pub lifetimes: Lifetimes,
    pub visibility: Option<OptionValue>,
    /// `None` in a program that has no tokens.
    pub token: Option<OptionValue>,
    pub error: Option<OptionValue>,
    pub extra: Option<OptionValue>,
    /// The structs, enums and aliases that the spec's own code declares.
    pub declared_types: Vec<NameWithLifetimes>,
}

/// As in `Lexer<'src, 'arena>`.
pub struct NameWithLifetimes {
    pub name: Ident,
    lifetimes: Vec<LifetimeParameter>,
}

impl Signature {
    /// What is wrong is reported, and replaced by its default.
    pub fn new(spec: &SyntaxTree, errors: &mut Vec<Diagnostic>) -> Signature {
        let options = &spec.options;
        let mut checked = |code: &Option<Code>, parses: fn(TokenStream) -> bool, what: &str| {
            let code = code.as_ref()?;
            let tokens = tokens(code, &options.limits).ok().filter(|tokens| parses(tokens.clone()));
            let Some(tokens) = tokens else {
                errors.push(Diagnostic::error(code.span, format!("this is not {what}")));
                return None;
            };
            // Going by the tokens leaves out any comment, which could hide what comes after it.
            let is_plain = !code.text.contains(['/', '\n']);
            let text = if is_plain { code.text.clone() } else { tokens.to_string() };
            Some(OptionValue { tokens, text, span: code.span, lifetimes: Vec::new() })
        };
        let lexer = checked(
            &options.lexer,
            is::<NameWithLifetimes>,
            "a name that Rust allows, with no parameters but lifetimes",
        );
        let visibility = checked(
            &options.visibility,
            is::<syn::Visibility>,
            "a visibility such as `pub(crate)`",
        );
        let token = checked(&options.token, is::<Type>, "a Rust type");
        let error = checked(&options.error, is::<Type>, "a Rust type");
        let extra = checked(&options.extra, is::<Type>, "a Rust type");
        for mode in &spec.modes {
            if syn::parse_str::<Ident>(&format!("r#{}", variant_name(&mode.name.text))).is_err() {
                errors.push(Diagnostic::error(mode.name.span, "Rust does not allow this name"));
            }
        }
        let lexer = lexer.and_then(|name| syn::parse2(name.tokens).ok());
        let NameWithLifetimes { name, lifetimes: declared } = lexer
            .unwrap_or(NameWithLifetimes { name: format_ident!("Lexer"), lifetimes: Vec::new() });

        let own_types = own_types(spec);
        let token = token.or_else(|| default_token(spec)).filter(|token| !is_unit(token));
        let mut types = [token, error, extra];
        types.iter_mut().flatten().for_each(|ty| ty.add_missing_lifetimes(&own_types));
        let [in_token, in_error, in_extra] = types
            .each_ref()
            .map(|ty| ty.as_ref().map(OptionValue::free_lifetimes).unwrap_or_default());
        let lifetimes = Lifetimes::of(declared, &[in_token, in_error].concat(), &in_extra);
        types.iter_mut().flatten().for_each(|ty| ty.settle_lifetimes(&lifetimes));
        let [token, error, extra] = types;
        Signature {
            lexer: name,
            lifetimes,
            visibility,
            token,
            error,
            extra,
            declared_types: own_types,
        }
    }

    /// Where a type is written, if it borrows the input.
    pub fn span_if_borrows_input(&self, ty: &Option<OptionValue>) -> Option<crate::source::Span> {
        ty.as_ref().filter(|ty| ty.lifetimes.contains(&self.lifetimes.input)).map(|ty| ty.span)
    }

    /// A name that starts with the lexer's, such as `LexerMode`.
    pub fn name_with_suffix(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.lexer)
    }

    /// The name of the scanner's hidden module.
    pub fn module_name(&self) -> Ident {
        let mut name = String::from("__lexgen_");
        for letter in self.lexer.unraw().to_string().chars() {
            if letter.is_uppercase() && !name.ends_with('_') {
                name.push('_');
            }
            name.extend(letter.to_lowercase());
        }
        // Only a name in the usual style can be told from its module's.
        let first = self.lexer.unraw().to_string().chars().next();
        if !first.is_some_and(char::is_uppercase) {
            name += "_scanner";
        }
        Ident::new(&name, Span::call_site())
    }

    /// The last segment of the token type's path.
    pub fn token_name(&self) -> Option<Ident> {
        let mut path: syn::TypePath = syn::parse2(self.token.as_ref()?.tokens.clone()).ok()?;
        path.path.segments.last_mut().map(|segment| segment.ident.clone())
    }
}

impl OptionValue {
    fn as_type(&self) -> Option<Type> {
        syn::parse2(self.tokens.clone()).ok()
    }

    fn free_lifetimes(&self) -> Vec<String> {
        self.as_type().map(lifetimes::free_in).unwrap_or_default()
    }

    fn rewrite(&mut self, tokens: TokenStream) {
        self.text = tokens.to_string();
        self.tokens = tokens;
    }

    /// Makes `Token` into `Token<'_>`, if that is how the spec declares it.
    fn add_missing_lifetimes(&mut self, own_types: &[NameWithLifetimes]) {
        let Some(own) = own_types.iter().find(|own| own.name == self.text) else { return };
        let arguments = match &own.lifetimes[..] {
            [] => return,
            [_] => "'_".into(),
            several => Vec::from_iter(several.iter().map(|each| each.name.as_str())).join(", "),
        };
        self.rewrite(format!("{}<{arguments}>", own.name).parse().unwrap_or_default());
    }

    /// A lifetime that is left out is the input's.
    fn settle_lifetimes(&mut self, all: &Lifetimes) {
        if let Some(filled) = self.as_type().and_then(|ty| lifetimes::with_elided(ty, &all.input)) {
            self.rewrite(filled);
        }
        let free = self.free_lifetimes();
        let names = all.all.iter().map(|parameter| parameter.name.clone());
        self.lifetimes = names.filter(|name| free.contains(name)).collect();
    }
}

impl NameWithLifetimes {
    /// `None` if there are other parameters too.
    fn new(name: Ident, generics: &Generics) -> Option<NameWithLifetimes> {
        let lifetime = |parameter: &GenericParam| match parameter {
            GenericParam::Lifetime(own) if own.lifetime.ident != "_" => Some(LifetimeParameter {
                name: own.lifetime.to_string(),
                outlives: own.bounds.iter().map(ToString::to_string).collect(),
            }),
            _ => None,
        };
        let lifetimes = generics.params.iter().map(lifetime).collect::<Option<_>>()?;
        Some(NameWithLifetimes { name, lifetimes })
    }
}

impl Parse for NameWithLifetimes {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let found = NameWithLifetimes::new(input.parse()?, &input.parse()?);
        found.ok_or_else(|| input.error("expected lifetimes"))
    }
}

fn own_types(spec: &SyntaxTree) -> Vec<NameWithLifetimes> {
    let blocks = spec.prologue.iter().chain(&spec.epilogue);
    let items = blocks.flat_map(|code| statements(code, &spec.options.limits).unwrap_or_default());
    let declared = |item: Stmt| match item {
        Stmt::Item(
            Item::Enum(syn::ItemEnum { ident, generics, .. })
            | Item::Struct(syn::ItemStruct { ident, generics, .. })
            | Item::Type(syn::ItemType { ident, generics, .. }),
        ) => NameWithLifetimes::new(ident, &generics),
        _ => None,
    };
    items.filter_map(declared).collect()
}

fn is<T: Parse>(tokens: TokenStream) -> bool {
    syn::parse2::<T>(tokens).is_ok()
}

fn is_unit(written: &OptionValue) -> bool {
    written.text.replace(' ', "") == "()"
}

/// Whether a word is among the tokens of some code.
pub fn mentions_identifier(spec: &SyntaxTree, code: &Code, word: &str) -> bool {
    let tokens = tokens(code, &spec.options.limits).unwrap_or_default();
    leaf_tokens(tokens).iter().any(|leaf| matches!(leaf, TokenTree::Ident(name) if name == word))
}

/// `Token`, unless this is a whole program that never speaks of one.
fn default_token(spec: &SyntaxTree) -> Option<OptionValue> {
    let has_tokens = spec.options.main.is_none()
        || spec.all_code().any(|code| mentions_identifier(spec, code, DEFAULT_TOKEN));
    has_tokens.then(|| OptionValue {
        tokens: format_ident!("{DEFAULT_TOKEN}").into_token_stream(),
        text: DEFAULT_TOKEN.into(),
        span: Default::default(),
        lifetimes: Vec::new(),
    })
}
