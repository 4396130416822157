//! Reads the rules written inside `lexgen! { .. }`.

mod pattern;
mod regex;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Expr, Ident, Token};

use super::options::lint_names;
use super::{Code, Definition, Mode, Name, Rule, Spec};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;
use crate::source::Span;
use pattern::PatternReader;

/// rustc's spans for a macro call. A [`Span`] is a range of positions in this list.
#[derive(Debug)]
pub struct Places(Vec<proc_macro2::Span>);

impl Places {
    fn add(&mut self, span: proc_macro2::Span) -> Span {
        self.0.push(span);
        Span::new(self.0.len() - 1, self.0.len())
    }

    /// The first and last token of `span`. A macro cannot join them, but an error can cover both.
    pub fn ends(&self, span: Span) -> [proc_macro2::Span; 2] {
        [self.0[span.start], self.0[span.end.saturating_sub(1).max(span.start)]]
    }

    fn code(&mut self, tokens: TokenStream) -> Code {
        let mut spans = tokens.clone().into_iter().map(|token| token.span());
        let first = spans.next().map(|span| self.add(span)).unwrap_or_default();
        let last = spans.last().map_or(first, |span| self.add(span));
        Code::from_tokens(tokens, first.to(last))
    }

    fn name(&mut self, ident: &Ident) -> Name {
        Name { text: ident.unraw().to_string(), span: self.add(ident.span()) }
    }
}

pub fn parse(input: TokenStream) -> (Spec, Places, Vec<Diagnostic>) {
    let mut reader = Reader {
        spec: Spec { is_inline: true, ..Spec::default() },
        places: Places(vec![proc_macro2::Span::call_site()]),
        diagnostics: Vec::new(),
    };
    // No option is known yet, and `syn` recurses as deep as the brackets go.
    let mut limits = reader.spec.options.limits.clone();
    limits.set(Limit::Nesting, "500").ok();
    if let Err(exceeded) = limits.check(Limit::Nesting, bracket_depth(&input)) {
        reader.diagnostics.push(exceeded.at(Span::default(), "this call"));
        return (reader.spec, reader.places, reader.diagnostics);
    }
    let whole = |input: ParseStream| {
        reader.recovering(input, Reader::header);
        reader.items(input, &[]);
        Ok(())
    };
    if let Err(error) = whole.parse2(input)
        && reader.diagnostics.is_empty()
    {
        reader.report(&error);
    }
    (reader.spec, reader.places, reader.diagnostics)
}

