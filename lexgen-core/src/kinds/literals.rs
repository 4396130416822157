//! Works out which kinds of token always have the same text, and which of those are keywords.

use std::rc::Rc;

use lexgen_automata::charset::{END_OF_INPUT, InputUnit};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::grammar::{Ending, Grammar, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Kind;
use crate::actions::record::{Action, Actions, ModeChange};
use crate::syntax::{Ast, AstKind, CharOrByte, SyntaxTree};

/// A rule can yield several kinds, and each gets a copy of its literals. Past this many copies in all, the
/// remaining kinds have none.
const MAX_LITERALS: usize = 1_000_000;

/// One text that a rule spells out.
#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) text: Rc<str>,
    pub(crate) is_caseless: bool,
    /// Whether another rule would have matched all of it.
    pub(crate) is_keyword: bool,
}

/// A literal that is being put together from the nodes of a pattern.
#[derive(Default)]
struct Spelling {
    bytes: Vec<u8>,
    has_caseless_letter: bool,
    has_exact_letter: bool,
}

pub(crate) struct LiteralFinder<'a> {
    spec: &'a SyntaxTree,
    grammar: &'a Grammar,
    actions: &'a Actions,
    /// The DFA before it is minimised, whose states also list the rules that lose.
    dfa: &'a Dfa,
    definitions: FxHashMap<&'a str, &'a Ast>,
}

