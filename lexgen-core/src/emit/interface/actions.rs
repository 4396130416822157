//! The impl that holds the user's actions. It stands among their own items, so every name of ours
//! is spelled out in full: they may have a `Result` or a `u32` of their own.

use lexgen_automata::grammar::pattern::Capture;
use proc_macro2::Ident;

use super::super::dispatch::{Capturing, Group};
use super::super::holes::{Hole, Holes};
use super::super::input::EmitInput;
use super::names::Names;
use crate::actions::record::{Action, ActionShape};

/// `more` are further methods of the trait.
pub fn implementation<'a>(
    scanner: &EmitInput<'a>,
    names: &Names,
    holes: &mut Holes<'a>,
    more: &str,
) -> String {
    let Names { module, prefix, mode, .. } = names;
    let [token, error, extra] =
        [Names::token, Names::error, Names::extra].map(|ty| ty(names, "'src"));
    let held = names.held("'src");
    let context = format!("{module}::Context<'src, Self::Storage>");
    let text =
        names.text.replace("str", "::core::primitive::str").replace("u8", "::core::primitive::u8");
    let (failure, as_error) = match scanner.signature.error {
        Some(_) => (error.clone(), "__failure"),
        None => (format!("{module}::outcome::Failure"), "__failure.0"),
    };
    let [constants_end, texts_end, rules_end] = scanner.dispatch.ends.map(|end| end.0);
    let allowed = names.form.around_actions();
    let allowed = allowed.trim_end();
    let own_levels = holes.add(Hole::Tokens(scanner.spec.macro_call.lint_levels.clone()));
    let (parameters, arguments) = (names.parameters(), names.arguments("'src"));
    let body = body(scanner, names, holes);
    format!(
        "{allowed}{own_levels}
impl<{parameters}> {module}::Actions<'src> for {prefix}Context<{arguments}> {{
    type Storage = {held};
    type Extra = {extra};
    type Token = {token};
    type Error = {error};
    type Failure = {failure};

    const CONSTANT_RULES_END: ::core::primitive::u32 = {constants_end};
    const TEXT_RULES_END: ::core::primitive::u32 = {texts_end};
    const RULES_END: ::core::primitive::u32 = {rules_end};

    #[inline(always)]
    fn from_parts(__extra: Self::Extra, __lexgen: {context}) -> Self {{
        Self {{ extra: __extra, __lexgen }}
    }}

    #[inline(always)]
    fn into_parts(self) -> (Self::Extra, {context}) {{ (self.extra, self.__lexgen) }}

    #[inline(always)]
    fn context(&self) -> &{context} {{ &self.__lexgen }}

    #[inline(always)]
    fn context_mut(&mut self) -> &mut {context} {{ &mut self.__lexgen }}

    #[inline(always)]
    fn extra(&self) -> &Self::Extra {{ &self.extra }}

    #[inline(always)]
    fn extra_mut(&mut self) -> &mut Self::Extra {{ &mut self.extra }}

    #[inline(always)]
    fn error(__failure: Self::Failure) -> Self::Error {{ {as_error} }}

    #[inline(always)]
    fn run_action<const __CONSTANT: ::core::primitive::bool, const __TEXT: ::core::primitive::bool, const __GENERAL: ::core::primitive::bool>(
        __rule: ::core::primitive::u32,
        __matched: {module}::Matched<'src, {text}>,
        __lex: ::core::option::Option<&mut Self>,
    ) -> {module}::outcome::Yield<Self::Token, Self::Failure> {{
        use {module}::{{{mode} as Mode, outcome::Outcome as _}};
        let _ = Mode::INITIAL;
{body}        Self::__value(()).yielded(|__token| __token)
    }}
{more}}}"
    )
}

/// The statements that find a rule's action, and run it.
fn body<'a>(scanner: &EmitInput<'a>, names: &Names, holes: &mut Holes<'a>) -> String {
    let lex = holes.add(Hole::Lex);
    let ahead = code_ahead(scanner, holes);
    // Imports serve every group. With any other code ahead, every action is general.
    let (mut lines, ahead) =
        if scanner.dispatch.has_code_ahead { (Vec::new(), ahead) } else { (ahead, Vec::new()) };

    let constants = choice(scanner, names, Group::Constant, holes);
    if !constants.is_empty() {
        lines.extend(block("if __CONSTANT", constants));
    }
    let texts = choice(scanner, names, Group::Text, holes);
    if !texts.is_empty() {
        lines.extend(block("if __TEXT", [vec![format!("let {lex} = __matched;")], texts].concat()));
    }
    // The code ahead may change the match, and captures are of the match as it was.
    let rule_match_range =
        names.features.captures.then(|| format!("let __own = {lex}.__lexgen.rule_match_range();"));
    let general =
        [Vec::from_iter(rule_match_range), ahead, choice(scanner, names, Group::General, holes)]
            .concat();
    if !general.is_empty() {
        let lent = format!("if let ::core::option::Option::Some({lex}) = __lex");
        let general = [vec![format!("let _ = &{lex};")], general].concat();
        lines.extend(block("if __GENERAL", block(&lent, general)));
    }
    lines.iter().map(|line| format!("        {line}\n")).collect()
}

