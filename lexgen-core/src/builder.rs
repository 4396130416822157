//! Generating a scanner from a build script.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::diagnostic::Severity;
use crate::files;
use crate::library::{Diagnostic, Error, ParseOptions, Spec};
use crate::source::printable;

/// Generates the scanner for `spec` as `$OUT_DIR/<its stem>.rs`, and returns that path.
///
/// If the build script has put another scanner there, the name of the spec's folder goes in front:
/// after `a/lexer.l`, `b/lexer.l` becomes `b_lexer.rs`, with a warning.
///
/// It tells Cargo to run the build script again when the spec or a file that it includes changes, and passes warnings on.
///
/// ```no_run
/// lexgen_core::build("src/calc.l").unwrap();
/// ```
///
/// # Errors
///
/// If the spec has mistakes, or a file cannot be read or written. The old output is then left whole.
pub fn build(spec: impl AsRef<Path>) -> Result<PathBuf, Error> {
    Builder::new(spec).build()
}

/// [`build`], with options.
///
/// ```no_run
/// lexgen_core::Builder::new("src/calc.l").option("safe").deny_warnings(true).build().unwrap();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    spec: PathBuf,
    output: Option<PathBuf>,
    options: Vec<String>,
    deny_warnings: bool,
}

impl Builder {
    /// A builder for the spec at this path. In a build script, that starts at the crate's manifest.
    pub fn new(spec: impl AsRef<Path>) -> Builder {
        let spec = spec.as_ref().to_owned();
        Builder { spec, output: None, options: Vec::new(), deny_warnings: false }
    }

    /// Sets the file to write, in place of `$OUT_DIR/<the spec's stem>.rs`.
    pub fn output(mut self, path: impl AsRef<Path>) -> Builder {
        self.output = Some(path.as_ref().to_owned());
        self
    }

    /// Sets an option as `%option` does, such as `"safe"` or `"lexer=Calc"`. It overrides the spec.
    pub fn option(mut self, option: impl Into<String>) -> Builder {
        self.options.push(option.into());
        self
    }

    /// Makes any warning an error.
    pub fn deny_warnings(mut self, deny: bool) -> Builder {
        self.deny_warnings = deny;
        self
    }

    /// Generates the scanner, and returns the path that it was written to.
    ///
    /// # Errors
    ///
    /// As for [`build`].
    pub fn build(&self) -> Result<PathBuf, Error> {
        let name = printable(&self.spec.to_string_lossy());
        println!("cargo:rerun-if-changed={name}");
        let output = self.claim_output()?;
        let bytes = File::open(&self.spec).and_then(files::read_spec);
        let bytes = bytes.map_err(|why| failure(format!("cannot read {name}: {why}")))?;

        let options = self.options.iter().fold(ParseOptions::new(), ParseOptions::option);
        let spec = Spec::unchecked(&self.spec, &bytes, &options.includes(files::read_regular_file));
        let mut inputs = vec![&self.spec];
        for path in spec.included_paths() {
            println!("cargo:rerun-if-changed={}", printable(&path.to_string_lossy()));
            inputs.push(path);
        }
        let (text, diagnostics) = spec.generate_with_warnings()?;
        let is_warning = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Warning;
        if self.deny_warnings && diagnostics.iter().any(|diagnostic| is_warning(&diagnostic)) {
            return Err(Error::new(format!("cannot generate a scanner from {name}"), diagnostics));
        }
        for warning in diagnostics.iter().filter(is_warning) {
            warning.to_string().lines().for_each(|line| println!("cargo:warning={line}"));
        }
        files::write_output(&output, text.as_bytes(), &inputs)
            .map_err(|why| failure(format!("cannot write {}: {why}", output.display())))?;
        Ok(output)
    }

    /// Returns the file to write. The default name is changed if another scanner has claimed it.
    fn claim_output(&self) -> Result<PathBuf, Error> {
        static CLAIMED: Mutex<BTreeMap<PathBuf, Claim>> = Mutex::new(BTreeMap::new());
        let mut claimed = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner);
        let spec = self.spec.canonicalize().unwrap_or_else(|_| self.spec.clone());
        let claim = Claim { spec, options: self.options.clone() };
        let is_free = |path: &PathBuf| claimed.get(path).is_none_or(|other| *other == claim);

        let wanted = self.output.clone().map_or_else(|| self.default_output(), Ok)?;
        let mut output = wanted.clone();
        if self.output.is_none() && !is_free(&wanted) {
            let folder = claim.spec.parent().and_then(Path::file_name).unwrap_or_default();
            let stem = self.spec.file_stem().unwrap_or_default();
            let base = format!("{}_{}", folder.display(), stem.display());
            let numbered = (2..).map(|number| format!("{base}_{number}"));
            let stems = std::iter::once(base.clone()).chain(numbered);
            let mut paths = stems.map(|stem| wanted.with_file_name(stem + ".rs"));
            output = paths.find(is_free).unwrap_or_default();
            let [spec, taken, free] = [&self.spec, &wanted, &output]
                .map(|path| printable(&path.file_name().unwrap_or_default().to_string_lossy()));
            println!(
                "cargo:warning={taken} holds another scanner, so this {spec} goes to {free}; \
                 `Builder::output` chooses a name"
            );
        }
        claimed.insert(output.clone(), claim);
        Ok(output)
    }

    fn default_output(&self) -> Result<PathBuf, Error> {
        let message =
            "OUT_DIR is not set: outside a build script, name a file with `Builder::output`";
        let folder = std::env::var_os("OUT_DIR").ok_or_else(|| failure(message))?;
        let mut name = self.spec.file_stem().unwrap_or_default().to_owned();
        name.push(".rs");
        Ok(Path::new(&folder).join(name))
    }
}

fn failure(message: impl Into<String>) -> Error {
    Error::new(message, Vec::new())
}

/// What an output file is generated from.
#[derive(PartialEq)]
struct Claim {
    spec: PathBuf,
    options: Vec<String>,
}
