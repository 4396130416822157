//! Puts the user's code on its own lines of a generated file.
//!
//! Actions are needed deep inside an impl, and in another order than the spec's. So they are the
//! arguments of a macro, which `spec_macro` defines further down, and which holds that impl:
//!
//! ```text
//! __lexgen_lexer_spec! { rules lex
//! { return Self::__token(Token::Plus) } // "+"
//! }
//! ```

use lexgen_automata::span::Span;
use rustc_hash::FxHashMap;

use super::allowed_lints::SKIP_FORMATTING;
use super::holes::{Hole, Holes};
use super::input::EmitInput;
use super::interface::Interface;
use super::mirror::Mirror;
use super::spec_macro::{self, MacroRule, variable};
use super::users_items::{is_self_contained, may_define_macros};
use crate::actions::parse;
use crate::actions::record::ActionBody;
use crate::source::Source;
use crate::syntax::code::significant_tokens;
use crate::syntax::{Code, Dialect};

const DEFAULT_TOKEN_ADVICE: &str = "for another type: %option token=\"..\"";

/// The start of a file, and the rules that its calls of the macro need.
pub(crate) struct PlacedCode<'a> {
    pub(crate) mirror: Mirror<'a>,
    pub(crate) macro_rules: Vec<MacroRule>,
}

struct Placer<'a, 'b> {
    input: &'b EmitInput<'b>,
    source: &'a Source,
    holes: &'b Holes<'b>,
    macro_name: String,
    mirror: Mirror<'a>,
    /// The line of the first `%%`. Code that cannot stay on its own line is moved there.
    rules_line: usize,
    /// No generated item can stand before this line.
    first_free_line: usize,
}

/// A piece of the user's code, as an argument of the macro.
struct Argument<'b> {
    body: &'b ActionBody,
    /// The parameter that takes it.
    parameter: String,
    /// The code, in braces.
    text: String,
    /// Where its first token is in the spec.
    start: usize,
}

/// The types that the options on one line name, as one call of the macro.
#[derive(Default)]
struct TypesCall {
    line: usize,
    rule: MacroRule,
    arguments: Vec<String>,
}

pub(crate) fn place<'a>(
    input: &EmitInput,
    source: &'a Source,
    interface: &Interface,
    holes: &Holes,
) -> PlacedCode<'a> {
    let spec = input.spec;
    let mut first_free_line = 1;
    for code in spec.prologue.iter().filter(|code| !is_self_contained(code)) {
        first_free_line = first_free_line.max(source.line(code.span.end) + 1);
    }
    let mut placer = Placer {
        input,
        source,
        holes,
        macro_name: spec_macro::name(input),
        mirror: Mirror::new(source),
        // The first line is left to the header.
        rules_line: source.line(spec.rules_separator().start).max(2),
        first_free_line,
    };
    placer.place_prologue();
    let mut actions_rule = MacroRule::default();
    let hook_holes = placer.open_actions_call(&mut actions_rule);
    let mut macro_rules = placer.place_types(interface, &mut actions_rule);
    let last_line = placer.place_actions(&mut actions_rule, &hook_holes);
    placer.close_actions_call(last_line);
    actions_rule.items.push(interface.actions.clone());
    macro_rules.push(actions_rule);
    if let Some(epilogue) = &spec.epilogue {
        placer.place_verbatim(epilogue);
    }
    PlacedCode { mirror: placer.mirror, macro_rules }
}

impl Placer<'_, '_> {
    /// Places the blocks of items above the rules.
    ///
    /// `%top` puts a block ahead of those above it. Few kinds of code can tell the difference, so
    /// only those give up their lines and move to the first.
    fn place_prologue(&mut self) {
        let blocks = &self.input.spec.prologue;
        let limits = &self.input.spec.options.limits;
        let mut moved_count = 0;
        for (index, pair) in blocks.windows(2).enumerate() {
            let (code, next) = (&pair[0], &pair[1]);
            let overtakes = next.span < code.span;
            if overtakes && (!is_self_contained(code) || may_define_macros(code, limits)) {
                moved_count = index + 1;
            }
        }
        let (moved, staying) = blocks.split_at(moved_count);
        for code in moved {
            let tokens = parse::tokens(code, limits).unwrap_or_default();
            self.mirror.put_on_one_line(1, &tokens.to_string());
        }
        let mut staying = Vec::from_iter(staying);
        staying.sort_by_key(|code| code.span);
        for code in staying {
            self.place_verbatim(code);
        }
    }

