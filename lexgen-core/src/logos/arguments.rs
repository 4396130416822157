//! The arguments of `token`, `regex` and `skip`: a literal, a callback and options.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Lit, LitBool, LitInt, Token, token};

use super::errors::{located, new_error};
use super::punctuation::{self, assigned_value, code_argument, end_of_argument};

const OPTIONS: [&str; 4] = ["allow_greedy", "callback", "ignore", "priority"];

/// What one `token`, `regex` or `skip` says.
pub(crate) struct Arguments {
    pub(crate) literal: Literal,
    pub(crate) callback: Option<Callback>,
    pub(crate) priority: Option<usize>,
    pub(crate) ignores_case: bool,
    pub(crate) allows_greedy: Option<bool>,
}

/// A string or a byte string.
pub(crate) struct Literal {
    pub(crate) bytes: Vec<u8>,
    /// False for a byte string.
    pub(crate) is_text: bool,
    pub(crate) span: Span,
}

/// The user's code for a match. It is not parsed, so rustc is the one to report its mistakes.
pub(crate) enum Callback {
    /// An expression that is called with the lexer.
    Function(TokenStream),
    /// `|parameter| body`
    Closure { parameter: TokenStream, body: TokenStream },
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Arguments> {
        let mut arguments = Arguments::new(input.parse()?);
        end_of_argument(input)?;
        if !input.is_empty() && !is_at_option(input) {
            arguments.callback = Some(input.parse()?);
            end_of_argument(input)?;
        }
        while !input.is_empty() {
            if !is_at_option(input) {
                let error =
                    new_error("only the argument right after the pattern goes without a name")
                        .help("a callback here is written `callback = ..`");
                return Err(located(input.span(), error));
            }
            arguments.read_option(input)?;
        }
        Ok(arguments)
    }
}

impl Arguments {
    /// Returns the arguments of a pattern that has no callback and no options.
    pub(crate) fn new(literal: Literal) -> Arguments {
        Arguments {
            literal,
            callback: None,
            priority: None,
            ignores_case: false,
            allows_greedy: None,
        }
    }

    /// Reads one option, and the comma after it.
    fn read_option(&mut self, input: ParseStream) -> syn::Result<()> {
        let name = Ident::parse_any(input)?;
        match name.to_string().as_str() {
            "allow_greedy" => {
                let flag: LitBool = assigned_value(input)?;
                set_once(&mut self.allows_greedy, flag.value, &name)?;
            }
            "callback" => set_once(&mut self.callback, assigned_value(input)?, &name)?,
            "priority" => {
                input.parse::<Token![=]>()?;
                input.parse::<Option<Token![+]>>()?;
                let number: LitInt = input.parse()?;
                set_once(&mut self.priority, number.base10_parse()?, &name)?;
            }
            "ignore" => {
                self.ignores_case = true;
                return check_ignore_flags(&punctuation::group(input)?, &name);
            }
            _ => return Err(unknown_option(&name, &OPTIONS)),
        }
        end_of_argument(input)
    }
}

/// Whether `name = ..` or `name(..)` is next, as opposed to a callback.
fn is_at_option(input: ParseStream) -> bool {
    let Some((name, rest)) = input.cursor().ident() else { return false };
    let name = name.to_string();
    if name == "ignore" && rest.any_group().is_some() {
        return true;
    }
    // A macro's `$callback:expr` can be a call, which only looks like an option.
    let is_fragment = input.peek(token::Group);
    if is_fragment && !OPTIONS.contains(&name.as_str()) {
        return false;
    }
    input.peek2(Token![=]) || input.peek2(token::Paren)
}

/// Checks the contents of `ignore(..)`.
fn check_ignore_flags(flags: ParseStream, option: &Ident) -> syn::Result<()> {
    loop {
        if flags.is_empty() || flags.parse::<Ident>()? != "case" {
            let error = new_error("`ignore` takes `case`, and nothing else")
                .help("to ignore the case of ASCII letters only, start a regex with `(?i-u)`");
            return Err(located(option.span(), error));
        }
        end_of_argument(flags)?;
        if flags.is_empty() {
            return Ok(());
        }
    }
}

