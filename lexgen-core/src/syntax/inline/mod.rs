//! Reads the rules written inside `lexgen! { .. }`.

mod attributes;
mod fragments;
mod pattern;
pub mod regex;

use lexgen_automata::limits::Limit;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Ident, Token};

use super::{Code, Definition, Mode, Name, Rule, SyntaxTree};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
pub use attributes::with_cfg_answer;
use attributes::{Conditions, ItemAttributes};
use pattern::PatternReader;

/// rustc's spans for a macro call. A [`Span`] is a range of positions in this list.
#[derive(Debug)]
pub struct SpanTable(Vec<proc_macro2::Span>);

impl SpanTable {
    fn add(&mut self, span: proc_macro2::Span) -> Span {
        self.0.push(span);
        Span::new(self.0.len() - 1, self.0.len())
    }

    /// The first and last token of `span`. A macro cannot join them, but an error can cover both.
    pub fn first_and_last(&self, span: Span) -> [proc_macro2::Span; 2] {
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

/// A macro call, as far as it could be read.
pub struct ParsedCall {
    pub spec: SyntaxTree,
    pub spans: SpanTable,
    pub diagnostics: Vec<Diagnostic>,
    /// The condition of a `cfg` that only rustc can decide. The rest means nothing until it has.
    pub undecided_cfg: Option<TokenStream>,
}

pub fn parse(input: TokenStream) -> ParsedCall {
    let mut reader = Reader {
        spec: SyntaxTree { is_inline: true, ..SyntaxTree::default() },
        places: SpanTable(vec![proc_macro2::Span::call_site()]),
        diagnostics: Vec::new(),
        conditions: Conditions::default(),
    };
    // No option is known yet, and `syn` recurses as deep as the brackets go.
    let mut limits = reader.spec.options.limits.clone();
    limits.set(Limit::Nesting, "500").ok();
    if let Err(exceeded) = limits.check(Limit::Nesting, bracket_depth(&input)) {
        reader.diagnostics.push(Diagnostic::past_limit(exceeded, Span::default(), "this call"));
    } else if let Err(error) = (|input: ParseStream| reader.whole(input)).parse2(input)
        && reader.diagnostics.is_empty()
    {
        reader.report(&error);
    }
    let Reader { spec, places, diagnostics, conditions } = reader;
    ParsedCall { spec, spans: places, diagnostics, undecided_cfg: conditions.open }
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
    spec: SyntaxTree,
    places: SpanTable,
    diagnostics: Vec<Diagnostic>,
    conditions: Conditions,
}

/// What the `mode` blocks around an item give it.
#[derive(Clone, Default)]
struct Scope {
    modes: Vec<Name>,
    /// With the item's own.
    attributes: ItemAttributes,
}

impl Reader {
    fn whole(&mut self, input: ParseStream) -> syn::Result<()> {
        self.conditions.read_answers(input)?;
        self.recovering(input, Reader::header);
        self.items(input, &Scope::default());
        Ok(())
    }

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
        self.struct_attributes(input)?;
        let visibility: syn::Visibility = input.parse()?;
        self.spec.options.visibility = Some(self.places.code(visibility.to_token_stream()));
        if input.parse::<Option<Token![struct]>>()?.is_none() {
            return Err(input.error("expected `struct Lexer -> Token;` before the rules"));
        }
        let name: Ident = input.parse()?;
        let lifetimes: syn::Generics = input.parse()?;
        self.spec.options.lexer = Some(self.places.code(quote!(#name #lifetimes)));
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

    fn items(&mut self, input: ParseStream, outer: &Scope) {
        while !input.is_empty() {
            self.recovering(input, |reader, input| reader.attributed_item(input, outer));
        }
    }

    fn attributed_item(&mut self, input: ParseStream, outer: &Scope) -> syn::Result<()> {
        let attributes = self.item_attributes(input, &outer.attributes)?;
        let scope = Scope { modes: outer.modes.clone(), attributes };
        if !scope.attributes.is_left_out {
            return self.item(input, &scope);
        }
        // It has to be read, to find where it ends.
        let mut scratch = SyntaxTree::default();
        scratch.options.bytes = self.spec.options.bytes;
        scratch.options.limits = self.spec.options.limits.clone();
        let kept = std::mem::replace(&mut self.spec, scratch);
        let outcome = self.item(input, &scope);
        self.spec = kept;
        outcome
    }

    fn item(&mut self, input: ParseStream, scope: &Scope) -> syn::Result<()> {
        let word = input.cursor().ident().map(|(word, _)| word.to_string()).unwrap_or_default();
        match word.as_str() {
            _ if input.peek2(Token![@]) => self.rule(input, scope),
            "let" => self.definition(input),
            "mode" | "inclusive" => self.mode(input, scope),
            "use" => {
                let import: syn::ItemUse = input.parse()?;
                let levels = &scope.attributes.lint_levels;
                self.spec.shared_statements.push(self.places.code(quote!(#levels #import)));
                Ok(())
            }
            "before" if input.peek2(Token![=>]) => {
                let keyword: Ident = input.parse()?;
                let hook = self.action(input, scope)?;
                if self.spec.before.replace(hook).is_some() || !scope.modes.is_empty() {
                    let message = "a lexer has one `before`, outside all modes";
                    self.report(&syn::Error::new(keyword.span(), message));
                }
                Ok(())
            }
            _ => self.rule(input, scope),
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
            Ok(super::AstKind::Any.with_span(name.span))
        });
        if self.spec.definitions.iter().any(|known| known.name.text == name.text) {
            let message = format!("`{}` is defined twice", name.text);
            self.diagnostics.push(Diagnostic::error(name.span, message));
        }
        self.spec.definitions.push(Definition { body: name.span, name, pattern });
        input.parse::<Token![;]>().map(drop)
    }

    fn mode(&mut self, input: ParseStream, outer: &Scope) -> syn::Result<()> {
        let inclusive = input.parse::<Ident>()? == "inclusive";
        if inclusive && input.parse::<Ident>().ok().is_none_or(|word| word != "mode") {
            return Err(input.error("expected `inclusive mode Name { .. }`"));
        }
        let mut modes = outer.modes.clone();
        while modes.len() == outer.modes.len() || input.parse::<Option<Token![,]>>()?.is_some() {
            if let Some(star) = input.parse::<Option<Token![*]>>()? {
                modes.push(Name { text: "*".into(), span: self.places.add(star.span) });
                continue;
            }
            let name = self.places.name(&input.call(Ident::parse_any)?);
            let doc = outer.attributes.doc.clone();
            match self.spec.modes.iter_mut().find(|mode| mode.name.text == name.text) {
                Some(known) => known.inclusive |= inclusive,
                None if name.text == "INITIAL" => {}
                None => self.spec.modes.push(Mode { name: name.clone(), inclusive, doc }),
            }
            modes.push(name);
        }
        let rules;
        syn::braced!(rules in input);
        self.items(&rules, &Scope { modes, attributes: outer.attributes.clone() });
        input.parse::<Option<Token![,]>>().map(drop)
    }

    fn rule(&mut self, input: ParseStream, scope: &Scope) -> syn::Result<()> {
        let mut tokens = pattern_tokens(input)?;
        let is_if = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "if");
        if let Some(at) = tokens.iter().skip(1).position(is_if)
            && tokens.get(at + 2).is_none_or(|next| next.to_string() != "@")
        {
            let guard = self.places.code(tokens.drain(at + 1..).collect());
            self.diagnostics.push(guard_error(&guard));
        }
        let span = self.places.code(tokens.iter().cloned().collect()).span;
        let pattern = match &tokens[..] {
            [TokenTree::Ident(word)] if word == "eof" => Ok(None),
            _ => self.patterns(tokens, input.span()).rule().map(Some),
        };
        let code = self.action(input, scope)?;
        match pattern {
            Ok(pattern) => {
                let action = self.spec.actions.len();
                let (modes, allowed) = (scope.modes.clone(), scope.attributes.allowed.clone());
                self.spec.rules.push(Rule {
                    span,
                    modes,
                    pattern,
                    action,
                    allowed_findings: allowed,
                });
            }
            Err(error) => self.diagnostics.push(error),
        }
        self.spec.actions.push(code);
        Ok(())
    }

    /// `=> expression`, and its comma as in a `match`.
    fn action(&mut self, input: ParseStream, scope: &Scope) -> syn::Result<Code> {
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
        let span = self.places.code(tokens.clone()).span;
        let action = fragments::mend(tokens, &mut self.spec.macro_call.lex_ident);
        let levels = &scope.attributes.lint_levels;
        let action = if levels.is_empty() { action } else { quote!(#levels { #action }) };
        Ok(Code::from_tokens(action, span))
    }

    fn patterns(&mut self, tokens: Vec<TokenTree>, near: proc_macro2::Span) -> PatternReader<'_> {
        PatternReader::new(tokens, near, &self.spec.options, &mut self.places, 0)
    }
}

fn guard_error(guard: &Code) -> Diagnostic {
    let condition = guard.text.trim_start_matches("if").trim();
    Diagnostic::error(guard.span, "a rule cannot have a guard")
        .label("the automaton picks a rule before any of your code runs")
        .help(format!(
            "test in the action, and let the next best rule match: \
             `=> if {condition} {{ .. }} else {{ lex.reject() }},`"
        ))
}

fn pattern_tokens(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    let at_end = || input.peek(Token![=>]) || input.peek(Token![;]) || input.peek(Token![,]);
    while !input.is_empty() && !at_end() {
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}
