//! What runs around the scanner: `main`, `yylex`, and the code before the first rule.

use super::body::{Body, Exit, Host};
use super::translator::Translator;
use super::types::Type;
use crate::c::tree::{Expression, Function, Statement, StatementKind};
use crate::facts::local_key;
use crate::rust::code::Code;
use crate::rust::definitions::{Definition, Section};
use crate::rust::lines::{self, Line};

const FOR_BARE_RUSTC: &str =
    "// For `rustc` with no `--edition`.\n#[allow(unused_extern_crates)]\nextern crate core;";

impl<'a> Translator<'a> {
    pub(super) fn is_program(&self) -> bool {
        self.symbols.functions.contains_key("main")
            || self.context.surroundings.options.is_on("main")
    }

    /// A program scans its input as that arrives, if its actions let it.
    pub(super) fn is_streamed(&self) -> bool {
        self.is_program() && !self.known.reads_past_match && !self.known.adds_text
    }

    pub(super) fn lexer_type(&self) -> &'static str {
        if self.is_streamed() { "LexerReader<c::File>" } else { "Lexer" }
    }

    fn start_driver(&mut self, owner: &str, exit: Exit, at: usize) {
        self.body = Body {
            owner: owner.into(),
            host: Host::Driver,
            exit,
            at,
            comments_from: at,
            ..Body::default()
        };
    }

    fn flag(&mut self, name: &str) -> Option<String> {
        let code =
            self.extra_field(&format!("#{name}"), name, &Type::Bool, |_, definition| definition)?;
        code.text.rsplit('.').next().map(String::from)
    }

    /// Defines `next_token`, if anything has to run at each call for a token.
    pub(super) fn entry(&mut self) -> Option<()> {
        let program = self.context.program;
        // Variables that only get their first values need nothing more, if there is one call.
        let is_first_value = |statement: &Statement| {
            let StatementKind::Expression(Expression::Assign(None, pair)) = &statement.kind else {
                return false;
            };
            pair[0].name().and_then(|name| self.symbols.globals.get(name)).is_some_and(|global| {
                global.at == statement.span.start && global.variable.value.is_some()
            })
        };
        let is_called_once = !self.symbols.functions.contains_key("main")
            && !self.definitions.has_any(Section::Variant);
        if program.user_init.is_none()
            && program.entry.iter().all(|statement| is_called_once && is_first_value(statement))
        {
            return None;
        }
        let at = program.user_init.iter().chain(&program.entry).next()?.span.start;
        self.start_driver("#entry", Exit::Entry, at);
        if let Some(init) = &program.user_init {
            let flag = self.flag("has_started")?;
            let (mut then, ()) = self.apart(|translator| translator.outermost(init));
            then.insert(0, Line::Statement(format!("lexer.extra_mut().{flag} = true")));
            self.body.lines.push(Line::If {
                condition: format!("!lexer.extra().{flag}"),
                then,
                otherwise: Vec::new(),
            });
        }
        for statement in &program.entry {
            self.body.comments_from = statement.span.start;
            self.outermost(statement);
        }
        let mut lines = std::mem::take(&mut self.body.lines);
        lines.extend((!lines::diverge(&lines)).then(|| Line::Tail("lexer.next()".into())));
        let doc = "/// Runs what flex runs at each call of `yylex`, and scans on.";
        let head = format!(
            "pub fn next_token(lexer: &mut {}) -> Option<Result<Token, LexerError>>",
            self.lexer_type()
        );
        let mut definition =
            Definition::new(Section::Function, format!("{doc}\n{head} {}", lines::block(&lines)));
        definition.todos.append(&mut self.todos);
        if !self.is_program() {
            definition = definition.with_todo(at, "this runs before each token only if you call `next_token(&mut lexer)` in place of `lexer.next()`");
        }
        self.definitions.add("next_token", definition);
        Some(())
    }

    pub(super) fn main(&mut self) -> Option<()> {
        self.start_driver("main", Exit::Main, 0);
        self.yylex()?;
        let input = if self.is_streamed() { "from_reader(c::File::Null)" } else { "new(b\"\")" };
        let start = Line::Statement(format!("let lexer = &mut Lexer::{input}"));
        let lines = match self.symbols.functions.get("main") {
            Some(&(function, span)) => {
                self.start_driver("main", Exit::Main, span.start);
                self.command_line(function).and_then(|()| self.function_body(function, &Type::Void))
            }
            None => Some(vec![Line::Statement("yylex(lexer)".into())]),
        };
        let definition = match lines {
            Some(lines) => {
                let text = format!("fn main() {}", lines::block(&[vec![start], lines].concat()));
                Definition {
                    todos: std::mem::take(&mut self.todos),
                    ..Definition::new(Section::Function, text)
                }
            }
            None => self.stub_for_function("main", "fn main()")?,
        };
        let text = format!("{FOR_BARE_RUSTC}\n\n{}", definition.text);
        self.definitions.add("main", Definition { text, ..definition });
        Some(())
    }

    /// `argc` and `argv`.
    fn command_line(&mut self, main: &Function) -> Option<()> {
        let used = |position: usize| {
            main.signature
                .parameters
                .get(position)
                .map(|found| found.name.as_str())
                .filter(|name| main.body.mentions(name))
        };
        if let Some(count) = used(0) {
            self.let_local(count, Type::INT, &Code::atom("std::env::args_os().len() as i32"));
        }
        if let Some(words) = used(1) {
            let is_nullable = self.facts.is_nullable(&local_key("main", &format!("{words}[]")));
            let word = if is_nullable { Type::MaybeText } else { Type::Text };
            self.let_local(words, Type::Array(Box::new(word), 0), &Code::atom("c::argv()"));
        }
        used(2).is_none().then_some(())
    }

    fn yylex(&mut self) -> Option<()> {
        let lexer = self.lexer_type();
        let input = self.flex_variable("yyin")?.code;
        let flag = self.flag("is_reading")?;
        let next =
            if self.definitions.has("next_token") { "next_token(lexer)" } else { "lexer.next()" };
        let yylex = format!(
            "/// The number of the next token. After the end of `yyin`, it reads from that again.
fn yylex(lexer: &mut {lexer}) -> i32 {{
    if !lexer.extra().{flag} {{
        restart(lexer);
    }}
    match {next} {{
        Some(Ok(token)) => token.code(),
        Some(Err(error)) => {{
            eprintln!(\"{{}}\", error.kind);
            std::process::exit(2)
        }}
        None => {{
            lexer.extra_mut().{flag} = false;
            0
        }}
    }}
}}"
        );
        self.define_function("yylex", yylex);

        let (input, constructor) = match self.is_streamed() {
            true => (format!("{input}.clone()"), "from_reader_with_extra"),
            false => (format!("{input}.read_all().leak()"), "with_extra"),
        };
        let (save, restore) = match self.facts.called.contains("yy_push_state") {
            false => ("let mode = lexer.mode();", "lexer.begin(mode);"),
            true => (
                "let mut modes = vec![lexer.mode()];\n    while lexer.pop() {\n        modes.push(lexer.mode());\n    }",
                "lexer.begin(modes.pop().unwrap_or_default());\n    for mode in modes.into_iter().rev() {\n        lexer.push(mode);\n    }",
            ),
        };
        let restart = format!(
            "/// Scans `yyin` from now on, in the same mode.
fn restart(lexer: &mut {lexer}) {{
    {save}
    let input = {input};
    *lexer = Lexer::{constructor}(input, std::mem::take(lexer.extra_mut()));
    lexer.extra_mut().{flag} = true;
    {restore}
}}"
        );
        self.define_function("restart", restart);
        Some(())
    }
}
