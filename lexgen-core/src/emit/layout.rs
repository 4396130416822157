//! Lays generated text out as ordinary Rust: indented blocks, and lists with an item on each line.

/// One level of indentation.
pub(crate) const INDENT: &str = "    ";

/// Returns `text` one level deeper, with `\n` after each line whatever ended it before.
///
/// This would change a string literal that spans lines, so the user's code never goes through it.
pub(crate) fn indented(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_indented(&mut out, INDENT, text);
    out
}

/// Adds each line of `text` to `out`, after `indent`. Empty lines get no indentation.
pub(crate) fn push_indented(out: &mut String, indent: &str, text: &str) {
    for line in text.lines() {
        if !line.is_empty() {
            out.push_str(indent);
            out.push_str(line);
        }
        out.push('\n');
    }
}

/// Returns `head { body }`, with the body indented on lines of its own.
pub(crate) fn block(head: &str, body: &str) -> String {
    format!("{head} {{\n{}}}", indented(body))
}

/// Returns an array expression. Its last line starts with `indent`, and its items are deeper.
pub(crate) fn array(items: &[String], indent: &str) -> String {
    let mut out = String::from("[\n");
    for item in items {
        for line in format!("{item},").lines() {
            out += &format!("{indent}{INDENT}{line}\n");
        }
    }
    out + indent + "]"
}

/// Joins `words` with `separator` and a space, and breaks the lines before they pass `width`.
pub(crate) fn wrapped(words: &[String], separator: &str, width: usize) -> String {
    let mut out = String::new();
    let mut line_start = 0;
    for word in words {
        if !out.is_empty() {
            out += separator;
            let fits = out.len() - line_start + word.len() < width;
            out.push(if fits { ' ' } else { '\n' });
            if !fits {
                line_start = out.len();
            }
        }
        out += word;
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_indented_apart_from_its_blank_lines_and_loses_windows_line_ends() {
        assert_eq!(block("mod a", "b\r\n\r\n c\r\n"), "mod a {\n    b\n\n     c\n}");
    }

    #[test]
    fn every_line_of_an_item_is_indented_in_an_array() {
        let items = ["A".into(), "B {\n}".into()];
        assert_eq!(array(&items, " "), "[\n     A,\n     B {\n     },\n ]");
    }

    #[test]
    fn a_line_is_broken_before_the_word_that_does_not_fit() {
        let words = ["one", "two", "three", "four"].map(String::from);
        assert_eq!(wrapped(&words, ",", 11), "one, two,\nthree, four");
    }
}
