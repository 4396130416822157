//! The passes, in order.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lexgen_automata::captures::{self, CaptureProgram};
use lexgen_automata::finite::determinize::{KeepStates, Subsets};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::scanner::{self, ContextCut, ScannerNfa};
use lexgen_automata::grammar::pattern::Capture;
use lexgen_automata::grammar::{Grammar, Rule};
use lexgen_automata::limits::Budget;
use lexgen_automata::prefilter;
use lexgen_automata::shortcuts::{self, ModeSwitch, Shortcuts};
use lexgen_automata::tables::{self, TableOptions, Tables};

use crate::actions::record::{ActionShape, Actions};
use crate::actions::signature::Signature;
use crate::actions::{self, conflicts};
use crate::diagnostic::Diagnostic;
use crate::emit::dispatch::{CapturingRule, Dispatch};
use crate::emit::input::EmitInput;
use crate::kinds::{self, literals::LiteralFinder};
use crate::lints::{self, LintInput};
use crate::resolve::{self, modes::Modes};
use crate::source::{Source, Span};
use crate::syntax::file::{self, Settings};
use crate::syntax::options::Optimize;
use crate::syntax::{Dialect, SyntaxTree};

/// A spec on its way through the passes.
///
/// A method that runs a pass returns `None` if the pass fails or there are errors from before.
/// The errors are then among the diagnostics.
pub struct Job<'a> {
    /// The file that the spec is in, with those that it includes. rustc gives a macro no file, so
    /// there it has only the included ones.
    pub source: Option<&'a Source>,
    pub spec: SyntaxTree,
    pub signature: Signature,
    pub actions: Actions,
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
pub struct MinimalDfa {
    pub dfa: Dfa,
    pub cuts: Vec<ContextCut>,
}

