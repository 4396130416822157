//! The lexical grammar of ES2023, without the HTML-like comments that only scripts in browsers have.
//!
//! After a mistake it still yields the token that was meant, so that a parser can go on.

use std::borrow::Cow;
use std::ops::Range;

use crate::escapes::{Cooked, Literal, cook};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'src> {
    /// A name, with its escapes replaced. A reserved word that is spelled with escapes is one too.
    Name(Cow<'src, str>),
    /// The name after a `#`.
    PrivateName(Cow<'src, str>),
    Keyword(&'src str),
    Punctuator(&'src str),
    Number(f64),
    /// The literal without its `n`.
    BigInt(&'src str),
    String(Cooked),
    /// A template up to its end or its next `${`. A bad escape is an error only if the template has no
    /// tag, so it is left to the parser: there is then no cooked value.
    Template {
        cooked: Option<Cooked>,
        is_last: bool,
    },
    Regex {
        pattern: &'src str,
        flags: &'src str,
    },
}

#[derive(Default)]
pub struct LineBreaks {
    /// Whether there is one before the last token, which decides where semicolons are inserted.
    pub before_token: bool,
    since_token: bool,
}

// Locations count lines as Unicode does. It has three line ends that JavaScript lacks: a form feed, a
// vertical tab and U+0085. The rules go by `BREAK`, so those three change no token.
lexgen_macro::lexgen! {
    #[lexgen(extra = LineBreaks, unmatched = "attempt", line_ends = "unicode", skip_bom, report)]
    pub struct Lexer -> Token<'src>;

    let BREAK = r"[\n\r\u{2028}\u{2029}]";
    let IN_LINE = _ - BREAK;

    let UNICODE_ESCAPE = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})";
    let NAME_PART = r"[\p{ID_Continue}$\u{200C}\u{200D}]" | UNICODE_ESCAPE;
    let NAME = (r"[\p{ID_Start}$_]" | UNICODE_ESCAPE) NAME_PART*;

    let DIGITS = r"[0-9](_?[0-9])*";
    let WHOLE = r"0|[1-9](_?[0-9])*";
    let EXPONENT = r"[eE][-+]?" DIGITS;
    let WITH_RADIX = r"0[xX][0-9a-fA-F](_?[0-9a-fA-F])*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*";
    let LEGACY_OCTAL = r"0[0-7]+";
    let DECIMAL = ((r"0[0-9]*[89][0-9]*" | WHOLE) ("." DIGITS?)? | "." DIGITS) EXPONENT?;
    let BIG_INT = (WITH_RADIX | WHOLE) "n";
    let NUMBER = WITH_RADIX | LEGACY_OCTAL | DECIMAL;

    let ESCAPE = r"\\(\r\n|(?s:.))";
    let TEMPLATE_TEXT = (r"[^`\\$]" | ESCAPE | "$"+ (r"[^`\\${]" | ESCAPE))* "$"*;

    let IN_CLASS = (IN_LINE - r"[\]\\]") | "\\" IN_LINE;
    let REGEX_BODY = ((IN_LINE - r"[/\[\\]") | "\\" IN_LINE | "[" IN_CLASS* "]")*;

    after _ => lex.extra.before_token = std::mem::take(&mut lex.extra.since_token),

    r"[\t\v\f\u{FEFF}\p{Zs}]+" | "//" IN_LINE* => (),
    BREAK => lex.extra.since_token = true,
    "#!" IN_LINE* => if lex.location() != (LexerLocation { line: 1, column: 1 }) {
        lex.report_at(first_bytes(lex, 2), "`#!` can only start a file");
    },
    "/*" => lex.push(Mode::Comment),

    "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default"
    | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for"
    | "function" | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super"
    | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with"
    | "yield" => Token::Keyword(lex.text()),
    text @ NAME => Token::Name(name(lex, text)),
    "#" text @ NAME => Token::PrivateName(name(lex, text)),

    BIG_INT | NUMBER => number(lex.text()),
    literal @ (BIG_INT | NUMBER) rest @ NAME_PART+ => {
        lex.report_at(lex.span_of(rest), mistake_after_number(literal, rest));
        number(literal)
    }

    '"' text @ (r#"[^"\\\n\r]"# | ESCAPE)* close @ '"'? => string(lex, text, close),
    "'" text @ (r"[^'\\\n\r]" | ESCAPE)* close @ "'"? => string(lex, text, close),
    "`" text @ TEMPLATE_TEXT close @ ("`" | "${")? => template(lex, text, close),

    // Between `${` and its `}`. The rules outside all modes apply here too.
    inclusive mode Substitution {
        "}" text @ TEMPLATE_TEXT close @ ("`" | "${")? => { lex.pop(); template(lex, text, close) }
        eof => {
            let end = lex.opened_at().end;
            lex.report_at(end - 2..end, "this `${` is never closed");
            lex.pop();
        }
    }

    // Within a substitution, braces go on the stack, so that only the right `}` ends it.
    "{" => {
        if lex.depth() > 0 { lex.push(Mode::INITIAL) }
        Token::Punctuator(lex.text())
    }
    mode INITIAL {
        "}" => {
            if lex.depth() > 0 { lex.pop() }
            Token::Punctuator(lex.text())
        }
        eof => if lex.depth() > 0 { lex.pop() },
    }

    // In `a?.5:1` the dot belongs to the number.
    "?." /! r"[0-9]" => Token::Punctuator(lex.text()),
    r"[()\[\].;,:?~]" | "..." | "=>" | "++" | "--" | r"[=!]={0,2}"
    | (r"[-+*/%<>&|^]" | "**" | "<<" | ">>" | ">>>" | "&&" | "||" | "??") "="? => Token::Punctuator(lex.text()),

    mode Comment {
        "*/" => lex.pop(),
        BREAK => lex.extra.since_token = true,
        (IN_LINE - "*")+ | "*" => (),
        eof => { lex.report_at(lex.opened_at(), "this comment is never closed"); lex.pop() }
    }

    // The parser pushes this mode, and rescans a `/` or a `/=` in it.
    mode Regex {
        "/" pattern @ REGEX_BODY "/" flags @ NAME_PART* => {
            check_flags(lex, flags);
            lex.pop();
            Token::Regex { pattern, flags }
        }
        "/" pattern @ (REGEX_BODY ("[" IN_CLASS*)? "\\"?) => {
            lex.report_at(first_bytes(lex, 1), "this regular expression is never closed");
            lex.pop();
            Token::Regex { pattern, flags: "" }
        }
    }
}

/// Returns the span of the first bytes of the match.
fn first_bytes(lex: &LexerContext, count: usize) -> Range<usize> {
    lex.span().start..lex.span().start + count
}

/// Replaces the escapes in `text`, which is a part of the match, and reports the bad ones.
fn cook_and_report(lex: &LexerContext, text: &str) -> Cooked {
    let (cooked, mistakes) = cook(text, Literal::String);
    for (span, message) in mistakes {
        lex.report_at(lex.span_of(&text[span]), message);
    }
    cooked
}

fn name<'src>(lex: &LexerContext, text: &'src str) -> Cow<'src, str> {
    // Locations count lines as Unicode does. It has three line ends that JavaScript lacks: a form feed, a
    // vertical tab and U+0085. The rules go by `BREAK`, so those three change no token.
    lexgen_macro::lexgen! {
        struct PlainName -> usize;
        r"[\p{ID_Start}$_][\p{ID_Continue}$\u{200C}\u{200D}]*" => lex.text().len(),
    }
    if !text.contains('\\') {
        return text.into();
    }
    let cooked = String::from_utf16_lossy(&cook_and_report(lex, text));
    if PlainName::new(&cooked).next() != Some(Ok(cooked.len())) {
        lex.report_at(lex.span_of(text), "an escape here is not a character of a name");
    }
    cooked.into()
}

fn number(literal: &str) -> Token<'_> {
    if let Some(digits) = literal.strip_suffix('n') {
        return Token::BigInt(digits);
    }
    let plain = literal.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = match plain.as_bytes() {
        [b'0', b'x', ..] => (16, &plain[2..]),
        [b'0', b'o', ..] => (8, &plain[2..]),
        [b'0', b'b', ..] => (2, &plain[2..]),
        [b'0', rest @ ..] if rest.iter().all(|digit| matches!(digit, b'0'..=b'7')) => (8, &*plain),
        _ => {
            return Token::Number(
                plain.parse().expect("Rust reads every decimal that JavaScript has"),
            );
        }
    };
    let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
    Token::Number(digits.fold(0.0, |value, digit| value * f64::from(radix) + f64::from(digit)))
}

