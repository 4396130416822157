//! Gives each action the number by which the tables call for it.

use super::user_code::{self, Signature, Statements, Tail};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::grammar::effects::{Effects, ModeChange};
use crate::runtime::tables::{FIRST_ACTION, SKIP};
use crate::syntax::code::words;
use crate::syntax::{Code, Dialect, Ending, Spec};
use crate::tables::Plan;

pub struct Actions {
    /// For each of the spec's actions.
    pub codes: Vec<u32>,
    /// In order of their numbers, from `FIRST_ACTION`.
    pub bodies: Vec<Statements>,
    /// How many of those, from the first, are `Kind::WithoutText` and then `Kind::WithText`.
    pub simple: [usize; 2],
    /// The mode that each of those begins. It is empty if none does.
    pub begins: Vec<Option<usize>>,
    pub locals: Vec<Statements>,
    pub before: Option<Statements>,
    /// The numbers of the actions that only ever run at the end of input.
    pub at_eof: Vec<u32>,
}

impl Actions {
    /// Code with a mistake is reported and left out.
    pub fn of(
        spec: &Spec,
        grammar: &Grammar,
        signature: &Signature,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Actions {
        let limits = &spec.options.limits;
        let outside = spec.prologue.iter().chain(&spec.epilogue);
        diagnostics.extend(outside.filter_map(|code| user_code::tokens(code, limits).err()));
        let mut parse = |code, tail| {
            let parsed = user_code::statements(code, tail, &signature.lexer, limits);
            parsed.map_err(|error| diagnostics.push(error)).ok()
        };
        let locals: Vec<_> =
            spec.locals.iter().filter_map(|code| parse(code, Tail::Dropped)).collect();
        let before = spec.before.as_ref().and_then(|code| parse(code, Tail::Dropped));

        // A simple action runs without the checks that follow the others, so it has to take input.
        let (mut has_rule, mut may_be_empty) =
            (vec![false; spec.actions.len()], vec![false; spec.actions.len()]);
        for rule in &grammar.rules {
            has_rule[rule.action] = true;
            may_be_empty[rule.action] |=
                matches!(rule.ending, Ending::Context(_) | Ending::LineEnd);
        }
        spec.rules
            .iter()
            .filter(|rule| rule.pattern.is_none())
            .for_each(|rule| may_be_empty[rule.action] = true);
        let all_alike = before.is_some()
            || grammar.methods.has("reject")
            || grammar.methods.edits_input()
            || !spec.locals.iter().all(only_imports);

        let mut bodies = Vec::new();
        for (action, code) in spec.actions.iter().enumerate() {
            if (!grammar.effects[action].is_empty || before.is_some())
                && let Some(body) = parse(code, Tail::Yields)
            {
                let may_be_simple = !all_alike && !may_be_empty[action];
                bodies.push((
                    if may_be_simple {
                        kind(code, &grammar.effects[action], signature)
                    } else {
                        Kind::General
                    },
                    action,
                    body,
                ));
            }
        }
        bodies.sort_by_key(|(kind, ..)| *kind);
        let mut codes = vec![SKIP; spec.actions.len()];
        (FIRST_ACTION..).zip(&bodies).for_each(|(code, (_, action, _))| codes[*action] = code);
        let simple = bodies.iter().take_while(|body| body.0 != Kind::General);
        let mut begins: Vec<_> = simple.map(|body| begun(&grammar.effects[body.1])).collect();
        if begins.iter().all(Option::is_none) {
            begins.clear();
        }
        Actions {
            begins,
            at_eof: bodies
                .iter()
                .filter(|body| !has_rule[body.1])
                .map(|body| codes[body.1])
                .collect(),
            simple: [Kind::WithoutText, Kind::WithText]
                .map(|kind| bodies.iter().filter(|body| body.0 == kind).count()),
            bodies: bodies.into_iter().map(|(.., body)| body).collect(),
            codes,
            locals,
            before,
        }
    }

    pub fn plan(&self, spec: &Spec, grammar: &Grammar) -> Plan {
        // The lanes need a heap, and gain nothing where actions keep undoing what they scanned.
        let is_undone = grammar.methods.has("reject") || grammar.methods.edits_input();
        Plan {
            codes: grammar.rules.iter().map(|rule| self.codes[rule.action]).collect(),
            wants_lanes: spec.options.no_std.is_none() && !is_undone,
            largest_dense: Plan::LARGEST_DENSE,
        }
    }
}

/// The first two only put a token together from constants, perhaps after a `lex.begin`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// `Token::Name`, `Token::Sign(-1)`, `Name`
    WithoutText,
    /// `Token::Name(lex.text())`
    WithText,
    General,
}

fn begun(effects: &Effects) -> Option<usize> {
    match effects.mode_changes[..] {
        [ModeChange::Begin(mode)] => Some(mode),
        _ => None,
    }
}

fn kind(code: &Code, effects: &Effects, signature: &Signature) -> Kind {
    let all = words(&code.text, Dialect::Lexgen);
    let mut rest = &all[..];
    // With a `;` and no `return`, the token is dropped; that is as simple.
    while let ["{", inner @ ..] | [inner @ .., "}" | ";"] = rest {
        rest = inner;
    }
    if let (["lex", ".", "begin", "(", "Mode", ":", ":", _, ")", ";", after @ ..], Some(_)) =
        (rest, begun(effects))
    {
        rest = after;
    }
    let rest = rest.strip_prefix(&["return"]).unwrap_or(rest);
    let token = signature.token.as_ref().and_then(|token| token.text.split('<').next());
    let name = token.and_then(|path| path.rsplit(':').next()).map(str::trim);
    let is_capital = |word: &str| word.starts_with(char::is_uppercase);
    let is_literal = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit() || "\"'".contains(c))
            || ["true", "false"].contains(&word)
    };
    // Any other call or constant might have an error for its value, which only a general action can.
    let arguments = match rest {
        [owner, ":", ":", variant, arguments @ ..]
            if Some(*owner) == name && is_capital(variant) =>
        {
            arguments
        }
        [owner, arguments @ ..] if Some(*owner) == name => arguments,
        [word] if is_literal(word) || (is_capital(word) && word.contains(char::is_lowercase)) => {
            &[]
        }
        _ => return Kind::General,
    };
    let (mut kind, mut rest) = match arguments {
        [] => return Kind::WithoutText,
        ["(", inside @ .., ")"] => (Kind::WithoutText, inside),
        _ => return Kind::General,
    };
    loop {
        match rest {
            [] => return kind,
            ["lex", ".", "text", "(", ")", after @ ..] => (kind, rest) = (Kind::WithText, after),
            [word, after @ ..]
                if is_capital(word) || is_literal(word) || [",", ":", "-", "b"].contains(word) =>
            {
                rest = after
            }
            _ => return Kind::General,
        }
    }
}

/// Whether code holds nothing but `use` items, which every kind of action can have before it.
fn only_imports(code: &Code) -> bool {
    words(&code.text, Dialect::Lexgen)
        .split(|word| *word == ";")
        .all(|item| matches!(item, [] | ["use", ..]))
}
