//! Knows the specs of other generators, which look much like ours.

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::{Dialect, SyntaxTree, code};

/// The name of the finding. If the spec has errors, it takes their place.
pub const FINDING: &str = "other-tool";

const JFLEX_DIRECTIVES: &str = "%class %unicode %cup %public %line %column %type %standalone %state \
    %states %xstate %eofval{ %function %implements %int %integer %char %ignorecase %caseless %final";
const REFLEX_DIRECTIVES: &str = "%class %class{ %init %init{ %include %begin %begin{";
const REFLEX_OPTIONS: &str = "unicode freespace namespace dotall bison-cc bison-complete \
    graphs-file regexp-file matcher noindent flex params ctorarg";

const ABOUT_RULES: &str =
    "here, definitions go above one `%%`, and rules with Rust actions below it";

pub fn recognise(source: &Source, spec: &SyntaxTree) -> Option<Diagnostic> {
    let found = |span, tool: &str| {
        Diagnostic::finding(FINDING, span, format!("this looks like a spec for {tool}"))
    };
    if let Some(span) = sign_of_jflex(source, spec) {
        let help = "a definition is `NAME pattern` without `=`, and `%state A` is `%s A`";
        return Some(found(span, "JFlex").help(ABOUT_RULES).help(help));
    }
    if let Some(span) = sign_of_reflex(source, spec) {
        let help =
            "`%class` becomes `%option extra-type`, Unicode is the default, and actions are Rust";
        return Some(found(span, "RE/flex").help(help));
    }
    if let Some(span) = sign_of_lrlex(spec) {
        return Some(
            found(span, "lrlex, of grmtools")
                .help("an action is Rust: `\"INT\"` becomes `Token::Int`, and `<+A>` becomes `lex.push(Mode::A)`")
                .help("if tokens are to be strings, say so with `%option token=\"&'static str\"`"),
        );
    }
    if spec.rules_separator() != Span::default() {
        return None;
    }
    lines(source, 0..source.text.len()).find_map(|(span, line)| {
        let tool = match Vec::from_iter(line.split_whitespace().take(2))[..] {
            ["/*!re2c", ..] => "re2c",
            ["rule", _] if line.ends_with("parse") => "ocamllex",
            ["lexer", "grammar"] | ["grammar", _] if line.ends_with(';') => "ANTLR",
            _ => return None,
        };
        Some(found(span, tool).help(ABOUT_RULES))
    })
}

/// The lines in a range of the text, without their outer blanks.
fn lines(source: &Source, range: std::ops::Range<usize>) -> impl Iterator<Item = (Span, &str)> {
    let mut start = range.start;
    source.text[range].split('\n').map(move |line| {
        let span = Span::new(start + line.len() - line.trim_start().len(), start + line.len());
        start += line.len() + 1;
        (span, line.trim())
    })
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// JFlex has its directives after the first `%%`, where they start a line as no pattern of ours would.
fn sign_of_jflex(source: &Source, spec: &SyntaxTree) -> Option<Span> {
    let mark = spec.rules_separator();
    let mut below = lines(source, mark.end..source.text.len()).filter(|_| mark != Span::default());
    let mut is_among_options = true;
    // A scanner for grammars has rules such as `%type`, but not above all its other rules.
    let found = below.find(|(_, line)| {
        is_among_options &= line.is_empty() || line.starts_with(['%', '/', '*']) && *line != "%%";
        let mut words = line.split_whitespace();
        let is_directive = is_among(words.next().unwrap_or_default(), JFLEX_DIRECTIVES)
            && words.all(|word| word.chars().all(|c| c.is_alphanumeric() || "_.,".contains(c)));
        (is_among_options && is_directive) || line.starts_with("<YYINITIAL>")
    });
    let is_declared = spec.modes.iter().any(|mode| mode.name.text == "YYINITIAL");
    found.map(|(span, _)| span).filter(|_| spec.options.token.is_none() && !is_declared)
}

fn sign_of_reflex(source: &Source, spec: &SyntaxTree) -> Option<Span> {
    let found = lines(source, 0..spec.rules_separator().start).find(|(span, line)| {
        let mut words = line.split([' ', '\t', '=']);
        let is_code = spec.prologue.iter().any(|code| code.span.contains(*span));
        match words.next().unwrap_or_default() {
            _ if is_code => false,
            "%option" | "%o"
                if spec.dialect == Dialect::Flex || source.text.contains("std::cout") =>
            {
                words.any(|word| is_among(word, REFLEX_OPTIONS))
            }
            directive => is_among(directive, REFLEX_DIRECTIVES) && spec.options.token.is_none(),
        }
    });
    found.map(|(span, _)| span)
}

/// In lrlex, a token's name in quotes stands where an action would, and there is no code.
fn sign_of_lrlex(spec: &SyntaxTree) -> Option<Span> {
    if spec.options.token.is_some() || !spec.prologue.is_empty() || spec.epilogue.is_some() {
        return None;
    }
    let mut sign = None;
    for action in &spec.actions {
        let text = action.text.trim();
        let after_mode =
            text.strip_prefix('<').and_then(|rest| rest.split_once('>')).map(|(_, after)| after);
        let name = after_mode.unwrap_or(text);
        let is_name = name.len() > 2
            && ['"', '\''].iter().any(|&quote| name.starts_with(quote) && name.ends_with(quote));
        if is_name || after_mode.is_some() {
            sign.get_or_insert(action.span);
        } else if !matches!(code::token_texts(text, spec.dialect)[..], [] | [";"]) {
            return None;
        }
    }
    sign
}
