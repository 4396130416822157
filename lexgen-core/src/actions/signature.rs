//! Parses the options that give the lexer its name, its visibility and its types.

use lexgen_automata::grammar::variant_name;
use lexgen_automata::limits::Limits;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{GenericParam, Generics, Item, Stmt, Type};

use super::expressions::last_segment;
use super::lifetimes::{self, LifetimeParameter, Lifetimes};
use super::parse;
use crate::diagnostic::Diagnostic;
use crate::kinds::declaration::KindEnum;
use crate::source::Span;
use crate::syntax::code::token_texts;
use crate::syntax::stack::ExpectedSyntax;
use crate::syntax::{Code, SyntaxTree};

/// The lexer's name in a spec that gives none.
const DEFAULT_LEXER: &str = "Lexer";
/// The token's type in a spec that names none.
pub(crate) const DEFAULT_TOKEN: &str = "Token";

/// The names and types in a lexer's interface.
pub struct Signature {
    /// The name of the lexer's struct.
    pub(crate) lexer: Ident,
    /// Whether `lexer` is the name that the user meant, and not a stand-in for an unreadable one.
    pub(crate) is_lexer_name_known: bool,
    pub(crate) lifetimes: Lifetimes,
    pub(crate) visibility: Option<TypeOrVisibility>,
    /// `None` in a program that has no tokens.
    pub(crate) token: Option<TypeOrVisibility>,
    pub(crate) error: Option<TypeOrVisibility>,
    pub(crate) extra: Option<TypeOrVisibility>,
    pub(crate) kinds: Option<KindEnum>,
    /// The structs, enums and aliases that the spec's own code declares.
    pub(crate) declared_types: Vec<NameWithLifetimes>,
}

/// A type or a visibility that an option gives.
pub(crate) struct TypeOrVisibility {
    /// The value for the macro's output.
    pub(crate) tokens: TokenStream,
    /// The same value for a generated file.
    pub(crate) text: String,
    pub(crate) span: Span,
    /// The lexer's lifetimes that the type uses, in the lexer's order.
    pub(crate) lifetimes: Vec<String>,
}

/// The head of a type's declaration, such as `Lexer<'src, 'arena>`.
pub(crate) struct NameWithLifetimes {
    pub(crate) name: Ident,
    lifetimes: Vec<LifetimeParameter>,
}

impl Signature {
    /// An option that is wrong is reported in `errors`, and replaced by its default.
    pub(crate) fn new(spec: &SyntaxTree, errors: &mut Vec<Diagnostic>) -> Signature {
        let options = &spec.options;
        let limits = &options.limits;
        let lexer = read_option(&options.lexer, read_lexer_name, limits, errors);
        let visibility = read_option(&options.visibility, read_visibility, limits, errors);
        let mut token = read_option(&options.token, read_type, limits, errors);
        let mut error = read_option(&options.error, read_type, limits, errors);
        let mut extra = read_option(&options.extra, read_type, limits, errors);
        let kinds = read_kinds(spec, &visibility, errors);
        check_mode_names(spec, errors);

        if token.is_none() {
            token = default_token(spec);
        }
        token.take_if(|token| token.is_unit());

        let declared_types = declared_types(spec);
        let mut in_token_or_error = Vec::new();
        for ty in [&mut token, &mut error].into_iter().flatten() {
            ty.add_missing_lifetimes(&declared_types);
            in_token_or_error.append(&mut ty.free_lifetimes());
        }
        let mut in_extra = Vec::new();
        if let Some(ty) = &mut extra {
            ty.add_missing_lifetimes(&declared_types);
            in_extra = ty.free_lifetimes();
        }

        let is_lexer_name_known = match &options.lexer {
            // The default is also the right name for a `Lexer<T>`, whose parameter is refused.
            Some(code) => {
                lexer.is_some()
                    || token_texts(&code.text, spec.dialect).first() == Some(&DEFAULT_LEXER)
            }
            None => !spec.is_macro_call(),
        };
        let (lexer, declared_lifetimes) = match lexer {
            Some(lexer) => (lexer.name, lexer.lifetimes),
            None => (format_ident!("{DEFAULT_LEXER}"), Vec::new()),
        };
        let lifetimes = Lifetimes::new(declared_lifetimes, &in_token_or_error, &in_extra);
        for ty in [&mut token, &mut error, &mut extra].into_iter().flatten() {
            ty.resolve_lifetimes(&lifetimes);
        }
        Signature {
            lexer,
            is_lexer_name_known,
            lifetimes,
            visibility,
            token,
            error,
            extra,
            kinds,
            declared_types,
        }
    }

