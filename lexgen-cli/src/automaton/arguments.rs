//! The commands under `lexgen automaton`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};
use lexgen_explain::picture::Style;

use super::pushdown::Acceptance;
use crate::input::valid_option;
use crate::output::Contents;

/// Work with finite and pushdown automata on their own
///
/// An automaton is a file, - for standard input, re:PATTERN for a lex pattern, math:EXPRESSION
/// for a textbook's expression, or SPEC:NAME for a definition in a spec. A file holds a finite automaton, a pushdown automaton or a grammar,
/// in lexgen's own format or in JFLAP's.
#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen automaton run 're:(a|b)*abb' babb --trace
  lexgen automaton determinize nfa.fa --steps
  lexgen automaton reverse float.l:FLOAT | lexgen automaton minimize - -o reversed.svg
  lexgen automaton equiv nfa.fa 'math:(a ∪ ε)b*'
  lexgen automaton minimize homework.jff --steps -o minimal.jff
  lexgen automaton run sums.cfg 1+2 --derivation")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How to print an automaton [default: by the name of the output file, or else file]
    #[arg(long, global = true, value_parser = formats())]
    pub format: Option<Format>,
    /// Write the result to this file, and not to standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Set a limit, such as `max-dfa-states=500000`, or an option for patterns, such as `caseless`
    #[arg(long = "option", short = 'O', global = true, value_name = "NAME[=VALUE]", value_parser = valid_option)]
    pub options: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Format {
    /// lexgen's own format, which its commands read.
    File,
    Jflap,
    Drawn(Style),
}

impl Arguments {
    /// Returns the format that was named, or else the one that the output file's name suggests.
    pub fn chosen_format(&self) -> Format {
        self.format.or(self.output.as_deref().and_then(format_for_file)).unwrap_or(Format::File)
    }
}

fn format_for_file(path: &Path) -> Option<Format> {
    if Contents::from_file_name(path) == Contents::Jflap {
        return Some(Format::Jflap);
    }
    Style::from_file_name(path).map(Format::Drawn)
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let styles = Style::value_variants().iter().filter_map(Style::to_possible_value);
    PossibleValuesParser::new(["file".into(), "jflap".into()].into_iter().chain(styles)).map(
        |name| match Style::from_str(&name, false) {
            Ok(style) => Format::Drawn(style),
            Err(_) if name == "jflap" => Format::Jflap,
            Err(_) => Format::File,
        },
    )
}

#[derive(Subcommand)]
pub enum Command {
    Run(Run),
    /// Print an automaton as a file, a table or a picture
    Show(One),
    /// Make a DFA by the subset construction
    Determinize {
        #[command(flatten)]
        one: One,
        /// Show each ε-closure and each row of the subset table, as comments
        #[arg(long)]
        steps: bool,
    },
    /// Remove the ε-moves
    RemoveEpsilon(One),
    /// Send every missing move to an error state
    Complete(OverAlphabet),
    /// Make the smallest DFA, without an error state
    Minimize {
        #[command(flatten)]
        one: One,
        /// Show each round that splits the groups of states, as comments
        #[arg(long)]
        steps: bool,
    },
    /// The words that either accepts
    Union(Two),
    /// The words that both accept. One may be a pushdown automaton or a grammar
    #[command(alias = "intersection")]
    Intersect(Two),
    /// The words that the first accepts and the second does not
    Difference(Two),
    /// The words over its alphabet that it rejects
    Complement(OverAlphabet),
    /// A word of the first, and then one of the second
    Concat(Two),
    /// A given number of its words in a row
    Power {
        #[command(flatten)]
        one: One,
        /// How many words
        exponent: usize,
    },
    /// Any number of its words in a row
    Star(One),
    /// Its words, backwards
    Reverse(One),
    /// Tell whether two languages are equal, or give a shortest word that only one has
    Equiv(Two),
    /// List the first words of the language: the shortest first, and then in order
    Words {
        #[command(flatten)]
        one: One,
        /// How many words to list
        #[arg(short = 'n', long, default_value_t = 10)]
        count: usize,
    },
    /// Write the language as a pattern
    Regex {
        #[command(flatten)]
        one: One,
        /// Write a textbook's expression, with ∪, ε and ∅
        #[arg(long)]
        math: bool,
        /// Eliminate the automaton's own states, and show each step as comments
        #[arg(long)]
        steps: bool,
    },
    /// Tell whether an automaton is deterministic, or name the moves that clash
    Deterministic(One),
    /// Make the predictive automaton of a grammar
    ToPda(One),
    /// Make a grammar from an automaton
    ToGrammar(One),
    /// Make a pushdown automaton accept the same language in another way
    Convert {
        #[command(flatten)]
        one: One,
        /// How the result accepts
        #[arg(long, value_enum)]
        to: Acceptance,
    },
}

#[derive(Args)]
pub struct One {
    /// A file, -, re:PATTERN, math:EXPRESSION or SPEC:NAME
    pub automaton: String,
}

#[derive(Args)]
pub struct Two {
    /// A file, -, re:PATTERN, math:EXPRESSION or SPEC:NAME
    pub first: String,
    pub second: String,
}

#[derive(Args)]
pub struct OverAlphabet {
    #[command(flatten)]
    pub one: One,
    /// Symbols besides the automaton's own: characters, or a class such as [a-z]
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
}

/// Tell whether an automaton or a grammar accepts a word, or each of several
#[derive(Args)]
pub struct Run {
    /// A file, -, re:PATTERN, math:EXPRESSION or SPEC:NAME
    pub automaton: String,
    /// '' or ε for the empty word
    #[arg(required_unless_present_any = ["input", "words"], allow_hyphen_values = true)]
    pub word: Option<String>,
    /// More words. Put -- before them if one starts with a hyphen
    #[arg(value_name = "MORE", allow_negative_numbers = true)]
    pub more_words: Vec<String>,
    /// Take the word from a file, without its last line break
    #[arg(long, value_name = "FILE", conflicts_with = "word")]
    pub input: Option<PathBuf>,
    /// Take a word from each line of a file that is not blank
    #[arg(long, value_name = "FILE", conflicts_with_all = ["word", "input"])]
    pub words: Option<PathBuf>,
    /// Show the configurations
    #[arg(long)]
    pub trace: bool,
    /// Show a grammar's parse tree, or the tree of all runs of a finite automaton
    #[arg(long, conflicts_with = "derivation")]
    pub tree: bool,
    /// Show a grammar's leftmost derivation of the word
    #[arg(long)]
    pub derivation: bool,
    /// How a pushdown automaton accepts [default: as its file says]
    #[arg(long, value_enum)]
    pub by: Option<Acceptance>,
}
