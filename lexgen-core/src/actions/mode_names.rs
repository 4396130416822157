//! Finds where a spec file's code names its modes, for an editor to show and to rename.
//!
//! The tree of the code tells what the enum of modes is called there, and whether its variants are
//! imported. The names themselves are found among the tokens, since they can stand in a macro's
//! arguments or in code that is half typed.

use lexgen_automata::grammar::variant_name;
use rustc_hash::{FxHashMap, FxHashSet};
use syn::{Item, UseTree};

use super::expressions::type_name;
use super::parse;
use super::visit::{Node, Visitor, visit_children, visit_statements};
use crate::driver::Job;
use crate::source::{Source, Span};
use crate::syntax::code::{Token, TokenKind, significant_tokens};
use crate::syntax::{Code, Dialect, LayoutPart};

/// What the enum of modes is called in actions, beside its full name.
const SHORT_NAME: &str = "Mode";

/// A word in code that is the name of a mode.
pub struct ModeInCode {
    pub span: Span,
    /// The name as the spec declares it.
    pub mode: String,
    /// Whether the word surely means the mode. If not, only rustc could tell.
    pub is_certain: bool,
}

/// What a word that is spelled like a mode stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Mode,
    OtherItem,
    /// Only rustc could tell.
    Unknown,
}

/// What the items in a spec's code do with the enum of modes.
#[derive(Default)]
struct Imports {
    /// Pairs of a type's name and another name for it, from `use .. as` or `type`.
    aliases: Vec<(String, String)>,
    /// For each type, the variants that a `use` takes from it. `*` stands for all.
    variants: FxHashMap<String, FxHashSet<String>>,
    /// Whether an item declares or imports something else under the short name.
    has_other_mode: bool,
    /// The types that have an `impl`, in which they are called `Self`.
    implemented: FxHashSet<String>,
}

/// One piece of code, with the names that the enum has there.
struct Context<'a> {
    span: Span,
    enum_names: &'a FxHashSet<String>,
    /// Such code may have declared or imported names that are not known.
    failed_to_parse: bool,
}

/// Returns the words that name a mode or may do so.
pub fn modes_in_code(job: &Job, source: &Source) -> Vec<ModeInCode> {
    let spec = &job.spec;
    let mut modes = FxHashMap::default();
    for name in spec.modes.iter().map(|mode| mode.name.text.as_str()).chain(["INITIAL"]) {
        modes.insert(variant_name(name), name);
    }
    let broken =
        spec.layout.iter().filter(|(_, part)| *part == LayoutPart::Broken).map(|(span, _)| *span);
    if spec.dialect == Dialect::Flex {
        let spans = spec.all_code().map(|code| code.span).chain(broken);
        return spans.flat_map(|span| modes_in_c(span, source, &modes)).collect();
    }

    let mut imports = Imports::default();
    let mut pieces = Vec::new();
    for code in spec.all_code() {
        let is_item = spec.prologue.iter().chain(&spec.epilogue).any(|item| item.span == code.span);
        let failed_to_parse = imports.add_code(code, job, is_item);
        pieces.push((code.span, is_item, failed_to_parse));
    }
    pieces.extend(broken.map(|span| (span, false, true)));

    let full_name = job.signature.mode_enum_name();
    let names_in_items = imports.with_aliases([full_name.clone()]);
    let names_in_actions = imports.with_aliases([full_name, SHORT_NAME.into()]);
    let finder = Finder::new(job, source, modes, &imports, &names_in_actions);
    let mut found = Vec::new();
    for (span, is_item, failed_to_parse) in pieces {
        let enum_names = if is_item { &names_in_items } else { &names_in_actions };
        finder.add_names(&Context { span, enum_names, failed_to_parse }, &mut found);
    }
    found
}

/// In C a mode is a macro, so every word that is spelled like it means it.
fn modes_in_c(span: Span, source: &Source, modes: &FxHashMap<String, &str>) -> Vec<ModeInCode> {
    let mut found = Vec::new();
    for token in significant_tokens(source.slice(span), Dialect::Flex) {
        if let Some(&mode) = modes.get(token.text) {
            let span = Span::new(token.start, token.end()).shifted(span.start);
            found.push(ModeInCode { span, mode: mode.into(), is_certain: true });
        }
    }
    found
}

