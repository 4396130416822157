//! All the C of a flex spec, preprocessed in the order that flex writes it out, and parsed.

use std::path::PathBuf;

use lexgen_automata::span::Span;
use lexgen_core::internal::{Source, SyntaxTree};
use rustc_hash::FxHashMap;

use super::bison;
use super::c::constants::{Constant, evaluate};
use super::c::parser::Parser;
use super::c::preprocessor::{MacroText, Preprocessed, Preprocessor};
use super::c::tokens::{Token, tokenize};
use super::c::tree::{
    Declaration, Expression, Function, Item, ItemKind, Statement, StatementKind, StorageClass,
    TypeName,
};
use super::flex_names::PREFIXED;
use super::options::FlexOptions;
use super::symbols::Symbols;
use super::todo::Todo;

/// flex defines these after the first section, unless the spec has.
const DEFAULTS: &str = "#ifndef ECHO\n#define ECHO yy_echo()\n#endif\n\
                        #ifndef yyterminate\n#define yyterminate() return YY_NULL\n#endif";

/// Macros that change the scanner itself, and what takes their place.
const UNSUPPORTED_HOOKS: [(&str, &str); 6] = [
    ("YY_INPUT", "give the lexer its input, or a reader with `%option stream`"),
    ("YY_BREAK", "each action ends as if it were `break`"),
    ("YY_FATAL_ERROR", "the lexer returns such errors from `next`"),
    (
        "YY_EXIT_FAILURE",
        "the lexer returns its errors from `next`, and a ported `main` then exits with status 2",
    ),
    ("YY_DO_BEFORE_ACTION", "use `%before`"),
    ("YY_RULE_SETUP", "use `%before`"),
];

/// What the command line says of the C around the spec.
pub(crate) struct Surroundings {
    pub(crate) folders: Vec<PathBuf>,
    /// `#define` and `#undef` lines.
    pub(crate) directives: String,
    pub(crate) options: FlexOptions,
    pub(crate) grammar: bison::Grammar,
}

#[derive(Default)]
pub(crate) struct Program {
    /// From the grammar and the headers.
    pub(crate) header_items: Vec<Item>,
    pub(crate) items: Vec<Item>,
    pub(crate) constants: FxHashMap<String, Constant>,
    /// What runs at each call of `yylex`: the code before the first rule.
    pub(crate) entry: Vec<Statement>,
    pub(crate) user_init: Option<Statement>,
    pub(crate) user_action: Option<Statement>,
    /// Those of the spec, then that for unmatched input, then that for the end of input.
    pub(crate) actions: Vec<Statement>,
    /// What comes before each action for the end of input, if `yywrap` does anything.
    pub(crate) wrap: Option<Statement>,
    /// The names of the parameters that `YY_DECL` gives to `yylex`.
    pub(crate) scanner_parameters: Vec<String>,
    /// Whether a parser's header says that it has declared bison's own type of locations.
    is_location_trivial: bool,
    /// In order.
    pub(crate) comments: Vec<Token>,
    /// What is left to port, and where.
    pub(crate) todos: Vec<Todo>,
}

impl Program {
    pub(crate) fn read(spec: &SyntaxTree, source: &Source, surroundings: &Surroundings) -> Program {
        let mut reader = ProgramReader {
            preprocessor: Preprocessor::new(surroundings.folders.clone()),
            parser: Parser::new(source.encoding),
            program: Program::default(),
            options: &surroundings.options,
        };
        reader.first_section(spec, surroundings);
        if surroundings.grammar.has_initial_action {
            let what =
                "the grammar's `%initial-action`, if it sets anything that the scanner reads";
            reader.add_todo(spec.rules_separator().start, what);
        }
        reader.rules_section(spec);
        reader.last_section(spec);
        let ProgramReader { mut program, mut preprocessor, .. } = reader;
        program.todos.append(&mut preprocessor.doubts);
        program.is_location_trivial = preprocessor.definition("YYLTYPE_IS_TRIVIAL").is_some();
        program.constants = preprocessor.constants;
        program.comments.sort_by_key(|comment| comment.span);
        program
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = (&Function, Span)> {
        self.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Function(function) => Some((function, item.span)),
            _ => None,
        })
    }

    /// Returns whether `yylloc` starts at line 1 and column 1. bison sees to that for its own type of
    /// locations, in the variable that it defines. Any other starts as zeros.
    pub(crate) fn location_starts_at_one(&self, symbols: &Symbols) -> bool {
        let is_defined_here = symbols.globals.get("yylloc").is_some_and(|global| !global.is_extern);
        let has_type_from_bison = self.is_location_trivial || !symbols.has_own_location_type();
        has_type_from_bison && !is_defined_here
    }

    pub(crate) fn default_action(&self) -> usize {
        self.actions.len() - 2
    }

    pub(crate) fn default_end_action(&self) -> usize {
        self.actions.len() - 1
    }
}

