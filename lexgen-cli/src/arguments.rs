//! The command line. Each command keeps its own arguments beside its code.

use clap::{Parser, Subcommand};

use crate::{automaton, check, diff, generate, import, lsp, run, show};

/// A lexer generator for Rust: lex-style rules become a fast, table-driven scanner.
#[derive(Parser)]
#[command(name = "lexgen", version, args_conflicts_with_subcommands = true)]
#[command(subcommand_negates_reqs = true, arg_required_else_help = true)]
#[command(after_help = "\
Examples:
  lexgen calc.l -o src/lexer.rs           generate a scanner
  lexgen calc.l -o src/lexer.rs --check   fail if it is out of date
  echo 'x = 1.5' | lexgen run calc.l      scan without compiling anything
  lexgen import scan.l -o scan-rs.l       port a flex spec

Exit status:
  0  success, or yes
  1  no: there is unmatched input, the specs differ, a file is out of date, or a word is rejected
  2  an error in the spec or in the command line

A file called - is standard input.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub generate: generate::Arguments,
}

#[derive(Subcommand)]
pub enum Command {
    Run(run::Arguments),
    Check(check::Arguments),
    Show(show::Arguments),
    Diff(diff::Arguments),
    Import(import::Arguments),
    Lsp(lsp::Arguments),
    Automaton(automaton::Arguments),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  lexgen completions bash > ~/.local/share/bash-completion/completions/lexgen"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  lexgen man | man -l -")]
    Man,
}
