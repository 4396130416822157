//! Which parts of the runtime a scanner needs.

use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::requirements::Method;
pub(crate) use lexgen_runtime::source::Features;

use super::input::EmitInput;
use crate::actions::conflicts::{allows_stream, refused_calls};
use crate::syntax::options::{LineEnds, Unmatched};

pub(crate) fn needed_by(input: &EmitInput) -> Features {
    let options = &input.spec.options;
    let requirements = &input.grammar.requirements;
    let std = options.no_std.is_none();
    let main = options.main.is_some();
    // The program of `%option main` streams its input, unless the actions rule that out.
    let stream = options.stream.is_some() || (main && allows_stream(requirements, input.signature));
    let incremental = options.incremental.is_some();
    let stack = std || requirements.has(Method::Stack);
    let reject = requirements.has(Method::Reject);
    let emit = requirements.has(Method::Emit);
    let refused = refused_calls(input.spec, requirements, input.signature);
    let report = requirements.has(Method::Report)
        && !refused.iter().any(|call| call.method == Method::Report);
    let edits = requirements.edits_input();
    let search = input.cuts.iter().any(|cut| matches!(cut, ContextCut::Search { .. }));
    Features {
        std,
        alloc: incremental || stream || stack || reject || emit || report || edits || search,
        native: !options.safe,
        main,
        stream,
        incremental,
        reads_past_match: [Method::Rest, Method::Bump, Method::Input]
            .into_iter()
            .any(|method| requirements.has(method)),
        reader: stream && std,
        locations: !stream || main || requirements.has(Method::Location),
        stack,
        opened_at: requirements.has(Method::OpenedAt),
        more: requirements.has(Method::More),
        reject,
        take: input.spec.has_taken_rule(),
        emit,
        report,
        echo: std && requirements.has(Method::Echo),
        edits,
        choices: reject || search || !input.tables.view().choices.bytes.is_empty(),
        search,
        captures: !input.captures.is_empty(),
        simulation: input.captures.iter().any(|program| program.view().is_simulated()),
        long_unmatched: options.unmatched != Unmatched::Char || main,
        prefilter: input.shortcuts.prefilters.iter().any(Option::is_some),
        unicode_line_ends: options.line_ends == LineEnds::Unicode,
        batches: !input.shortcuts.piece_tables.is_empty(),
    }
}
