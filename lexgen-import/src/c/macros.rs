//! Macros, and their expansion.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Class, Token, spelled, tokenize};

/// The tokens that macros may make: some to begin with, and more for each that they are given.
const FIRST_FUEL: usize = 200_000;
const FUEL_PER_TOKEN: usize = 200;
const DEEPEST_ARGUMENT: usize = 64;

/// No C has this token, so the statement that gets it is left to port.
const NOT_EXPANDED: &str = "@";

#[derive(Debug)]
pub(crate) struct Macro {
    /// `None` if it is used without parentheses. `...` is `__VA_ARGS__`.
    pub(crate) parameters: Option<Vec<Rc<str>>>,
    is_variadic: bool,
    pub(crate) body: Vec<Token>,
    /// Where in the spec it is defined.
    pub(crate) at: usize,
}

impl Macro {
    /// From the tokens after `#define`.
    pub(crate) fn read(tokens: &[Token]) -> Option<(Rc<str>, Macro)> {
        let (name, mut rest) =
            tokens.split_first().filter(|(name, _)| name.class == Class::Name)?;
        let mut parameters = None;
        let mut is_variadic = false;
        if rest.first().is_some_and(|opener| opener.is("(") && !opener.follows_blank) {
            let closer = rest.iter().position(|token| token.is(")"))?;
            let list = &rest[1..closer];
            is_variadic = list.last().is_some_and(|token| token.is("..."));
            let firsts = list.split(|token| token.is(",")).filter_map(<[Token]>::first);
            let named = |first: &Token| {
                if first.is("...") { "__VA_ARGS__".into() } else { first.text.clone() }
            };
            parameters = Some(firsts.map(named).collect());
            rest = &rest[closer + 1..];
        }
        let body = rest.to_vec();
        Some((name.text.clone(), Macro { parameters, is_variadic, body, at: name.span.start }))
    }
}

pub(crate) struct Macros {
    pub(crate) defined: FxHashMap<Rc<str>, Rc<Macro>>,
    /// Those that keep their names, since they become constants in Rust.
    pub(crate) kept: FxHashSet<Rc<str>>,
    /// Those whose expansions are being read.
    active: FxHashSet<Rc<str>>,
    fuel: usize,
}

/// What is still to be read. The next is the last.
enum Pending {
    Token(Token),
    EndOf(Rc<str>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Constants {
    Expand,
    Keep,
}

impl Macros {
    pub(crate) fn new() -> Macros {
        Macros {
            defined: FxHashMap::default(),
            kept: FxHashSet::default(),
            active: FxHashSet::default(),
            fuel: FIRST_FUEL,
        }
    }

    pub(crate) fn expand(&mut self, tokens: Vec<Token>, constants: Constants) -> Vec<Token> {
        self.fuel += FUEL_PER_TOKEN * tokens.len();
        self.expand_at(tokens, constants, 0)
    }

    fn expand_at(&mut self, tokens: Vec<Token>, constants: Constants, depth: usize) -> Vec<Token> {
        let mut pending = Vec::from_iter(tokens.into_iter().rev().map(Pending::Token));
        let mut expanded = Vec::new();
        while let Some(mut token) = self.next(&mut pending) {
            token.is_painted |= self.active.contains(&token.text);
            token.is_kept = constants == Constants::Keep && self.kept.contains(&token.text);
            let found = if token.is_painted || token.is_kept {
                None
            } else {
                self.defined.get(&token.text)
            };
            let called =
                found.filter(|found| found.parameters.is_none() || is_at_arguments(&pending));
            let Some(called) = called.cloned() else {
                expanded.push(token);
                continue;
            };
            match self.replacement(&called, &mut token, &mut pending, constants, depth) {
                Some(replacement) => {
                    self.active.insert(token.text.clone());
                    pending.push(Pending::EndOf(token.text));
                    let placed = |inner: Token| Pending::Token(Token { span: token.span, ..inner });
                    pending.extend(replacement.into_iter().rev().map(placed));
                }
                None => expanded.push(token.with(Class::Punctuation, NOT_EXPANDED)),
            }
        }
        expanded
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::EndOf(name) => self.active.remove(&name),
            };
        }
    }

