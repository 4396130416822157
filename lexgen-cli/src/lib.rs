//! The `lexgen` command, which generates a lexer in Rust from a spec in the layout of lex. It can
//! also try, check, draw and compare specs without compiling anything.
//!
//! ```text
//! lexgen calc.l -o src/lexer.rs         generate a lexer
//! echo 'x = 1.5' | lexgen run calc.l    show the matches in some input
//! lexgen check calc.l                   find mistakes in the rules
//! lexgen show calc.l -o calc.svg        draw the automaton
//! lexgen diff old.l calc.l              prove that an edit changed nothing
//! lexgen import scan.l -o calc.l        port a flex spec
//! ```
//!
//! `lexgen --help` lists the other commands and flags. The manual is in the folder `docs` of
//! lexgen's sources; start at `command.md`.
//!
//! This crate is a library only so that it can be fuzzed, and promises nothing as one. To use the
//! generator from a program, depend on `lexgen-core`.
#![forbid(unsafe_code)]

mod arguments;
mod automaton;
mod check;
mod console;
mod diff;
mod flex_flags;
mod generate;
mod import;
mod input;
mod lsp;
mod output;
mod run;
mod show;
mod spec_input;
mod stack;
mod stats;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use console::{Answer, Failure};
#[doc(hidden)]
pub use stack::STACK;

/// Runs a command line, whose first word is the program's name.
#[doc(hidden)]
pub fn execute(words: impl IntoIterator<Item = std::ffi::OsString>) -> ExitCode {
    let words = flex_flags::translate(words.into_iter().collect(), &Arguments::command());
    console::finish(dispatch(Arguments::parse_from(words)))
}

fn dispatch(arguments: Arguments) -> Result<Answer, Failure> {
    let Some(command) = arguments.command else { return generate::generate(&arguments.generate) };
    match command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Show(arguments) => show::show(&arguments),
        Command::Diff(arguments) => diff::diff(&arguments),
        Command::Import(arguments) => import::import(&arguments),
        Command::Lsp(arguments) => lsp::serve(&arguments),
        Command::Automaton(arguments) => automaton::automaton(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "lexgen", &mut script);
            console::print(&script)
        }
        Command::Man => console::print(&manual_page()?),
    }
}

/// One page, with a section for each command.
fn manual_page() -> std::io::Result<Vec<u8>> {
    fn add_sections(
        command: &clap::Command,
        path: &str,
        page: &mut Vec<u8>,
    ) -> std::io::Result<()> {
        for inner in command.get_subcommands().filter(|inner| inner.get_name() != "help") {
            let (path, mut text) = (format!("{path} {}", inner.get_name()), Vec::new());
            let man = clap_mangen::Man::new(inner.clone());
            man.render_description_section(&mut text)?;
            man.render_synopsis_section(&mut text)?;
            man.render_options_section(&mut text)?;
            let text = String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ");
            page.extend(format!(".SH \"{}\"\n{text}", path.to_uppercase()).bytes());
            add_sections(inner, &path, page)?;
        }
        Ok(())
    }
    let (mut command, mut page) = (Arguments::command(), Vec::new());
    command.build();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    add_sections(&command, "lexgen", &mut page)?;
    Ok(page)
}
