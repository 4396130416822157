//! Which parts of the runtime a scanner needs.

use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::requirements::Method;
pub(crate) use lexgen_runtime::source::Features;

use super::input::EmitInput;
use crate::actions::conflicts::allows_stream;

pub(crate) fn needed_by(input: &EmitInput) -> Features {
    let options = &input.spec.options;
    let needs = &input.grammar.requirements;
    let std = options.no_std.is_none();
    let main = options.main.is_some();
    // A filter answers as it reads, wherever its actions allow that.
    let stream = options.stream.is_some() || (main && allows_stream(needs, input.signature));
    let incremental = options.incremental.is_some();
    let stack = std || needs.has(Method::Stack);
    let reject = needs.has(Method::Reject);
    let emit = needs.has(Method::Emit);
    let edits = needs.edits_input();
    let search = input.cuts.iter().any(|cut| matches!(cut, ContextCut::Search { .. }));
    Features {
        std,
        alloc: incremental || stream || stack || reject || emit || edits || search,
        native: !options.safe,
        main,
        stream,
        incremental,
        reads_past_match: [Method::Rest, Method::Bump, Method::Input]
            .into_iter()
            .any(|method| needs.has(method)),
        reader: stream && std,
        locations: !stream || main || needs.has(Method::Location),
        stack,
        more: needs.has(Method::More),
        reject,
        emit,
        echo: std && needs.has(Method::Echo),
        edits,
        choices: reject || search || !input.tables.view().choices.bytes.is_empty(),
        search,
        captures: !input.captures.is_empty(),
        masks: !input.shortcuts.words.is_empty(),
    }
}