    /// Returns where `ty` is written, if it borrows the input.
    pub(crate) fn span_if_borrows_input(&self, ty: &Option<TypeOrVisibility>) -> Option<Span> {
        match ty {
            Some(ty) if ty.lifetimes.contains(&self.lifetimes.input) => Some(ty.span),
            _ => None,
        }
    }

    /// Returns a name that starts with the lexer's, such as `LexerMode`.
    pub(crate) fn name_with_suffix(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.lexer)
    }

    pub fn mode_enum_name(&self) -> String {
        self.name_with_suffix("Mode").to_string()
    }

    /// Returns the name of the scanner's hidden module: `__lexgen_my_lexer` for `MyLexer`.
    pub(crate) fn module_name(&self) -> Ident {
        let lexer = self.lexer.unraw().to_string();
        let mut name = String::from("__lexgen_");
        for letter in lexer.chars() {
            if letter.is_uppercase() && !name.ends_with('_') {
                name.push('_');
            }
            name.extend(letter.to_lowercase());
        }
        // Without this, the lexers `Words` and `words` would have the same module.
        if !lexer.starts_with(char::is_uppercase) {
            name += "_scanner";
        }
        Ident::new(&name, proc_macro2::Span::call_site())
    }

    /// Returns the last segment of the token type's path, if that type is a path.
    pub(crate) fn token_name(&self) -> Option<Ident> {
        let ty: syn::TypePath = syn::parse2(self.token.as_ref()?.tokens.clone()).ok()?;
        last_segment(&ty.path).cloned()
    }
}

/// Reads an option with `read`, if it is given. A mistake is added to `errors`.
fn read_option<T>(
    option: &Option<Code>,
    read: fn(&Code, &Limits) -> Result<T, Diagnostic>,
    limits: &Limits,
    errors: &mut Vec<Diagnostic>,
) -> Option<T> {
    match read(option.as_ref()?, limits) {
        Ok(value) => Some(value),
        Err(error) => {
            errors.push(error);
            None
        }
    }
}

fn read_kinds(
    spec: &SyntaxTree,
    visibility: &Option<TypeOrVisibility>,
    errors: &mut Vec<Diagnostic>,
) -> Option<KindEnum> {
    let visibility = visibility.as_ref().map_or(quote!(pub), |written| written.tokens.clone());
    let kinds = KindEnum::parse(spec.kind_enum.as_ref()?, visibility, &spec.options.limits);
    kinds.map_err(|error| errors.push(error)).ok()
}

fn read_lexer_name(code: &Code, limits: &Limits) -> Result<NameWithLifetimes, Diagnostic> {
    let expected = "a name that Rust allows, with no parameters but lifetimes";
    let (LexerHead { name, generics }, _) = parse_option(code, limits, expected)?;
    refuse_generics(code, &generics)?;
    NameWithLifetimes::new(name, &generics).ok_or_else(|| not_expected(code, expected))
}

/// The lexer's name with all that could follow a struct's, so that what is refused can be named.
struct LexerHead {
    name: Ident,
    generics: Generics,
}

impl Parse for LexerHead {
    fn parse(input: ParseStream) -> syn::Result<LexerHead> {
        let name = input.parse()?;
        let mut generics: Generics = input.parse()?;
        generics.where_clause = input.parse()?;
        Ok(LexerHead { name, generics })
    }
}

/// Checks that the lexer has no type parameter, no const parameter and no `where` clause.
fn refuse_generics(code: &Code, generics: &Generics) -> Result<(), Diagnostic> {
    let error = |detail: String| {
        Diagnostic::error(code.span, format!("a lexer cannot be generic over types{detail}"))
    };
    let use_trait_object = "to let the caller choose a type, make `extra` a trait object, such as \
        `Box<dyn Trait>` or `&'a mut dyn Trait`";
    if let Some(parameter) = generics.type_params().next() {
        let detail = format!(", and `{}` is a type parameter", parameter.ident);
        return Err(error(detail).help(use_trait_object));
    }
    if let Some(parameter) = generics.const_params().next() {
        let detail = format!(" or constants, and `{}` is a const parameter", parameter.ident);
        return Err(error(detail).help("keep the value in `extra`, or name a `const` item"));
    }
    if generics.where_clause.is_some() {
        return Err(error(", so it takes no `where` clause".into())
            .help("a lifetime's bounds go in the list, as in `Lexer<'src, 'a: 'src>`")
            .help(use_trait_object));
    }
    Ok(())
}

fn read_visibility(code: &Code, limits: &Limits) -> Result<TypeOrVisibility, Diagnostic> {
    let expected = "a visibility such as `pub(crate)`";
    let (_, tokens) = parse_option::<syn::Visibility>(code, limits, expected)?;
    Ok(TypeOrVisibility::new(code, tokens))
}