impl<'a> Job<'a> {
    /// Parses a spec file, and resolves it.
    pub fn read(source: &'a Source, settings: &Settings) -> Job<'a> {
        let mut job = Job::read_spec_or_definitions(source, settings);
        if job.spec.has_only_definitions {
            let end = source.text.trim_end().len();
            let error = file::missing_rules_error(Span::new(end, end));
            job.diagnostics =
                vec![error.help("a file of definitions is used through a spec that includes it")];
        }
        job
    }

    /// Parses and resolves a spec file, or a file of definitions that has no `%%`.
    pub fn read_spec_or_definitions(source: &'a Source, settings: &Settings) -> Job<'a> {
        let (spec, diagnostics) = file::parse(source, settings);
        Job::resolve(Some(source), spec, diagnostics)
    }

    /// Works out what a syntax tree means. `diagnostics` are those from parsing it.
    pub(crate) fn resolve(
        source: Option<&'a Source>,
        spec: SyntaxTree,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Job<'a> {
        let modes = Modes::declare(&spec, &mut diagnostics);
        let mut errors_in_options = Vec::new();
        let mut signature = Signature::new(&spec, &mut errors_in_options);
        let mut actions = actions::analyze(&spec, &signature, &modes);
        actions.errors.append(&mut errors_in_options);
        if let Some(kinds) = &mut signature.kinds {
            actions.errors.extend(kinds::add_named_variants(kinds, &actions).err());
        }
        let requirements = actions.requirements.clone();
        let grammar = resolve::grammar(&spec, modes, requirements, &mut diagnostics);
        diagnostics.extend(lints::unknown_finding_names(&spec));
        let budget = Budget::new(&grammar.limits);
        Job { source, spec, signature, actions, grammar, diagnostics, budget }
    }

    /// Removes any `<<DEFAULT>>` rule, for tools that report what it would take as unmatched input.
    pub fn drop_default_rule(&mut self) {
        let is_default = |index| self.spec.has_default_rule && index + 1 == self.spec.rules.len();
        self.grammar.rules.pop_if(|rule| is_default(rule.source_index));
    }

    /// Makes the passes fail soon after `flag` is set, for a caller that no longer wants their result.
    pub fn abandon_on(&mut self, flag: &Arc<AtomicBool>) {
        self.budget.is_abandoned = flag.clone();
    }

    /// Returns a budget for work beside the passes, which is abandoned when they are.
    pub fn fresh_budget(&self) -> Budget {
        let mut budget = Budget::new(&self.grammar.limits);
        budget.is_abandoned = self.budget.is_abandoned.clone();
        budget
    }

    /// Builds the ε-NFA of all the rules.
    pub fn thompson(&mut self) -> Option<ScannerNfa> {
        self.stop_on_errors()?;
        let nfa = scanner::thompson(&self.grammar, &mut self.budget);
        self.or_report(nfa.map_err(Diagnostic::from))
    }

    /// Runs the subset construction, and then what needs its DFA: the lints, and the search for keywords.
    pub fn determinize_nfa(&mut self, nfa: ScannerNfa, keep: KeepStates) -> Option<Determinized> {
        let subsets = scanner::determinize(&self.grammar, &nfa, keep, &mut self.budget);
        let subsets = self.or_report(subsets.map_err(Diagnostic::from))?;
        let determinized = Determinized { nfa, subsets };
        let findings = lints::find(&self.lint_input(&determinized));
        self.diagnostics.extend(findings);
        if let Some(kinds) = &mut self.signature.kinds {
            let dfa = &determinized.subsets.dfa;
            LiteralFinder::new(&self.spec, &self.grammar, &self.actions, dfa)
                .fill(&mut kinds.variants);
        }
        Some(determinized)
    }

    /// Runs the passes up to the subset construction.
    pub fn determinize(&mut self, keep: KeepStates) -> Option<Determinized> {
        let nfa = self.thompson()?;
        self.determinize_nfa(nfa, keep)
    }

    pub fn minimize(&self, determinized: &Determinized) -> MinimalDfa {
        let cuts = determinized.nfa.cuts.clone();
        MinimalDfa {
            dfa: scanner::minimize(&self.grammar, determinized.subsets.dfa.clone(), &cuts),
            cuts,
        }
    }

    /// Runs the passes up to minimisation.
    pub fn minimal_dfa(&mut self) -> Option<MinimalDfa> {
        let determinized = self.determinize(KeepStates::Important)?;
        Some(self.minimize(&determinized))
    }

    /// Lays the minimal DFA out as the tables that the engine reads.
    pub fn tables(&mut self, minimal: &MinimalDfa, options: &TableOptions) -> Option<Tables> {
        let tables = tables::build(&self.grammar, &minimal.dfa, &minimal.cuts, options);
        let last_rule = self.grammar.rules.last().map(|rule| rule.span).unwrap_or_default();
        self.or_report(
            tables.map_err(|exceeded| Diagnostic::past_limit(exceeded, last_rule, "the scanner")),
        )
    }

    /// Returns an error for each method that the actions call and the spec's options rule out.
    pub(crate) fn conflicts(&self) -> Vec<Diagnostic> {
        let requirements = &self.grammar.requirements;
        let mut errors = conflicts::find(requirements, &self.signature, &self.spec.options);
        for call in conflicts::refused_calls(&self.spec, requirements, &self.signature) {
            if !call.may_be_users_own(&self.spec, &self.actions) {
                errors.push(call.error);
            }
        }
        errors
    }

    /// Reports all that only matters to a compiled scanner: the Rust in the spec, and its options.
    pub fn check_rust(&mut self) {
        self.diagnostics.append(&mut self.conflicts());
        self.diagnostics.append(&mut self.actions.errors);
        self.diagnostics.extend(lints::token_type::find(
            &self.spec,
            &self.signature,
            &self.actions,
        ));
    }

    /// Runs every pass, and hands the result to `emit`.
    pub fn generate<T>(&mut self, emit: impl FnOnce(&EmitInput) -> T) -> Option<T> {
        self.refuse_c()?;
        self.check_rust();
        self.build_and_emit(emit)
    }

    /// Runs every pass in spite of the errors so far. Whatever was wrong is left out of the scanner.
    pub(crate) fn generate_despite_errors<T>(
        &mut self,
        emit: impl FnOnce(&EmitInput) -> T,
    ) -> Option<T> {
        self.diagnostics.clear();
        self.build_and_emit(emit)
    }

    fn build_and_emit<T>(&mut self, emit: impl FnOnce(&EmitInput) -> T) -> Option<T> {
        let minimal = self.minimal_dfa()?;
        let dispatch = Dispatch::new(&self.actions, &self.grammar);
        let tables = self.tables(&minimal, &dispatch.table_options(&self.grammar))?;
        let shortcuts = self.shortcuts(&tables, &dispatch.mode_switches(&self.actions));
        let captures = self.capture_programs(&dispatch)?;
        Some(emit(&self.emit_input(&dispatch, &minimal, &tables, &shortcuts, &captures)))
    }

    /// Returns the program for each rule that has captures which its action uses.
    pub fn capture_programs(&mut self, dispatch: &Dispatch) -> Option<Vec<CaptureProgram>> {
        let program = |rule: &CapturingRule| {
            self.capture_program(rule.rule, &dispatch.used_captures[rule.action])
        };
        dispatch.capturing_rules.iter().map(program).collect()
    }

    /// Returns the program that finds the `wanted` captures in a match of one rule.
    pub fn capture_program(&mut self, rule: usize, wanted: &[Capture]) -> Option<CaptureProgram> {
        let names = Vec::from_iter(wanted.iter().map(|capture| capture.name.as_str()));
        let Grammar { rules, unit, .. } = &self.grammar;
        let Rule { head, span, .. } = &rules[rule];
        let program = captures::build(head, &names, *unit, &mut self.budget);
        let program = program.map_err(|exceeded| {
            Diagnostic::past_limit(exceeded, *span, "finding this rule's captures")
        });
        self.or_report(program)
    }

    /// Derives the piece tables, the direct code and the prefilters, unless the spec asks for a small scanner.
    pub fn shortcuts(&self, tables: &Tables, switches: &[ModeSwitch]) -> Shortcuts {
        if self.spec.options.optimize == Optimize::Size {
            return Shortcuts::default();
        }
        let mut shortcuts = shortcuts::find(&tables.class_dfa, switches);
        if self.spec.searches() {
            shortcuts.prefilters = prefilter::build(&self.grammar);
        }
        shortcuts
    }

    /// Gathers the results of the passes for the emitter.
    pub fn emit_input<'b>(
        &'b self,
        dispatch: &'b Dispatch,
        minimal: &'b MinimalDfa,
        tables: &'b Tables,
        shortcuts: &'b Shortcuts,
        captures: &'b [CaptureProgram],
    ) -> EmitInput<'b> {
        let Job { spec, signature, actions, grammar, .. } = self;
        EmitInput {
            spec,
            signature,
            actions,
            grammar,
            dispatch,
            dfa: &minimal.dfa,
            cuts: &minimal.cuts,
            tables,
            shortcuts,
            captures,
        }
    }

