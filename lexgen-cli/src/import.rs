//! `lexgen import`: ports a flex spec.

use std::path::{Path, PathBuf};

use clap::Args;
use lexgen_core::internal::{Dialect, Job, Settings};
use lexgen_import::{BisonGrammar, Environment, Ported, Task};

use crate::console::{self, Answer, Failure};
use crate::input;
use crate::output::deliver;

/// Turn a flex spec, with its C or C++, into a lexgen spec
///
/// The result compiles. Where the import cannot be sure of a translation, it lists the code with the
/// reason, and usually leaves a function with the C and a `todo!`. Small programs often come out whole.
/// A large scanner that depends on the rest of its program leaves far more than the average.
///
/// Everything else behaves as flex's scanner does, apart from the differences in the manual's
/// docs/flex-differences.md: what C leaves open or undefined, text outside the match, the end of
/// input, and headers that are not found.
#[derive(Args)]
#[command(
    after_help = "Example:\n  lexgen import scan.l --grammar parse.y -o src/scan.l && lexgen diff --by-order scan.l src/scan.l"
)]
pub struct Arguments {
    /// The spec as flex would be given it
    flex_spec: PathBuf,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Take the names, numbers and types of the tokens from this bison grammar
    #[arg(long, value_name = "FILE.y")]
    grammar: Option<PathBuf>,
    /// Look for headers in this folder, and not only beside the spec
    #[arg(short = 'I', value_name = "FOLDER")]
    include: Vec<PathBuf>,
    /// Define a macro, as a C compiler's -D does
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// Say that a macro is not defined
    #[arg(short = 'U', value_name = "NAME")]
    undefine: Vec<String>,
    /// Set an option as %option does, such as `caseless` for flex's -i
    #[arg(long = "option", short = 'O', value_name = "NAME[=VALUE]", value_parser = input::valid_option)]
    options: Vec<String>,
}

pub fn import(arguments: &Arguments) -> Result<Answer, Failure> {
    let source = input::source(&arguments.flex_spec)?;
    let settings = Settings { dialect: Some(Dialect::Flex), options: arguments.options.clone() };
    let mut job = Job::read(&source, &settings);
    if job.spec.dialect == Dialect::Lexgen {
        return Err(Failure::new(format!("{} is a lexgen spec already", source.name)));
    }
    input::passes(&mut job, |job| job.stop_on_errors())?;
    let environment = environment(arguments)?;

    let Ported { text, tasks } = console::with_progress("translating", None, |_| {
        lexgen_import::port(&job, &source, environment)
    });
    let inputs = Vec::from_iter([&arguments.flex_spec].into_iter().chain(&arguments.grammar));
    deliver(&text, arguments.output.as_deref(), &inputs)?;
    for Task { line, what } in &tasks {
        console::note(&format!("{}:{line}: left to port by hand: {what}", source.name));
    }
    Ok(Answer::Yes)
}

fn environment(arguments: &Arguments) -> Result<Environment, Failure> {
    let beside_spec = arguments.flex_spec.parent().map(Path::to_owned);
    Ok(Environment {
        header_folders: beside_spec.into_iter().chain(arguments.include.clone()).collect(),
        defined: arguments.define.clone(),
        undefined: arguments.undefine.clone(),
        grammar: arguments.grammar.as_deref().map(bison_grammar).transpose()?,
    })
}

fn bison_grammar(path: &Path) -> Result<BisonGrammar, Failure> {
    BisonGrammar::read(&input::source(path)?).ok_or_else(|| {
        Failure::with_help(
            format!("{} declares no tokens", path.display()),
            "--grammar takes a bison grammar, with lines such as `%token NUMBER`",
        )
    })
}
