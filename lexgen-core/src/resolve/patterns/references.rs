//! Resolves the use of a definition, and explains a name that has none.

use lexgen_automata::grammar::pattern::Pattern;

use super::{PatternScope, Resolver};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, is_included};
use crate::syntax::{Ast, SyntaxTree};

impl<'a> Resolver<'a> {
    pub(super) fn resolve_reference(
        &mut self,
        name: &'a str,
        span: Span,
        scope: PatternScope,
    ) -> Option<Pattern> {
        let key = (name, scope);
        if !self.resolved_definitions.contains_key(&key) {
            let tree = self.look_up_definition(name, span)?;
            self.open_definitions.push(name);
            let resolved = self.resolve_with_own_anchors(tree, scope);
            self.open_definitions.pop();
            self.resolved_definitions.insert(key, resolved);
        }
        let (pattern, anchors) = self.resolved_definitions[&key].clone()?;
        self.add_anchors(&anchors, span)?;
        Some(pattern)
    }

    #[inline(never)]
    fn look_up_definition(&mut self, name: &str, span: Span) -> Option<&'a Ast> {
        if let Some(start) = self.open_definitions.iter().position(|open| *open == name) {
            let cycle = format!("{} → {name}", self.open_definitions[start..].join(" → "));
            let error = Diagnostic::error(span, format!("`{name}` is defined in terms of itself"));
            let help = "a pattern cannot nest; to match nested text, push and pop a mode";
            return self.fail(error.label(cycle).help(help));
        }
        let Some(&definition) = self.definitions.get(name) else {
            return self.fail(undefined_name(self.spec, name, span));
        };
        match &definition.pattern {
            Ok(tree) => Some(tree),
            Err(error) => self.fail(error.clone().related(span, "used here")),
        }
    }
}

fn undefined_name(spec: &SyntaxTree, name: &str, span: Span) -> Diagnostic {
    let help = if starts_a_line_of_code(spec, name) {
        format!(
            "its line is read as code: start `{name}` in the first column, outside `%{{` and `%}}`"
        )
    } else if is_included(span) {
        format!("define it here or in another included file, as in `{name} [a-z]+`")
    } else if spec.is_macro_call() && name.eq_ignore_ascii_case("eof") {
        "the end of the input is a rule of its own, in lower case: `eof => ..`".into()
    } else if spec.is_macro_call() {
        format!("define it with `let {name} = ..;`, or put text in quotes")
    } else {
        format!("define it above the first `%%`, as in `{name} [a-z]+`")
    };
    let defined = spec.definitions.iter().map(|definition| definition.name.text.as_str());
    Diagnostic::error(span, format!("`{name}` is not defined")).suggest_name(name, defined, help)
}

/// Whether a line of code above the rules starts with `name`, as an indented definition would.
/// Such a line is not Rust, so there is no tree to search.
fn starts_a_line_of_code(spec: &SyntaxTree, name: &str) -> bool {
    for code in &spec.prologue {
        for line in code.text.lines() {
            if line.split_whitespace().next() == Some(name) {
                return true;
            }
        }
    }
    false
}
