//! All that is known of a spec before it is translated.

use lexgen_core::internal::{Job, Source};

use super::features::Features;
use crate::facts::{Facts, Pointers};
use crate::options::FlexOptions;
use crate::program::{Program, Surroundings};
use crate::symbols::Symbols;

pub(crate) struct Context<'a> {
    pub(crate) job: &'a Job<'a>,
    pub(crate) source: &'a Source,
    pub(crate) program: &'a Program,
    pub(crate) options: &'a FlexOptions,
    pub(crate) has_grammar: bool,
    pub(crate) facts: &'a Facts,
    pub(crate) pointers: Pointers,
    pub(crate) symbols: Symbols<'a>,
    pub(super) features: Features,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        job: &'a Job<'a>,
        source: &'a Source,
        program: &'a Program,
        surroundings: &'a Surroundings,
        facts: &'a Facts,
    ) -> Context<'a> {
        let modes = Vec::from_iter(job.grammar.modes.iter().map(|mode| mode.name.text.as_str()));
        let symbols = Symbols::collect(program, &modes, &surroundings.grammar, facts);
        Context {
            job,
            source,
            program,
            options: &surroundings.options,
            has_grammar: !surroundings.grammar.tokens.is_empty(),
            facts,
            pointers: Pointers::new(facts),
            features: Features::new(job, program, &symbols, facts),
            symbols,
        }
    }

    /// Returns whether the port gets a `main`.
    pub(crate) fn is_program(&self) -> bool {
        self.symbols.functions.contains_key("main") || self.options.is_on("main")
    }

    /// Returns whether flex counts the lines in `yylineno`, and the spec looks at that.
    pub(crate) fn counts_lines(&self) -> bool {
        self.options.counts_lines() && self.features.mentions_line
    }

    /// Returns whether the port has to know how much of a match `yymore` has kept, whose lines are
    /// counted already.
    pub(crate) fn counts_kept_text(&self) -> bool {
        self.counts_lines() && self.facts.called.contains("yymore")
    }

    /// Returns where the rules start, which is the place for what concerns the whole spec.
    pub(crate) fn start_of_rules(&self) -> usize {
        self.job.spec.rules_separator().start
    }
}
