//! Translates the C actions that are common enough to have one right translation.

use std::collections::BTreeSet;

use lexgen_core::internal::driver::Job;
use lexgen_core::internal::grammar::variant_name;
use lexgen_core::internal::source::{Source, Span, printable};
use lexgen_core::internal::syntax::code::{Class, statements, tokens, words};
use lexgen_core::internal::syntax::{Code, Dialect, Rule};

use super::edits::{Edits, commented};
use crate::notation::shortened;

const RUST_KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
    return static struct trait true try type typeof unsafe unsized use virtual where while yield";

pub struct Translator<'a> {
    job: &'a Job<'a>,
    source: &'a Source,
    /// The variants of the token enum, in order of their first use.
    variants: Vec<String>,
    known: BTreeSet<String>,
    /// The line and a description of each piece of C that was not translated.
    pub left: Vec<(usize, String)>,
}

/// What a statement does, in Rust.
enum Step {
    Call(String),
    /// It ends the action, with this value if any.
    Exit(Option<String>),
}

impl<'a> Translator<'a> {
    pub fn new(job: &'a Job, source: &'a Source) -> Translator<'a> {
        Translator { job, source, variants: Vec::new(), known: BTreeSet::new(), left: Vec::new() }
    }

    pub fn token_enum(&self) -> String {
        let variants: String =
            self.variants.iter().map(|variant| format!("    {variant},\n")).collect();
        format!(
            "%{{\n#[derive(Debug, Clone, Copy, PartialEq, Eq)]\n\
             #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]\n\
             pub enum Token {{\n{variants}}}\n%}}\n"
        )
    }

    pub fn translate(&mut self, edits: &mut Edits) {
        let spec = &self.job.spec;
        for code in spec.prologue.iter().filter(|code| code.text.contains("YY_USER_ACTION")) {
            let at = code.span.start + code.text.find("YY_USER_ACTION").unwrap_or(0);
            self.left.push((
                self.source.line(at),
                "YY_USER_ACTION, which `%before { .. }` replaces".into(),
            ));
        }
        for (code, rules) in
            spec.actions.iter().zip(spec.rules.chunk_by(|a, b| a.action == b.action))
        {
            let last = &rules[rules.len() - 1];
            if self.source.text[last.span.end..].trim_start_matches([' ', '\t']).starts_with('|') {
                // The last rule of all, which falls through to flex's default one.
                let bar = last.span.end + self.source.text[last.span.end..].find('|').unwrap_or(0);
                edits.replace(Span::new(bar, bar + 1), "lex.echo()");
            } else if !code.text.is_empty() {
                let rust = self.action(code, rules).unwrap_or_else(|| self.placeholder(code, last));
                edits.replace(code.span, rust);
            }
        }
    }

    fn action(&mut self, code: &Code, rules: &[Rule]) -> Option<String> {
        let words = words(&code.text, Dialect::Flex);
        // Only then is `yytext[0]` sure to be a byte of the match.
        let has_text = !words.contains(&"yyless")
            && rules.iter().all(|rule| rule.pattern.is_some())
            && self
                .job
                .grammar
                .rules
                .iter()
                .all(|rule| rule.action != rules[0].action || !rule.head.matches_empty());
        let (mut calls, mut value) = (Vec::new(), None);
        for statement in statements(&words) {
            match self.step(statement, has_text)? {
                Step::Call(call) => calls.push(call),
                Step::Exit(exit) => {
                    value = exit;
                    break;
                }
            }
        }
        calls.extend(value);
        let rust = match &calls[..] {
            [] => ";".into(),
            [only] => only.clone(),
            _ => format!("{{ {} }}", calls.join("; ")),
        };
        let comments =
            tokens(&code.text, 0, Dialect::Flex).filter(|token| token.class == Class::Comment);
        let bare = comments.flat_map(|c| c.text.trim_matches(['/', '*']).split_whitespace());
        let comment = bare.collect::<Vec<_>>().join(" ");
        Some(if comment.is_empty() { rust } else { format!("{rust} {}", commented(&comment, "")) })
    }

    fn step(&mut self, statement: &[&str], has_text: bool) -> Option<Step> {
        // A reentrant scanner passes itself along.
        let call = match statement {
            ["return", value @ ..] => {
                return self.value(unwrapped(value), has_text).map(|value| Step::Exit(Some(value)));
            }
            ["break"] => return Some(Step::Exit(None)),
            ["yyterminate", "(", ")"] => return Some(Step::Exit(Some("lex.stop()".into()))),
            ["REJECT"] => return Some(Step::Exit(Some("lex.reject()".into()))),
            ["ECHO"] => "lex.echo()".into(),
            ["BEGIN", mode @ ..] => format!("lex.begin({})", self.mode(unwrapped(mode))?),
            ["yy_push_state", "(", mode, ")"] | ["yy_push_state", "(", mode, ",", _, ")"] => {
                format!("lex.push({})", self.mode(&[mode])?)
            }
            ["yy_pop_state", "(", ")"] | ["yy_pop_state", "(", _, ")"] => "lex.pop()".into(),
            ["yymore", "(", ")"] => "lex.more()".into(),
            ["yyless", "(", length, ")"] => format!("lex.less({})", decimal(length)?),
            ["yyless", "(", "yyleng", "-", back, ")"] => {
                format!("lex.less(lex.text().len().saturating_sub({}))", decimal(back)?)
            }
            ["unput", "(", character, ")"] => format!("lex.unput([{}])", byte(character)?),
            _ => return None,
        };
        Some(Step::Call(call))
    }

    fn mode(&self, name: &[&str]) -> Option<String> {
        let [name] = name else { return None };
        let modes = &self.job.grammar.modes;
        let mode = decimal(name).map_or_else(
            || modes.get(self.job.grammar.mode_named(name)?),
            |n| modes.get(n as usize),
        )?;
        Some(format!("Mode::{}", identifier(&mode.name.text)))
    }

    /// The token for the operand of a `return`.
    fn value(&mut self, value: &[&str], has_text: bool) -> Option<String> {
        let (variant, made) = match value {
            ["0" | "YY_NULL"] => return Some("lex.stop()".into()),
            ["yytext", "[", "0", "]"] | ["*", "yytext"] if has_text => {
                ("Char(u8)".into(), "Char(lex.text()[0])".into())
            }
            [character] if character.starts_with('\'') => {
                ("Char(u8)".into(), format!("Char({})", byte(character)?))
            }
            [number] | ["-", number] if decimal(number).is_some() => {
                ("Code(i32)".into(), format!("Code({})", value.concat()))
            }
            _ => {
                let name = identifier(constant(value)?);
                let name = if matches!(name.as_str(), "Char" | "Code") { name + "_" } else { name };
                (name.clone(), name)
            }
        };
        if self.known.insert(variant.clone()) {
            self.variants.push(variant);
        }
        Some(format!("Token::{made}"))
    }

    fn placeholder(&mut self, code: &Code, rule: &Rule) -> String {
        // Whoever ports the action will want the tokens that it returns.
        let words = words(&code.text, Dialect::Flex);
        for after in words.split(|word| *word == "return").skip(1) {
            self.value(
                unwrapped(after.split(|word| *word == ";").next().unwrap_or_default()),
                true,
            );
        }
        let line = self.source.line(code.span.start);
        self.left.push((
            line,
            format!("the action of {}", printable(&shortened(self.source.slice(rule.span), 50))),
        ));
        let indent = " ".repeat(4);
        format!(
            "{{\n{indent}{}\n{indent}todo!(\"port the action on line {line} of the flex spec\")\n}}",
            commented(&dedented(code.text.trim()), &indent)
        )
    }
}

