//! Recognises the specs of other lexer generators, which look much like ours.

use std::cell::LazyCell;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::text::{is_listed, starts_with_any};
use crate::syntax::{Dialect, SyntaxTree, code};

/// The name of the finding. If the spec has errors, this finding is shown in their place.
pub(crate) const FINDING: &str = "other-tool";

const JFLEX_DIRECTIVES: &str = "%class %unicode %cup %public %line %column %type %standalone \
    %state %states %xstate %eofval{ %function %implements %int %integer %char %ignorecase \
    %caseless %final";
const REFLEX_DIRECTIVES: &str = "%class %class{ %init %init{ %begin %begin{";
const REFLEX_OPTIONS: &str = "unicode freespace namespace dotall bison-cc bison-complete \
    graphs-file regexp-file matcher noindent flex params ctorarg";

const LAYOUT_HELP: &str =
    "here, definitions go above one `%%`, and rules with Rust actions below it";

/// Returns a finding if the file seems to be written for another tool. `tree` is what could be
/// read of it as a spec of ours.
pub(crate) fn recognise(source: &Source, tree: &SyntaxTree) -> Option<Diagnostic> {
    if let Some(span) = sign_of_jflex(source, tree) {
        let help = "a definition is `NAME pattern` without `=`, and `%state A` is `%s A`";
        return Some(finding(span, "JFlex").help(LAYOUT_HELP).help(help));
    }
    if let Some(span) = sign_of_reflex(source, tree) {
        let help =
            "`%class` becomes `%option extra-type`, Unicode is the default, and actions are Rust";
        return Some(finding(span, "RE/flex").help(help));
    }
    if let Some(span) = sign_of_lrlex(tree) {
        let about_actions = "an action is Rust: `\"INT\"` becomes `Token::Int`, \
            and `<+A>` becomes `lex.push(Mode::A)`";
        let about_tokens =
            "if tokens are to be strings, say so with `%option token=\"&'static str\"`";
        return Some(finding(span, "lrlex, of grmtools").help(about_actions).help(about_tokens));
    }
    // The remaining tools have no `%%`.
    if has_rules_section(tree) {
        return None;
    }
    for (span, line) in trimmed_lines(source, 0, source.text.len()) {
        let mut words = line.split_whitespace();
        let tool = match (words.next(), words.next()) {
            (Some("/*!re2c"), _) => "re2c",
            (Some("rule"), Some(_)) if line.ends_with("parse") => "ocamllex",
            (Some("lexer"), Some("grammar")) | (Some("grammar"), Some(_))
                if line.ends_with(';') =>
            {
                "ANTLR"
            }
            _ => continue,
        };
        return Some(finding(span, tool).help(LAYOUT_HELP));
    }
    None
}

fn finding(span: Span, tool: &str) -> Diagnostic {
    Diagnostic::finding(FINDING, span, format!("this looks like a spec for {tool}"))
}

fn has_rules_section(tree: &SyntaxTree) -> bool {
    tree.rules_separator() != Span::default()
}

/// Returns the lines between two offsets, each with its span and without its outer blanks.
fn trimmed_lines(source: &Source, start: usize, end: usize) -> impl Iterator<Item = (Span, &str)> {
    let mut line_start = start;
    source.text[start..end].split('\n').map(move |line| {
        let line_end = line_start + line.len();
        line_start = line_end + 1;
        (Span::new(line_end - line.trim_start().len(), line_end), line.trim())
    })
}

/// JFlex has its directives after the first `%%`, and calls its first mode `YYINITIAL`.
fn sign_of_jflex(source: &Source, tree: &SyntaxTree) -> Option<Span> {
    let declares_yyinitial = tree.modes.iter().any(|mode| mode.name.text == "YYINITIAL");
    if !has_rules_section(tree) || tree.options.token.is_some() || declares_yyinitial {
        return None;
    }
    // A scanner for grammars has rules such as `%type`, but not above all its other rules. So a
    // directive counts only while nothing but directives and comments has been seen.
    let mut is_above_rules = true;
    for (span, line) in trimmed_lines(source, tree.rules_separator().end, source.text.len()) {
        let is_directive_or_comment = starts_with_any(line, &["%", "/", "*"]) && line != "%%";
        if !line.is_empty() && !is_directive_or_comment {
            is_above_rules = false;
        }
        if (is_above_rules && is_jflex_directive(line)) || line.starts_with("<YYINITIAL>") {
            return Some(span);
        }
    }
    None
}

