//! Which bodies use which of flex's features, themselves or through the helpers that they call.

use lexgen_core::internal::Job;
use rustc_hash::FxHashSet;

use crate::c::library_names;
use crate::c::tree::{Expression, Statement};
use crate::facts::{Facts, Key, Owner};
use crate::flex_names;
use crate::program::Program;
use crate::symbols::Symbols;

pub(super) struct Features {
    /// The bodies that need `lex` or `lexer`.
    pub(super) need_scanner: FxHashSet<Owner>,
    /// Those that may see the match, or move the scanner by it.
    pub(super) use_match: FxHashSet<Owner>,
    pub(super) shorten_match: FxHashSet<Owner>,
    pub(super) keep_match: FxHashSet<Owner>,
    pub(super) change_mode: FxHashSet<Owner>,
    /// Those that move in the input in ways that flex cannot combine.
    pub(super) have_clashing_moves: FxHashSet<Owner>,
    /// Those that use variables, and so may treat the same match otherwise the next time.
    pub(super) have_state: FxHashSet<Owner>,
    /// Whether some body may call `yyless(0)` several times at one place, and then go on.
    pub(super) repeats_in_place: bool,
    /// Whether any action writes to `yytext`.
    pub(super) writes_match: bool,
    pub(super) mentions_line: bool,
    /// Whether any rule has `^`.
    pub(super) has_line_starts: bool,
}

impl Features {
    pub(super) fn new(job: &Job, program: &Program, symbols: &Symbols, facts: &Facts) -> Features {
        let using = |names: &[&str]| facts.reaching(|name| names.contains(&name));
        let is_variable = |name: &str| {
            let is_fixed = symbols.constants.contains_key(name)
                || symbols.tokens.get(name).is_some()
                || symbols.modes.contains_key(name)
                || library_names::is_variable(name);
            !is_fixed && !facts.called.contains(name) || symbols.globals.contains_key(name)
        };
        let moving = using(&["unput", "yyunput", "input", "yyinput"]);
        let rejecting = using(&["REJECT"]);
        let shorten_match = using(&["yyless"]);
        let keep_match = using(&["yymore"]);
        let mut have_clashing_moves = &moving & &keep_match;
        have_clashing_moves.extend(&moving & &rejecting);
        have_clashing_moves.extend(&shorten_match & &rejecting);
        let is_state =
            |name: &str| is_variable(name) && !matches!(name, "yytext" | "yyleng" | "yy_start");
        let gives_all_back = |body: &Statement| {
            let is_zero = |length: &Expression| symbols.constant_value(length) == Some(0);
            body.has_expression(
                |part| matches!(part.call(), Some(("yyless", [length])) if is_zero(length)),
            )
        };
        let is_written = |action| facts.usage(&Key::Text(Owner::Action(action))).is_written_through;
        Features {
            need_scanner: facts
                .reaching(|name| is_variable(name) || flex_names::belongs_to_flex(name)),
            use_match: using(&[
                "yytext", "yy_echo", "yyless", "yymore", "unput", "yyunput", "REJECT",
            ]),
            change_mode: using(&["yy_start", "yy_push_state", "yy_pop_state"]),
            have_clashing_moves,
            shorten_match,
            keep_match,
            have_state: facts.reaching(is_state),
            repeats_in_place: program
                .actions
                .iter()
                .any(|action| action.has_branches() && gives_all_back(action))
                || program.functions().any(|(function, _)| gives_all_back(&function.body)),
            writes_match: (0..program.actions.len()).any(is_written),
            mentions_line: facts.is_mentioned("yylineno"),
            has_line_starts: job.grammar.rules.iter().any(|rule| rule.needs_line_start),
        }
    }
}
