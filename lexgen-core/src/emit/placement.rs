//! Puts the user's code on its own lines of a generated file.
//!
//! Actions are needed deep inside an impl, and in another order than the spec's. So they are the
//! arguments of a macro, which is defined further down and holds that impl:
//!
//! ```text
//! __lexgen_lexer_spec! { rules lex
//! { return Self::__token(Token::Plus) } // "+"
//! }
//! ```

use rustc_hash::FxHashMap;

use super::allowed::SKIP_FORMATTING;
use super::holes::{Hole, Holes};
use super::input::EmitInput;
use super::interface::Interface;
use super::mirror::Mirror;
use crate::actions::parse;
use crate::actions::record::ActionBody;
use crate::source::Source;
use crate::syntax::code::{self, TokenKind};
use crate::syntax::{Code, Dialect};

const DEFAULT_TOKEN_ADVICE: &str = "for another type: %option token=\"..\"";
const ABOUT: &str = "/// Takes the types and the actions above to where they are needed.";
const PARAMETERS_IN_A_LINE: usize = 10;

/// The start of a file, and the macro that it calls.
pub struct Placed<'a> {
    pub mirror: Mirror<'a>,
    pub definition: String,
}

/// One call of the macro, and the rule of its definition that the call matches.
#[derive(Default)]
struct Call {
    parameters: Vec<String>,
    items: Vec<String>,
}

struct Placer<'a, 'b> {
    scanner: &'b EmitInput<'b>,
    source: &'a Source,
    holes: &'b Holes<'b>,
    macro_name: String,
    mirror: Mirror<'a>,
    /// The line of the first `%%`, which takes what cannot stay where it is.
    rules_line: usize,
    /// No item of ours can stand before this line.
    first_free_line: usize,
}

pub fn place<'a>(
    scanner: &EmitInput,
    source: &'a Source,
    interface: &Interface,
    holes: &Holes,
) -> Placed<'a> {
    let spec = scanner.spec;
    let blocking = spec.prologue.iter().filter(|code| !is_self_contained(code));
    let mut placer = Placer {
        scanner,
        source,
        holes,
        macro_name: format!("{}_spec", scanner.signature.module_name()),
        mirror: Mirror::new(source),
        // The first line is left to the header.
        rules_line: source.line(spec.rules_separator().start).max(2),
        first_free_line: blocking.map(|code| source.line(code.span.end) + 1).max().unwrap_or(1),
    };
    placer.prologue();
    let mut rules = Call { parameters: vec!["rules $lex:ident".into()], items: Vec::new() };
    let hook = placer.open_rules(&mut rules);
    let mut calls = placer.types(interface, &mut rules);
    placer.rules(&mut rules, hook);
    rules.items.push(interface.actions.clone());
    calls.push(rules);
    spec.epilogue.iter().for_each(|code| placer.verbatim(code));
    Placed { definition: placer.definition(&calls), mirror: placer.mirror }
}

impl Placer<'_, '_> {
    fn prologue(&mut self) {
        let spec = self.scanner.spec;
        let mut in_place = Vec::from_iter(&spec.prologue);
        // `%top` puts a block ahead of those above it, which matters to few kinds of code.
        let has_to_move = |number: usize| {
            let code = &spec.prologue[number];
            let overtakes = spec.prologue.get(number + 1).is_some_and(|next| next.span < code.span);
            overtakes && (!is_self_contained(code) || code.text.contains("macro_"))
        };
        let moved = (0..in_place.len()).rfind(|number| has_to_move(*number));
        for code in in_place.drain(..moved.map_or(0, |last| last + 1)) {
            let tokens = parse::tokens(code, &spec.options.limits).unwrap_or_default();
            self.mirror.put_whole(1, &tokens.to_string());
        }
        in_place.sort_by_key(|code| code.span);
        in_place.into_iter().for_each(|code| self.verbatim(code));
    }

    fn verbatim(&mut self, code: &Code) {
        let text = code.text.trim_end();
        let blank = &text[..text.len() - text.trim_start().len()];
        let start = blank.rfind('\n').map_or(blank.len(), |line_break| line_break + 1);
        if !text.is_empty() {
            self.mirror.put(self.source.line(code.span.start + start), &text[start..]);
        }
    }

