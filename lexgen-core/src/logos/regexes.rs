//! Reads each literal as the `regex` crate would, and gives it the priority that logos would.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::limits::{Limit, Limits};
use regex_syntax::hir::{Dot, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;

use super::arguments::Literal;
use super::item::{Definition, Subpattern, TokenEnum};
use super::mistakes::{Mistakes, at, problem};
use super::patterns;
use crate::diagnostic::Diagnostic;

/// What each character that a match is sure to have adds to its priority.
const PRIORITY_OF_A_CHARACTER: usize = 2;
/// The characters before a mistake that its message quotes.
const QUOTED_BEFORE: usize = 20;

pub struct Regex {
    pub tree: Hir,
    pub priority: usize,
}

/// One for each definition, unless there are mistakes.
pub fn of(item: &TokenEnum, mistakes: &mut Mistakes) -> Vec<Regex> {
    let mut reader = Reader { unit: item.unit(), subpatterns: FxHashMap::default(), spliced: 0 };
    for subpattern in &item.options.subpatterns {
        mistakes.or_add(reader.define(subpattern));
    }
    let read = |definition: &Definition| {
        let place = definition.arguments.literal.span;
        mistakes.or_add(reader.regex(definition).map_err(|problem| at(place, problem)))
    };
    item.definitions.iter().filter_map(read).collect()
}

struct Reader {
    unit: InputUnit,
    /// Each as a group, with the subpatterns in it written out.
    subpatterns: FxHashMap<String, String>,
    /// The bytes that references have been replaced by so far.
    spliced: usize,
}

impl Reader {
    fn define(&mut self, Subpattern { name, literal }: &Subpattern) -> syn::Result<()> {
        let checked = self.as_group(literal);
        // One with a mistake is defined all the same, so that its uses add no errors.
        let group = checked.clone().unwrap_or_else(|_| "(?:x)".into());
        if self.subpatterns.insert(name.to_string(), group).is_some() {
            return Err(at(
                name.span(),
                problem(format!("the subpattern `{name}` is defined twice")),
            ));
        }
        checked.map(drop).map_err(|problem| at(literal.span, problem))
    }

    fn as_group(&mut self, literal: &Literal) -> Result<String, Diagnostic> {
        let regex = self.write_out(&as_regex(literal))?;
        let group = format!("(?{}:{regex})", if literal.is_text { "u" } else { "-u" });
        // A message should quote what the user wrote.
        let in_own_terms = |problem| parse(&regex, literal, false).err().unwrap_or(problem);
        self.check_encoding(&parse(&group, literal, false).map_err(in_own_terms)?)?;
        Ok(group)
    }

    fn regex(&mut self, definition: &Definition) -> Result<Regex, Diagnostic> {
        let arguments = &definition.arguments;
        let literal = &arguments.literal;
        let text = match definition.is_regex {
            true => self.write_out(&as_regex(literal))?,
            false => quoted(literal),
        };
        let tree = parse(&text, literal, arguments.ignores_case)?;
        self.check_encoding(&tree)?;
        if tree.properties().minimum_len() == Some(0) {
            let problem = problem("this pattern matches the empty string").example("");
            return Err(problem.help("a token takes some input: `+` in place of `*` may be enough"));
        }
        if tree.properties().look_set().contains_word_unicode() {
            let problem = problem("a lexer has no word boundaries for all of Unicode");
            return Err(problem.help(r"`(?-u:\b)` is the boundary of an ASCII word"));
        }
        if arguments.allows_greedy != Some(true) && has_greedy_wildcard(&tree) {
            return Err(greedy_wildcard(&tree, self.unit));
        }
        let usual = if definition.is_regex {
            priority(&tree)
        } else {
            PRIORITY_OF_A_CHARACTER * literal.bytes.len()
        };
        Ok(Regex { priority: arguments.priority.unwrap_or(usual), tree })
    }

    /// Replaces each `(?&name)`. It goes by the text, so flags that are set around it hold inside.
    fn write_out(&mut self, regex: &str) -> Result<String, Diagnostic> {
        let mut pieces = regex.split("(?&");
        let mut out = String::from_iter(pieces.next());
        for piece in pieces {
            let is_name = |name: &str| {
                !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            };
            let Some((name, rest)) = piece.split_once(')').filter(|(name, _)| is_name(name)) else {
                out.extend(["(?&", piece]);
                continue;
            };
            let Some(group) = self.subpatterns.get(name) else {
                let known = self.subpatterns.keys().map(String::as_str);
                let problem = problem(format!("there is no subpattern `{name}`"));
                return Err(problem.suggest_name(
                    name,
                    known,
                    "a subpattern can use only those before it",
                ));
            };
            self.spliced += group.len();
            let limit = Limits::fixed().check(Limit::SpecSize, self.spliced);
            limit.map_err(|exceeded| problem(exceeded.message("written out, the enum")))?;
            out.extend([group, rest]);
        }
        Ok(out)
    }

    fn check_encoding(&self, tree: &Hir) -> Result<(), Diagnostic> {
        if self.unit == InputUnit::Byte || tree.properties().is_utf8() {
            return Ok(());
        }
        let problem =
            problem("this pattern can match bytes that are not UTF-8, but the source is a `str`")
                .help("`#[logos(utf8 = false)]` makes the source a `[u8]`");
        Err(Diagnostic { example: patterns::example_not_utf8(tree), ..problem })
    }
}

/// A literal that is a regex. A byte string gets escapes for the bytes that text cannot hold.
fn as_regex(literal: &Literal) -> String {
    if literal.is_text {
        return String::from_utf8_lossy(&literal.bytes).into();
    }
    let written = |&byte: &u8| match byte.is_ascii() {
        true => char::from(byte).to_string(),
        false => format!(r"\x{byte:02x}"),
    };
    literal.bytes.iter().map(written).collect()
}

/// A regex for the very text of a literal.
fn quoted(literal: &Literal) -> String {
    match literal.is_text {
        true => regex_syntax::escape(&String::from_utf8_lossy(&literal.bytes)),
        false => literal.bytes.iter().map(|byte| format!(r"\x{byte:02x}")).collect(),
    }
}

fn parse(regex: &str, literal: &Literal, is_caseless: bool) -> Result<Hir, Diagnostic> {
    let mut builder = regex_syntax::ParserBuilder::new();
    builder.utf8(false).unicode(literal.is_text).case_insensitive(is_caseless);
    builder.build().parse(regex).map_err(|error| {
        let (message, place) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
            _ => return problem(error.to_string()),
        };
        let part = &regex[place.start.offset..place.end.offset];
        let before =
            regex[..place.start.offset].chars().rev().take(QUOTED_BEFORE).collect::<Vec<_>>();
        problem(message).label(match String::from_iter(before.iter().rev()) {
            before if before.is_empty() => format!("at `{part}`, the start of the pattern"),
            before => format!("at `{part}`, after `{before}`"),
        })
    })
}