    /// Places code as it is written, without the blank lines around it.
    fn place_verbatim(&mut self, code: &Code) {
        let text = code.text.trim_end();
        let leading_blanks = &text[..text.len() - text.trim_start().len()];
        let start = leading_blanks.rfind('\n').map_or(leading_blanks.len(), |newline| newline + 1);
        if !text.is_empty() {
            self.mirror.put(self.source.line(code.span.start + start), &text[start..]);
        }
    }

    /// Opens the call that takes the actions, usually at the first `%%`.
    ///
    /// A `%before` or an `%after` opens it early, so as to keep its own lines, and the items below it
    /// are passed through the macro. Returns the numbers of the holes that have been placed so.
    fn open_actions_call(&mut self, rule: &mut MacroRule) -> Vec<usize> {
        let mut opener = format!("{SKIP_FORMATTING} {}! {{ rules lex", self.macro_name);
        rule.parameters.push("rules $lex:ident".into());
        let mut hooks = Vec::new();
        for (number, hole) in self.holes.all().iter().enumerate() {
            match hole {
                Hole::AfterVariable(name) => {
                    opener += &format!(" {name}");
                    rule.parameters.push("$yielded:ident".into());
                }
                Hole::Block(body) if self.is_on_free_line(body.span.start) => {
                    hooks.extend(argument(number, hole).map(|hook| (number, hook)));
                }
                _ => {}
            }
        }
        hooks.sort_by_key(|(_, hook)| hook.start);

        // Each hook comes after the call's opener, or after the brace that closes the items above it.
        let mut leader = opener;
        for (number, Argument { parameter, text, start, .. }) in &hooks {
            self.mirror.put(self.source.line(*start), &format!("{leader} {text} {{"));
            rule.parameters.extend([parameter.clone(), format!("{{$($items{number}:tt)*}}")]);
            rule.items.push(format!("$($items{number})*"));
            leader = "}".into();
        }
        self.mirror.put(self.rules_line, &leader);
        Vec::from_iter(hooks.iter().map(|&(number, _)| number))
    }

    /// Whether an offset is above the rules, on a line that can take a generated item.
    fn is_on_free_line(&self, offset: usize) -> bool {
        offset > 0 && (self.first_free_line..self.rules_line).contains(&self.source.line(offset))
    }

    /// Gives each type that an option names a call on that option's line, and returns the rules for
    /// those calls. A type that cannot stay on its line goes with the actions.
    fn place_types(
        &mut self,
        interface: &Interface,
        actions_rule: &mut MacroRule,
    ) -> Vec<MacroRule> {
        let mut calls: Vec<TypesCall> = Vec::new();
        for alias in &interface.aliases {
            let (option, written) = (alias.option, alias.written);
            let argument = format!("{option} = {};", written.text);
            let rule = if self.is_on_free_line(written.span.start) {
                let line = self.source.line(written.span.start);
                let index = calls.partition_point(|call| call.line < line);
                if calls.get(index).is_none_or(|call| call.line != line) {
                    calls.insert(index, TypesCall { line, ..TypesCall::default() });
                }
                calls[index].arguments.push(argument);
                &mut calls[index].rule
            } else {
                self.mirror.put_on_one_line(self.rules_line, &argument);
                &mut *actions_rule
            };
            rule.parameters.push(format!("{option} = ${option}:ty;"));
            rule.items.push(format!("type {} = ${option};", alias.name));
        }
        if self.input.spec.options.token.is_none() && self.input.signature.token.is_some() {
            self.mirror.comment(self.rules_line, DEFAULT_TOKEN_ADVICE);
        }
        let mut rules = Vec::new();
        for TypesCall { line, rule, arguments } in calls {
            let call = format!("{}! {{ {} }}", self.macro_name, arguments.join(" "));
            self.mirror.put_on_one_line(line, &call);
            rules.push(rule);
        }
        rules
    }