    /// Opens the call that takes the actions. A `%before` opens it early, and the items after
    /// that are passed through it; its hole's number is then the result.
    fn open_rules(&mut self, call: &mut Call) -> Option<usize> {
        let opener = format!("{SKIP_FORMATTING} {}! {{ rules lex", self.macro_name);
        let stays = |(number, hole): (usize, &Hole)| match hole {
            Hole::Block(body) if self.is_free(body.span.start) => Some((number, block(body))),
            _ => None,
        };
        let Some((number, (start, text))) = self.holes.all().iter().enumerate().find_map(stays)
        else {
            self.mirror.put(self.rules_line, &opener);
            return None;
        };
        self.mirror.put(self.source.line(start), &format!("{opener} {text} {{"));
        self.mirror.put(self.rules_line, "}");
        call.parameters.extend([format!("$code{number}:tt"), "{$($items:tt)*}".into()]);
        call.items.push("$($items)*".into());
        Some(number)
    }

    /// Whether an offset is above the rules, on a line that can take an item of ours.
    fn is_free(&self, offset: usize) -> bool {
        offset > 0 && (self.first_free_line..self.rules_line).contains(&self.source.line(offset))
    }

    /// Gives each type a call on the line of its option, or else adds it to `rules`.
    fn types(&mut self, interface: &Interface, rules: &mut Call) -> Vec<Call> {
        let mut by_line = std::collections::BTreeMap::<usize, (Call, Vec<String>)>::new();
        for alias in &interface.aliases {
            let (option, written) = (alias.option, alias.written);
            let argument = format!("{option} = {};", written.text);
            let call = if self.is_free(written.span.start) {
                let line = self.source.line(written.span.start);
                let (call, arguments) = by_line.entry(line).or_default();
                arguments.push(argument);
                call
            } else {
                self.mirror.put_whole(self.rules_line, &argument);
                &mut *rules
            };
            call.parameters.push(format!("{option} = ${option}:ty;"));
            call.items.push(format!("type {} = ${option};", alias.name));
        }
        if self.scanner.spec.options.token.is_none() && self.scanner.signature.token.is_some() {
            self.mirror.comment(self.rules_line, DEFAULT_TOKEN_ADVICE);
        }
        for (line, (_, arguments)) in &by_line {
            let call = format!("{}! {{ {} }}", self.macro_name, arguments.join(" "));
            self.mirror.put_whole(*line, &call);
        }
        by_line.into_values().map(|(call, _)| call).collect()
    }

    /// Passes the code among the rules in the order of the spec, and closes the call.
    fn rules(&mut self, call: &mut Call, placed_already: Option<usize>) {
        let spec = self.scanner.spec;
        let mut pieces = Vec::new();
        for (number, hole) in self.holes.all().iter().enumerate() {
            match hole {
                _ if placed_already == Some(number) => {}
                Hole::Block(body) => pieces.push((body, format!("$code{number}:tt"), block(body))),
                Hole::Statements(body) => {
                    pieces.push((body, format!("{{$($code{number}:tt)*}}"), braced(body)));
                }
                _ => {}
            }
        }
        pieces.sort_by_key(|(body, ..)| body.span);

        let mut variables = FxHashMap::default();
        for (number, hole) in self.holes.all().iter().enumerate() {
            if let Hole::Variables(action, names) = hole {
                let names = Vec::from_iter(names.iter().map(|name| format!("{name},")));
                variables.insert(
                    *action,
                    (format!("$code{number}:tt"), format!("({})", names.join(" "))),
                );
            }
        }

        let mut last_line = self.rules_line;
        for (body, parameter, (start, text)) in pieces {
            if let Some((parameter, names)) = variables.remove(&body.span) {
                call.parameters.push(parameter);
                self.mirror.put(self.source.line(start), &names);
            }
            call.parameters.push(parameter);
            let line = self.source.line(start);
            if line < self.rules_line {
                let moved = if body.is_block {
                    body.tokens.to_string()
                } else {
                    format!("{{ {} }}", body.tokens)
                };
                self.mirror.put_whole(self.rules_line, &moved);
                continue;
            }
            last_line = self.mirror.put(line, &text);
            let earlier = spec.rules.partition_point(|rule| rule.span.start < start);
            let rule = spec.rules[..earlier].last();
            if let Some(rule) = rule.filter(|rule| spec.actions[rule.action].span == body.span) {
                let before = &self.source.text[self.source.line_span(line).start..rule.span.end];
                self.mirror.comment_on(line, &text, before.trim());
            }
        }
        let rules_end =
            spec.epilogue.as_ref().map_or(self.source.text.len(), |code| code.span.start);
        let closing_line = self.source.line(self.source.text[..rules_end].trim_end().len());
        self.mirror.put(closing_line.max(last_line + 1), "}");
    }

