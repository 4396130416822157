//! Literals, comments and indentation.

use lexgen_core::internal::disturbs_display;

const INDENT: &str = "    ";

/// Returns the text one level further in, with a newline at its end.
pub(crate) fn indented(text: &str) -> String {
    text.lines()
        .map(|line| if line.is_empty() { "\n".into() } else { format!("{INDENT}{line}\n") })
        .collect()
}

/// Returns some lines in braces.
pub(crate) fn braced(lines: &[String]) -> String {
    if lines.is_empty() {
        return "{}".into();
    }
    format!("{{\n{}}}", String::from_iter(lines.iter().map(|line| indented(line))))
}

/// Returns any text as line comments, which nothing in it can end.
pub(crate) fn commented(text: &str) -> String {
    let text = text.replace(|c| disturbs_display(c) && !matches!(c, '\n' | '\t'), " ");
    Vec::from_iter(text.split('\n').map(|line| format!("// {line}").trim_end().to_owned()))
        .join("\n")
}

/// Returns code that began in the middle of a line, with the lines after the first moved to the left.
pub(crate) fn dedented(code: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
    let least = later.map(indent).min().unwrap_or(0);
    Vec::from_iter(code.lines().map(|line| &line[indent(line).min(least)..])).join("\n")
}

pub(crate) fn character_literal(byte: u8) -> String {
    if byte == b'"' { "'\"'".into() } else { format!("'{}'", byte.escape_ascii()) }
}

pub(crate) fn bytes_literal(bytes: &[u8]) -> String {
    let escaped =
        |&byte: &u8| if byte == b'\'' { "'".into() } else { byte.escape_ascii().to_string() };
    format!("b\"{}\"", String::from_iter(bytes.iter().map(escaped)))
}

pub(crate) fn string_literal(text: &str) -> String {
    let escaped = |c: char| {
        if disturbs_display(c) || matches!(c, '"' | '\\') {
            c.escape_default().to_string()
        } else {
            c.into()
        }
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}