impl Imports {
    /// Adds the items in some code, and returns whether it failed to parse.
    fn add_code(&mut self, code: &Code, job: &Job, is_item: bool) -> bool {
        let tokens = parse::tokens(code, &job.spec.options.limits);
        let Ok(mut statements) = tokens.and_then(|tokens| parse::statements(code, tokens)) else {
            return true;
        };
        let had_other_mode = self.has_other_mode;
        visit_statements(self, &mut statements);
        // An action's own `Mode` hides the short name, but one outside the actions is hidden by it.
        if is_item {
            self.has_other_mode = had_other_mode;
        }
        false
    }

    /// `owner` is the segment of the path before `tree`.
    fn add_use(&mut self, tree: &UseTree, owner: &str) {
        let (name, alias) = match tree {
            UseTree::Path(path) => return self.add_use(&path.tree, &path.ident.to_string()),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.add_use(item, owner));
            }
            UseTree::Glob(_) => ("*".into(), None),
            UseTree::Name(leaf) => (leaf.ident.to_string(), None),
            UseTree::Rename(leaf) => (leaf.ident.to_string(), Some(leaf.rename.to_string())),
        };
        self.has_other_mode |= alias.as_ref().unwrap_or(&name) == SHORT_NAME;
        if let Some(alias) = alias {
            self.aliases.push((if name == "self" { owner.into() } else { name.clone() }, alias));
        }
        self.variants.entry(owner.into()).or_default().insert(name.trim_start_matches("r#").into());
    }

    /// Returns the names, and all that are aliases of them.
    fn with_aliases(&self, names: impl IntoIterator<Item = String>) -> FxHashSet<String> {
        let mut aliases_by_name = FxHashMap::<&str, Vec<&String>>::default();
        for (name, alias) in &self.aliases {
            aliases_by_name.entry(name).or_default().push(alias);
        }
        let mut all = FxHashSet::default();
        let mut pending = Vec::from_iter(names);
        while let Some(name) = pending.pop() {
            pending.extend(aliases_by_name.remove(name.as_str()).into_iter().flatten().cloned());
            all.insert(name);
        }
        all
    }
}

impl Visitor for Imports {
    fn visit(&mut self, node: Node) {
        match &node {
            Node::Item(Item::Use(import)) => self.add_use(&import.tree, ""),
            Node::Item(Item::Type(alias)) => {
                self.has_other_mode |= alias.ident == SHORT_NAME;
                if let Some(target) = type_name(&alias.ty) {
                    self.aliases.push((target.to_string(), alias.ident.to_string()));
                }
            }
            Node::Item(Item::Enum(own)) => self.has_other_mode |= own.ident == SHORT_NAME,
            Node::Item(Item::Impl(block)) => {
                self.implemented.extend(type_name(&block.self_ty).map(ToString::to_string))
            }
            _ => {}
        }
        visit_children(self, node);
    }
}

struct Finder<'a> {
    source: &'a Source,
    /// Each mode's name, by its spelling in Rust.
    modes: FxHashMap<String, &'a str>,
    /// The variants that can be written without their enum. `*` stands for all.
    bare_variants: FxHashSet<&'a str>,
    is_self_the_enum: bool,
    is_short_name_hidden: bool,
}

