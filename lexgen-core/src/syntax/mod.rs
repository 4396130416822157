//! What was written. A spec file and a macro call are read into the same spanned tree.

pub mod code;
pub mod file;
pub mod inline;
pub mod options;

use lexgen_automata::charset::InputUnit;
pub use lexgen_automata::grammar::Ending;
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
pub use crate::source::Name;
use crate::source::Span;
use options::Options;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Lexgen,
    Flex,
}

#[derive(Debug, Default)]
pub struct SyntaxTree {
    pub dialect: Dialect,
    pub options: Options,
    pub definitions: Vec<Definition>,
    /// The declared modes, without `INITIAL`.
    pub modes: Vec<Mode>,
    pub rules: Vec<Rule>,
    /// Whether the last rule is `<<DEFAULT>>`, which takes what would be unmatched.
    pub has_default_rule: bool,
    /// Rules joined by `|` share one.
    pub actions: Vec<Code>,
    /// Items that go before the scanner.
    pub prologue: Vec<Code>,
    /// Statements among the rules, which every action sees.
    pub shared_statements: Vec<Code>,
    /// Runs before every action.
    pub before: Option<Code>,
    pub epilogue: Option<Code>,
    pub macro_call: MacroCall,
    /// Whether this is a macro call, so that advice can be given in its syntax.
    pub is_inline: bool,
    /// Where a file has the parts that the fields above do not place.
    pub layout: Vec<(Span, LayoutPart)>,
    /// The error to give if the code at a span proves not to be Rust, where its layout shows why.
    pub errors_if_not_rust: FxHashMap<Span, Diagnostic>,
}