fn read_type(code: &Code, limits: &Limits) -> Result<TypeOrVisibility, Diagnostic> {
    let (_, tokens) = parse_option::<Type>(code, limits, "a Rust type")?;
    Ok(TypeOrVisibility::new(code, tokens))
}

/// Returns the tree and the tokens of an option's value. `expected` describes a `T`, for the error.
fn parse_option<T: Parse>(
    code: &Code,
    limits: &Limits,
    expected: &str,
) -> Result<(T, TokenStream), Diagnostic> {
    parse::check_nesting(code, limits)?;
    let Ok(tokens) = parse::tokenize(code) else { return Err(not_expected(code, expected)) };
    parse::check_stack(code, &tokens, ExpectedSyntax::Types)?;
    match syn::parse2(tokens.clone()) {
        Ok(tree) => Ok((tree, tokens)),
        Err(_) => Err(not_expected(code, expected)),
    }
}

fn not_expected(code: &Code, expected: &str) -> Diagnostic {
    Diagnostic::error(code.span, format!("this is not {expected}"))
}

impl TypeOrVisibility {
    fn new(code: &Code, tokens: TokenStream) -> TypeOrVisibility {
        // The text is emitted within a line, so it cannot keep a comment or a line break.
        let fits_in_line = !code.text.contains(['/', '\n']);
        let text = if fits_in_line { code.text.clone() } else { tokens.to_string() };
        TypeOrVisibility { tokens, text, span: code.span, lifetimes: Vec::new() }
    }

    fn to_type(&self) -> Option<Type> {
        syn::parse2(self.tokens.clone()).ok()
    }

    /// Returns the type without the invisible groups that `macro_rules!` puts around a `$t:ty`.
    fn to_ungrouped_type(&self) -> Option<Type> {
        let mut ty = self.to_type()?;
        while let Type::Group(group) = ty {
            ty = *group.elem;
        }
        Some(ty)
    }

    fn is_unit(&self) -> bool {
        matches!(self.to_ungrouped_type(), Some(Type::Tuple(tuple)) if tuple.elems.is_empty())
    }

    fn free_lifetimes(&self) -> Vec<String> {
        let Some(mut ty) = self.to_type() else { return Vec::new() };
        lifetimes::free_lifetimes(&mut ty)
    }

    fn replace(&mut self, tokens: TokenStream) {
        self.text = tokens.to_string();
        self.tokens = tokens;
    }

    /// Makes `Token` into `Token<'_>`, if the spec declares that type with a lifetime.
    fn add_missing_lifetimes(&mut self, declared_types: &[NameWithLifetimes]) {
        let Some(Type::Path(ty)) = self.to_ungrouped_type() else { return };
        let Some(name) = ty.path.get_ident() else { return };
        let Some(declared) = declared_types.iter().find(|declared| declared.name == *name) else {
            return;
        };
        let mut arguments = Vec::new();
        match &declared.lifetimes[..] {
            [] => return,
            [_] => arguments.push("'_"),
            several => {
                for parameter in several {
                    arguments.push(&parameter.name);
                }
            }
        }
        let text = format!("{name}<{}>", arguments.join(", "));
        self.replace(text.parse().unwrap_or_default());
    }

    /// Gives the input's lifetime to each place that has none, and notes the lifetimes in use.
    fn resolve_lifetimes(&mut self, lexer_lifetimes: &Lifetimes) {
        let Some(mut ty) = self.to_type() else { return };
        if lifetimes::fill_elided(&mut ty, &lexer_lifetimes.input) {
            self.replace(ty.to_token_stream());
        }
        let used = lifetimes::free_lifetimes(&mut ty);
        for parameter in &lexer_lifetimes.all {
            if used.contains(&parameter.name) {
                self.lifetimes.push(parameter.name.clone());
            }
        }
    }
}

impl NameWithLifetimes {
    /// Returns `None` if there is a parameter that is not a named lifetime.
    fn new(name: Ident, generics: &Generics) -> Option<NameWithLifetimes> {
        let mut lifetimes = Vec::new();
        for parameter in &generics.params {
            let GenericParam::Lifetime(parameter) = parameter else { return None };
            if parameter.lifetime.ident == "_" {
                return None;
            }
            let mut outlives = Vec::new();
            for bound in &parameter.bounds {
                outlives.push(bound.to_string());
            }
            lifetimes.push(LifetimeParameter { name: parameter.lifetime.to_string(), outlives });
        }
        Some(NameWithLifetimes { name, lifetimes })
    }
}