impl Parse for Literal {
    fn parse(input: ParseStream) -> syn::Result<Literal> {
        let span = input.span();
        match input.parse() {
            Ok(Lit::Str(text)) => Ok(Literal { bytes: text.value().into(), is_text: true, span }),
            Ok(Lit::ByteStr(bytes)) => Ok(Literal { bytes: bytes.value(), is_text: false, span }),
            _ => Err(located(span, new_error("expected a string or a byte string"))),
        }
    }
}

impl Parse for Callback {
    fn parse(input: ParseStream) -> syn::Result<Callback> {
        if input.peek(Token![|]) {
            return read_closure(input);
        }
        Ok(Callback::Function(code_argument(input)?))
    }
}

impl Callback {
    /// Returns the function, or the closure's body.
    pub(crate) fn code(&self) -> &TokenStream {
        let (Callback::Function(code) | Callback::Closure { body: code, .. }) = self;
        code
    }

    /// Whether this is a closure whose parameter is anything but `_`.
    pub(crate) fn names_its_parameter(&self) -> bool {
        let Callback::Closure { parameter, .. } = self else { return false };
        !matches!(parameter.clone().into_iter().next(), Some(TokenTree::Ident(name)) if name == "_")
    }

    /// Returns the span of the first token of the code.
    pub(crate) fn span(&self) -> Span {
        match self.code().clone().into_iter().next() {
            Some(first) => first.span(),
            None => Span::call_site(),
        }
    }
}

fn read_closure(input: ParseStream) -> syn::Result<Callback> {
    let opening_bar = input.parse::<Token![|]>()?;
    let mut parameter = TokenStream::new();
    while !input.peek(Token![|]) && !input.is_empty() {
        input.parse::<TokenTree>()?.to_tokens(&mut parameter);
    }
    if parameter.is_empty() || input.is_empty() {
        let error = new_error("a callback has one parameter, the lexer")
            .help("write `|lex| ..`, or `|_| ..`");
        return Err(located(opening_bar.span, error));
    }
    input.parse::<Token![|]>()?;
    let has_return_type = input.peek(Token![->]);
    let body = code_argument(input)?;
    if has_return_type {
        return Ok(Callback::Function(quote!((|#parameter| #body))));
    }
    Ok(Callback::Closure { parameter, body: without_outer_brackets(body) })
}

/// Removes the braces or parentheses around a closure's body, which rustc would call needless.
/// As in logos, a `;` after them means nothing.
fn without_outer_brackets(body: TokenStream) -> TokenStream {
    let mut tokens = body.clone().into_iter();
    let Some(TokenTree::Group(group)) = tokens.next() else { return body };
    for token in tokens {
        if !is_punctuation(&token, ';') {
            return body;
        }
    }
    match group.delimiter() {
        Delimiter::Brace => group.stream(),
        Delimiter::Parenthesis => {
            let is_tuple = group.stream().into_iter().any(|token| is_punctuation(&token, ','));
            if is_tuple { group.into_token_stream() } else { group.stream() }
        }
        Delimiter::Bracket | Delimiter::None => group.into_token_stream(),
    }
}

fn is_punctuation(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punctuation) if punctuation.as_char() == character)
}

/// Stores the value of the option `name`, and fails if the option already had one.
pub(crate) fn set_once<T>(slot: &mut Option<T>, value: T, name: &Ident) -> syn::Result<()> {
    let was_set = slot.is_some();
    *slot = Some(value);
    if was_set { Err(given_twice(name)) } else { Ok(()) }
}

fn given_twice(name: &Ident) -> syn::Error {
    located(name.span(), new_error(format!("`{name}` is given twice")))
}

pub(crate) fn unknown_option(name: &Ident, known: &[&str]) -> syn::Error {
    let help = format!("the options here are `{}`", known.join("`, `"));
    let error = new_error(format!("there is no option `{name}`"));
    located(name.span(), error.suggest_name(&name.to_string(), known.to_vec(), help))
}