fn priority(tree: &Hir) -> usize {
    let parts = tree.kind().subs().iter().map(priority);
    match tree.kind() {
        HirKind::Literal(literal) => {
            PRIORITY_OF_A_CHARACTER
                * str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => PRIORITY_OF_A_CHARACTER,
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Repetition(Repetition { min, sub, .. }) => {
            priority(sub).saturating_mul(*min as usize)
        }
        _ => parts.fold(0, usize::saturating_add),
    }
}

/// `.*` or `.+`. Inside another repetition logos lets it pass.
fn has_greedy_wildcard(tree: &Hir) -> bool {
    let HirKind::Repetition(repetition) = tree.kind() else {
        return tree.kind().subs().iter().any(has_greedy_wildcard);
    };
    let of_text = [Dot::AnyChar, Dot::AnyCharExceptLF, Dot::AnyCharExceptCRLF];
    let of_bytes = [Dot::AnyByte, Dot::AnyByteExceptLF, Dot::AnyByteExceptCRLF];
    let is_wildcard =
        of_text.into_iter().chain(of_bytes).any(|dot| *repetition.sub == Hir::dot(dot));
    is_wildcard && repetition.greedy && repetition.max.is_none()
}

fn greedy_wildcard(tree: &Hir, unit: InputUnit) -> Diagnostic {
    let example = patterns::example_of_two_in_one(tree, unit);
    let shown =
        if example.is_some() { "the longest match wins, so the example is one token" } else { "" };
    let problem = problem("this pattern repeats a wildcard, which reads on for as long as it can")
        .label(shown)
        .help("keep what should end the token out of what repeats, as in `[^\"]*`")
        .help("if it is meant to read on, add `allow_greedy = true`");
    Diagnostic { example, ..problem }
}