/// Returns whether a mode can have this name in Rust.
pub fn can_be_variant(mode: &str) -> bool {
    syn::parse_str::<Ident>(&format!("r#{}", variant_name(mode))).is_ok()
}

/// Reports each mode whose name cannot be a variant of an enum.
fn check_mode_names(spec: &SyntaxTree, errors: &mut Vec<Diagnostic>) {
    for mode in &spec.modes {
        if !can_be_variant(&mode.name.text) {
            errors.push(Diagnostic::error(mode.name.span, "Rust does not allow this name"));
        }
    }
}

/// Returns the types that the code outside the rules declares, if their only parameters are lifetimes.
fn declared_types(spec: &SyntaxTree) -> Vec<NameWithLifetimes> {
    let mut types = Vec::new();
    for code in spec.prologue.iter().chain(&spec.epilogue) {
        let Ok(tokens) = parse::tokens(code, &spec.options.limits) else { continue };
        for statement in parse::statements(code, tokens).unwrap_or_default() {
            if let Stmt::Item(
                Item::Enum(syn::ItemEnum { ident, generics, .. })
                | Item::Struct(syn::ItemStruct { ident, generics, .. })
                | Item::Type(syn::ItemType { ident, generics, .. }),
            ) = statement
                && let Some(declared) = NameWithLifetimes::new(ident, &generics)
            {
                types.push(declared);
            }
        }
    }
    types
}

/// Whether `identifier` is among the tokens of `code`.
pub(crate) fn mentions_identifier(spec: &SyntaxTree, code: &Code, identifier: &str) -> bool {
    if parse::check_nesting(code, &spec.options.limits).is_err() {
        return false;
    }
    let leaves = parse::leaf_tokens(parse::tokenize(code).unwrap_or_default());
    leaves.iter().any(|leaf| matches!(leaf, TokenTree::Ident(name) if name == identifier))
}

/// Returns the type `Token`, unless the spec is a whole program that never mentions it.
fn default_token(spec: &SyntaxTree) -> Option<TypeOrVisibility> {
    let is_program = spec.options.main.is_some();
    if is_program && !spec.all_code().any(|code| mentions_identifier(spec, code, DEFAULT_TOKEN)) {
        return None;
    }
    Some(TypeOrVisibility {
        tokens: format_ident!("{DEFAULT_TOKEN}").into_token_stream(),
        text: DEFAULT_TOKEN.into(),
        span: Span::default(),
        lifetimes: Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use crate::actions::testing::{Analysis, analyze_spec};

    fn analyze(options: &str, items: &str) -> Analysis {
        analyze_spec(&format!("%option dialect=lexgen {options}\n%%\na ;\n%%\n{items}"))
    }

    #[test]
    fn other_names_are_made_from_the_lexers() {
        let signature = analyze("lexer=JsonLexer", "").signature;
        assert_eq!(signature.name_with_suffix("Mode"), "JsonLexerMode");
        assert_eq!(signature.module_name(), "__lexgen_json_lexer");
    }

    #[test]
    fn a_declared_token_type_gets_the_inputs_lifetime() {
        let token = analyze("", "enum Token<'a> { Word(&'a str) }").signature.token.unwrap();
        assert_eq!(token.text, "Token < 'src >");
        assert_eq!(token.lifetimes, ["'src"]);
    }

    #[test]
    fn a_unit_token_or_a_program_that_names_none_has_no_tokens() {
        assert!(analyze(r#"token="( )""#, "").signature.token.is_none());
        assert!(analyze("main", "").signature.token.is_none());
        assert!(analyze("main", "struct Token;").signature.token.is_some());
    }

    #[test]
    fn a_wrong_option_is_reported_and_gets_its_default() {
        let analysis = analyze(r#"token="1 + 1""#, "");
        assert_eq!(analysis.signature_errors[0].message, "this is not a Rust type");
        assert_eq!(analysis.signature.token.unwrap().text, "Token");
    }

    #[test]
    fn a_lexer_is_generic_over_lifetimes_only() {
        for (lexer, detail) in [
            ("L<'a, T: Clone = u8>", ", and `T` is a type parameter"),
            ("L<T> where T: Clone", ", and `T` is a type parameter"),
            ("L<const N: usize>", " or constants, and `N` is a const parameter"),
            ("L<'a, 'b> where 'a: 'b", ", so it takes no `where` clause"),
        ] {
            let errors = analyze(&format!("lexer=\"{lexer}\""), "").signature_errors;
            assert_eq!(errors[0].message, format!("a lexer cannot be generic over types{detail}"));
        }
        assert!(analyze(r#"lexer="L<'a, 'b: 'a>""#, "").signature_errors.is_empty());
    }
}
