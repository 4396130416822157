//! Ports a flex spec, with its C or C++, to a lexgen spec with Rust actions. It is the code behind the
//! command `lexgen import`.
//!
//! This crate is a part of the lexgen lexer generator, and its interface can change in any release.
//! To write a lexer, use `lexgen-macro` or `lexgen-core`.
//!
//! ```
//! use lexgen_core::internal::{Dialect, Job, Settings, Source};
//! use lexgen_import::{Environment, port};
//!
//! let source = Source::new("scan.l", b"%%\n[a-z]+ { declare(yytext); return NAME; }\n");
//! let settings = Settings { dialect: Some(Dialect::Flex), options: Vec::new() };
//! let ported = port(&Job::read(&source, &settings), &source, Environment::default());
//!
//! assert!(ported.text.contains("{ declare(lex.text()); Token::NAME }"));
//! assert_eq!(ported.tasks[0].what, "`declare`: it is defined elsewhere");
//! ```
//!
//! # How it works
//!
//! The import edits the text of the flex spec, so that its order, layout and comments stay.
//!
//! ```text
//! the spec's C ─▶ c ─▶ program ─▶ facts ─▶ translate ─▶ passes ─▶ reach ─▶ print ─▶ port ─┐
//! its rules ─▶ patterns, modes ───────────────────────────────────────────────────────────┴─▶ assemble
//! ```
//!
//! From `translate` to `print`, the code is a tree of the module `rust`.
#![forbid(unsafe_code)]
#![warn(unreachable_pub)]

mod assemble;
mod bison;
mod c;
mod default_rule;
mod edits;
mod facts;
mod flex_names;
mod layout;
mod modes;
mod names;
mod options;
mod passes;
mod patterns;
mod port;
mod print;
mod program;
mod reach;
mod reason;
mod rust;
mod support;
mod symbols;
#[cfg(test)]
mod testing;
mod todo;
mod translate;
mod types;
mod values;

use std::path::PathBuf;

use lexgen_core::internal::{Job, Source};

use facts::Facts;
use options::FlexOptions;
use port::Port;
pub use port::Task;
use program::{Program, Surroundings};
use translate::Context;

/// What the build of a flex spec would have been given beside the spec.
#[derive(Default)]
pub struct Environment {
    /// Where to look for the headers that the spec includes.
    pub header_folders: Vec<PathBuf>,
    /// Macros as a C compiler's `-D` takes them: `NAME` or `NAME=VALUE`.
    pub defined: Vec<String>,
    /// The names of macros that are known not to be defined.
    pub undefined: Vec<String>,
    /// The grammar that declares the tokens.
    pub grammar: Option<BisonGrammar>,
}

/// The tokens that a bison grammar declares.
pub struct BisonGrammar(bison::Grammar);

impl BisonGrammar {
    /// Reads a grammar. Returns `None` if it declares no tokens.
    pub fn read(source: &Source) -> Option<BisonGrammar> {
        let grammar = bison::read(source);
        if grammar.tokens.is_empty() { None } else { Some(BisonGrammar(grammar)) }
    }
}

/// A flex spec after its port.
pub struct Ported {
    /// The lexgen spec.
    pub text: String,
    /// What could not be translated.
    pub tasks: Vec<Task>,
}

/// Ports the flex spec that `job` has read, without errors, from `source`.
pub fn port(job: &Job, source: &Source, environment: Environment) -> Ported {
    let surroundings = surroundings(job, environment);
    let program = Program::read(&job.spec, source, &surroundings);
    let facts = Facts::gather(&program, &job.grammar);
    let context = Context::new(job, source, &program, &surroundings, &facts);
    let (functions, remarks) = translate::translate(&context);
    let module = passes::run(functions, &context);
    let port = Port::new(&context, &module, remarks);
    Ported { text: assemble::assemble_spec(job, source, &port), tasks: port.tasks }
}

fn surroundings(job: &Job, environment: Environment) -> Surroundings {
    let mut directives = String::new();
    for definition in &environment.defined {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        directives += &format!("#define {name} {value}\n");
    }
    for name in &environment.undefined {
        directives += &format!("#undef {name}\n");
    }
    Surroundings {
        folders: environment.header_folders,
        directives,
        options: FlexOptions::new(&job.spec.options),
        grammar: environment.grammar.map(|grammar| grammar.0).unwrap_or_default(),
    }
}