impl<'a> Finder<'a> {
    fn new(
        job: &Job,
        source: &'a Source,
        modes: FxHashMap<String, &'a str>,
        imports: &'a Imports,
        enum_names: &FxHashSet<String>,
    ) -> Finder<'a> {
        let mut bare_variants = FxHashSet::default();
        for name in enum_names {
            bare_variants
                .extend(imports.variants.get(name).into_iter().flatten().map(String::as_str));
        }
        // A `macro_rules!` that writes `Mode::$name` is given the variant on its own.
        for code in job.spec.all_code() {
            let tokens = significant_tokens(&code.text, Dialect::Lexgen);
            let ends_in_variable = |path: &[Token]| {
                enum_names.contains(path[0].text) && path[1].text == ":" && path[3].text == "$"
            };
            if tokens.windows(4).any(ends_in_variable) {
                bare_variants.insert("*");
            }
        }
        let is_self_the_enum = !imports.implemented.is_disjoint(enum_names);
        Finder {
            source,
            modes,
            bare_variants,
            is_self_the_enum,
            is_short_name_hidden: imports.has_other_mode,
        }
    }

    fn add_names(&self, context: &Context, found: &mut Vec<ModeInCode>) {
        let tokens = significant_tokens(self.source.slice(context.span), Dialect::Lexgen);
        let words = Vec::from_iter(tokens.iter().map(|token| token.text));
        for (index, token @ &Token { kind, text, .. }) in tokens.iter().enumerate() {
            let (TokenKind::Word, Some(&mode)) = (kind, self.modes.get(text)) else { continue };
            let first = if words[..index].ends_with(&["r", "#"]) { index - 2 } else { index };
            let meaning = self.meaning(&words[..first], text, context);
            if meaning != Meaning::OtherItem {
                let span = Span::new(tokens[first].start, token.end()).shifted(context.span.start);
                found.push(ModeInCode {
                    span,
                    mode: mode.into(),
                    is_certain: meaning == Meaning::Mode,
                });
            }
        }
    }

    /// Returns what a `variant` means after the words `before`.
    fn meaning(&self, before: &[&str], variant: &str, context: &Context) -> Meaning {
        match before {
            [path @ .., owner, ":", ":"] if context.enum_names.contains(*owner) => match path {
                [.., "self", ":", ":"] if *owner == SHORT_NAME => Meaning::Unknown,
                [.., "self", ":", ":"] => Meaning::Mode,
                // `fs::Mode` is another type, but `lexer::LexerMode` may be a path to this one.
                [.., ":", ":"] if *owner == SHORT_NAME => Meaning::OtherItem,
                [.., ":", ":"] => Meaning::Unknown,
                _ if *owner == SHORT_NAME && self.is_short_name_hidden => Meaning::Unknown,
                _ => Meaning::Mode,
            },
            [.., "Self", ":", ":"] if self.is_self_the_enum => Meaning::Unknown,
            [.., owner, ">", ":", ":"] if context.enum_names.contains(*owner) => Meaning::Unknown,
            [.., "$", _, ":", ":"] => Meaning::Unknown,
            [.., ":", ":"] => Meaning::OtherItem,
            _ if context.failed_to_parse
                || self.bare_variants.contains(variant)
                || self.bare_variants.contains("*") =>
            {
                Meaning::Unknown
            }
            _ => Meaning::OtherItem,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns `!` for each `A` that is surely the mode, `?` for each that may be, and `.` for the others.
    fn verdicts(items: &str, action: &str) -> String {
        let text = format!("%x A\n%%\na {action}\n%%\n{items}");
        let source = Source::new("a.l", text.as_bytes());
        let found = modes_in_code(&Job::read(&source, &Default::default()), &source);
        let verdict = |(at, _)| match found.iter().find(|found| found.span.end == at + 1) {
            Some(found) if found.is_certain => '!',
            Some(_) => '?',
            None => '.',
        };
        text.match_indices('A').skip(1).map(verdict).collect()
    }

    #[test]
    fn a_variant_of_another_type_is_no_mode() {
        assert_eq!(
            verdicts(
                "",
                "f(Mode::A, m!(LexerMode::r#A), OpenMode::A, fs::Mode::A, A, \"Mode::A\")"
            ),
            "!!...."
        );
        assert_eq!(
            verdicts("enum Mode { A } fn f() { Mode::A; LexerMode::A; }", "Mode::A"),
            "!..!"
        );
    }

    #[test]
    fn an_alias_is_followed() {
        assert_eq!(
            verdicts("use LexerMode as Mode; type M = Mode; const C: M = Mode::A;", "M::A"),
            "!!"
        );
        assert_eq!(verdicts("", "{ use Mode as M; M::A }"), "!");
    }

    #[test]
    fn what_only_rustc_can_resolve_is_in_doubt() {
        assert_eq!(verdicts("", "{ use Mode::{A}; f(A, Token::A) }"), "??.");
        assert_eq!(verdicts("use LexerMode::*;", "A"), "?");
        assert_eq!(verdicts("macro_rules! m { ($m:ident) => { LexerMode::$m } }", "m!(A)"), "?");
        assert_eq!(verdicts("impl LexerMode { const C: Self = Self::A; }", "<Mode>::A"), "??");
        assert_eq!(verdicts("", "{ use fs::Mode; Mode::A }"), "?");
    }
}
