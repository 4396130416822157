//! The spec that an argument names: a spec file, or a lexer in a Rust file.

use std::path::{Path, PathBuf};

use lexgen_core::internal::{
    Cfg, Job, RustLexer, Settings, Source, find_lexers, read_includes, read_regular_file,
};

use crate::console::{self, Failure};
use crate::input::{self, SpecOptions};

/// One spec, with the files that it includes.
pub struct SpecInput {
    pub source: Source,
    path: PathBuf,
    /// The lexer, if `source` is a Rust file.
    lexer: Option<RustLexer>,
    settings: Settings,
    cfg: Cfg,
}

/// The specs that an argument can mean.
pub struct Candidates {
    path: PathBuf,
    source: Source,
    /// The lexers of a Rust file, of which there is at least one. It is empty for a spec file.
    lexers: Vec<RustLexer>,
}

impl SpecInput {
    /// Reads the spec that `argument` names. Fails if it can mean several.
    pub fn read(argument: &Path, options: &SpecOptions) -> Result<SpecInput, Failure> {
        Candidates::read(argument)?.into_one(options)
    }

    /// Reads the spec file that `argument` names. Fails for a Rust file.
    pub fn read_spec_file(argument: &Path, options: &SpecOptions) -> Result<SpecInput, Failure> {
        let candidates = Candidates::read(argument)?;
        if !candidates.lexers.is_empty() {
            let message =
                format!("{} is Rust, whose scanners rustc generates", candidates.source.name);
            return Err(Failure::with_help(
                message,
                "`check`, `run`, `show` and `diff` read such a file",
            ));
        }
        candidates.into_one(options)
    }

    fn from_spec_file(mut source: Source, path: PathBuf, options: &SpecOptions) -> SpecInput {
        read_includes(&mut source, &path, &read_regular_file);
        SpecInput { source, path, lexer: None, settings: options.settings(), cfg: Cfg::default() }
    }

    fn from_lexer(
        file: &Candidates,
        lexer: &RustLexer,
        options: &SpecOptions,
    ) -> Result<SpecInput, Failure> {
        let folder = crate_folder(&file.path);
        if let Some(spec_file) = lexer.spec_file() {
            let path = folder.join(spec_file);
            return Ok(SpecInput::from_spec_file(input::source(&path)?, path, options));
        }
        let mut source = file.source.clone();
        let cfg = Cfg::new(&options.cfg);
        lexer.read_includes(&mut source, &cfg, &folder, &read_regular_file);
        Ok(SpecInput {
            source,
            path: file.path.clone(),
            lexer: Some(lexer.clone()),
            settings: options.settings(),
            cfg,
        })
    }

    pub fn job(&self) -> Job<'_> {
        match &self.lexer {
            Some(lexer) => lexer.job(&self.source, &self.settings.options, &self.cfg),
            None => Job::read(&self.source, &self.settings),
        }
    }

    /// Returns the spec's job, and accepts a file that has only definitions.
    pub fn job_or_definitions(&self) -> Job<'_> {
        match &self.lexer {
            Some(_) => self.job(),
            None => Job::read_spec_or_definitions(&self.source, &self.settings),
        }
    }

    /// Returns what a message calls the spec.
    pub fn name(&self) -> String {
        match &self.lexer {
            Some(lexer) => format!("{}:{}", self.source.name, lexer.name),
            None => self.source.name.clone(),
        }
    }

    /// Returns every file that has been read, so that no output overwrites one.
    pub fn paths(&self) -> Vec<&PathBuf> {
        let included = self.source.included.iter().map(|file| &file.path);
        included.chain([&self.path]).collect()
    }
}

impl Candidates {
    /// Reads `FILE`, `FILE.rs:Name` or `FILE.rs:LINE`.
    pub fn read(argument: &Path) -> Result<Candidates, Failure> {
        Candidates::read_if_any(argument)?.ok_or_else(|| no_lexer_error(argument))
    }

    /// Returns `None` for a Rust file without a lexer.
    pub fn read_if_any(argument: &Path) -> Result<Option<Candidates>, Failure> {
        let (path, selector) = split_selector(argument);
        let source = input::source(&path)?;
        let Some(lexers) = lexers_of(&source, &path)? else { return Ok(None) };
        let mut candidates = Candidates { path, source, lexers };
        if let Some(selector) = selector {
            let is_selected = |lexer: &&RustLexer| {
                lexer.name == selector || candidates.line_of(lexer) == selector
            };
            let selected = Vec::from_iter(candidates.lexers.iter().filter(is_selected).cloned());
            if selected.is_empty() {
                let message = format!("{} has no lexer `{selector}`", candidates.source.name);
                return Err(Failure::with_help(message, candidates.choices()));
            }
            candidates.lexers = selected;
        }
        Ok(Some(candidates))
    }

