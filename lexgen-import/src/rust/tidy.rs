//! C declares its variables first and sets them later. Rust has no use for a first value that is
//! never read, and warns of it.

use lexgen_core::internal::{Dialect, token_texts};

use super::lines::{Line, block};

/// Longer blocks are left as they are, since each declaration takes a search.
const LONGEST_BLOCK: usize = 100;

/// Moves each `let mut x: T = 0;` down to where `x` is first set.
pub(crate) fn sink_declarations(lines: &mut Vec<Line>) {
    if lines.len() <= LONGEST_BLOCK {
        for at in (0..lines.len()).rev() {
            sink(lines, at);
        }
    }
}

fn sink(lines: &mut Vec<Line>, at: usize) -> Option<()> {
    let Line::Statement(text) = lines[at].clone() else { return None };
    let (declared, value) = text.strip_prefix("let mut ")?.split_once(" = ")?;
    if !matches!(value, "0" | "0.0" | "false" | "None" | "Vec::new()") {
        return None;
    }
    let name = declared.split(':').next()?;
    let uses = |text: &str| token_texts(text, Dialect::Lexgen).contains(&name);
    let assigned = |line: &Line| match line {
        Line::Statement(text) => {
            text.strip_prefix(&format!("{name} = ")).filter(|value| !uses(value)).map(String::from)
        }
        _ => None,
    };
    let first_use = (at + 1..lines.len()).find(|&later| uses(&block(&lines[later..=later])))?;
    if let Line::Block { head, body, .. } = &lines[first_use] {
        if !head.ends_with("loop") {
            return None;
        }
        assigned(body.first()?)?;
        lines[at] = Line::Statement(format!("let mut {declared}"));
        return Some(());
    }
    let value = assigned(&lines[first_use])?;
    let rest = block(&lines[first_use + 1..]);
    let is_number = declared.ends_with(char::is_numeric) || declared.ends_with("size");
    let is_changed =
        !is_number || rest.contains(&format!("{name} = ")) || rest.contains(&format!("mut {name}"));
    lines[first_use] = Line::Statement(format!(
        "let {}{declared} = {value}",
        if is_changed { "mut " } else { "" }
    ));
    lines.remove(at);
    Some(())
}