    fn definition(&self, calls: &[Call]) -> String {
        let name = &self.macro_name;
        let filled = |number: usize| match &self.holes.all()[number] {
            Hole::Block(_) | Hole::Variables(..) => format!("$code{number}"),
            Hole::Statements(_) => format!("$($code{number})*"),
            Hole::Lex => "$lex".into(),
            Hole::Tokens(tokens) => tokens.to_string(),
        };
        let mut rules = String::new();
        for Call { parameters, items } in calls {
            let lines = parameters.chunks(PARAMETERS_IN_A_LINE).map(|line| line.join(" "));
            let items = self.holes.fill_text(&items.join("\n"), filled);
            rules += &format!("({}) => {{\n{items}\n}};\n", Vec::from_iter(lines).join("\n"));
        }
        // The `use` lets the macro be called above its definition.
        let spec = self.scanner.spec;
        let asks_for_core =
            spec.epilogue.iter().any(|code| code.text.contains("extern crate core;"));
        if spec.options.main.is_none() && !asks_for_core {
            return format!(
                "{ABOUT}\n{SKIP_FORMATTING}\nmacro_rules! {name} {{\n{rules}}}\nuse {name};\n"
            );
        }
        // A bare `rustc` compiles edition 2015, where only an exported macro can be imported. Its
        // name has to differ from that of any other scanner's in the crate.
        let exported = format!("{name}_{:08x}", fingerprint(&[&self.source.text, &rules]));
        format!(
            "{ABOUT}\n{SKIP_FORMATTING}\n#[doc(hidden)]\n#[macro_export]\n\
             macro_rules! {exported} {{\n{rules}}}\nuse {exported} as {name};\n"
        )
    }
}

/// FNV-1a, which is the same on every machine.
fn fingerprint(texts: &[&str]) -> u32 {
    const BASIS: u32 = 0x811C_9DC5;
    const PRIME: u32 = 0x0100_0193;
    let bytes = texts.iter().flat_map(|text| text.bytes());
    bytes.fold(BASIS, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(PRIME))
}

/// Code in braces, which may be its own, and the offset in the spec at which that starts.
fn block(body: &ActionBody) -> (usize, String) {
    let (start, text) = significant_part(body);
    if body.is_block { (start, text.into()) } else { braced(body) }
}

fn braced(body: &ActionBody) -> (usize, String) {
    let (start, text) = significant_part(body);
    (start, format!("{{ {text} }}"))
}

/// Without the comments at its end, which would hide a brace after them.
fn significant_part(body: &ActionBody) -> (usize, &str) {
    let tokens = code::significant_tokens(&body.text, Dialect::Lexgen);
    let start = tokens.first().map_or(0, |first| first.start);
    let end = tokens.last().map_or(0, |last| last.end());
    (body.span.start + start, &body.text[start..end])
}

/// Whether other items can stand both before a block and after it. It may have inner attributes,
/// or end in the first half of an item.
fn is_self_contained(code: &Code) -> bool {
    let mut is_open = false;
    for token in code::tokens(&code.text, 0, Dialect::Lexgen) {
        let rest = &code.text[token.start..];
        match token.kind {
            _ if ["#![", "//!", "/*!"].iter().any(|inner| rest.starts_with(inner)) => return false,
            TokenKind::Comment => is_open |= rest.starts_with("///") || rest.starts_with("/**"),
            TokenKind::Newline => {}
            _ => is_open = !matches!(token.text, ";" | "}"),
        }
    }
    !is_open
}
