//! The names and types that a spec's options give.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::Parse;

use super::parse::{leaves, tokens};
use crate::diagnostic::Diagnostic;
use crate::grammar::variant_name;
use crate::syntax::{Code, Spec};

/// A piece of the user's Rust, as tokens for the macro and as text for a file.
pub struct Written {
    pub tokens: TokenStream,
    pub text: String,
    pub span: crate::source::Span,
}

impl Written {
    /// Whether it mentions the input's lifetime.
    pub fn borrows(&self) -> bool {
        leaves(self.tokens.clone()).windows(2).any(|pair| {
            matches!(pair, [TokenTree::Punct(mark), TokenTree::Ident(name)]
                if mark.as_char() == '\'' && name == "src")
        })
    }
}

pub struct Signature {
    pub lexer: Ident,
    pub visibility: Option<Written>,
    /// `None` in a program that has no tokens.
    pub token: Option<Written>,
    pub error: Option<Written>,
    pub extra: Option<Written>,
}

impl Signature {
    /// What is wrong is reported, and replaced by its default.
    pub fn of(spec: &Spec, errors: &mut Vec<Diagnostic>) -> Signature {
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
            Some(Written { tokens, text, span: code.span })
        };
        let lexer = checked(&options.lexer, is::<Ident>, "a name that Rust allows");
        let visibility = checked(
            &options.visibility,
            is::<syn::Visibility>,
            "a visibility such as `pub(crate)`",
        );
        let token = checked(&options.token, is::<syn::Type>, "a Rust type");
        let error = checked(&options.error, is::<syn::Type>, "a Rust type");
        let extra = checked(&options.extra, is::<syn::Type>, "a Rust type");
        for mode in &spec.modes {
            if syn::parse_str::<Ident>(&format!("r#{}", variant_name(&mode.name.text))).is_err() {
                errors.push(Diagnostic::error(mode.name.span, "Rust does not allow this name"));
            }
        }
        let lexer = lexer.and_then(|name| syn::parse2(name.tokens).ok());
        Signature {
            lexer: lexer.unwrap_or_else(|| format_ident!("Lexer")),
            visibility,
            token: token.or_else(|| default_token(spec)).filter(|token| !is_unit(token)),
            error,
            extra,
        }
    }

    /// A name that starts with the lexer's, such as `LexerMode`.
    pub fn named(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.lexer)
    }

    /// The name of the scanner's hidden module.
    pub fn module(&self) -> Ident {
        format_ident!("__lexgen_{}", self.lexer, span = Span::call_site())
    }

    /// The last segment of the token type's path.
    pub fn token_name(&self) -> Option<Ident> {
        let mut path: syn::TypePath = syn::parse2(self.token.as_ref()?.tokens.clone()).ok()?;
        path.path.segments.last_mut().map(|segment| segment.ident.clone())
    }
}

fn is<T: Parse>(tokens: TokenStream) -> bool {
    syn::parse2::<T>(tokens).is_ok()
}

fn is_unit(written: &Written) -> bool {
    written.text.replace(' ', "") == "()"
}

/// `Token`, unless this is a whole program that never speaks of one.
fn default_token(spec: &Spec) -> Option<Written> {
    let mentions_token = |code: &Code| {
        let tokens = tokens(code, &spec.options.limits).unwrap_or_default();
        leaves(tokens).iter().any(|leaf| matches!(leaf, TokenTree::Ident(name) if name == "Token"))
    };
    let has_tokens = spec.options.main.is_none() || spec.all_code().any(mentions_token);
    let span = Default::default();
    has_tokens.then(|| Written { tokens: quote!(Token), text: "Token".into(), span })
}