fn block(head: &str, lines: Vec<String>) -> Vec<String> {
    let inside = lines.into_iter().map(|line| format!("    {line}"));
    [format!("{head} {{")].into_iter().chain(inside).chain(["}".into()]).collect()
}

/// The code before the first rule, and `%before`.
fn code_ahead<'a>(scanner: &EmitInput<'a>, holes: &mut Holes<'a>) -> Vec<String> {
    let EmitInput { actions, grammar, dispatch, .. } = scanner;
    let locals = actions.locals.iter().filter_map(|code| code.body.as_ref());
    let mut lines = Vec::from_iter(locals.map(|body| holes.add(Hole::Statements(body))));
    if let Some(hook) = &actions.before {
        let mut has_pattern = vec![false; actions.by_index.len()];
        grammar.rules.iter().for_each(|rule| has_pattern[rule.action] = true);
        let only_at_eof = dispatch.ids.iter().zip(has_pattern).filter(|(_, has)| !has);
        let mut arms = Vec::from_iter(only_at_eof.map(|(id, _)| format!("{} => {{}}", id.0)));
        arms.push(arm("_", hook, "", holes).unwrap_or("_ => {}".into()));
        lines.extend(block("match __rule", arms));
    }
    lines
}

/// The `match` of one group's actions, if it has any.
fn choice<'a>(
    scanner: &EmitInput<'a>,
    names: &Names,
    wanted: Group,
    holes: &mut Holes<'a>,
) -> Vec<String> {
    let EmitInput { actions, dispatch, .. } = scanner;
    let mut arms = Vec::new();
    for (number, action) in actions.by_index.iter().enumerate() {
        if dispatch.groups[number] == wanted {
            let captures = bind_captures(scanner, names, number, holes);
            arms.extend(arm(&dispatch.pattern_for(number), action, &captures, holes));
        }
    }
    if arms.is_empty() {
        return arms;
    }
    arms.push("_ => {}".into());
    block("match __rule", arms)
}

/// `first` are statements that go before the action.
fn arm<'a>(
    pattern: &str,
    action: &'a Action,
    first: &str,
    holes: &mut Holes<'a>,
) -> Option<String> {
    let body = action.body.as_ref().filter(|_| action.shape != ActionShape::Skip)?;
    // What is wrapped around a call that never returns cannot be reached.
    let attribute = if body.may_diverge { "#[allow(unreachable_code)] " } else { "" };
    let block = holes.add(Hole::Block(body));
    Some(match first {
        "" => format!("{attribute}{pattern} => {block},"),
        _ => format!("{attribute}{pattern} => {{\n{first}{block};\n}}"),
    })
}

/// The statements that make a variable of each capture that an action uses.
fn bind_captures(scanner: &EmitInput, names: &Names, action: usize, holes: &mut Holes) -> String {
    let Names { module, features, .. } = names;
    let variables = &scanner.dispatch.variables[action];
    if variables.is_empty() {
        return String::new();
    }
    let lex = holes.add(Hole::Lex);
    let words = &scanner.actions.by_index[action].variable_names;
    let own_names = variables.iter().map(|capture| Ident::new(&capture.name, words[&capture.name]));
    let pattern =
        holes.add(Hole::Variables(scanner.spec.actions[action].span, own_names.collect()));

    let finder = |rule: &Capturing| {
        let id = rule.id.0;
        format!(
            "    {id} => {module}::captures::of_rule_{id}(::core::convert::AsRef::as_ref(__text), __own),\n"
        )
    };
    let finders = String::from_iter(scanner.dispatch.capturing_for(action).iter().map(finder));
    let value = |(number, capture): (usize, &Capture)| {
        let kind = if capture.is_always_set { "required" } else { "optional" };
        format!("    {module}::capturing::{kind}(__text, &__slots, {number}),\n")
    };
    let values = String::from_iter(variables.iter().enumerate().map(value));
    let edited = if features.edits { "edited_" } else { "" };
    let slot_count = 2 * variables.len();
    format!(
        "let __text = {lex}.__lexgen.{edited}current_text();
let __slots = match __rule {{
{finders}    _ => [{module}::capturing::UNSET; {slot_count}],
}};
let {pattern} = (
{values});
"
    )
}
