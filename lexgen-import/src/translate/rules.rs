//! One pass over a whole program: its actions, its hooks, and the functions that those need.

use lexgen_automata::span::Span;
use lexgen_core::internal::Rule;

use super::body::{Body, Exit, Host};
use super::translator::Translator;
use crate::c::tree::{Expression, ItemKind, Statement, StatementKind};
use crate::default_rule;
use crate::facts::action_name;
use crate::rust::definitions::{Definitions, Uses};
use crate::rust::lines::{self, Line};
use crate::rust::tidy;
use crate::todo::Todo;

pub(crate) struct Translation {
    /// One for each of the spec's.
    pub(crate) actions: Vec<String>,
    /// For unmatched input, and for the end of input in the modes with no rule for it.
    pub(crate) default_action: Option<String>,
    pub(crate) default_end_action: Option<String>,
    pub(crate) before: Option<String>,
    pub(crate) is_streamed: bool,
    pub(crate) definitions: Definitions,
    pub(crate) uses: Uses,
    /// What is left to port, apart from that of the definitions.
    pub(crate) todos: Vec<Todo>,
    /// The functions whose C is no longer needed where it stands.
    pub(crate) moved: Vec<Span>,
}

fn has_branches(action: &Statement) -> bool {
    let is_branch = |kind: &StatementKind| {
        matches!(
            kind,
            StatementKind::If(..) | StatementKind::Switch(..) | StatementKind::Loop { .. }
        )
    };
    action.has(is_branch)
        || action.has_expression(|part| matches!(part, Expression::Conditional(_)))
}