fn is_jflex_directive(line: &str) -> bool {
    let (name, arguments) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_argument_part = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_.,".contains(c);
    is_listed(name, JFLEX_DIRECTIVES) && arguments.chars().all(is_argument_part)
}

/// RE/flex has flex's layout, with directives and options of its own.
fn sign_of_reflex(source: &Source, tree: &SyntaxTree) -> Option<Span> {
    // Reading all the code is slow, so it is done only if needed, and only once.
    let has_c_code = LazyCell::new(|| tree.dialect == Dialect::Flex || uses_std_cout(tree));
    for (span, line) in trimmed_lines(source, 0, tree.rules_separator().start) {
        let mut words = line.split([' ', '\t', '=']);
        let is_sign = match words.next().unwrap_or_default() {
            "%option" | "%o" => words.any(|word| is_listed(word, REFLEX_OPTIONS)) && *has_c_code,
            "%include" => *has_c_code,
            directive => is_listed(directive, REFLEX_DIRECTIVES) && tree.options.token.is_none(),
        };
        if is_sign && !tree.prologue.iter().any(|code| code.span.contains(span)) {
            return Some(span);
        }
    }
    None
}

/// Whether the code names `std::cout`. C++ for RE/flex often has none of flex's names, and so is
/// not taken for the flex dialect.
fn uses_std_cout(tree: &SyntaxTree) -> bool {
    for code in tree.all_code() {
        let tokens = code::token_texts(&code.text, Dialect::Flex);
        if tokens.windows(4).any(|path| matches!(path, ["std", ":", ":", "cout"])) {
            return true;
        }
    }
    false
}

/// In lrlex, a token's name in quotes stands where an action would, perhaps after a change of mode
/// such as `<+A>`. A rule that skips has only `;`, and there is no code.
fn sign_of_lrlex(tree: &SyntaxTree) -> Option<Span> {
    if tree.options.token.is_some() || !tree.prologue.is_empty() || tree.epilogue.is_some() {
        return None;
    }
    let mut first_sign = None;
    for action in &tree.actions {
        let text = action.text.trim();
        let changes_mode = text.starts_with('<') && text.contains('>');
        if changes_mode || is_quoted_name(text) {
            first_sign.get_or_insert(action.span);
        } else if !matches!(code::token_texts(text, tree.dialect)[..], [] | [";"]) {
            return None;
        }
    }
    first_sign
}

fn is_quoted_name(text: &str) -> bool {
    matches!(text.as_bytes(), [b'"', _, .., b'"'] | [b'\'', _, .., b'\''])
}

#[cfg(test)]
mod tests {
    use crate::syntax::file::testing::messages;

    fn tool(text: &str) -> Option<String> {
        Some(messages(text).pop()?.strip_prefix("this looks like a spec for ")?.to_string())
    }

    #[test]
    fn a_directive_shows_jflex_only_above_the_rules() {
        assert_eq!(tool("%%\n%class Lexer\n%%\na { }\n").unwrap(), "JFlex");
        assert_eq!(tool("%%\na 1\n%type Keyword\n"), None);
    }

    #[test]
    fn quoted_names_show_lrlex_unless_the_token_is_declared() {
        assert_eq!(tool("%%\n[0-9]+ \"INT\"\n").unwrap(), "lrlex, of grmtools");
        assert_eq!(tool("%option token=\"&str\"\n%%\n[0-9]+ \"INT\"\n"), None);
    }

    #[test]
    fn a_tool_without_sections_is_known_by_its_head() {
        assert_eq!(tool("lexer grammar Words;\n").unwrap(), "ANTLR");
        assert_eq!(tool("rule token = parse\n").unwrap(), "ocamllex");
    }
}
