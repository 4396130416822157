//! A spec that has been read without mistakes.

use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use super::diagnostic::{DecodedSpec, Diagnostic};
use super::error::Error;
use super::scanner::{Scanner, rule_set};
use super::stack::on_large_stack;
use crate::driver::Job;
use crate::includes::read_includes;
use crate::source::{Source, printable};
use crate::syntax::Dialect;
use crate::syntax::file::Settings;
use crate::{check, emit};

/// The text of a `.l` file whose patterns, modes and options are right. Nothing here prints, and
/// no file is read unless [`ParseOptions::includes`] allows it.
///
/// ```
/// let spec = lexgen_core::Spec::parse("calc.l", "%%\n[a-z]+ ;\nif ;\n")?;
/// assert_eq!(spec.check()[0].name, Some("dead-rule"));
/// assert!(spec.generate()?.contains("pub struct Lexer"));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spec {
    given: DecodedSpec,
    settings: Settings,
}

/// What the command line can say of a spec.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ParseOptions {
    settings: Settings,
    include_callback: Option<IncludeCallback>,
}

type SharedReadFile = dyn Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + RefUnwindSafe;

#[derive(Clone)]
struct IncludeCallback(Arc<SharedReadFile>);

impl fmt::Debug for IncludeCallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("IncludeCallback")
    }
}

impl ParseOptions {
    /// No options, and the dialect that the spec's code shows.
    pub fn new() -> ParseOptions {
        ParseOptions::default()
    }

    /// Reads the spec as flex does, unless it names its own dialect.
    pub fn flex(mut self, is_flex: bool) -> ParseOptions {
        self.settings.dialect = is_flex.then_some(Dialect::Flex);
        self
    }

    /// Sets an option as `%option` does, such as `"caseless"` or `"max-work=1000000"`. It overrides the spec.
    pub fn option(mut self, option: impl Into<String>) -> ParseOptions {
        self.settings.options.push(option.into());
        self
    }

    /// Allows `%include`, which is otherwise an error. While the spec is parsed, `read` is called for
    /// each file, with the written path joined to the folder of the file that includes it. The spec's
    /// name counts as its path.
    ///
    /// A spec can name any path. If you do not trust it, let `read` refuse what it should not see.
    ///
    /// ```
    /// use lexgen_core::{ParseOptions, Spec};
    ///
    /// let options = ParseOptions::new().includes(|_path| Ok(b"DIGIT [0-9]".to_vec()));
    /// Spec::parse_with("calc.l", "%include \"common.l\"\n%%\n{DIGIT}+ ;", &options)?;
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn includes(
        mut self,
        read: impl Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + RefUnwindSafe + 'static,
    ) -> ParseOptions {
        self.include_callback = Some(IncludeCallback(Arc::new(read)));
        self
    }
}

impl Spec {
    /// Reads a spec in either dialect. The name is for messages.
    ///
    /// # Errors
    ///
    /// With every mistake in it, as `lexgen check` gives them. One that is only in the Rust of an
    /// action is left to [`check`](Spec::check) and [`generate`](Spec::generate).
    pub fn parse(name: &str, text: impl AsRef<[u8]>) -> Result<Spec, Error> {
        Spec::parse_with(name, text, &ParseOptions::new())
    }

    /// [`parse`](Spec::parse), with options.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Spec::parse).
    pub fn parse_with(
        name: &str,
        text: impl AsRef<[u8]>,
        options: &ParseOptions,
    ) -> Result<Spec, Error> {
        let spec = Spec::unchecked(Path::new(name), text.as_ref(), options);
        spec.run_or_fail("cannot read", |job| {
            let outcome = job.stop_on_errors();
            if outcome.is_none() {
                check::report_code_errors(job);
            }
            outcome
        })?;
        Ok(spec)
    }

    /// Skips the checks of `parse`, for a caller that goes straight on to a pass, which finds the same mistakes.
    pub(crate) fn unchecked(path: &Path, text: &[u8], options: &ParseOptions) -> Spec {
        let mut source = Source::new(path.to_string_lossy(), text);
        if let Some(IncludeCallback(read)) = &options.include_callback {
            read_includes(&mut source, path, &**read);
        }
        Spec { given: DecodedSpec::new(source, text), settings: options.settings.clone() }
    }

    pub(crate) fn included_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.given.source.included.iter().map(|file| &file.path)
    }

    /// Returns the warnings of `lexgen check`, in the order of the text. A spec that is past a limit
    /// has an error among them.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.check_also(&[])
    }

    /// Like [`check`](Spec::check), but also gives the named warnings, which are off by default. The
    /// names can be `unmatched-input`, `overlap` and `backing-up`.
    pub fn check_also(&self, warnings: &[&str]) -> Vec<Diagnostic> {
        self.run_passes(|job| check::report_all_findings(job, warnings)).1
    }

    /// The Rust of its scanner, as `lexgen SPEC` writes it.
    ///
    /// # Errors
    ///
    /// If its code is not Rust, or it is past a limit.
    pub fn generate(&self) -> Result<String, Error> {
        self.generate_with_warnings().map(|(text, _)| text)
    }

    pub(crate) fn generate_with_warnings(&self) -> Result<(String, Vec<Diagnostic>), Error> {
        let source = &self.given.source;
        self.run_or_fail("cannot generate a scanner from", |job| {
            job.generate(|input| emit::file::source_file(input, source))
        })
    }

    /// A scanner for its rules, made now. As in `lexgen run`, no action is run, but the changes of
    /// mode that an action is certain to make are followed.
    ///
    /// # Errors
    ///
    /// If it is past a limit.
    pub fn scanner(&self) -> Result<Scanner, Error> {
        let (rules, warnings) = self.run_or_fail("cannot make a scanner from", rule_set)?;
        Ok(Scanner { rules, warnings })
    }

    /// Runs `passes` on the spec, and returns their result and the diagnostics. The spec is read
    /// again each time, since its tokens cannot go from thread to thread.
    fn run_passes<T: Send>(&self, passes: impl Fn(&mut Job) -> T + Sync) -> (T, Vec<Diagnostic>) {
        on_large_stack(|| {
            let mut job = Job::read(&self.given.source, &self.settings);
            let outcome = passes(&mut job);
            (outcome, self.given.diagnostics(job.take_diagnostics()))
        })
    }

    /// Runs `passes`. If they return `None`, the error's message is `failure` and the spec's name.
    fn run_or_fail<T: Send>(
        &self,
        failure: &str,
        passes: impl Fn(&mut Job) -> Option<T> + Sync,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        match self.run_passes(passes) {
            (Some(result), diagnostics) => Ok((result, diagnostics)),
            (None, diagnostics) => Err(Error::new(
                format!("{failure} {}", printable(&self.given.source.name)),
                diagnostics,
            )),
        }
    }
}