    /// Passes all the code among the rules to the macro, in the order of the spec, except for the
    /// `hook_holes` that are there already. Returns the last line that this takes.
    fn place_actions(&mut self, rule: &mut MacroRule, hook_holes: &[usize]) -> usize {
        let mut arguments = Vec::new();
        let mut captures_by_action: FxHashMap<Span, usize> = FxHashMap::default();
        for (number, hole) in self.holes.all().iter().enumerate() {
            if let Hole::CaptureNames(action, _) = hole {
                captures_by_action.insert(*action, number);
            } else if !hook_holes.contains(&number) {
                arguments.extend(argument(number, hole));
            }
        }
        arguments.sort_by_key(|argument| argument.body.span);

        let mut last_line = self.rules_line;
        for Argument { body, parameter, text, start } in arguments {
            let line = self.source.line(start);
            if let Some(number) = captures_by_action.remove(&body.span) {
                self.place_capture_names(rule, number, line);
            }
            rule.parameters.push(parameter);
            if line < self.rules_line {
                self.move_to_rules_line(body);
            } else {
                last_line = self.mirror.put(line, &text);
                self.comment_with_pattern(body, start, &text);
            }
        }
        last_line
    }

    /// Passes the names of an action's captures to the macro. Because of its hygiene, the action
    /// could not see variables that were declared inside it.
    fn place_capture_names(&mut self, rule: &mut MacroRule, number: usize, line: usize) {
        let hole = &self.holes.all()[number];
        let Hole::CaptureNames(_, names) = hole else { return };
        let names = Vec::from_iter(names.iter().map(|name| format!("{name},")));
        rule.parameters.push(format!("{}:tt", variable(number, hole)));
        self.mirror.put(line, &format!("({})", names.join(" ")));
    }

    fn move_to_rules_line(&mut self, body: &ActionBody) {
        let tokens = &body.tokens;
        let text = if body.is_block { tokens.to_string() } else { format!("{{ {tokens} }}") };
        self.mirror.put_on_one_line(self.rules_line, &text);
    }

    /// Writes a rule's pattern beside the `text` of its action, which starts at `start` in the spec.
    fn comment_with_pattern(&mut self, body: &ActionBody, start: usize, text: &str) {
        let spec = self.input.spec;
        let earlier_count = spec.rules.partition_point(|rule| rule.span.start < start);
        if let Some(rule) = spec.rules[..earlier_count].last()
            && spec.actions[rule.action].span == body.span
        {
            // After a `%{` or a comment, the code can start on a later line than the pattern ends on.
            let pattern_line = self.source.line_span(self.source.line(rule.span.end));
            let pattern = &self.source.text[pattern_line.start..rule.span.end];
            self.mirror.comment_beside(self.source.line(start), text, pattern.trim());
        }
    }

    /// Closes the call where the rules end, but after `last_line`, which may end in a comment.
    fn close_actions_call(&mut self, last_line: usize) {
        let text = &self.source.text;
        let epilogue = self.input.spec.epilogue.as_ref();
        let rules_end = epilogue.map_or(text.len(), |code| code.span.start);
        let closing_line = self.source.line(text[..rules_end].trim_end().len());
        self.mirror.put(closing_line.max(last_line + 1), "}");
    }
}

/// Returns the argument for the hole with this number, if the hole is for an action or statements.
fn argument<'b>(number: usize, hole: &Hole<'b>) -> Option<Argument<'b>> {
    let variable = variable(number, hole);
    let (body, parameter, needs_braces) = match *hole {
        Hole::Block(body) => (body, format!("{variable}:tt"), !body.is_block),
        Hole::Statements(body) => (body, format!("{{$({variable}:tt)*}}"), true),
        _ => return None,
    };
    // Comments at the end are left out, since they would hide a brace after them.
    let tokens = significant_tokens(&body.text, Dialect::Lexgen);
    let start = tokens.first().map_or(0, |first| first.start);
    let end = tokens.last().map_or(0, |last| last.end());
    let code = &body.text[start..end];
    let text = if needs_braces { format!("{{ {code} }}") } else { code.into() };
    Some(Argument { body, parameter, text, start: body.span.start + start })
}

#[cfg(test)]
mod tests {
    use crate::driver::Job;
    use crate::emit::file::source_file;
    use crate::source::Source;

    /// Returns the line with this number in the file that is generated from `spec`.
    fn generated_line(spec: &str, number: usize) -> String {
        let source = Source::new("a.l", spec.as_bytes());
        let mut job = Job::read(&source, &Default::default());
        let file = job.generate(|input| source_file(input, &source)).unwrap();
        file.lines().nth(number - 1).unwrap().to_owned()
    }

    #[test]
    fn an_action_can_start_below_its_pattern() {
        for action in ["%{\n1\n%}", "/* A\ncomment. */ 1"] {
            let spec = format!("%option dialect=lexgen token=u8\n%%\na+ {action}\n");
            assert_eq!(generated_line(&spec, 4), "{ return Self::__token(1) } // a+");
        }
    }
}
