//! The tree of a whole spec: its options, definitions, modes, rules and code.

use lexgen_automata::charset::InputUnit;
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

use super::ast::{Ast, RulePattern};
use super::code::Code;
use super::dialect::Dialect;
use super::file::tokens::SpecToken;
use super::options::{Options, Unmatched};
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};

/// In a rule's list of modes, this name stands for all of them.
pub(crate) const EVERY_MODE: &str = "*";

/// A spec as it was written, in a file or in a macro call.
#[derive(Default)]
pub struct SyntaxTree {
    pub dialect: Dialect,
    pub options: Options,
    /// The spec's own definitions, and then those of the files that it includes.
    pub definitions: Vec<Definition>,
    /// The paths that the spec itself includes.
    pub includes: Vec<Name>,
    /// Whether this is a file for specs to include, which has no `%%`.
    pub has_only_definitions: bool,
    /// The declaration of the enum of kinds, from its attributes to its closing brace.
    pub(crate) kind_enum: Option<Code>,
    /// The declared modes, without `INITIAL`.
    pub modes: Vec<Mode>,
    pub rules: Vec<Rule>,
    /// Whether the last rule is `<<DEFAULT>>`, which takes what would be unmatched.
    pub has_default_rule: bool,
    /// The actions of the rules. Rules that are joined by `|` share one.
    pub actions: Vec<Code>,
    /// The items that go before the scanner.
    pub prologue: Vec<Code>,
    /// The statements among the rules, which every action sees.
    pub shared_statements: Vec<Code>,
    /// The code that runs before every action.
    pub(crate) before: Option<Code>,
    /// The code that runs after every action that yields a token.
    pub(crate) after: Option<Code>,
    /// The name by which that code knows the token.
    pub(crate) after_variable: String,
    /// The code after the second `%%`.
    pub epilogue: Option<Code>,
    pub(crate) macro_call: MacroCall,
    pub(crate) front_end: FrontEnd,
    /// The parts of a file that have no span in the other fields. Tools that colour or rewrite a
    /// spec need them.
    pub layout: Vec<(Span, LayoutPart)>,
    /// The tokens of a file and of the definitions that it includes, in the order of the text.
    pub tokens: Vec<SpecToken>,
    /// Errors to report in place of syn's, if the code at a span proves not to be Rust. The layout
    /// around the code often shows the real mistake, such as a blank within a pattern.
    pub(crate) errors_if_not_rust: FxHashMap<Span, Diagnostic>,
}

/// Where a spec was written. Advice has to be given in the syntax of that place.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum FrontEnd {
    #[default]
    File,
    MacroCall,
    /// An enum that derives `Logos`, as the tools read it. Its rules have no patterns in the tree.
    Derive,
    /// The regexes of `Scanner::new`, which have no options, definitions, modes or actions.
    PatternList,
}

/// The parts of a spec that only a macro call has.
#[derive(Default)]
pub(crate) struct MacroCall {
    /// The attributes of the `struct`.
    pub(crate) attributes: TokenStream,
    /// The attributes of the `struct` that hold for the actions too: `allow` and its like.
    pub(crate) lint_levels: TokenStream,
    /// Whether the `struct` has a doc comment.
    pub(crate) is_documented: bool,
    /// The conditions of the `cfg` attributes on the `struct`. They hold for all generated items.
    pub(crate) cfg_conditions: Vec<TokenStream>,
    /// The identifier `lex`, with the hygiene that it has in the actions.
    pub(crate) lex_ident: Option<proc_macro2::Ident>,
}

/// What a span in [`SyntaxTree::layout`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutPart {
    /// `%option` and its like, or text that is ignored: a `#` line, or what follows the action `|`.
    Directive,
    /// Code outside the actions, with its delimiters.
    CodeBlock,
    Comment,
    /// The `%%` line before the rules.
    RulesSeparator,
    /// The `<A,B>` of a rule or a scope.
    ModeList,
    /// The lines of a rule, a definition or a directive that could not be read.
    Broken,
}

/// A named pattern.
pub struct Definition {
    pub name: Name,
    /// Where the pattern is written. In a macro call, this is the span of the name.
    pub body: Span,
    /// As in flex, a mistake here is reported only if something uses the definition.
    pub pattern: Result<Ast, Diagnostic>,
    /// The definitions whose text was read in place of their name. They leave no `Reference`.
    pub(crate) spliced_definitions: Vec<String>,
}

