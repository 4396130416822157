//! Numbers the modes that a spec declares, and finds those that each rule applies in.

use lexgen_automata::grammar::{Mode, PatternlessRule, variant_name};
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::{self, Dialect, EVERY_MODE, SyntaxTree};

/// A scanner numbers its modes in 16 bits, and needs two start states for each.
const MAX_MODES: usize = 4096;

/// How many of the latest diagnostics are searched for one about the same name.
const RECENT_DIAGNOSTICS: usize = 100;

/// The modes of a spec. A mode is known elsewhere by its index in `all`, where `INITIAL` is 0.
pub(crate) struct Modes {
    pub(crate) all: Vec<Mode>,
    /// The index of each mode, under both the spec's and Rust's spelling of its name.
    indexes: FxHashMap<String, usize>,
}

impl Modes {
    pub(crate) fn declare(spec: &SyntaxTree, diagnostics: &mut Vec<Diagnostic>) -> Modes {
        let mut modes = Modes { all: Vec::new(), indexes: FxHashMap::default() };
        modes.add(Name { text: "INITIAL".into(), span: Span::default() }, true);
        for syntax::Mode { name, inclusive, .. } in &spec.modes {
            if modes.all.len() == MAX_MODES {
                let message = format!("a spec can have at most {MAX_MODES} modes");
                diagnostics.push(Diagnostic::error(name.span, message));
                break;
            }
            let variant = variant_name(&name.text);
            let is_new = modes.index_of(&name.text).is_none() && modes.index_of(&variant).is_none();
            if is_new {
                modes.add(name.clone(), *inclusive);
            } else if spec.dialect == Dialect::Lexgen {
                let message = format!("there is already a mode called `{variant}`");
                diagnostics.push(Diagnostic::error(name.span, message));
            }
        }
        modes
    }

    fn add(&mut self, name: Name, inclusive: bool) {
        self.indexes.insert(name.text.clone(), self.all.len());
        self.indexes.insert(variant_name(&name.text), self.all.len());
        self.all.push(Mode::new(name, inclusive));
    }

    /// Returns the mode with this name, as the spec or as Rust spells it.
    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.indexes.get(name).copied()
    }

    /// Returns the modes in which a rule applies if it names none.
    pub(crate) fn inclusive(&self) -> Vec<usize> {
        let mut inclusive = Vec::new();
        for (index, mode) in self.all.iter().enumerate() {
            if mode.inclusive {
                inclusive.push(index);
            }
        }
        inclusive
    }

    /// Returns the modes that a rule names, in ascending order, or `None` if it names none that exists.
    pub(crate) fn named_by(
        &self,
        rule: &syntax::Rule,
        dialect: Dialect,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<usize>> {
        let mut named = Vec::new();
        for name in &rule.modes {
            if name.text == EVERY_MODE {
                named.extend(0..self.all.len());
            } else if let Some(mode) = self.index_of(&name.text) {
                named.push(mode);
            } else if !is_reported(name, diagnostics) {
                diagnostics.push(self.undeclared_mode(name, dialect));
            }
        }
        named.sort_unstable();
        named.dedup();
        if named.is_empty() { None } else { Some(named) }
    }

    fn undeclared_mode(&self, name: &Name, dialect: Dialect) -> Diagnostic {
        let Name { text, span } = name;
        let message = format!("the mode `{text}` is not declared");
        let diagnostic = match dialect {
            Dialect::Lexgen => Diagnostic::error(*span, message),
            Dialect::Flex => Diagnostic::finding("undeclared-mode", *span, message)
                .label("it is dropped from the list, as flex does"),
        };
        let help = match text.as_str() {
            "EOF" => "the end of input is `<<EOF>>`".into(),
            "TAKEN" => "the rule for taken bytes is `<<TAKEN>>`".into(),
            _ => format!("declare it: `%x {text}`; or to match a `<`, write `\\<`"),
        };
        let declared = self.all.iter().map(|mode| mode.name.text.as_str());
        diagnostic.suggest_name(text, declared, help)
    }

    /// Gives the `<<EOF>>` or `<<TAKEN>>` rule at `source_index` to the modes that it names, or else to all modes.
    ///
    /// A mode keeps the first such rule that it gets. Outside flex's dialect there is one
    /// exception: a rule that names the mode replaces a rule for all modes.
    pub(crate) fn add_patternless_rule(
        &mut self,
        spec: &SyntaxTree,
        source_index: usize,
        named_modes: Option<Vec<usize>>,
    ) {
        let rule = &spec.rules[source_index];
        let is_specific = spec.dialect == Dialect::Lexgen && !names_no_specific_mode(rule);
        for mode in named_modes.unwrap_or_else(|| Vec::from_iter(0..self.all.len())) {
            let Mode { eof, taken, .. } = &mut self.all[mode];
            let slot = if rule.is_for_taken_bytes { taken } else { eof };
            let takes_over = match slot {
                None => true,
                Some(earlier) => {
                    is_specific && names_no_specific_mode(&spec.rules[earlier.source_index])
                }
            };
            if takes_over {
                *slot = Some(PatternlessRule { source_index, action: rule.action });
            }
        }
    }
}

fn names_no_specific_mode(rule: &syntax::Rule) -> bool {
    rule.modes.iter().all(|mode| mode.text == EVERY_MODE)
}

/// All the rules in a scope such as `<A>{ .. }` share its names, and one report for each is enough.
fn is_reported(name: &Name, diagnostics: &[Diagnostic]) -> bool {
    let recent = &diagnostics[diagnostics.len().saturating_sub(RECENT_DIAGNOSTICS)..];
    recent.iter().any(|diagnostic| diagnostic.span == name.span)
}

#[cfg(test)]
mod tests {
    use crate::resolve::testing::{errors, grammar};

    #[test]
    fn a_rule_applies_in_the_modes_that_it_names_or_else_in_the_inclusive_ones() {
        let rules = grammar("%x X\n%s S\n%%\na ;\n<S,X,S>b ;\n<*>c ;").rules;
        assert_eq!(rules[0].modes, [0, 2]);
        assert_eq!(rules[1].modes, [1, 2]);
        assert_eq!(rules[2].modes, [0, 1, 2]);
    }

    #[test]
    fn an_eof_rule_that_names_a_mode_replaces_a_general_one() {
        let modes = grammar("%x X\n%%\n<<EOF>> ;\n<X><<EOF>> ;").modes;
        assert_eq!(modes[0].eof.unwrap().source_index, 0);
        assert_eq!(modes[1].eof.unwrap().source_index, 1);
    }

    #[test]
    fn two_modes_cannot_have_one_name_in_rust() {
        assert_eq!(errors("%x a-b a_b\n%%\na ;"), ["there is already a mode called `a_b`"]);
    }

    #[test]
    fn an_undeclared_mode_is_reported_once_for_its_scope() {
        assert_eq!(errors("%%\n<X>{\na ;\nb ;\n}"), ["the mode `X` is not declared"]);
    }
}