/// Code that began in the middle of a line, with the lines after the first moved to the left.
fn dedented(code: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let least =
        code.lines().skip(1).filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    code.lines().map(|line| &line[indent(line).min(least)..]).collect::<Vec<_>>().join("\n")
}

fn unwrapped<'a, 'b>(mut words: &'b [&'a str]) -> &'b [&'a str] {
    while let ["(", inner @ .., ")"] = words {
        words = inner;
    }
    words
}

/// The last name of `NAME` or `a::b::NAME`. One with no capital is taken for a variable.
fn constant<'a>(words: &[&'a str]) -> Option<&'a str> {
    let is_name =
        |word: &str| word.is_ascii() && word.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let (name, path) = words.split_last()?;
    let is_path = path.chunks(3).all(|step| matches!(step, [scope, ":", ":"] if is_name(scope)));
    (is_path && is_name(name) && (name.contains(char::is_uppercase) || !path.is_empty()))
        .then_some(name)
}

fn identifier(name: &str) -> String {
    let is_keyword = RUST_KEYWORDS.split(' ').any(|keyword| keyword == name);
    if is_keyword { format!("r#{name}") } else { variant_name(name) }
}

fn decimal(word: &str) -> Option<i32> {
    word.parse().ok().filter(|_| word == "0" || !word.starts_with('0'))
}

/// A C character constant as a Rust byte.
fn byte(constant: &str) -> Option<String> {
    let value = match constant.strip_prefix('\'')?.strip_suffix('\'')?.as_bytes() {
        [plain] | [b'\\', plain @ (b'\\' | b'\'' | b'"' | b'?')] => *plain,
        [b'\\', b'x', digits @ ..] => u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?,
        [b'\\', digits @ ..] if digits.first()?.is_ascii_digit() => {
            u8::from_str_radix(str::from_utf8(digits).ok()?, 8).ok()?
        }
        [b'\\', letter] => 7 + b"abtnvfr".iter().position(|known| known == letter)? as u8,
        _ => return None,
    };
    Some(if value == b'"' { "b'\"'".into() } else { format!("b'{}'", value.escape_ascii()) })
}
