//! Directives: definitions, conditions, and the headers that lie beside the spec.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use lexgen_automata::span::Span;
use lexgen_core::internal::{Source, read_spec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::{Constant, evaluate};
use super::macros::{Constants, Macro, Macros};
use super::parser::Parser;
use super::tokens::{Class, Token, spelled, tokenize};
use super::tree::Integer;
use crate::todo::Todo;

const DEEPEST_INCLUDE: usize = 32;

/// The headers of C and POSIX. They define nothing that a spec's `#if` is likely to ask about.
const STANDARD_HEADERS: &str = "assert ctype errno fcntl float inttypes limits locale malloc math \
    memory setjmp signal stdarg stdbool stddef stdint stdio stdlib string strings time unistd \
    sys/stat sys/types";

/// An open `#if`.
struct Branch {
    is_taken: bool,
    /// Whether this or an earlier branch was taken, or none can be.
    is_settled: bool,
}

/// Some code after preprocessing.
#[derive(Default)]
pub(crate) struct Preprocessed {
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Token>,
    /// The tokens of each header that it includes.
    pub(crate) headers: Vec<Vec<Token>>,
}

pub(crate) struct Preprocessor {
    macros: Macros,
    folders: Vec<PathBuf>,
    read_headers: FxHashSet<PathBuf>,
    branches: Vec<Branch>,
    /// The names that are known to be defined or not: each was in a `#define` or an `#undef`.
    settled: FxHashSet<Rc<str>>,
    is_predefining: bool,
    /// The spec's macros that are plain integers.
    pub(crate) constants: FxHashMap<String, Constant>,
    /// The first header that could not be found.
    missing_header: Option<String>,
    /// What a compiler could see otherwise than we do.
    pub(crate) doubts: Vec<Todo>,
}

/// Where a macro is defined, and the text of each token of its body.
#[derive(PartialEq)]
pub(crate) struct MacroText {
    pub(crate) at: usize,
    pub(crate) words: Vec<String>,
}

impl Preprocessor {
    /// `folders` are searched for headers.
    pub(crate) fn new(folders: Vec<PathBuf>) -> Preprocessor {
        Preprocessor {
            macros: Macros::new(),
            folders,
            read_headers: FxHashSet::default(),
            branches: Vec::new(),
            settled: FxHashSet::default(),
            is_predefining: false,
            constants: FxHashMap::default(),
            missing_header: None,
            doubts: Vec::new(),
        }
    }

    pub(crate) fn is_skipping(&self) -> bool {
        self.branches.last().is_some_and(|branch| !branch.is_taken)
    }

    pub(crate) fn definition(&self, name: &str) -> Option<MacroText> {
        let found = self.macros.defined.get(name)?;
        Some(MacroText {
            at: found.at,
            words: found.body.iter().map(|token| token.text.to_string()).collect(),
        })
    }

    /// Takes the directives that a compiler, its library or flex would supply.
    pub(crate) fn predefine(&mut self, directives: &str, parser: &mut Parser) {
        self.is_predefining = true;
        self.run_as_if_at(directives, Span::default(), parser);
        self.is_predefining = false;
    }

    /// Does what <assert.h> does each time that it is included: with `NDEBUG`, it turns `assert` off.
    pub(crate) fn define_assert(&mut self, parser: &mut Parser) {
        let is_off = self.macros.defined.contains_key("NDEBUG");
        let directive = if is_off { "#define assert(test) ((void) 0)" } else { "#undef assert" };
        self.predefine(directive, parser);
    }

    /// For code that is not in the spec. It all gets the place `span`.
    pub(crate) fn run_as_if_at(
        &mut self,
        text: &str,
        span: Span,
        parser: &mut Parser,
    ) -> Preprocessed {
        let mut done = Preprocessed::default();
        self.read(placed(text, span), parser, &mut done, 0);
        Preprocessed { comments: Vec::new(), ..done }
    }

    pub(crate) fn run(&mut self, text: &str, offset: usize, parser: &mut Parser) -> Preprocessed {
        let mut done = Preprocessed::default();
        self.read(tokenize(text, offset), parser, &mut done, 0);
        done
    }

    fn read(
        &mut self,
        tokens: Vec<Token>,
        parser: &mut Parser,
        done: &mut Preprocessed,
        depth: usize,
    ) {
        let mut tokens = tokens.into_iter().peekable();
        let mut plain = Vec::new();
        while let Some(token) = tokens.next() {
            if token.is("#") && token.starts_line {
                done.tokens.extend(self.macros.expand(std::mem::take(&mut plain), Constants::Keep));
                let line = std::iter::from_fn(|| tokens.next_if(|next| !next.starts_line));
                let line = Vec::from_iter(line.filter(|token| token.class != Class::Comment));
                self.directive(&line, parser, done, depth);
            } else if self.is_skipping() {
            } else if token.class == Class::Comment {
                done.comments.push(token);
            } else {
                plain.push(token);
            }
        }
        done.tokens.extend(self.macros.expand(plain, Constants::Keep));
    }

    fn directive(
        &mut self,
        line: &[Token],
        parser: &mut Parser,
        done: &mut Preprocessed,
        depth: usize,
    ) {
        let Some((word, rest)) = line.split_first() else { return };
        match &*word.text {
            "if" | "ifdef" | "ifndef" => {
                self.branches.push(Branch { is_taken: false, is_settled: self.is_skipping() });
                self.next_branch(word, rest, parser, depth);
            }
            "elif" | "elifdef" | "elifndef" | "else" => self.next_branch(word, rest, parser, depth),
            "endif" => drop(self.branches.pop()),
            _ if self.is_skipping() => {}
            "define" => self.define(rest, parser),
            "undef" => rest.iter().take(1).for_each(|name| self.forget(&name.text)),
            "include" => self.include(rest, parser, done, depth),
            "error" => self.doubts.push(Todo {
                at: word.span.start,
                what: format!(
                    "`#{}`: a C compiler would stop here; -D or -I may be missing",
                    spelled(line)
                ),
            }),
            _ => {}
        }
    }

    fn next_branch(&mut self, word: &Token, rest: &[Token], parser: &mut Parser, depth: usize) {
        let Some(Branch { is_settled, .. }) = self.branches.pop() else { return };
        let is_taken = !is_settled
            && match (&*word.text, rest.first()) {
                ("else", _) => true,
                ("ifdef" | "elifdef", Some(name)) => self.is_defined(name, depth),
                ("ifndef" | "elifndef", Some(name)) => !self.is_defined(name, depth),
                _ => self.holds(word, rest, parser, depth),
            };
        self.branches.push(Branch { is_taken, is_settled: is_settled || is_taken });
    }

    fn is_defined(&mut self, name: &Token, depth: usize) -> bool {
        let may_be_defined_elsewhere = self.missing_header.is_some() || name.text.starts_with('_');
        // A header is free to test its own guard, and flex's names are all known.
        if may_be_defined_elsewhere
            && depth == 0
            && !is_of_flex(&name.text)
            && self.settled.insert(name.text.clone())
        {
            let doubt = format!("`{}` was taken to be undefined; -D or -U decides it", name.text);
            self.doubts.push(Todo { at: name.span.start, what: doubt });
        }
        self.macros.defined.contains_key(&name.text)
    }

    fn holds(
        &mut self,
        word: &Token,
        condition: &[Token],
        parser: &mut Parser,
        depth: usize,
    ) -> bool {
        let mut tokens = Vec::new();
        let mut rest = condition;
        while let Some((token, after)) = rest.split_first() {
            let (name, after) = match after {
                [opener, name, _, after @ ..] if token.is("defined") && opener.is("(") => {
                    (Some(name), after)
                }
                [name, after @ ..] if token.is("defined") => (Some(name), after),
                _ => (None, after),
            };
            let answer = name.map(|name| if self.is_defined(name, depth) { "1" } else { "0" });
            tokens.push(answer.map_or(token.clone(), |answer| token.with(Class::Number, answer)));
            rest = after;
        }
        let mut tokens = self.macros.expand(tokens, Constants::Expand);
        for token in &mut tokens {
            if token.class == Class::Name {
                self.is_defined(token, depth);
                *token = token.with(Class::Number, "0");
            }
            // The preprocessor counts in the widest type.
            if token.class == Class::Number && !token.text.contains(['l', 'L']) {
                *token = token.with(Class::Number, &format!("{}L", token.text));
            }
        }
        let found = evaluate(&parser.expression(&tokens), &|_| None);
        if found.is_none() && depth == 0 {
            let doubt = format!("`#{} {}` was taken to be false", word.text, spelled(condition));
            self.doubts.push(Todo { at: word.span.start, what: doubt });
        }
        found.is_some_and(|constant| constant.value != 0)
    }

    fn define(&mut self, tokens: &[Token], parser: &mut Parser) {
        let Some((name, defined)) = Macro::read(tokens) else { return };
        self.forget(&name);
        // A name has one value in Rust, so another definition of it is expanded.
        if let Some(value) = self.constant_value(&name, &defined, parser)
            && *self.constants.entry(name.to_string()).or_insert(value) == value
        {
            self.macros.kept.insert(name.clone());
        }
        self.macros.defined.insert(name, Rc::new(defined));
    }

    /// The value of a macro that is a number wherever it stands. `1 + 2` is not.
    fn constant_value(&self, name: &str, defined: &Macro, parser: &mut Parser) -> Option<Constant> {
        let is_operand = match &defined.body[..] {
            [number] => number.class == Class::Number,
            [sign, number] => sign.is("-") && number.class == Class::Number,
            body => super::tokens::closers(body).first() == Some(&body.len().checked_sub(1)),
        };
        let has_no_names = defined.body.iter().all(|token| token.class != Class::Name);
        if !is_operand
            || !has_no_names
            || defined.parameters.is_some()
            || is_of_flex(name)
            || self.is_predefining
        {
            return None;
        }
        evaluate(&parser.expression(&defined.body), &|_| None)
            .filter(|found| found.kind == Integer::INT)
    }

    fn forget(&mut self, name: &Rc<str>) {
        self.macros.defined.remove(name);
        self.macros.kept.remove(name);
        self.settled.insert(name.clone());
    }

    fn include(
        &mut self,
        tokens: &[Token],
        parser: &mut Parser,
        done: &mut Preprocessed,
        depth: usize,
    ) {
        let written = spelled(tokens);
        let name = written.trim_matches(['"', '<', '>']);
        if matches!(name, "assert.h" | "cassert") {
            self.define_assert(parser);
        }
        let is_standard = |stem| STANDARD_HEADERS.split_whitespace().any(|known| known == stem);
        if written.starts_with('<') && name.strip_suffix(".h").is_none_or(is_standard) {
            return;
        }
        let found = self.folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file());
        let path = match found {
            Some(path) if depth < DEEPEST_INCLUDE => path.canonicalize().ok(),
            _ => None,
        };
        if path.as_ref().is_some_and(|path| !self.read_headers.insert(path.clone())) {
            return;
        }
        let Some((text, first)) = path.as_deref().and_then(read_header).zip(tokens.first()) else {
            // A parser's header has only the tokens, which the import can do without.
            if ![".tab.h", ".tab.hh", ".tab.hpp"].iter().any(|end| name.ends_with(end)) {
                self.missing_header.get_or_insert(name.into());
            }
            return;
        };
        let mut header = Preprocessed::default();
        let open_branches = self.branches.len();
        self.folders.extend(path.as_deref().and_then(Path::parent).map(Path::to_owned));
        self.read(placed(&text, first.span), parser, &mut header, depth + 1);
        self.folders.pop();
        self.branches.truncate(open_branches);
        done.headers.append(&mut header.headers);
        done.headers.push(header.tokens);
    }
}

fn is_of_flex(name: &str) -> bool {
    ["YY", "yy", "FLEX_"].iter().any(|start| name.starts_with(start))
        || matches!(name, "ECHO" | "input" | "unput")
}

fn read_header(path: &Path) -> Option<String> {
    let bytes = read_spec(std::fs::File::open(path).ok()?).ok()?;
    Some(Source::new("", &bytes).text)
}

fn placed(text: &str, span: Span) -> Vec<Token> {
    tokenize(text, 0).into_iter().map(|token| Token { span, ..token }).collect()
}
