//! Which parts of the runtime a scanner needs.

use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::requirements::Method;
pub use lexgen_runtime::source::Features;

use super::input::EmitInput;
use crate::actions::conflicts::allows_stream;

pub fn needed_by(scanner: &EmitInput) -> Features {
    let options = &scanner.spec.options;
    let needs = &scanner.grammar.requirements;
    let std = options.no_std.is_none();
    let main = options.main.is_some();
    // A filter answers as it reads, wherever its actions allow that.
    let stream = options.stream.is_some() || (main && allows_stream(needs, scanner.signature));
    let incremental = options.incremental.is_some();
    let stack = std || needs.has(Method::Stack);
    let reject = needs.has(Method::Reject);
    let emit = needs.has(Method::Emit);
    let edits = needs.edits_input();
    let search = scanner.cuts.iter().any(|cut| matches!(cut, ContextCut::Search { .. }));
    Features {
        std,
        alloc: incremental || stream || stack || reject || emit || edits || search,
        native: !options.safe,
        main,
        stream,
        incremental,
        reads_on: [Method::Rest, Method::Bump, Method::Input]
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
        choices: reject || search || !scanner.tables.view().choices.bytes.is_empty(),
        search,
        captures: !scanner.captures.is_empty(),
        masks: !scanner.shortcuts.words.is_empty(),
    }
}
