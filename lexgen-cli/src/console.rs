//! Standard output, standard error and the exit status.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use lexgen_core::internal::{Diagnostic, Source, disturbs_display, printable, render};

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const DIM: Style = Style::new().dimmed();

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// One object a line
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Answer {
        if yes { Answer::Yes } else { Answer::No }
    }
}

pub enum Failure {
    /// Its diagnostics have been shown.
    Shown,
    /// A message, and what to do about it.
    Message(String, Option<String>),
    /// Whoever read the output has stopped, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure::Message(message.into(), None)
    }

    pub fn with_help(message: impl Into<String>, help: impl Into<String>) -> Failure {
        Failure::Message(message.into(), Some(help.into()))
    }
}

/// An error that is not given a file's name first is one of writing the output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::new(format!("cannot write the output: {error}")),
        }
    }
}

pub fn finish(outcome: Result<Answer, Failure>) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(Answer::Yes) | Err(Failure::ClosedPipe) => 0,
        Ok(Answer::No) => 1,
        Err(Failure::Shown) => 2,
        Err(Failure::Message(message, help)) => {
            tell(&format!("{BAD}error{BAD:#}: {}\n", printable(&message)));
            help.inspect(|help| tell(&format!("  = help: {}\n", printable(help))));
            2
        }
    })
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn tell(text: &str) {
    anstream::stderr().write_all(text.as_bytes()).ok();
}

pub fn note(text: &str) {
    tell(&format!("note: {}\n", printable(text)));
}

pub fn show(diagnostics: &[Diagnostic], source: &Source) {
    if !diagnostics.is_empty() {
        tell(&render(diagnostics, source, true));
    }
}

/// Whether standard output is to have colours.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Standard output for listings, which take their styles from [`has_colour`].
pub fn output() -> impl Write {
    let stream: Box<dyn Write> = match has_colour() {
        true => Box::new(anstream::stdout().lock()),
        false => Box::new(io::stdout().lock()),
    };
    BufWriter::new(stream)
}

/// Writes a result that may be a file's contents, and so goes out byte for byte unless a terminal
/// would take some of it for commands.
pub fn print(contents: &[u8]) -> Result<Answer, Failure> {
    let mut out = io::stdout().lock();
    if out.is_terminal() {
        let is_unsafe = |c: char| disturbs_display(c) && !matches!(c, '\n' | '\t');
        out.write_all(String::from_utf8_lossy(contents).replace(is_unsafe, "\u{FFFD}").as_bytes())?;
    } else {
        out.write_all(contents)?;
    }
    out.flush()?;
    Ok(Answer::Yes)
}

/// It escapes more than JSON asks for, so as to be safe on a terminal too.
pub fn json(value: &serde_json::Value) -> String {
    let text = value.to_string();
    if !text.contains(disturbs_display) {
        return text;
    }
    let escape =
        |c: char| if disturbs_display(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    text.chars().map(escape).collect()
}

/// Runs `work`. If that takes over a second, a terminal shows a bar out of `total`, or a spinner.
pub fn with_progress<T>(
    what: &str,
    total: Option<usize>,
    work: impl FnOnce(&ProgressBar) -> T,
) -> T {
    let bar = ProgressBar::with_draw_target(total.map(|n| n as u64), ProgressDrawTarget::hidden());
    if !io::stderr().is_terminal() {
        return work(&bar);
    }
    let template =
        if total.is_some() { "{msg} {wide_bar} {percent}%" } else { "{spinner} {msg} {elapsed}" };
    bar.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    bar.set_message(printable(what));
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let shown = bar.clone();
        scope.spawn(move || {
            let goes_on = |millis| {
                ended.recv_timeout(Duration::from_millis(millis))
                    == Err(mpsc::RecvTimeoutError::Timeout)
            };
            if goes_on(1000) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(100) {
                    shown.tick();
                }
                shown.finish_and_clear();
            }
        });
        let outcome = work(&bar);
        drop(running);
        outcome
    })
}
