//! The impl that holds the user's actions. It stands among their own items, so every name of ours
//! is spelled out in full: they may have a `Result` or a `u32` of their own.

use super::super::dispatch::Group;
use super::super::holes::{Hole, Holes};
use super::super::scanner::Scanner;
use super::names::Names;
use crate::actions::record::{Action, Shape};

/// It allows nothing that rustc would say of the user's own code.
const ALLOWED: &str = "\
#[rustfmt::skip]
#[allow(unused_lifetimes, unused_qualifications, single_use_lifetimes)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery)]";

pub fn implementation<'a>(scanner: &Scanner<'a>, names: &Names, holes: &mut Holes<'a>) -> String {
    let Names { module, prefix, mode, .. } = names;
    let [token, error, extra] =
        [Names::token, Names::error, Names::extra].map(|ty| ty(names, "'src"));
    let held = names.held("'src");
    let context = format!("{module}::Context<'src, Self::Held>");
    let text =
        names.text.replace("str", "::core::primitive::str").replace("u8", "::core::primitive::u8");
    let (failure, as_error) = match scanner.signature.error {
        Some(_) => (error.clone(), "__failure"),
        None => (format!("{module}::outcome::Failure"), "__failure.0"),
    };
    let [constants_end, texts_end, rules_end] = scanner.dispatch.ends.map(|end| end.0);
    let ahead = code_ahead(scanner, holes);
    let arms = arms(scanner, holes);
    format!(
        "{ALLOWED}
#[allow(unreachable_code, redundant_semicolons, unused_imports)]
impl<'src> {module}::Actions<'src> for {prefix}Context<'src> {{
    type Held = {held};
    type Extra = {extra};
    type Token = {token};
    type Error = {error};
    type Failure = {failure};

    const CONSTANTS_END: ::core::primitive::u32 = {constants_end};
    const TEXTS_END: ::core::primitive::u32 = {texts_end};
    const RULES_END: ::core::primitive::u32 = {rules_end};

    #[inline(always)]
    fn assemble(__extra: Self::Extra, __lexgen: {context}) -> Self {{
        Self {{ extra: __extra, __lexgen }}
    }}

    #[inline(always)]
    fn take_apart(self) -> (Self::Extra, {context}) {{ (self.extra, self.__lexgen) }}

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
    fn act<const __CONSTANT: ::core::primitive::bool, const __TEXT: ::core::primitive::bool, const __GENERAL: ::core::primitive::bool>(
        __rule: ::core::primitive::u32,
        __matched: {module}::Matched<'src, {text}>,
        __lex: ::core::option::Option<&mut Self>,
    ) -> {module}::outcome::Yield<Self::Token, Self::Failure> {{
        use {module}::{mode} as Mode;
{ahead}        match __rule {{
{arms}            _ => {{}}
        }}
        ::core::result::Result::Ok(::core::option::Option::None)
    }}
}}

{ALLOWED}
#[diagnostic::do_not_recommend]
impl<'src, __F> {module}::outcome::Outcome<{token}, __F> for {token} {{
    #[inline(always)]
    fn outcome(self) -> {module}::outcome::Yield<Self, __F> {{
        ::core::result::Result::Ok(::core::option::Option::Some(self))
    }}
}}"
    )
}

const TAKE_CONTEXT: &str = "#[allow(unused_variables)] let lex = __lex.unwrap();";
const TAKE_TEXT: &str = "let lex = __matched;";

fn body<'a>(action: &'a Action, holes: &mut Holes<'a>) -> String {
    action.body.as_ref().map(|body| holes.add(Hole::Statements(body))).unwrap_or_default()
}

/// The code before the first rule, and `%before`.
fn code_ahead<'a>(scanner: &Scanner<'a>, holes: &mut Holes<'a>) -> String {
    let Scanner { actions, grammar, dispatch, .. } = scanner;
    let mut lines = Vec::from_iter(dispatch.has_code_ahead.then(|| TAKE_CONTEXT.to_owned()));
    lines.extend(actions.locals.iter().map(|code| body(code, holes)));
    if let Some(hook) = &actions.before {
        let mut has_pattern = vec![false; actions.each.len()];
        grammar.rules.iter().for_each(|rule| has_pattern[rule.action] = true);
        let only_at_eof = dispatch.ids.iter().zip(has_pattern).filter(|(_, has)| !has);
        let exceptions =
            String::from_iter(only_at_eof.map(|(id, _)| format!(" && __rule != {}", id.0)));
        lines.extend([
            format!("if true{exceptions} {{"),
            format!("    {}", body(hook, holes)),
            "}".into(),
        ]);
    }
    lines.iter().map(|line| format!("        {line}\n")).collect()
}

fn arms<'a>(scanner: &Scanner<'a>, holes: &mut Holes<'a>) -> String {
    let Scanner { actions, dispatch, .. } = scanner;
    let mut out = String::new();
    for ((action, group), id) in actions.each.iter().zip(&dispatch.groups).zip(&dispatch.ids) {
        let (condition, lex) = match group {
            Group::Skip => continue,
            Group::Constant => ("__CONSTANT", ""),
            Group::Text if action.shape != Shape::Text => ("__TEXT", ""),
            Group::Text => ("__TEXT", TAKE_TEXT),
            Group::General if dispatch.has_code_ahead => ("__GENERAL", ""),
            Group::General => ("__GENERAL", TAKE_CONTEXT),
        };
        out += format!("            {} => if {condition} {{ {lex}", id.0).trim_end();
        out += &format!("\n                {}\n            }},\n", body(action, holes));
    }
    out
}
