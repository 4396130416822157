//! The spec that a command is given, with the files that it includes.

use std::path::{Path, PathBuf};

use lexgen_core::internal::{Job, Settings, Source, read_includes, read_regular_file};

use crate::console::Failure;
use crate::input;

pub struct SpecInput {
    pub source: Source,
    path: PathBuf,
    settings: Settings,
}

impl SpecInput {
    pub fn read(path: &Path, settings: Settings) -> Result<SpecInput, Failure> {
        let mut source = input::source(path)?;
        read_includes(&mut source, path, &read_regular_file);
        Ok(SpecInput { source, path: path.into(), settings })
    }

    pub fn job(&self) -> Job<'_> {
        Job::read(&self.source, &self.settings)
    }

    /// Returns the same, but also takes a file that is only for specs to include.
    pub fn job_or_definitions(&self) -> Job<'_> {
        Job::read_spec_or_definitions(&self.source, &self.settings)
    }

    /// Returns every file that has been read, so that no output overwrites one.
    pub fn paths(&self) -> Vec<&PathBuf> {
        let included = self.source.included.iter().map(|file| &file.path);
        included.chain([&self.path]).collect()
    }
}