impl<'a> LiteralFinder<'a> {
    pub(crate) fn new(
        spec: &'a SyntaxTree,
        grammar: &'a Grammar,
        actions: &'a Actions,
        dfa: &'a Dfa,
    ) -> LiteralFinder<'a> {
        let mut definitions = FxHashMap::default();
        for definition in &spec.definitions {
            if let Ok(pattern) = &definition.pattern {
                definitions.insert(definition.name.text.as_str(), pattern);
            }
        }
        LiteralFinder { spec, grammar, actions, dfa, definitions }
    }

    /// Sets the literals of each kind.
    pub(crate) fn fill(&self, kinds: &mut [Kind]) {
        let has_kept_text = self.modes_with_kept_text();
        let mut by_source_index = FxHashMap::default();
        for rule in &self.grammar.rules {
            let follows_more = rule.modes.iter().any(|&mode| has_kept_text[mode]);
            if !follows_more && !may_change_match(&self.actions.by_index[rule.action]) {
                by_source_index.insert(rule.source_index, self.literals_of_rule(rule));
            }
        }

        let mut literals_by_kind = FxHashMap::<String, Vec<Literal>>::default();
        let mut copies_left = MAX_LITERALS;
        let mut kinds_with_other_text = FxHashSet::default();
        for (index, rule) in self.spec.rules.iter().enumerate() {
            let literals = by_source_index.remove(&index).flatten();
            for name in &self.actions.by_index[rule.action].kinds.yielded {
                match &literals {
                    Some(literals) if literals.len() <= copies_left => {
                        copies_left -= literals.len();
                        literals_by_kind
                            .entry(name.to_string())
                            .or_default()
                            .extend_from_slice(literals);
                    }
                    _ => _ = kinds_with_other_text.insert(name.to_string()),
                }
            }
        }
        for kind in kinds {
            let name = kind.name.to_string();
            if !kinds_with_other_text.contains(&name) {
                kind.literals = without_repeats(literals_by_kind.remove(&name).unwrap_or_default());
            }
        }
    }

    /// Returns, for each mode, whether a match in it can start with text that `more` has kept.
    fn modes_with_kept_text(&self) -> Vec<bool> {
        let mut has_kept_text = vec![false; self.grammar.modes.len()];
        for rule in &self.grammar.rules {
            self.mark_modes_after_more(rule.action, &rule.modes, &mut has_kept_text);
        }
        for (index, mode) in self.grammar.modes.iter().enumerate() {
            if let Some(rule) = mode.taken {
                self.mark_modes_after_more(rule.action, &[index], &mut has_kept_text);
            }
        }
        has_kept_text
    }

    /// If an action that runs in `modes` calls `more`, marks each mode that the next match can be in.
    fn mark_modes_after_more(&self, action: usize, modes: &[usize], has_kept_text: &mut [bool]) {
        let action = &self.actions.by_index[action];
        if !action.uses.methods.has(Method::More) {
            return;
        }
        match action.mode_effect.certain_changes.last() {
            _ if action.mode_effect.may_change_otherwise => has_kept_text.fill(true),
            Some(ModeChange::Pop) => has_kept_text.fill(true),
            Some(&(ModeChange::Begin(mode) | ModeChange::Push(mode))) => has_kept_text[mode] = true,
            None => {
                for &mode in modes {
                    has_kept_text[mode] = true;
                }
            }
        }
    }

    /// Returns `None` unless the rule's pattern is a literal, or a choice of literals.
    fn literals_of_rule(&self, rule: &Rule) -> Option<Vec<Literal>> {
        let pattern = self.spec.rules[rule.source_index].pattern.as_ref()?;
        let mut spellings = Vec::new();
        self.add_branches(&pattern.head, self.spec.options.caseless, &mut spellings)?;
        let mut literals = Vec::new();
        for Spelling { bytes, has_caseless_letter: is_caseless, has_exact_letter } in spellings {
            if is_caseless && has_exact_letter {
                return None;
            }
            let text = String::from_utf8(bytes).ok().filter(|text| !text.is_empty())?;
            let is_keyword = self.is_matched_by_other_rule(rule, &text);
            literals.push(Literal { text: text.into(), is_caseless, is_keyword });
        }
        Some(without_repeats(literals))
    }

    /// The rule has been resolved, so this recursion is within the limits on depth and size.
    fn add_branches(
        &self,
        tree: &Ast,
        is_caseless: bool,
        spellings: &mut Vec<Spelling>,
    ) -> Option<()> {
        match &tree.kind {
            AstKind::Choice(branches) => {
                for branch in branches {
                    self.add_branches(branch, is_caseless, spellings)?;
                }
            }
            AstKind::Reference(name) => {
                self.add_branches(self.definitions.get(name.as_str())?, is_caseless, spellings)?
            }
            AstKind::Flagged { flags, inner } => {
                self.add_branches(inner, flags.caseless.unwrap_or(is_caseless), spellings)?
            }
            _ => {
                let mut spelling = Spelling::default();
                self.spell(tree, is_caseless, &mut spelling)?;
                spellings.push(spelling);
            }
        }
        Some(())
    }

    fn spell(&self, tree: &Ast, is_caseless: bool, spelling: &mut Spelling) -> Option<()> {
        match &tree.kind {
            AstKind::Literal(symbol) => {
                match *symbol {
                    CharOrByte::Char(c) => spelling.bytes.extend(c.to_string().bytes()),
                    CharOrByte::Byte(byte) => spelling.bytes.push(byte),
                }
                let is_letter = spelling.bytes.last().is_some_and(u8::is_ascii_alphabetic);
                spelling.has_caseless_letter |= is_letter && is_caseless;
                spelling.has_exact_letter |= is_letter && !is_caseless;
            }
            AstKind::Class { items, negated: false } if items.len() == 1 => {
                self.spell(&items[0], is_caseless, spelling)?
            }
            AstKind::Quoted(_) | AstKind::Sequence(_) | AstKind::Capture { .. } => {
                for item in tree.children() {
                    self.spell(item, is_caseless, spelling)?;
                }
            }
            AstKind::Reference(name) => {
                self.spell(self.definitions.get(name.as_str())?, is_caseless, spelling)?
            }
            AstKind::Flagged { flags, inner } => {
                self.spell(inner, flags.caseless.unwrap_or(is_caseless), spelling)?
            }
            _ if tree.is_zero_width() => {}
            _ => return None,
        }
        Some(())
    }

    /// Whether a rule for other tokens, in one of the modes of `rule`, matches all of `text`.
    fn is_matched_by_other_rule(&self, rule: &Rule, text: &str) -> bool {
        let symbols = match self.grammar.unit {
            InputUnit::Char => Vec::from_iter(text.chars().map(u32::from)),
            InputUnit::Byte => Vec::from_iter(text.bytes().map(u32::from)),
        };
        let yielded = |rule: &Rule| &self.actions.by_index[rule.action].kinds.yielded;
        for &mode in &rule.modes {
            let start = self.dfa.starts[self.grammar.starts.index_after(mode, END_OF_INPUT)];
            for &other in self.dfa.accepted(self.dfa.state_after(start, &symbols)) {
                let other = &self.grammar.rules[other as usize];
                let matches_all = matches!(other.ending, Ending::Anything | Ending::Assertion(_));
                if matches_all && yielded(other) != yielded(rule) && !self.is_catch_all(other) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether a rule takes one character of a negated class, or any. If that counted, all punctuation would be keywords.
    fn is_catch_all(&self, rule: &Rule) -> bool {
        let character_count = self.grammar.unit.universe().len();
        rule.head.as_set().is_some_and(|set| set.len() > character_count / 2)
    }
}

/// Whether the text of an action's token can differ from its match.
fn may_change_match(action: &Action) -> bool {
    let uses = &action.uses;
    uses.calls_less || uses.context_escapes || uses.methods.has(Method::Bump)
}

/// Keeps the first of the literals that are alike. It is a keyword if any of them is.
fn without_repeats(literals: Vec<Literal>) -> Vec<Literal> {
    let mut index_by_text = FxHashMap::default();
    let mut kept: Vec<Literal> = Vec::new();
    for literal in literals {
        let index =
            *index_by_text.entry((literal.text.clone(), literal.is_caseless)).or_insert(kept.len());
        match kept.get_mut(index) {
            Some(first) => first.is_keyword |= literal.is_keyword,
            None => kept.push(literal),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use crate::kinds::tests::kinds;

    /// Returns what each kind displays as, with `!` after a keyword.
    fn shown(definitions: &str, rules: &str) -> String {
        let kinds = kinds(&format!("%enum K {{ .. }}\n{definitions}\n%%\n{rules}"));
        let shown =
            kinds.iter().map(|kind| kind.display_text() + if kind.is_keyword() { "!" } else { "" });
        Vec::from_iter(shown).join(" ")
    }

    #[test]
    fn a_keyword_is_a_literal_that_a_wider_rule_matches_too() {
        let rules =
            "{IF}(?!-) K::If\n(?i:do) K::Do\n[+] K::Plus\n\\n K::End\n[a-z]+ K::Name\n. K::Error\n";
        assert_eq!(shown("IF if", rules), "`if`! `do`! `+` `\\n` name error");
        assert_eq!(shown("%x M", "<M>if K::If\n[a-z]+ K::Name\n"), "`if` name");
    }

    #[test]
    fn a_kind_with_several_texts_goes_by_its_name() {
        assert_eq!(shown("", "yes|no K::Truth\n[a-z]+ K::Name\n"), "truth! name");
        assert_eq!(shown("", "0 K::Number\n[0-9]+ K::Number\n"), "number");
        assert_eq!(shown("", "0 K::N\n[1-9]+ { let kind = K::N; kind }\n"), "n");
        assert_eq!(
            shown("", "(?i:a)b K::Mixed\n\\+ K::Plus\n[^0-9 ] K::Error\n"),
            "mixed `+` error"
        );
        assert_eq!(shown("", "; K::End\n<<EOF>> K::End\n"), "end");
    }

    #[test]
    fn only_a_value_counts_and_only_with_the_text_that_was_matched() {
        assert_eq!(shown("", "a K::A\nb+ if lex.extra == K::A { K::B }\n"), "`a` b");
        assert_eq!(shown("", "a { lex.bump(1); K::A }\nbb { lex.less(1); K::B }\n"), "a b");
        let rules = "a K::A\n\"(\" { lex.more(); lex.begin(Mode::M) }\n<M>\")\" K::Note\n";
        assert_eq!(shown("%x M", rules), "`a` note");
    }

    #[test]
    fn taken_bytes_can_be_kept_for_the_next_match() {
        let rules = "a K::A\n<M>b K::B\n<M>c lex.take(2)\n<M><<TAKEN>> lex.more()\n";
        assert_eq!(shown("%x M", rules), "`a` b");
    }
}