    /// Takes the arguments of a call, and widens the span of `name` over them.
    fn arguments(
        &mut self,
        called: &Macro,
        name: &mut Token,
        pending: &mut Vec<Pending>,
    ) -> Option<Vec<Vec<Token>>> {
        let Some(parameters) = &called.parameters else { return Some(Vec::new()) };
        self.next(pending);
        let mut arguments = vec![Vec::new()];
        let mut depth = 0;
        loop {
            let token = self.next(pending)?;
            self.fuel = self.fuel.saturating_sub(1);
            name.span = name.span.to(token.span);
            let takes_the_rest = called.is_variadic && arguments.len() == parameters.len();
            if depth == 0 && token.is(")") {
                break;
            } else if depth == 0 && token.is(",") && !takes_the_rest {
                arguments.push(Vec::new());
            } else {
                depth += i32::from(token.is("(")) - i32::from(token.is(")"));
                arguments.last_mut()?.push(token);
            }
        }
        if called.is_variadic && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        let has_none = parameters.is_empty() && matches!(&arguments[..], [only] if only.is_empty());
        (has_none || arguments.len() == parameters.len()).then_some(arguments)
    }

    /// The operand of `#` or `##`, with the constants that only we have not expanded.
    fn with_values(&self, tokens: &[Token]) -> Vec<Token> {
        let value = |token: &Token| match self.defined.get(&token.text) {
            Some(constant) if token.is_kept => {
                let mut body = constant.body.clone();
                body.iter_mut().take(1).for_each(|first| first.follows_blank = token.follows_blank);
                body
            }
            _ => vec![token.clone()],
        };
        tokens.iter().flat_map(value).collect()
    }

    /// The body of a macro with its arguments put in. `None` for a wrong call, or past a limit.
    fn replacement(
        &mut self,
        called: &Macro,
        name: &mut Token,
        pending: &mut Vec<Pending>,
        constants: Constants,
        depth: usize,
    ) -> Option<Vec<Token>> {
        let arguments = self.arguments(called, name, pending)?;
        if depth >= DEEPEST_ARGUMENT {
            return None;
        }
        self.fuel = self.fuel.checked_sub(1)?;
        let argument = |token: &Token| {
            let position = called.parameters.as_ref()?.iter().position(|name| *name == token.text);
            arguments.get(position?)
        };
        let mut replacement: Vec<Token> = Vec::new();
        let mut body = called.body.iter().peekable();
        let mut pastes = false;
        let mut left_is_empty = false;
        while let Some(token) = body.next() {
            let is_before_paste = body.peek().is_some_and(|next| next.is("##"));
            let mut piece = match argument(token) {
                None if token.is("##") => {
                    pastes = true;
                    continue;
                }
                None if token.is("#") && called.parameters.is_some() => {
                    vec![stringified(&self.with_values(argument(body.next()?)?), token)]
                }
                None => vec![token.clone()],
                Some(tokens) if pastes || is_before_paste => self.with_values(tokens),
                Some(tokens) => self.expand_at(tokens.clone(), constants, depth + 1),
            };
            self.fuel = self.fuel.checked_sub(piece.iter().map(|token| token.text.len()).sum())?;
            if let Some(first) = piece.first_mut() {
                first.follows_blank = token.follows_blank;
            }
            let is_empty = piece.is_empty();
            if pastes && !left_is_empty {
                paste(&mut replacement, piece);
            } else {
                replacement.extend(piece);
            }
            left_is_empty = is_empty && (left_is_empty || !pastes);
            pastes = false;
        }
        Some(replacement)
    }
}

fn is_at_arguments(pending: &[Pending]) -> bool {
    let next = pending.iter().rev().find_map(|next| match next {
        Pending::Token(token) => Some(token),
        Pending::EndOf(_) => None,
    });
    next.is_some_and(|token| token.is("("))
}

fn stringified(argument: &[Token], place: &Token) -> Token {
    let escaped = spelled(argument).replace('\\', "\\\\").replace('"', "\\\"");
    place.with(Class::Quoted, &format!("\"{escaped}\""))
}

/// Joins the last token of `left` with the first of `right`.
fn paste(left: &mut Vec<Token>, right: Vec<Token>) {
    match (left.pop(), right.split_first()) {
        // As in GNU C, `, ## __VA_ARGS__` loses its comma when there are no arguments.
        (Some(last), None) => left.extend((!last.is(",")).then_some(last)),
        (Some(last), Some((first, rest))) => {
            let joined = tokenize(&format!("{}{}", last.text, first.text), 0);
            left.extend(joined.iter().map(|token| last.with(token.class, &token.text)));
            left.extend_from_slice(rest);
        }
        (None, _) => left.extend(right),
    }
}
