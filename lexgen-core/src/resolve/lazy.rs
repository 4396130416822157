//! Refuses the places at which a lazy repetition could not see what should stop it.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::lazy::can_end_with_empty_lazy;
use lexgen_automata::grammar::pattern::Pattern;

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Checks the body of a repetition with this minimum and maximum, as in `(a.*?)+b`.
pub(super) fn check_repeated(
    body: &Pattern,
    count: (usize, Option<usize>),
    span: Span,
) -> Result<(), Diagnostic> {
    let is_only_optional = count == (0, Some(1));
    if is_only_optional || !body.can_end_with_lazy() {
        return Ok(());
    }
    Err(Diagnostic::error(span, "a lazy repetition cannot end a part that is itself repeated")
        .label(
            "it would not look past the end of that part, and so would match as little as it may",
        )
        .help("move what should stop it into the repeated part, as in `(.*?,)+`")
        .help("if what follows cannot match the same text, as in `(a-*?)+b`, leave out the `?`"))
}

/// Checks the end of a rule, as in `a.*?\b`.
pub(super) fn check_ending(
    head: &Pattern,
    ending: &Ending,
    unit: InputUnit,
    span: Span,
) -> Result<(), Diagnostic> {
    let looks_behind =
        matches!(ending, Ending::Assertion(assertion) if assertion.looks_behind(unit));
    if !looks_behind || !can_end_with_empty_lazy(head) {
        return Ok(());
    }
    let message =
        "before a word boundary or a look-behind, a lazy repetition has to match something";
    Err(Diagnostic::error(span, message).help(
        "write `+?` in place of `*?`, and give the case with no repetition a rule of its own",
    ))
}

#[cfg(test)]
mod tests {
    use crate::resolve::testing::errors;

    #[test]
    fn a_repeated_part_needs_its_own_delimiter() {
        let message = "a lazy repetition cannot end a part that is itself repeated";
        assert_eq!(errors("%%\n(a.*?x*)+b ;"), [message]);
        assert_eq!(errors("%%\n(a.*?b)+ ;\n(a.*?)?b ;"), [""; 0]);
    }

    #[test]
    fn a_look_behind_needs_a_character_to_look_at() {
        assert_eq!(errors("%%\na.*?(?<!b) ;").len(), 1);
        assert_eq!(errors("%%\na.+?(?<!b) ;\na.*?(?!b) ;"), [""; 0]);
    }
}