    /// Reports an error if the spec's code is C.
    fn refuse_c(&mut self) -> Option<()> {
        if self.spec.dialect == Dialect::Lexgen {
            return Some(());
        }
        let mut actions = self.spec.actions.iter().zip(&self.actions.by_index);
        let first =
            actions.find(|(_, action)| action.shape != ActionShape::Skip).map(|(code, _)| code);
        let span = first.or(self.spec.all_code().next()).map(|code| code.span).unwrap_or_default();
        let error = Diagnostic::error(
            span,
            "this is a flex spec, and its C cannot go in a Rust scanner",
        )
        .help("`lexgen import` turns it into a lexgen spec; `lexgen run` scans with it as it is");
        self.or_report(Err(error))
    }

    pub(crate) fn lint_input<'b>(&'b self, determinized: &'b Determinized) -> LintInput<'b> {
        let Job { spec, source, grammar, actions, .. } = self;
        let dfa = &determinized.subsets.dfa;
        LintInput { spec, source: *source, grammar, actions, dfa, cuts: &determinized.nfa.cuts }
    }

    /// Returns `None` if there has been an error, so that `?` ends the caller.
    pub fn stop_on_errors(&self) -> Option<()> {
        if self.diagnostics.iter().any(Diagnostic::is_error) { None } else { Some(()) }
    }

    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    fn or_report<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// Takes the diagnostics so far in the order of the text, without the findings that are allowed.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        lints::filter_and_sort(&self.spec, &mut diagnostics);
        diagnostics
    }
}
