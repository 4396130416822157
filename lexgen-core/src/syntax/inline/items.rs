//! The items of a macro call: the `struct`, definitions, modes, imports and rules.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Expr, Ident, LitStr, Token};

use super::attributes::ItemAttributes;
use super::hygiene::unify_lex_hygiene;
use super::pattern::PatternReader;
use super::reader::MacroReader;
use crate::diagnostic::Diagnostic;
use crate::syntax::tokens::{is_group, is_punctuation, is_word, punctuation, to_stream};
use crate::syntax::{AstKind, Code, Definition, EVERY_MODE, Mode, Name, Rule, SyntaxTree};

/// What holds for an item because of its own attributes and the `mode` blocks around it.
#[derive(Default)]
struct ItemScope {
    modes: Vec<Name>,
    attributes: ItemAttributes,
}

impl MacroReader {
    pub(super) fn whole_call(&mut self, input: ParseStream) -> syn::Result<()> {
        self.cfg.read(input)?;
        if let Err(error) = self.header(input) {
            self.recover(input, &error);
        }
        for option in &self.context.options {
            self.diagnostics.extend(self.tree.options.set_from_argument(option).err());
        }
        self.items(input, &ItemScope::default());
        Ok(())
    }

    /// Reports a mistake and skips to the next item, so that one mistake is one error.
    fn recover(&mut self, input: ParseStream, error: &syn::Error) {
        self.report(error);
        while let Ok(token) = input.parse::<TokenTree>() {
            if matches!(punctuation(&token), Some(',' | ';')) {
                break;
            }
        }
    }