impl Translator<'_> {
    pub(super) fn program(&mut self) -> Translation {
        let before = self.before();
        let actions = self.actions();
        let default_action = self.default_action();
        let default_end_action = self.default_end_action();
        let mut todos = std::mem::take(&mut self.todos);
        let mut roots = String::from_iter(
            actions
                .iter()
                .chain(&before)
                .chain(&default_action)
                .chain(&default_end_action)
                .map(|code| format!("{code}\n")),
        );
        roots += &self.all_of_grammar();
        self.wanted_helpers();
        if self.entry().is_some() {
            roots += "next_token;";
        }
        if self.is_program() && self.main().is_some() {
            roots += "main;";
        }
        let uncalled = self.all_public_functions();
        self.define_externals();
        self.body = Body { host: Host::Action, ..Body::default() };
        let mut uses = self.definitions.reach(&roots, &Uses::default());
        let moved = self.add_uncalled(uncalled, &mut uses, &mut todos);
        if uses.remove("token_with").is_some() {
            self.define_token_with(&uses);
            self.add_uses("token_with", &mut uses);
        }
        if uses.contains_key("yylex") && uses.remove(".code").is_some() {
            self.define_token_code(&uses);
            self.add_uses("token.code", &mut uses);
        }
        self.learn_results(&uses);
        todos.extend(self.todos_outside_actions());
        let definitions = std::mem::take(&mut self.definitions);
        let is_streamed = self.is_streamed();
        Translation {
            actions,
            default_action,
            default_end_action,
            before,
            is_streamed,
            definitions,
            uses,
            todos,
            moved,
        }
    }

    fn add_uses(&self, code: &str, uses: &mut Uses) {
        for (path, count) in self.definitions.reach(code, uses) {
            *uses.entry(path).or_default() += count;
        }
    }

    fn actions(&mut self) -> Vec<String> {
        let job = self.context.job;
        let mut patterns = job.grammar.rules.iter().peekable();
        let mut actions = Vec::new();
        for rules in job.spec.rules.chunk_by(|first, second| first.action == second.action) {
            let number = rules[0].action;
            let own = Vec::from_iter(std::iter::from_fn(|| {
                patterns.next_if(|rule| rule.action == number)
            }));
            let is_at_end = |rule: &Rule| rule.pattern.is_none();
            let body = Body {
                exit: if rules.iter().all(is_at_end) { Exit::EndAction } else { Exit::Action },
                has_text: !rules.iter().any(is_at_end)
                    && !own.iter().any(|rule| rule.head.matches_empty()),
                may_match_newline: own.iter().any(|rule| rule.head.may_contain(b'\n')),
                ..Body::default()
            };
            let falls_through = default_rule::last_bar(&job.spec, self.context.source).is_some()
                && number + 1 == job.spec.actions.len();
            let is_shared_with_end = body.exit == Exit::Action && rules.iter().any(is_at_end);
            actions.push(self.action(
                if falls_through { self.context.program.default_action() } else { number },
                body,
            ));
            if is_shared_with_end && (self.context.program.wrap.is_some() || self.body.has_branches)
            {
                self.add_todo("at the end of input, this action runs once, and without `yywrap`");
            }
        }
        actions
    }

    fn action(&mut self, number: usize, body: Body) -> String {
        let program = self.context.program;
        let action = &program.actions[number];
        let start = action.span.start;
        self.body = Body {
            owner: action_name(number),
            host: Host::Action,
            at: start,
            comments_from: start,
            ..body
        };
        if self.body.exit == Exit::EndAction
            && let Some(wrap) = &program.wrap
        {
            self.outermost(wrap);
            self.body.path = Default::default();
            self.body.comments_from = start;
        }
        if self.symbols.mix_moves.contains(&self.body.owner) {
            self.add_todo(
                "in flex, `REJECT` and `yymore` do not go together with other moves in the input",
            );
        }
        self.body.has_branches = has_branches(action);
        self.copy_text_if_written();
        self.outermost(action);
        if !lines::diverge(&self.body.lines) {
            self.go_on_after_end();
        }
        let mut lines = std::mem::take(&mut self.body.lines);
        tidy::sink_declarations(&mut lines);
        lines::drop_last_returns(&mut lines);
        lines::action(&lines)
    }

    fn default_action(&mut self) -> Option<String> {
        let may_reject = self.facts.mentions.values().any(|names| names.contains("REJECT"));
        let every_byte = self.context.job.grammar.unit.universe();
        let unmatched = if may_reject { &every_byte } else { self.context.unmatched };
        if unmatched.is_empty() {
            return None;
        }
        if self.context.surroundings.options.is_turned_off("default") {
            return Some("{ lex.stop(); Err(\"flex scanner jammed\") }".into());
        }
        self.body = Body { host: Host::Action, ..Body::default() };
        if let Some(line) = self.line_counter()
            && unmatched.contains(b'\n')
        {
            self.body.lines.push(Line::Comment("flex does not count these lines".into()));
            self.write(format!(r#"{line} -= i32::from(lex.text().ends_with(b"\n"))"#));
            if self.facts.reaching(|name| name == "yylineno").contains("#before") {
                self.body.at = self.context.program.user_action.as_ref()?.span.start;
                self.add_todo("at a line end that no rule matches, this sees a `yylineno` that is one more than flex's");
            }
        }
        let lines = std::mem::take(&mut self.body.lines);
        let body = Body {
            exit: Exit::Action,
            has_text: true,
            may_match_newline: true,
            lines,
            ..Body::default()
        };
        Some(self.action(self.context.program.default_action(), body))
    }

    fn default_end_action(&mut self) -> Option<String> {
        if self.context.job.grammar.modes.iter().all(|mode| mode.eof.is_some()) {
            return None;
        }
        let action = self.action(
            self.context.program.default_end_action(),
            Body { exit: Exit::EndAction, ..Body::default() },
        );
        Some(action).filter(|action| action != "lex.stop()")
    }

    /// What runs before each action: the count of lines, and `YY_USER_ACTION`.
    fn before(&mut self) -> Option<String> {
        self.body = Body { owner: "#before".into(), host: Host::Action, ..Body::default() };
        if let Some(line) = self.line_counter() {
            let text = match self.kept_length() {
                Some(kept) => {
                    self.write(format!("let kept = std::mem::take(&mut {kept})"));
                    "c::after(lex.text(), kept)"
                }
                None => "lex.text()",
            };
            self.write(format!("{line} += c::newlines({text})"));
        }
        if let Some(hook) = &self.context.program.user_action {
            self.body.comments_from = hook.span.start;
            self.outermost(hook);
        }
        let lines: Vec<Line> = std::mem::take(&mut self.body.lines);
        (!lines.is_empty()).then(|| lines::block(&lines))
    }

    /// Translates the functions that another file could call, and gives their names in Rust.
    fn all_public_functions(&mut self) -> Vec<Option<String>> {
        let mut names = Vec::new();
        for (function, _) in self.context.program.functions() {
            let is_public =
                !function.is_static && !matches!(function.name.as_str(), "main" | "yywrap");
            let is_translatable = !self.known.stubbed_helpers.contains(&function.name)
                && self.header(function).is_some();
            self.body.host = Host::Driver;
            let host = self.host_for(&function.name);
            let is_for_actions = self.given_helper_name(&function.name, Host::Action).is_some();
            let is_wanted = is_public && is_translatable && !is_for_actions;
            self.wanted.extend(is_wanted.then_some((function.name.as_str(), host)));
            names.push(is_wanted.then(|| self.helper_name(&function.name, host)));
        }
        self.wanted_helpers();
        names
    }

    /// Adds those public functions that no rule calls and that need nothing more to be ported. It
    /// gives the places of all the functions that are accounted for.
    fn add_uncalled(
        &mut self,
        names: Vec<Option<String>>,
        uses: &mut Uses,
        todos: &mut Vec<Todo>,
    ) -> Vec<Span> {
        let mut places = rustc_hash::FxHashSet::default();
        for name in names.iter().flatten() {
            let reached = self.definitions.reach(name, uses);
            let is_whole = |path: &String| {
                uses.contains_key(path)
                    || self.definitions.get(path).is_none_or(|found| found.todos.is_empty())
            };
            if !uses.contains_key(name) && reached.keys().all(is_whole) {
                self.add_uses(name, uses);
            }
        }
        places.extend(
            self.definitions.reached(uses).flat_map(|(_, found)| &found.todos).map(|todo| todo.at),
        );
        let mut moved = Vec::new();
        for (function, span) in self.context.program.functions() {
            let is_used = |host: &Host| {
                self.given_helper_name(&function.name, *host)
                    .is_some_and(|name| uses.contains_key(name))
            };
            let is_ported = [Host::Nothing, Host::Action, Host::Driver].iter().any(is_used)
                || places.contains(&span.start);
            if is_ported || matches!(function.name.as_str(), "main" | "yywrap") {
                moved.push(span);
            } else if !function.is_static {
                todos.push(Todo {
                    at: span.start,
                    what: format!("the function `{}`, which the rules do not call", function.name),
                });
            }
        }
        moved
    }

    fn todos_outside_actions(&self) -> Vec<Todo> {
        let program = self.context.program;
        let unread = program.items.iter().filter(|item| matches!(item.kind, ItemKind::Unknown));
        let unread = unread.map(|item| Todo {
            at: item.span.start,
            what: "a declaration that could not be read".into(),
        });
        let clashes = self.symbols.clashes.iter().map(|(at, name)| Todo {
            at: *at,
            what: format!("`{name}` is defined twice, and only this is used"),
        });
        unread.chain(clashes).chain(program.todos.iter().cloned()).collect()
    }
}