    /// If `other` has come down to one lexer, keeps only the lexers here that have its name, if any do.
    pub fn narrow_to_name_of(&mut self, other: &Candidates) {
        if let [only] = &other.lexers[..]
            && self.lexers.iter().any(|lexer| lexer.name == only.name)
        {
            self.lexers.retain(|lexer| lexer.name == only.name);
        }
    }

    pub fn into_all(self, options: &SpecOptions) -> Result<Vec<SpecInput>, Failure> {
        if self.lexers.is_empty() {
            return Ok(vec![SpecInput::from_spec_file(self.source, self.path, options)]);
        }
        self.lexers.iter().map(|lexer| SpecInput::from_lexer(&self, lexer, options)).collect()
    }

    pub fn into_one(mut self, options: &SpecOptions) -> Result<SpecInput, Failure> {
        let cfg = Cfg::new(&options.cfg);
        if self.lexers.iter().any(|lexer| lexer.is_enabled(&cfg)) {
            self.lexers.retain(|lexer| lexer.is_enabled(&cfg));
        }
        if self.lexers.len() > 1 {
            let message = format!("{} has {} lexers", self.source.name, self.lexers.len());
            return Err(Failure::with_help(message, self.choices()));
        }
        Ok(self.into_all(options)?.remove(0))
    }

    fn line_of(&self, lexer: &RustLexer) -> String {
        self.source.line(lexer.span.start).to_string()
    }

    /// Lists the arguments that select each lexer. One whose name is not unique goes by its line.
    fn choices(&self) -> String {
        if self.lexers.is_empty() {
            return "it is a spec file, whose path needs no name after it".into();
        }
        let argument = |lexer: &RustLexer| {
            let is_unique =
                self.lexers.iter().filter(|other| other.name == lexer.name).count() == 1;
            let selector = if is_unique { lexer.name.clone() } else { self.line_of(lexer) };
            format!("{}:{selector}", self.source.name)
        };
        format!("choose one: {}", Vec::from_iter(self.lexers.iter().map(argument)).join(", "))
    }
}

pub fn no_lexer_error(argument: &Path) -> Failure {
    Failure::with_help(
        format!("{} has no `lexgen!` call and no enum that derives `Logos`", argument.display()),
        "a lexer is not found if a `macro_rules!` writes it, or if its macro has been renamed",
    )
}

/// Splits `lexer.rs:Name` into the path and the name, unless a file has that whole name.
fn split_selector(argument: &Path) -> (PathBuf, Option<&str>) {
    match argument.to_str().and_then(|text| text.rsplit_once(':')) {
        Some((path, selector)) if !argument.exists() && Path::new(path).exists() => {
            (path.into(), Some(selector))
        }
        _ => (argument.into(), None),
    }
}

/// Returns the lexers of a Rust file, or `None` if it has none. For a spec file the list is empty.
///
/// A pipe has no telling name, so what counts is that every spec file with rules has a line `%%`.
fn lexers_of(source: &Source, path: &Path) -> Result<Option<Vec<RustLexer>>, Failure> {
    let may_be_spec_file = source.text.lines().any(|line| line.starts_with("%%"));
    if path.extension().is_none_or(|extension| extension != "rs") {
        return Ok(Some(if may_be_spec_file {
            Vec::new()
        } else {
            find_lexers(source).unwrap_or_default()
        }));
    }
    match find_lexers(source) {
        Ok(lexers) if !lexers.is_empty() => Ok(Some(lexers)),
        _ if may_be_spec_file => Ok(Some(Vec::new())),
        Ok(_) => Ok(None),
        Err(error) => {
            console::show(&[error], source);
            Err(Failure::Shown)
        }
    }
}

/// Returns the folder of the crate that a Rust file is in, or else the file's own folder.
fn crate_folder(path: &Path) -> PathBuf {
    let own_folder = path.parent().unwrap_or(Path::new(""));
    // A relative path keeps messages short, but the manifest can be above the current folder.
    let absolute = std::path::absolute(path).unwrap_or_default();
    let mut folders = path.ancestors().skip(1).chain(absolute.ancestors().skip(1));
    folders.find(|folder| folder.join("Cargo.toml").is_file()).unwrap_or(own_folder).into()
}
