//! What stands in the parentheses of `token`, `regex` and `skip`: a literal, a callback and options.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Lit, LitBool, LitInt, Token, parenthesized, token};

use super::mistakes::{at, problem};

const OPTIONS: [&str; 4] = ["allow_greedy", "callback", "ignore", "priority"];

pub struct Arguments {
    pub literal: Literal,
    pub callback: Option<Callback>,
    pub priority: Option<usize>,
    pub is_caseless: bool,
    pub allows_greedy: Option<bool>,
}

/// A string or a byte string.
pub struct Literal {
    pub bytes: Vec<u8>,
    pub is_text: bool,
    pub place: Span,
}

pub enum Callback {
    /// What is called with the lexer.
    Function(TokenStream),
    Closure {
        parameter: TokenStream,
        body: TokenStream,
    },
}

impl From<Literal> for Arguments {
    fn from(literal: Literal) -> Arguments {
        Arguments {
            literal,
            callback: None,
            priority: None,
            is_caseless: false,
            allows_greedy: None,
        }
    }
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Arguments> {
        let mut arguments = Arguments::from(input.parse::<Literal>()?);
        let mut is_second = true;
        while has_another(input)? {
            if input.peek(Ident::peek_any) && (input.peek2(Token![=]) || input.peek2(token::Paren))
            {
                arguments.read_option(input)?;
            } else if is_second {
                arguments.callback = Some(input.parse()?);
            } else {
                let problem =
                    problem("only the argument right after the pattern goes without a name")
                        .help("a callback here is written `callback = ..`");
                return Err(at(input.span(), problem));
            }
            is_second = false;
        }
        Ok(arguments)
    }
}

impl Arguments {
    fn read_option(&mut self, input: ParseStream) -> syn::Result<()> {
        let name = Ident::parse_any(input)?;
        match name.to_string().as_str() {
            "allow_greedy" => {
                set_once(&mut self.allows_greedy, assigned::<LitBool>(input)?.value, &name)
            }
            "callback" => set_once(&mut self.callback, assigned(input)?, &name),
            "priority" => {
                set_once(&mut self.priority, assigned::<LitInt>(input)?.base10_parse()?, &name)
            }
            "ignore" => {
                let inside;
                parenthesized!(inside in input);
                let flags = Punctuated::<Ident, Token![,]>::parse_terminated(&inside)?;
                if flags.is_empty() || flags.iter().any(|flag| flag != "case") {
                    let problem = problem("`ignore` takes `case`, and nothing else").help(
                        "to ignore the case of ASCII letters only, start a regex with `(?i-u)`",
                    );
                    return Err(at(name.span(), problem));
                }
                self.is_caseless = true;
                Ok(())
            }
            _ => Err(unknown(&name, &OPTIONS)),
        }
    }
}

impl Parse for Literal {
    fn parse(input: ParseStream) -> syn::Result<Literal> {
        let place = input.span();
        match input.parse() {
            Ok(Lit::Str(text)) => Ok(Literal { bytes: text.value().into(), is_text: true, place }),
            Ok(Lit::ByteStr(bytes)) => Ok(Literal { bytes: bytes.value(), is_text: false, place }),
            _ => Err(at(place, problem("expected a string or a byte string"))),
        }
    }
}

/// The user's code is passed on unread, so rustc is the one to judge it.
impl Parse for Callback {
    fn parse(input: ParseStream) -> syn::Result<Callback> {
        if !input.peek(Token![|]) {
            return Ok(Callback::Function(up_to_comma(input)?));
        }
        let bar = input.parse::<Token![|]>()?;
        let mut parameter = TokenStream::new();
        while !input.peek(Token![|]) && !input.is_empty() {
            parameter.extend([input.parse::<TokenTree>()?]);
        }
        if parameter.is_empty() || input.is_empty() {
            let problem = problem("a callback has one parameter, the lexer")
                .help("write `|lex| ..`, or `|_| ..`");
            return Err(at(bar.span, problem));
        }
        input.parse::<Token![|]>()?;
        let has_return_type = input.peek(Token![->]);
        let body = up_to_comma(input)?;
        Ok(match has_return_type {
            true => Callback::Function(quote!((|#parameter| #body))),
            false => Callback::Closure { parameter, body: unwrapped(body) },
        })
    }
}

impl Callback {
    pub fn place(&self) -> Span {
        let (Callback::Function(code) | Callback::Closure { body: code, .. }) = self;
        code.clone().into_iter().next().map_or(Span::call_site(), |first| first.span())
    }
}

/// A body without the braces or parentheses around it, which rustc would call needless.
fn unwrapped(body: TokenStream) -> TokenStream {
    let is_comma = |token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',');
    match &Vec::from_iter(body.clone())[..] {
        [TokenTree::Group(group)] => match group.delimiter() {
            Delimiter::Brace => group.stream(),
            Delimiter::Parenthesis if !group.stream().into_iter().any(is_comma) => group.stream(),
            _ => body,
        },
        _ => body,
    }
}

/// At least one token.
pub fn up_to_comma(input: ParseStream) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        input.parse::<TokenTree>()?.to_tokens(&mut tokens);
    }
    if tokens.is_empty() { Err(input.error("expected some code here")) } else { Ok(tokens) }
}

/// Passes the comma after an argument.
pub fn has_another(input: ParseStream) -> syn::Result<bool> {
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(!input.is_empty())
}

/// `= value`
pub fn assigned<T: Parse>(input: ParseStream) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

pub fn set_once<T>(slot: &mut Option<T>, value: T, name: &Ident) -> syn::Result<()> {
    match slot.replace(value) {
        None => Ok(()),
        Some(_) => Err(at(name.span(), problem(format!("`{name}` is given twice")))),
    }
}

pub fn unknown(name: &Ident, known: &[&str]) -> syn::Error {
    let all = format!("the options here are `{}`", known.join("`, `"));
    let problem = problem(format!("there is no option `{name}`"));
    at(name.span(), problem.suggest_name(&name.to_string(), known.iter().copied(), all))
}