struct ProgramReader<'a> {
    preprocessor: Preprocessor,
    parser: Parser,
    program: Program,
    options: &'a FlexOptions,
}

impl ProgramReader<'_> {
    fn first_section(&mut self, spec: &SyntaxTree, surroundings: &Surroundings) {
        // The file may have been checked out with CRLF, and the preprocessor knows only LF.
        let mut predefined = include_str!("predefined.h").replace("\r\n", "\n");
        if let Some(prefix) = self.options.value("prefix").filter(|prefix| *prefix != "yy") {
            predefined.extend(
                PREFIXED
                    .split_whitespace()
                    .map(|name| format!("#define {prefix}{name} yy{name}\n")),
            );
        }
        if self.options.is_on("c++") {
            predefined += "#define __cplusplus 201703L\n#define YYText() yytext\n#define YYLeng() yyleng\n#define lineno() yylineno\n";
        }
        if let Some(kind) = self.options.value("extra-type") {
            predefined += &format!("#define YY_EXTRA_TYPE {kind}\n");
        }
        self.preprocessor.predefine(&(predefined + &surroundings.directives), &mut self.parser);
        // A header that is not found may be the one that includes <assert.h>.
        self.preprocessor.define_assert(&mut self.parser);
        self.declare_as_header(&surroundings.grammar.declarations);
        for code in &spec.prologue {
            let tokens = self.tokens(&code.text, code.span);
            self.program.items.extend(self.parser.items(&tokens));
        }
        self.preprocessor.predefine(DEFAULTS, &mut self.parser);
        self.declare_as_header(
            "typedef YYSTYPE yy_value_type; typedef YYLTYPE yy_location_type; typedef YY_EXTRA_TYPE yy_extra_type;",
        );
        self.program.user_init = self.hook("YY_USER_INIT");
    }

    fn rules_section(&mut self, spec: &SyntaxTree) {
        let first_rule = spec.rules.first().map_or(usize::MAX, |rule| rule.span.start);
        let mut blocks = spec.shared_statements.iter().peekable();
        let mut entry = Vec::new();
        while let Some(code) = blocks.next_if(|code| code.span.start < first_rule) {
            entry.extend(self.tokens(&code.text, code.span));
        }
        self.entry(&entry);
        let user_action = self.preprocessor.definition("YY_USER_ACTION");
        self.program.user_action = self.hook("YY_USER_ACTION");

        for action in &spec.actions {
            while let Some(code) = blocks.next_if(|code| code.span.start < action.span.start) {
                self.between_rules(&code.text, code.span);
            }
            let is_skipped = self.preprocessor.is_skipping();
            let tokens = self.tokens(&action.text, action.span);
            // flex still matches a rule that `#if` has left out, and then finds no action.
            let block = self.parser.block(&tokens);
            let kind = if is_skipped { StatementKind::Unknown } else { block.kind };
            self.program.actions.push(Statement { kind, span: action.span, ..block });
        }
        blocks.for_each(|code| self.between_rules(&code.text, code.span));

        let mark = spec.rules_separator();
        let defaults = ["ECHO;", "yyterminate();"].map(|text| self.supplied(text, mark));
        self.program.actions.extend(defaults);
        let last_user_action = self.preprocessor.definition("YY_USER_ACTION");
        if last_user_action != user_action {
            let at = last_user_action.map_or(mark.start, |last| last.at);
            self.add_todo(
                at,
                "`YY_USER_ACTION` changes among the rules; `%before` runs before all of them",
            );
        }
        self.check_hooks();
    }

    fn last_section(&mut self, spec: &SyntaxTree) {
        let wrap = self.supplied("if (!yywrap()) { yy_read_on(); break; }", spec.rules_separator());
        let wrap_macro = self.preprocessor.definition("yywrap");
        if let Some(code) = &spec.epilogue {
            let tokens = self.tokens(&code.text, code.span);
            self.program.items.extend(self.parser.items(&tokens));
        }
        let is_yywrap =
            |function: &&Function| function.name == "yywrap" || function.name.ends_with("::yywrap");
        let does_anything =
            match (wrap_macro, self.program.functions().map(|found| found.0).find(is_yywrap)) {
                (Some(MacroText { words, .. }), _) => {
                    words.iter().any(|word| !matches!(word.as_str(), "(" | "1" | ")"))
                }
                (None, function) => {
                    function.is_some_and(|function| !only_returns_true(&function.body))
                }
            };
        self.program.wrap =
            (does_anything && !self.options.is_turned_off("yywrap")).then_some(wrap);
    }

    /// Its variables are seen by every action, and so become the scanner's own.
    fn entry(&mut self, tokens: &[Token]) {
        let block = self.parser.block(tokens);
        let StatementKind::Block(statements) = block.kind else {
            return self.program.entry.push(block);
        };
        for statement in statements {
            let StatementKind::Declaration(mut declaration) = statement.kind else {
                self.program.entry.push(statement);
                continue;
            };
            let Declaration { storage, variables, .. } = &mut declaration;
            for variable in variables {
                if *storage != StorageClass::Plain {
                    break;
                }
                let Some(value) = variable.value.clone() else { continue };
                if evaluate(&value, &|_| None).is_none()
                    && !matches!(variable.kind, TypeName::Array(..))
                {
                    variable.value = None;
                }
                let assignment = Expression::Assign(
                    None,
                    Box::new([Expression::Name(variable.name.clone()), value]),
                );
                self.program.entry.push(Statement {
                    kind: StatementKind::Expression(assignment),
                    span: statement.span,
                    tokens: statement.tokens.clone(),
                });
            }
            self.program
                .items
                .push(Item { kind: ItemKind::Declaration(declaration), span: statement.span });
        }
    }

    fn between_rules(&mut self, text: &str, span: Span) {
        if let Some(first) = self.tokens(text, span).first() {
            self.add_todo(
                first.span.start,
                "code between the rules: flex does not say when it runs",
            );
        }
    }

    fn check_hooks(&mut self) {
        for (name, advice) in UNSUPPORTED_HOOKS {
            if let Some(MacroText { at, .. }) = self.preprocessor.definition(name) {
                self.add_todo(at, &format!("`{name}`: {advice}"));
            }
        }
        if let Some(MacroText { at, words }) = self.preprocessor.definition("YY_DECL") {
            let says_something = |word: &&str| !matches!(*word, "extern" | "\"C\"" | "void");
            let head = Vec::from_iter(words.iter().map(String::as_str).filter(says_something));
            if head != ["int", "yylex", "(", ")"] {
                self.add_todo(
                    at,
                    "`YY_DECL`: the lexer returns a `Token`, and takes what it needs in `extra`",
                );
            }
            let parameters = words.windows(2).filter(|pair| matches!(pair[1].as_str(), "," | ")"));
            self.program.scanner_parameters = parameters.map(|pair| pair[0].clone()).collect();
        }
        if let Some(at) = self.options.place("debug") {
            self.add_todo(at, "`%option debug`: there is no trace, but `lexgen run --trace`");
        }
        if let Some(at) = self.options.place("yyclass") {
            self.add_todo(at, "`%option yyclass`: the members of the class belong in `extra`");
        }
    }

    fn add_todo(&mut self, at: usize, what: &str) {
        self.program.todos.push(Todo { at, what: what.into() });
    }

    /// What a macro that flex calls would do, if the spec defines it.
    fn hook(&mut self, name: &str) -> Option<Statement> {
        let at = self.preprocessor.definition(name)?.at;
        Some(self.supplied(&format!("{name};"), Span::new(at, at + name.len())))
    }

    /// Code that flex supplies, as the spec's macros leave it.
    fn supplied(&mut self, text: &str, span: Span) -> Statement {
        let tokens = self.preprocessor.run_as_if_at(text, span, &mut self.parser).tokens;
        Statement { span, ..self.parser.block(&tokens) }
    }

    fn declare_as_header(&mut self, text: &str) {
        let done = self.preprocessor.run_as_if_at(text, Span::default(), &mut self.parser);
        for tokens in done.headers.iter().chain([&done.tokens]) {
            self.program.header_items.extend(self.parser.items(tokens));
        }
    }

    /// The preprocessor drops attributes, of which two have a function run without a call.
    fn check_attributes(&mut self, text: &str, span: Span) {
        for tokens in tokenize(text, span.start).windows(4) {
            if tokens[0].is("__attribute__")
                && (tokens[3].is("constructor") || tokens[3].is("destructor"))
            {
                self.add_todo(
                    tokens[0].span.start,
                    "this attribute: the port does not run the function by itself",
                );
            }
        }
    }

    fn tokens(&mut self, text: &str, span: Span) -> Vec<Token> {
        self.check_attributes(text, span);
        let Preprocessed { tokens, comments, headers } =
            self.preprocessor.run(text, span.start, &mut self.parser);
        self.program.comments.extend(comments);
        for header in headers {
            self.program.header_items.extend(self.parser.items(&header));
        }
        tokens
    }
}

fn only_returns_true(body: &Statement) -> bool {
    let [Statement { kind: StatementKind::Return(Some(value)), .. }] = body.children()[..] else {
        return false;
    };
    evaluate(value, &|_| None).is_some_and(|constant| constant.value != 0)
}