/// What only a macro call has.
#[derive(Debug, Default)]
pub struct MacroCall {
    /// The attributes of the `struct`.
    pub attributes: TokenStream,
    /// Those of them that hold for the actions too: `allow` and its like.
    pub lint_levels: TokenStream,
    pub is_documented: bool,
    /// The conditions of its `cfg` attributes, which hold for all that is generated.
    pub cfg_conditions: Vec<TokenStream>,
    /// `lex`, with the hygiene that it has in the actions.
    pub lex_ident: Option<proc_macro2::Ident>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutPart {
    /// `%option`, `%pointer`, a table size and the like.
    Directive,
    /// Code outside the actions, with its delimiters.
    CodeBlock,
    Comment,
    /// The `%%` line before the rules.
    RulesSeparator,
    /// The `<A,B>` of a rule or a scope.
    ModeList,
    /// The lines of a rule that could not be read.
    BrokenRule,
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub body: Span,
    /// A mistake counts only once something uses the definition, as in flex.
    pub pattern: Result<Ast, Diagnostic>,
}

#[derive(Debug)]
pub struct Mode {
    pub name: Name,
    pub inclusive: bool,
    /// The doc comment of a macro's `mode`.
    pub doc: Option<String>,
}

#[derive(Debug)]
pub struct Rule {
    /// The pattern, or the `<<EOF>>`.
    pub span: Span,
    /// The modes named by the rule and by the scopes around it. `*` is a name here.
    pub modes: Vec<Name>,
    /// `None` for the end of input.
    pub pattern: Option<RulePattern>,
    pub action: usize,
    /// The findings that the rule allows.
    pub allowed_findings: Vec<Name>,
}

#[derive(Debug)]
pub struct RulePattern {
    pub line_start: bool,
    pub head: Ast,
    pub ending: Ending<Ast>,
    /// Definitions whose text was put in place of their name, as flex does with some.
    pub spliced_definitions: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Ast {
    pub span: Span,
    pub kind: AstKind,
}

#[derive(Clone, Debug)]
pub enum AstKind {
    Literal(CharOrByte),
    /// `.`
    Dot,
    /// Any one character, newline too.
    Any,
    Range(CharOrByte, CharOrByte),
    /// `[:alpha:]`
    Posix {
        name: String,
        negated: bool,
    },
    /// `\d` or `\p{Greek}`, in lower case, as `regex-syntax` reads it.
    Property {
        escape: String,
        negated: bool,
    },
    /// `[..]`. Each item stands for a set of characters.
    Class {
        items: Vec<Ast>,
        negated: bool,
    },
    Reference(String),
    /// Literal text, letter by letter.
    Quoted(Vec<Ast>),
    Sequence(Vec<Ast>),
    Choice(Vec<Ast>),
    Repeat {
        inner: Box<Ast>,
        min: usize,
        max: Option<usize>,
    },
    Flagged {
        flags: Flags,
        inner: Box<Ast>,
    },
    Intersection(Box<[Ast; 2]>),
    Difference(Box<[Ast; 2]>),
    /// `~~`, between the items of a class.
    SymmetricDifference(Box<[Ast; 2]>),
    Not(Box<Ast>),
    Until(Box<Ast>),
    Capture {
        name: Name,
        inner: Box<Ast>,
    },
    /// `^` and `$` within a macro's pattern, where they have to stand first and last.
    LineStart,
    LineEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharOrByte {
    Char(char),
    /// Written as a number, or read from a flex spec.
    Byte(u8),
}

impl CharOrByte {
    pub fn to_u32(self) -> u32 {
        match self {
            CharOrByte::Char(c) => c.into(),
            CharOrByte::Byte(byte) => byte.into(),
        }
    }
}

/// The flags that a group sets or clears.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub caseless: Option<bool>,
    pub dot_all: Option<bool>,
    /// On, `.` leaves out `\r` too.
    pub crlf: Option<bool>,
    /// Off, `\d` and its like hold ASCII only.
    pub unicode: Option<bool>,
}

impl AstKind {
    pub fn with_span(self, span: Span) -> Ast {
        Ast { span, kind: self }
    }
}

impl Ast {
    pub fn children(&self) -> &[Ast] {
        match &self.kind {
            AstKind::Class { items, .. }
            | AstKind::Quoted(items)
            | AstKind::Sequence(items)
            | AstKind::Choice(items) => items,
            AstKind::Intersection(pair)
            | AstKind::Difference(pair)
            | AstKind::SymmetricDifference(pair) => &pair[..],
            AstKind::Repeat { inner, .. }
            | AstKind::Flagged { inner, .. }
            | AstKind::Capture { inner, .. }
            | AstKind::Not(inner)
            | AstKind::Until(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Calls `visit` on this node and on all below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Ast)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// The one item itself, or else all of them under `kind`.
    fn joined(mut items: Vec<Ast>, kind: fn(Vec<Ast>) -> AstKind, span: Span) -> Ast {
        if items.len() == 1 { items.remove(0) } else { kind(items).with_span(span) }
    }
}

impl RulePattern {
    pub fn head_and_lookahead(&self) -> impl Iterator<Item = &Ast> {
        let tail = match &self.ending {
            Ending::Context(tail) | Ending::NotBefore(tail) => Some(tail),
            Ending::Anything | Ending::LineEnd => None,
        };
        std::iter::once(&self.head).chain(tail)
    }
}

/// The user's Rust or C.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub span: Span,
    pub text: String,
    /// The same code with rustc's spans, if it came from a macro call.
    pub tokens: Option<TokenStream>,
}

impl Code {
    fn from_tokens(tokens: TokenStream, span: Span) -> Code {
        Code { span, text: tokens.to_string(), tokens: Some(tokens) }
    }
}

impl SyntaxTree {
    /// What the scanner reads.
    pub fn unit(&self) -> InputUnit {
        if self.options.bytes || self.dialect == Dialect::Flex {
            InputUnit::Byte
        } else {
            InputUnit::Char
        }
    }

    /// The trees of the definitions that could be read, and of the rules.
    pub fn all_patterns(&self) -> impl Iterator<Item = &Ast> {
        let definitions = self.definitions.iter().flat_map(|definition| &definition.pattern);
        definitions.chain(
            self.rules
                .iter()
                .flat_map(|rule| &rule.pattern)
                .flat_map(RulePattern::head_and_lookahead),
        )
    }

    /// The `%%` before the rules of a file.
    pub fn rules_separator(&self) -> Span {
        let mark = self.layout.iter().find(|(_, part)| *part == LayoutPart::RulesSeparator);
        mark.map(|(span, _)| *span).unwrap_or_default()
    }

    pub fn all_code(&self) -> impl Iterator<Item = &Code> {
        let blocks = self.prologue.iter().chain(&self.shared_statements).chain(&self.before);
        blocks.chain(&self.actions).chain(&self.epilogue)
    }
}

fn lazy_repetition_error(span: Span, until: &str) -> Diagnostic {
    Diagnostic::error(span, "a scanner has no lazy repetition: the longest match always wins")
        .help(format!("to stop at the first closing delimiter, write it as in {until}"))
}
