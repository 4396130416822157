//! Classes in a spec file that hold what their author took for operators.

use crate::diagnostic::Diagnostic;
use crate::resolve::classes::posix;
use crate::syntax::{Ast, AstKind};

/// `written` is the text of the class, and `after` is what follows it.
pub fn find(class: &Ast, written: &str, after: &str) -> Option<Diagnostic> {
    let AstKind::Class { .. } = class.kind else { return None };
    let inside = written.strip_prefix('[')?.strip_suffix(']')?;
    let finding = |name, message: &str| Diagnostic::finding(name, class.span, message);

    if inside.strip_prefix(':').and_then(|rest| rest.strip_suffix(':')).and_then(posix).is_some() {
        let found = finding("class-operator", "a named class needs a second pair of brackets");
        return Some(
            found
                .label("this matches the colon and these letters")
                .example(":")
                .suggestion(format!("[{written}]")),
        );
    }
    for (operator, ours) in [("&&", "{&}"), ("--", "{-}"), ("~~", "{-}")] {
        let Some((left, right)) = inside.split_once(operator) else { continue };
        let is_set = |text: &str| {
            has_range(text)
                || ["\\p", "\\w", "\\d", "\\s", "[:"].iter().any(|set| text.contains(set))
        };
        if left.ends_with('\\') || right.is_empty() || !is_set(left) {
            continue;
        }
        let right = right.strip_prefix('[').filter(|rest| !rest.starts_with(':')).unwrap_or(right);
        let rewritten = match operator {
            "~~" => format!("([{left}]{ours}[{right}]|[{right}]{ours}[{left}])"),
            _ => format!("[{left}]{ours}[{right}]"),
        };
        let found =
            finding("class-operator", &format!("in a spec file, `{operator}` is no operator"))
                .label("the class holds these characters themselves, and ends at its first `]`");
        return Some(found.help(format!("write `{rewritten}`")));
    }
    if let Some((left, right)) = inside.rsplit_once('[')
        && has_range(right)
        && !left.ends_with('\\')
        && !right.starts_with(':')
        && after.starts_with(']')
    {
        let found = finding("class-operator", "in a spec file, classes do not nest");
        return Some(
            found
                .label("it ends at this `]`")
                .help("leave the inner brackets out, or join two classes with `{+}`"),
        );
    }
    let (_, after_blanks) = inside.split_once("  ")?;
    (after_blanks.contains('[') && after_blanks.contains(char::is_alphabetic)).then(|| {
        finding("unclosed-bracket", "this class runs on into the action")
            .label("it ends only at this `]`")
            .help("close the class before the blanks")
    })
}

fn has_range(text: &str) -> bool {
    let is_range = |three: &[u8]| {
        three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[2].is_ascii_alphanumeric()
    };
    text.as_bytes().windows(3).any(is_range)
}
