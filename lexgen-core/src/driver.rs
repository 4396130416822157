//! The passes, in order.

use crate::automata::determinize::{Keep, Subsets};
use crate::automata::dfa::Dfa;
use crate::automata::scanner::{self, Cut, ScannerNfa};
use crate::diagnostic::Diagnostic;
use crate::emit::Scanner;
use crate::emit::actions::Actions;
use crate::emit::user_code::Signature;
use crate::grammar::{self, Grammar};
use crate::limits::Budget;
use crate::lints::{self, Subject};
use crate::source::Source;
use crate::syntax::file::{self, Settings};
use crate::syntax::{Dialect, Spec};
use crate::tables::{self, Plan, Tables};

/// A spec on its way through the passes. One that fails leaves its errors in `diagnostics`.
pub struct Job<'a> {
    /// `None` for a macro call.
    pub source: Option<&'a Source>,
    pub spec: Spec,
    pub grammar: Grammar,
    diagnostics: Vec<Diagnostic>,
    budget: Budget,
}

/// The NFA of all the rules, and the DFA made from it.
pub struct Determinized {
    pub nfa: ScannerNfa,
    pub subsets: Subsets,
}

/// The minimal DFA, and how to cut each rule's match.
pub struct Minimal {
    pub dfa: Dfa,
    pub cuts: Vec<Cut>,
}

impl<'a> Job<'a> {
    pub fn read(source: &'a Source, settings: &Settings) -> Job<'a> {
        let (spec, diagnostics) = file::parse(source, settings);
        Job::resolve(Some(source), spec, diagnostics)
    }

    pub fn resolve(
        source: Option<&'a Source>,
        spec: Spec,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Job<'a> {
        let grammar = grammar::resolve(&spec, &mut diagnostics);
        diagnostics.extend(lints::unknown_names(&spec));
        Job { source, budget: Budget::new(&grammar.limits), spec, grammar, diagnostics }
    }

    pub fn thompson(&mut self) -> Option<ScannerNfa> {
        self.stop_on_errors()?;
        let nfa = scanner::thompson(&self.grammar, &mut self.budget);
        self.or_report(nfa)
    }

    /// The subset construction, and the findings that it allows.
    pub fn subsets(&mut self, nfa: ScannerNfa, keep: Keep) -> Option<Determinized> {
        let subsets = scanner::determinize(&self.grammar, &nfa, keep, &mut self.budget);
        let machine = Determinized { subsets: self.or_report(subsets)?, nfa };
        let findings = lints::find(&self.subject(&machine));
        self.diagnostics.extend(findings);
        Some(machine)
    }

    pub fn determinize(&mut self, keep: Keep) -> Option<Determinized> {
        let nfa = self.thompson()?;
        self.subsets(nfa, keep)
    }

    pub fn minimize(&self, machine: &Determinized) -> Minimal {
        let cuts = machine.nfa.cuts.clone();
        Minimal { dfa: scanner::minimize(&self.grammar, machine.subsets.dfa.clone(), &cuts), cuts }
    }

    pub fn minimal(&mut self) -> Option<Minimal> {
        let machine = self.determinize(Keep::Significant)?;
        Some(self.minimize(&machine))
    }

    pub fn tables(&mut self, minimal: &Minimal, plan: &Plan) -> Option<Tables> {
        let tables =
            tables::build(&self.grammar, &minimal.dfa, &minimal.cuts, plan, &mut self.budget);
        self.or_report(tables)
    }

    /// Checks all that only matters to a compiled scanner: the Rust in the spec, and its options.
    pub fn read_rust(&mut self) -> (Signature, Actions) {
        self.diagnostics.extend(self.grammar.methods.conflicts(&self.spec.options));
        let signature = Signature::of(&self.spec, &mut self.diagnostics);
        let actions = Actions::of(&self.spec, &self.grammar, &signature, &mut self.diagnostics);
        (signature, actions)
    }

    /// Runs every pass, and hands the result to `emit`.
    pub fn generate<T>(&mut self, emit: impl FnOnce(&Scanner) -> T) -> Option<T> {
        self.refuse_c()?;
        let rust = self.read_rust();
        self.finish(rust, emit)
    }

    /// As `generate`, with whatever is wrong left out.
    pub fn generate_regardless<T>(&mut self, emit: impl FnOnce(&Scanner) -> T) -> Option<T> {
        let rust = self.read_rust();
        self.diagnostics.clear();
        self.finish(rust, emit)
    }

    fn finish<T>(
        &mut self,
        (signature, actions): (Signature, Actions),
        emit: impl FnOnce(&Scanner) -> T,
    ) -> Option<T> {
        let minimal = self.minimal()?;
        let tables = self.tables(&minimal, &actions.plan(&self.spec, &self.grammar))?;
        let (spec, grammar, cuts) = (&self.spec, &self.grammar, &minimal.cuts);
        Some(emit(&Scanner {
            spec,
            grammar,
            signature: &signature,
            actions: &actions,
            cuts,
            tables: &tables,
        }))
    }

    fn refuse_c(&mut self) -> Option<()> {
        if self.spec.dialect == Dialect::Lexgen {
            return Some(());
        }
        let mut actions = self.spec.actions.iter().zip(&self.grammar.effects);
        let first = actions.find(|(_, effects)| !effects.is_empty).map(|(code, _)| code);
        let span = first.or(self.spec.all_code().next()).map(|code| code.span).unwrap_or_default();
        let error = Diagnostic::error(
            span,
            "this is a flex spec, and its C cannot go in a Rust scanner",
        )
        .help("`lexgen import` turns it into a lexgen spec; `lexgen run` scans with it as it is");
        self.or_report(Err(error))
    }

    pub fn subject<'b>(&'b self, machine: &'b Determinized) -> Subject<'b> {
        let (spec, source, grammar) = (&self.spec, self.source, &self.grammar);
        Subject { spec, source, grammar, dfa: &machine.subsets.dfa, cuts: &machine.nfa.cuts }
    }

    pub fn stop_on_errors(&self) -> Option<()> {
        (!self.diagnostics.iter().any(Diagnostic::is_error)).then_some(())
    }

    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    pub fn or_report<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// All that has been found so far and is not allowed, in the order of the text.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        lints::tidy(&self.spec, &mut diagnostics);
        diagnostics
    }
}