/// Says what is wrong with the characters `rest`, which come right after a number.
fn mistake_after_number(literal: &str, rest: &str) -> &'static str {
    match (literal, rest.as_bytes()) {
        (_, [b'_', ..]) => "a `_` has to be between two digits",
        (_, [b'0'..=b'9', ..]) => "this digit is too large for the number's base",
        (_, [b'e' | b'E']) => "an exponent needs digits",
        (_, [b'n']) => "only a whole number without a leading zero can be a BigInt",
        ("0", [b'x' | b'X' | b'o' | b'O' | b'b' | b'B', ..]) => {
            "digits of this base have to follow"
        }
        _ => "a name cannot come right after a number",
    }
}

fn string(lex: &LexerContext, text: &str, close: &str) -> Token<'static> {
    if close.is_empty() {
        lex.report_at(first_bytes(lex, 1), "this string is not closed on its line");
    }
    Token::String(cook_and_report(lex, text))
}

fn template(lex: &mut LexerContext, text: &str, close: &str) -> Token<'static> {
    match close {
        "${" => lex.push(LexerMode::Substitution),
        "" => lex.report_at(first_bytes(lex, 1), "the template is never closed after this"),
        _ => {}
    }
    let (cooked, mistakes) = cook(text, Literal::Template);
    Token::Template { cooked: mistakes.is_empty().then_some(cooked), is_last: close != "${" }
}

fn check_flags(lex: &LexerContext, flags: &str) {
    const FLAGS: &str = "dgimsuy";
    let mut unused = String::from(FLAGS);
    // Each flag is a slice of the match, so that `span_of` can find it.
    for flag in flags.matches(|_| true) {
        if let Some(index) = unused.find(flag) {
            unused.remove(index);
        } else if FLAGS.contains(flag) {
            lex.report_at(lex.span_of(flag), "this flag is given twice");
        } else {
            lex.report_at(lex.span_of(flag), "a regular expression has no such flag");
        }
    }
}