/// A declared mode, which flex calls a start condition.
pub struct Mode {
    pub name: Name,
    /// Whether the rules that name no mode apply in this one too.
    pub inclusive: bool,
    /// The doc comment of a macro's `mode`.
    pub(crate) doc: Option<String>,
}

pub struct Rule {
    /// Where the pattern, the `<<EOF>>` or the `<<TAKEN>>` is written.
    pub span: Span,
    /// The modes named by the rule and by the scopes around it. `*` counts as a name here.
    pub modes: Vec<Name>,
    /// This is `None` in a rule for the end of input, or for taken bytes.
    pub pattern: Option<RulePattern>,
    pub is_for_taken_bytes: bool,
    /// An index into [`SyntaxTree::actions`].
    pub action: usize,
    pub(crate) allowed_findings: Vec<Name>,
}

impl Rule {
    /// Returns a rule whose action is still to be set. Without a pattern, it is for the end of input.
    pub(crate) fn new(span: Span, modes: Vec<Name>, pattern: Option<RulePattern>) -> Rule {
        Rule {
            span,
            modes,
            pattern,
            is_for_taken_bytes: false,
            action: 0,
            allowed_findings: Vec::new(),
        }
    }
}

impl SyntaxTree {
    pub fn is_spec_file(&self) -> bool {
        self.front_end == FrontEnd::File
    }

    pub fn is_derive(&self) -> bool {
        self.front_end == FrontEnd::Derive
    }

    pub fn is_macro_call(&self) -> bool {
        self.front_end == FrontEnd::MacroCall
    }

    /// Returns whether the scanner reads bytes or characters.
    pub(crate) fn unit(&self) -> InputUnit {
        if self.options.bytes || self.dialect == Dialect::Flex {
            InputUnit::Byte
        } else {
            InputUnit::Char
        }
    }

    pub fn has_taken_rule(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_for_taken_bytes)
    }

    /// Returns the `<<DEFAULT>>` rule, if it can get several characters at once. The automaton then
    /// does not have it, and the scanner hands it what would be an error.
    pub fn rule_for_unmatched_input(&self) -> Option<&Rule> {
        let is_outside_automaton =
            self.has_default_rule && self.options.unmatched != Unmatched::Char;
        if is_outside_automaton { self.rules.last() } else { None }
    }

    /// Returns whether `%option main` copies unmatched input to the output.
    pub(crate) fn copies_unmatched_input(&self) -> bool {
        let tries_each_character =
            matches!(self.options.unmatched, Unmatched::Char | Unmatched::Run);
        self.options.main.is_some() && !self.has_default_rule && tries_each_character
    }

    /// Returns whether the scanner passes over unmatched input up to the next match.
    pub fn searches(&self) -> bool {
        matches!(self.options.unmatched, Unmatched::Run | Unmatched::Skip)
            || self.copies_unmatched_input()
    }

    /// Returns the patterns of the definitions that could be read, and then those of the rules.
    pub(crate) fn all_patterns(&self) -> impl Iterator<Item = &Ast> {
        let mut patterns = Vec::new();
        for definition in &self.definitions {
            if let Ok(pattern) = &definition.pattern {
                patterns.push(pattern);
            }
        }
        for rule in &self.rules {
            if let Some(pattern) = &rule.pattern {
                patterns.extend(pattern.head_and_lookahead());
            }
        }
        patterns.into_iter()
    }

    /// Returns the span of the `%%` before the rules, or the default span if there is none.
    pub fn rules_separator(&self) -> Span {
        for &(span, part) in &self.layout {
            if part == LayoutPart::RulesSeparator {
                return span;
            }
        }
        Span::default()
    }

    /// Returns every piece of the user's code, apart from the types that options give.
    pub fn all_code(&self) -> impl Iterator<Item = &Code> {
        let lists: [&[Code]; 6] = [
            &self.prologue,
            &self.shared_statements,
            self.before.as_slice(),
            self.after.as_slice(),
            &self.actions,
            self.epilogue.as_slice(),
        ];
        lists.into_iter().flatten()
    }
}