    /// Reads `pub struct Lexer<'src> -> Token;`, with its attributes.
    fn header(&mut self, input: ParseStream) -> syn::Result<()> {
        self.struct_attributes(input)?;
        let visibility: syn::Visibility = input.parse()?;
        self.tree.options.visibility = Some(self.spans.add_code(visibility.to_token_stream()));
        if input.parse::<Token![struct]>().is_err() {
            return Err(input.error("expected `struct Lexer -> Token;` before the rules"));
        }
        let name: Ident = input.parse()?;
        let generics: syn::Generics = input.parse()?;
        self.tree.options.lexer = Some(self.spans.add_code(quote!(#name #generics)));
        self.where_clause(input, &name, &generics)?;
        if input.parse::<Token![->]>().is_ok() {
            let token: syn::Type = input.parse()?;
            self.tree.options.token = Some(self.spans.add_code(token.to_token_stream()));
        }
        self.where_clause(input, &name, &generics)?;
        // If only the `;` is missing, there is nothing to skip.
        if let Err(error) = input.parse::<Token![;]>() {
            self.report(&error);
        }
        Ok(())
    }

    /// Adds a `where` clause, if one comes next, to the lexer's name. The check of that name then
    /// explains why a lexer can have none.
    fn where_clause(
        &mut self,
        input: ParseStream,
        name: &Ident,
        generics: &syn::Generics,
    ) -> syn::Result<()> {
        if let Some(clause) = input.parse::<Option<syn::WhereClause>>()? {
            self.tree.options.lexer = Some(self.spans.add_code(quote!(#name #generics #clause)));
        }
        Ok(())
    }

    fn items(&mut self, input: ParseStream, outer: &ItemScope) {
        while !input.is_empty() {
            if let Err(error) = self.item_with_attributes(input, outer) {
                self.recover(input, &error);
            }
        }
    }

    fn item_with_attributes(&mut self, input: ParseStream, outer: &ItemScope) -> syn::Result<()> {
        if enum_head(&input.fork()).is_ok() {
            return self.kind_enum(input, outer);
        }
        let attributes = self.item_attributes(input, &outer.attributes)?;
        let scope = ItemScope { modes: outer.modes.clone(), attributes };
        if !scope.attributes.is_disabled {
            return self.item(input, &scope);
        }
        // A disabled item has to be read to find where it ends, so it goes into a throwaway tree.
        let mut throwaway = SyntaxTree::default();
        throwaway.options.bytes = self.tree.options.bytes;
        throwaway.options.limits = self.tree.options.limits.clone();
        let real_tree = std::mem::replace(&mut self.tree, throwaway);
        let outcome = self.item(input, &scope);
        self.tree = real_tree;
        outcome
    }

    fn item(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<()> {
        let first_word = match input.cursor().ident() {
            Some((word, _)) => word.to_string(),
            None => String::new(),
        };
        match first_word.as_str() {
            // A capture can have any name, even `mode`.
            _ if input.peek2(Token![@]) => self.rule(input, scope),
            "let" => self.definition(input),
            "mode" | "inclusive" => self.mode(input, scope),
            "include" if input.peek2(LitStr) && input.peek3(Token![;]) => self.include(input),
            "use" => self.import(input, scope),
            "before" if input.peek2(Token![=>]) => self.before_hook(input, scope),
            "after"
                if self.is_keyword("after")
                    && (input.peek2(Token![=>]) || input.peek3(Token![=>])) =>
            {
                self.after_hook(input, scope)
            }
            _ => self.rule(input, scope),
        }
    }

    /// Reads `pub enum Kind { .. }`, with its attributes. A later pass parses the variants.
    fn kind_enum(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<()> {
        let (head, name) = enum_head(input)?;
        let variants: TokenTree = input.parse()?;
        eat_comma(input);
        let earlier =
            self.tree.kind_enum.replace(self.spans.add_code(quote!(#head #name #variants)));
        let name = self.spans.add_code(name.to_token_stream());
        if earlier.is_some() || !scope.modes.is_empty() {
            self.diagnostics
                .push(Diagnostic::error(name.span, "a lexer has one `enum`, outside all modes"));
        }
        self.tree.options.token.get_or_insert(name);
        Ok(())
    }

    /// Reads `include "path";`.
    fn include(&mut self, input: ParseStream) -> syn::Result<()> {
        input.parse::<Ident>()?;
        let path: LitStr = input.parse()?;
        self.tree.includes.push(Name { text: path.value(), span: self.spans.add(path.span()) });
        input.parse::<Token![;]>()?;
        Ok(())
    }

    fn import(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<()> {
        let import: syn::ItemUse = input.parse()?;
        let lint_levels = &scope.attributes.lint_levels;
        self.tree.shared_statements.push(self.spans.add_code(quote!(#lint_levels #import)));
        Ok(())
    }

    /// Reads `before => code,`.
    fn before_hook(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<()> {
        let keyword: Ident = input.parse()?;
        let code = self.action(input, scope)?;
        let earlier = self.tree.before.replace(code);
        if earlier.is_some() || !scope.modes.is_empty() {
            let span = self.spans.add(keyword.span());
            let message = "a lexer has one `before`, outside all modes";
            self.diagnostics.push(Diagnostic::error(span, message));
        }
        Ok(())
    }

    /// Reads `after token => code,`.
    fn after_hook(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<()> {
        let keyword: Ident = input.parse()?;
        if input.parse::<Token![_]>().is_err() {
            let expected = |_| input.error("expected a name for the token: `after token => ..`");
            self.tree.after_variable =
                input.parse::<Ident>().map_err(expected)?.unraw().to_string();
        }
        let code = self.action(input, scope)?;
        let earlier = self.tree.after.replace(code);
        if earlier.is_some() || !scope.modes.is_empty() {
            let span = self.spans.add(keyword.span());
            let message = "a lexer has one `after`, outside all modes";
            self.diagnostics.push(Diagnostic::error(span, message));
        }
        Ok(())
    }

    /// Reads `let NAME = pattern;`.
    fn definition(&mut self, input: ParseStream) -> syn::Result<()> {
        input.parse::<Token![let]>()?;
        let name = self.spans.add_name(&input.parse()?);
        let equals: Token![=] = input.parse()?;
        let tokens = pattern_tokens(input)?;
        let pattern = match self.pattern_reader(tokens, equals.span).definition() {
            Ok(pattern) => pattern,
            // A file follows flex in letting an unused definition be wrong, but the macro need
            // not. The stand-in pattern keeps each use from reporting the mistake again.
            Err(error) => {
                self.diagnostics.push(error);
                AstKind::Any.with_span(name.span)
            }
        };
        if self.tree.definitions.iter().any(|earlier| earlier.name.text == name.text) {
            let message = format!("`{}` is defined twice", name.text);
            self.diagnostics.push(Diagnostic::error(name.span, message));
        }
        self.tree.definitions.push(Definition {
            body: name.span,
            name,
            pattern: Ok(pattern),
            spliced_definitions: Vec::new(),
        });
        input.parse::<Token![;]>()?;
        Ok(())
    }

    /// Reads `mode A, B { .. }` or `inclusive mode A { .. }`.
    fn mode(&mut self, input: ParseStream, outer: &ItemScope) -> syn::Result<()> {
        let inclusive = input.parse::<Ident>()? == "inclusive";
        if inclusive && !input.parse::<Ident>().is_ok_and(|word| word == "mode") {
            return Err(input.error("expected `inclusive mode Name { .. }`"));
        }
        let mut modes = outer.modes.clone();
        loop {
            if let Ok(star) = input.parse::<Token![*]>() {
                modes.push(Name { text: EVERY_MODE.into(), span: self.spans.add(star.span) });
            } else {
                let name = self.spans.add_name(&input.call(Ident::parse_any)?);
                let doc = outer.attributes.doc.clone();
                self.declare_mode(Mode { name: name.clone(), inclusive, doc });
                modes.push(name);
            }
            if !eat_comma(input) {
                break;
            }
        }
        let body;
        syn::braced!(body in input);
        self.items(&body, &ItemScope { modes, attributes: outer.attributes.clone() });
        eat_comma(input);
        Ok(())
    }

    /// Adds a mode to the tree. It can have several blocks, and is inclusive if any of them is.
    fn declare_mode(&mut self, mode: Mode) {
        for earlier in &mut self.tree.modes {
            if earlier.name.text == mode.name.text {
                earlier.inclusive |= mode.inclusive;
                return;
            }
        }
        if mode.name.text != "INITIAL" {
            self.tree.modes.push(mode);
        }
    }

    /// Reads `pattern => action,`.
    fn rule(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<()> {
        let mut tokens = pattern_tokens(input)?;
        if let Some(start) = guard_start(&tokens) {
            self.report_guard(&tokens[start..]);
            tokens.truncate(start);
        }
        let span = self.spans.add_tokens(&to_stream(&tokens));
        let is_for_taken_bytes =
            matches!(&tokens[..], [only] if is_word(only, "taken")) && self.is_keyword("taken");
        let pattern = match &tokens[..] {
            [only] if is_word(only, "eof") || is_for_taken_bytes => Ok(None),
            _ => self.pattern_reader(tokens, input.span()).rule().map(Some),
        };
        let code = self.action(input, scope)?;
        match pattern {
            Ok(pattern) => self.tree.rules.push(Rule {
                span,
                modes: scope.modes.clone(),
                pattern,
                is_for_taken_bytes,
                action: self.tree.actions.len(),
                allowed_findings: scope.attributes.allowed_findings.clone(),
            }),
            Err(error) => self.diagnostics.push(error),
        }
        // Even a broken rule keeps its action, so that rustc finds nothing unused because of it.
        self.tree.actions.push(code);
        Ok(())
    }

    /// Reports the `if condition` after a pattern.
    fn report_guard(&mut self, guard: &[TokenTree]) {
        let span = self.spans.add_tokens(&to_stream(guard));
        let condition = to_stream(&guard[1..]);
        let error = Diagnostic::error(span, "a rule cannot have a guard")
            .label("the automaton picks a rule before any of your code runs")
            .help(format!(
                "test in the action, and let the next best rule match: \
                 `=> if {condition} {{ .. }} else {{ lex.reject() }},`"
            ));
        self.diagnostics.push(error);
    }

    /// Reads `=> expression,`. As in a `match`, the comma is optional after braces.
    fn action(&mut self, input: ParseStream, scope: &ItemScope) -> syn::Result<Code> {
        if input.parse::<Token![=>]>().is_err() {
            return Err(input.error("expected `=>` and an action after the pattern"));
        }
        let written = input.call(Expr::parse_with_earlier_boundary_rule)?.into_token_stream();
        let span = self.spans.add_tokens(&written);
        let tokens = unify_lex_hygiene(written, &mut self.tree.macro_call.lex_ident);
        let ends_in_braces = tokens.last().is_some_and(|last| is_group(last, Delimiter::Brace));
        if !eat_comma(input) && !ends_in_braces && !input.is_empty() {
            return Err(input.error("expected `,` after the action"));
        }
        let mut action = to_stream(&tokens);
        let lint_levels = &scope.attributes.lint_levels;
        if !lint_levels.is_empty() {
            action = quote!(#lint_levels { #action });
        }
        Ok(Code::from_tokens(action, span))
    }

    /// Returns a parser for `tokens`. If there are none, its error points at `near`.
    fn pattern_reader(
        &mut self,
        tokens: Vec<TokenTree>,
        near: proc_macro2::Span,
    ) -> PatternReader<'_> {
        PatternReader::new(tokens, near, &self.tree.options, &mut self.spans)
    }
}

/// Reads an enum as far as its name. Returns what comes before the name, and the name.
fn enum_head(input: ParseStream) -> syn::Result<(TokenStream, Ident)> {
    let attributes = input.call(syn::Attribute::parse_outer)?;
    let visibility: syn::Visibility = input.parse()?;
    let keyword: Token![enum] = input.parse()?;
    Ok((quote!(#(#attributes)* #visibility #keyword), input.parse()?))
}

/// Skips a comma if one comes next, and returns whether it did.
fn eat_comma(input: ParseStream) -> bool {
    input.parse::<Token![,]>().is_ok()
}

/// Takes the tokens up to the next `=>`, `;` or `,`.
fn pattern_tokens(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    let at_end = || input.peek(Token![=>]) || input.peek(Token![;]) || input.peek(Token![,]);
    while !input.is_empty() && !at_end() {
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}

/// Returns the index of the `if` in `pattern if condition`.
fn guard_start(tokens: &[TokenTree]) -> Option<usize> {
    let start = 1 + tokens.get(1..)?.iter().position(|token| is_word(token, "if"))?;
    let is_capture_name = tokens.get(start + 1).is_some_and(|next| is_punctuation(next, '@'));
    if is_capture_name { None } else { Some(start) }
}
