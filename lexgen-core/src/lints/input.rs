//! What a lint can look at.

use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::Grammar;
use rustc_hash::FxHashMap;

use crate::actions::record::Actions;
use crate::source::{Source, Span, is_included};
use crate::syntax::{Ast, SyntaxTree};

/// A spec with what the passes have made of it.
pub(crate) struct LintInput<'a> {
    pub(crate) spec: &'a SyntaxTree,
    pub(crate) source: Option<&'a Source>,
    pub(crate) grammar: &'a Grammar,
    pub(crate) actions: &'a Actions,
    /// The DFA before it is minimised, whose states also list the rules that lose.
    pub(crate) dfa: &'a Dfa,
    pub(crate) cuts: &'a [ContextCut],
}

impl<'a> LintInput<'a> {
    /// Returns the source, if what is at `span` is written in the syntax of a spec file.
    pub(crate) fn file_with(&self, span: Span) -> Option<&'a Source> {
        if self.spec.is_spec_file() || is_included(span) { self.source } else { None }
    }

    /// Returns the text at `span` in a spec file or an included one. Elsewhere it is empty.
    pub(crate) fn text_at(&self, span: Span) -> &'a str {
        match self.file_with(span) {
            Some(source) => source.slice(span),
            None => "",
        }
    }

    /// Returns the shortest input that leads to each state, from the start of any mode.
    pub(crate) fn paths_in_all_modes(&self) -> ShortestPaths {
        ShortestPaths::new(self.dfa, &self.dfa.starts[..self.grammar.start_count()])
    }

    /// Returns the index of each definition, by its name.
    pub(crate) fn definition_indices(&self) -> FxHashMap<&'a str, usize> {
        let mut indices = FxHashMap::default();
        for (index, definition) in self.spec.definitions.iter().enumerate() {
            indices.insert(definition.name.text.as_str(), index);
        }
        indices
    }

    /// Returns every node of every pattern, each before its children.
    pub(crate) fn pattern_nodes(&self) -> Vec<&'a Ast> {
        let mut nodes = Vec::new();
        for tree in self.spec.all_patterns() {
            tree.walk(&mut |node| nodes.push(node));
        }
        nodes
    }
}
