//! Adds the definitions of included files, which have the syntax of a spec file, to a macro call.

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::file::included::{declare_definitions, pattern_errors};
use crate::syntax::file::pattern::{PatternLog, PatternReader, is_anchored};
use crate::syntax::{Definition, Dialect, SyntaxTree};

/// Adds the definitions of the files in `source` to the tree of a macro call, and returns the errors.
pub(crate) fn add_included_definitions(source: &Source, tree: &mut SyntaxTree) -> Vec<Diagnostic> {
    let own_names = Vec::from_iter(tree.definitions.iter().map(|own| own.name.clone()));
    let mut bodies = FxHashMap::default();
    let mut errors = Vec::new();
    let names = declare_definitions(source, &tree.includes, &own_names, &mut bodies, &mut errors);

    let mut log = PatternLog::default();
    for name in names {
        let body = bodies[&name.text];
        let mut reader = PatternReader::new(source, tree, &bodies, body, &mut log);
        let pattern = reader.definition();
        let spliced_definitions = reader.into_spliced_definitions();
        tree.definitions.push(Definition { name, body, pattern, spliced_definitions });
    }
    errors.append(&mut pattern_errors(tree));

    // A spec file splices such a definition's text into the rule. The macro's rules are not text.
    for definition in &mut tree.definitions {
        let mut texts = definition.spliced_definitions.iter().chain([&definition.name.text]);
        let is_anchored = |body: &Span| is_anchored(source.slice(*body), Dialect::Lexgen);
        if texts.any(|name| bodies.get(name).is_some_and(is_anchored)) {
            let message = "`lexgen!` cannot use a definition that has an anchor";
            let error = Diagnostic::error(definition.body, message);
            definition.pattern = Err(error.help("move the `^` or the `$` to the rule"));
        }
    }
    errors
}
