//! Reading the files that a command is given, and taking a spec through the passes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::Args;
use lexgen_automata::grammar::Grammar;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_core::internal::{
    Dialect, FINDING_NAMES, Job, Options, Settings, Source, is_valid_cfg, read_spec,
};
use lexgen_explain::stages::definition_pattern;

use crate::console::{self, Failure};

/// What every command that reads a spec can be told about it.
#[derive(Args)]
pub struct SpecOptions {
    /// Read the spec as flex does: C actions, and bytes for input
    #[arg(long)]
    pub flex: bool,
    /// Ignore the case of letters, as the option `caseless` does
    #[arg(short = 'i', long, alias = "caseless")]
    case_insensitive: bool,
    /// Set an option as %option does, such as `caseless` or `max-dfa-states=500000`
    #[arg(long = "option", short = 'O', value_name = "NAME[=VALUE]", value_parser = valid_option)]
    options: Vec<String>,
    /// Turn this warning off
    #[arg(long, value_name = "WARNING", value_delimiter = ',', hide_possible_values = true)]
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(FINDING_NAMES.into_iter().chain(["all"])))]
    allow: Vec<String>,
    /// In a Rust file, take this condition to be true, such as `unix` or `feature="json"`
    #[arg(long, value_name = "NAME[=\"VALUE\"]", value_parser = valid_cfg)]
    pub cfg: Vec<String>,
}

fn valid_cfg(option: &str) -> Result<String, &'static str> {
    if is_valid_cfg(option) {
        Ok(option.into())
    } else {
        Err("write it as in --cfg unix, or --cfg 'feature=\"json\"'")
    }
}

pub fn valid_option(option: &str) -> Result<String, String> {
    let outcome = Options::default().set_from_argument(option);
    outcome.map(|()| option.into()).map_err(|error| error.to_plain_text(None))
}

impl SpecOptions {
    pub fn settings(&self) -> Settings {
        let allowed = self.allow.iter().map(|name| format!("allow={name}"));
        let caseless = self.case_insensitive.then(|| "caseless".into());
        let options = self.options.iter().cloned().chain(allowed).chain(caseless).collect();
        Settings { dialect: self.flex.then_some(Dialect::Flex), options }
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn cannot_read(path: &Path, why: &io::Error) -> Failure {
    Failure::new(format!("cannot read {}: {why}", path.display()))
}

fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if is_standard_input(path) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|why| cannot_read(path, &why))?))
}

fn read(
    path: &Path,
    all: impl FnOnce(&mut dyn Read) -> io::Result<Vec<u8>>,
) -> Result<Vec<u8>, Failure> {
    all(&mut open(path)?).map_err(|why| cannot_read(path, &why))
}

/// An input, as it arrives.
pub struct Chunks<'a> {
    path: &'a Path,
    /// `None` if the buffer holds all of it.
    reader: Option<Box<dyn Read>>,
    buffer: Vec<u8>,
    has_ended: bool,
}

pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    pub is_last: bool,
}

impl<'a> Chunks<'a> {
    const SIZE: usize = 64 << 10;

    pub fn open(path: &'a Path) -> Result<Chunks<'a>, Failure> {
        Ok(Chunks {
            path,
            reader: Some(open(path)?),
            buffer: vec![0; Chunks::SIZE],
            has_ended: false,
        })
    }

    /// It has one chunk.
    pub fn whole(path: &'a Path) -> Result<Chunks<'a>, Failure> {
        Ok(Chunks { path, reader: None, buffer: bytes(path)?, has_ended: false })
    }

    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// In bytes, if it is a file.
    pub fn length(&self) -> Option<usize> {
        if is_standard_input(self.path) {
            return None;
        }
        let metadata = self.path.metadata().ok()?;
        if metadata.is_file() { metadata.len().try_into().ok() } else { None }
    }

    pub fn next_chunk(&mut self) -> Result<Option<Chunk<'_>>, Failure> {
        if self.has_ended {
            return Ok(None);
        }
        let length = loop {
            match self.reader.as_mut().map(|reader| reader.read(&mut self.buffer)) {
                None => break self.buffer.len(),
                Some(Ok(length)) => break length,
                Some(Err(why)) if why.kind() == io::ErrorKind::Interrupted => {}
                Some(Err(why)) => return Err(cannot_read(self.path, &why)),
            }
        };
        self.has_ended = length == 0 || self.reader.is_none();
        Ok(Some(Chunk { bytes: &self.buffer[..length], is_last: self.has_ended }))
    }
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    /// It is held in memory, so something has to stop a device that never ends.
    const LARGEST: u64 = 8 << 30;
    read(path, |from| {
        let mut bytes = Vec::new();
        match from.take(LARGEST).read_to_end(&mut bytes)? as u64 {
            LARGEST => Err(io::Error::other("it has 8 GiB or more")),
            _ => Ok(bytes),
        }
    })
}

/// What messages call a file.
fn name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".into() } else { path.to_string_lossy().into() }
}

fn spec_text(path: &Path) -> Result<Vec<u8>, Failure> {
    read(path, |from| read_spec(from))
}

pub fn source(path: &Path) -> Result<Source, Failure> {
    Ok(Source::new(name(path), &spec_text(path)?))
}

/// Runs passes on a job, and shows what they found.
pub fn passes<T>(job: &mut Job, work: impl FnOnce(&mut Job) -> Option<T>) -> Result<T, Failure> {
    let outcome = console::with_progress("building the automaton", None, |_| work(job));
    let diagnostics = job.take_diagnostics();
    job.source.inspect(|source| console::show(&diagnostics, source));
    if diagnostics.iter().any(|found| found.is_error()) {
        return Err(Failure::Shown);
    }
    outcome.ok_or(Failure::Shown)
}

pub fn mode(grammar: &Grammar, name: &str, spec_name: &str) -> Result<usize, Failure> {
    grammar.mode_named(name).ok_or_else(|| {
        let names: Vec<_> = grammar.modes.iter().map(|mode| mode.name.text.as_str()).collect();
        Failure::with_help(
            format!("{spec_name} has no mode `{name}`"),
            format!("it has {}", names.join(", ")),
        )
    })
}

/// The pattern of a definition, whether or not a rule uses it.
pub fn definition(job: &mut Job, name: &str) -> Result<Pattern, Failure> {
    let Some(index) = job.spec.definitions.iter().position(|known| known.name.text == name) else {
        let names: Vec<_> = job.spec.definitions.iter().map(|d| d.name.text.as_str()).collect();
        let known = if names.is_empty() {
            "it has none".into()
        } else {
            format!("it has {}", names.join(", "))
        };
        return Err(Failure::with_help(format!("the spec has no definition `{name}`"), known));
    };
    let pattern = definition_pattern(job, index);
    passes(job, |_| pattern)
}