fn bracket_depth(tokens: &TokenStream) -> usize {
    let (mut deepest, mut open) = (0, vec![tokens.clone().into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
        deepest = deepest.max(open.len());
    }
    deepest
}

struct Reader {
    spec: Spec,
    places: Places,
    diagnostics: Vec<Diagnostic>,
}

impl Reader {
    fn report(&mut self, error: &syn::Error) {
        let span = self.places.add(error.span());
        self.diagnostics.push(Diagnostic::error(span, error.to_string()));
    }

    /// Reads one item. After a mistake it skips to the next, so that one mistake is one error.
    fn recovering(
        &mut self,
        input: ParseStream,
        item: impl FnOnce(&mut Reader, ParseStream) -> syn::Result<()>,
    ) {
        let Err(error) = item(self, input) else { return };
        self.report(&error);
        while let Ok(token) = input.parse::<TokenTree>() {
            if matches!(token, TokenTree::Punct(mark) if matches!(mark.as_char(), ',' | ';')) {
                break;
            }
        }
    }

    fn header(&mut self, input: ParseStream) -> syn::Result<()> {
        for attribute in input.call(Attribute::parse_outer)? {
            if attribute.path().is_ident("lexgen") {
                let outcome = attribute.parse_args_with(|list: ParseStream| self.options(list));
                outcome.unwrap_or_else(|error| self.report(&error));
            } else {
                attribute.to_tokens(&mut self.spec.attributes);
            }
        }
        let visibility: syn::Visibility = input.parse()?;
        self.spec.options.visibility = Some(self.places.code(visibility.to_token_stream()));
        if input.parse::<Option<Token![struct]>>()?.is_none() {
            return Err(input.error("expected `struct Lexer -> Token;` before the rules"));
        }
        let name: Ident = input.parse()?;
        self.spec.options.lexer = Some(self.places.code(name.to_token_stream()));
        if input.parse::<Option<Token![->]>>()?.is_some() {
            let token: syn::Type = input.parse()?;
            self.spec.options.token = Some(self.places.code(token.to_token_stream()));
        }
        if let Err(error) = input.parse::<Token![;]>() {
            self.report(&error);
        }
        Ok(())
    }

    fn options(&mut self, list: ParseStream) -> syn::Result<()> {
        while !list.is_empty() {
            let name = self.places.name(&list.call(Ident::parse_any)?);
            let value = if list.peek(syn::token::Paren) {
                let group: proc_macro2::Group = list.parse()?;
                Some(self.places.code(group.stream()))
            } else if list.parse::<Option<Token![=]>>()?.is_none() {
                None
            } else if let Some(text) = list.parse::<Option<syn::LitStr>>()? {
                Some(Code { span: self.places.add(text.span()), text: text.value(), tokens: None })
            } else if list.peek(syn::LitInt) {
                Some(self.places.code(list.parse::<TokenTree>()?.into()))
            } else {
                Some(self.places.code(list.parse::<syn::Type>()?.to_token_stream()))
            };
            let outcome = self.spec.options.set(&name, value);
            self.diagnostics.extend(outcome.err());
            if !list.is_empty() {
                list.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn items(&mut self, input: ParseStream, modes: &[Name]) {
        while !input.is_empty() {
            self.recovering(input, |reader, input| reader.item(input, modes));
        }
    }

    fn item(&mut self, input: ParseStream, modes: &[Name]) -> syn::Result<()> {
        let mut allowed = Vec::new();
        for attribute in input.call(Attribute::parse_outer)? {
            if attribute.path().is_ident("allow") {
                let list = self.places.code(attribute.meta.require_list()?.tokens.clone());
                allowed.extend(lint_names(&list.text, list.span));
            } else if !attribute.path().is_ident("doc") {
                let message = "a rule takes only `#[allow(..)]`; options go above the `struct`";
                self.report(&syn::Error::new_spanned(attribute.path(), message));
            }
        }
        let word = input.cursor().ident().map(|(word, _)| word.to_string()).unwrap_or_default();
        match word.as_str() {
            "let" => self.definition(input),
            "mode" | "inclusive" => self.mode(input, modes),
            "use" => {
                let import: syn::ItemUse = input.parse()?;
                self.spec.locals.push(self.places.code(import.to_token_stream()));
                Ok(())
            }
            "before" if input.peek2(Token![=>]) => {
                let keyword: Ident = input.parse()?;
                let hook = self.action(input)?;
                if self.spec.before.replace(hook).is_some() || !modes.is_empty() {
                    let message = "a lexer has one `before`, outside all modes";
                    self.report(&syn::Error::new(keyword.span(), message));
                }
                Ok(())
            }
            _ => self.rule(input, modes, allowed),
        }
    }

    fn definition(&mut self, input: ParseStream) -> syn::Result<()> {
        input.parse::<Token![let]>()?;
        let name = self.places.name(&input.parse()?);
        let equals: Token![=] = input.parse()?;
        let tokens = pattern_tokens(input)?;
        let pattern = self.patterns(tokens, equals.span).definition();
        // Unlike in a file, an unused definition is checked: there is no flex to keep to.
        let pattern = pattern.or_else(|error| {
            self.diagnostics.push(error);
            Ok(super::Kind::Any.at(name.span))
        });
        if self.spec.definitions.iter().any(|known| known.name.text == name.text) {
            let message = format!("`{}` is defined twice", name.text);
            self.diagnostics.push(Diagnostic::error(name.span, message));
        }
        self.spec.definitions.push(Definition { body: name.span, name, pattern });
        input.parse::<Token![;]>().map(drop)
    }

    fn mode(&mut self, input: ParseStream, outer: &[Name]) -> syn::Result<()> {
        let inclusive = input.parse::<Ident>()? == "inclusive";
        if inclusive && input.parse::<Ident>().ok().is_none_or(|word| word != "mode") {
            return Err(input.error("expected `inclusive mode Name { .. }`"));
        }
        let mut modes = outer.to_vec();
        while modes.len() == outer.len() || input.parse::<Option<Token![,]>>()?.is_some() {
            if let Some(star) = input.parse::<Option<Token![*]>>()? {
                modes.push(Name { text: "*".into(), span: self.places.add(star.span) });
                continue;
            }
            let name = self.places.name(&input.call(Ident::parse_any)?);
            match self.spec.modes.iter_mut().find(|mode| mode.name.text == name.text) {
                Some(known) => known.inclusive |= inclusive,
                None if name.text == "INITIAL" => {}
                None => self.spec.modes.push(Mode { name: name.clone(), inclusive }),
            }
            modes.push(name);
        }
        let rules;
        syn::braced!(rules in input);
        self.items(&rules, &modes);
        input.parse::<Option<Token![,]>>().map(drop)
    }

    fn rule(&mut self, input: ParseStream, modes: &[Name], allowed: Vec<Name>) -> syn::Result<()> {
        let tokens = pattern_tokens(input)?;
        let span = self.places.code(tokens.iter().cloned().collect()).span;
        let pattern = match &tokens[..] {
            [TokenTree::Ident(word)] if word == "eof" => Ok(None),
            _ => self.patterns(tokens, input.span()).rule().map(Some),
        };
        let code = self.action(input)?;
        match pattern {
            Ok(pattern) => {
                let (action, modes) = (self.spec.actions.len(), modes.to_vec());
                self.spec.rules.push(Rule { span, modes, pattern, action, allowed });
            }
            Err(error) => self.diagnostics.push(error),
        }
        self.spec.actions.push(code);
        Ok(())
    }

    /// `=> expression`, and its comma as in a `match`.
    fn action(&mut self, input: ParseStream) -> syn::Result<Code> {
        if input.parse::<Option<Token![=>]>>()?.is_none() {
            return Err(input.error("expected `=>` and an action after the pattern"));
        }
        let tokens = input.call(Expr::parse_with_earlier_boundary_rule)?.into_token_stream();
        let ends_in_block = matches!(
            tokens.clone().into_iter().last(),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace
        );
        if input.parse::<Option<Token![,]>>()?.is_none() && !ends_in_block && !input.is_empty() {
            return Err(input.error("expected `,` after the action"));
        }
        Ok(self.places.code(tokens))
    }

    fn patterns(&mut self, tokens: Vec<TokenTree>, near: proc_macro2::Span) -> PatternReader<'_> {
        PatternReader::new(tokens, near, &self.spec.options, &mut self.places, 0)
    }
}

fn pattern_tokens(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    let at_end = || input.peek(Token![=>]) || input.peek(Token![;]) || input.peek(Token![,]);
    while !input.is_empty() && !at_end() {
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}
