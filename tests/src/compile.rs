//! Generates scanners, and compiles and runs them outside Cargo.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use lexgen_core::internal::{Diagnostic, Job, Settings, Source, render, source_file};
use tempfile::TempDir;

/// The scanner for a spec, or else its errors as they are drawn.
pub fn try_generate(spec: &str) -> Result<String, String> {
    let source = Source::new("spec.l", spec.as_bytes());
    let mut job = Job::read(&source, &Settings::default());
    let text = job.generate(|scanner| source_file(scanner, &source));
    let errors: Vec<_> = job.take_diagnostics().into_iter().filter(Diagnostic::is_error).collect();
    text.ok_or_else(|| render(&errors, &source, false))
}

pub fn generate(spec: &str) -> String {
    try_generate(spec).unwrap_or_else(|errors| panic!("{errors}"))
}

/// A folder that goes when it is dropped.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }
}

impl Scratch {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// Runs a compiler or another tool in the folder, and requires it to succeed.
    pub fn tool(&self, program: &str, arguments: &[&str]) -> Output {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output().unwrap();
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }

    /// What rustc or clippy says of a crate in edition 2024, which can use the macro.
    pub fn messages(&self, compiler: &str, arguments: &[&str]) -> String {
        let mut command = Command::new(compiler);
        command.args(arguments).arg("--edition=2024").arg("--extern");
        command.arg(format!("lexgen_macro={}", built_macro().display()));
        let output = command.current_dir(&self.0).env("CARGO_MANIFEST_DIR", self.0.path()).output();
        String::from_utf8_lossy(&output.unwrap().stderr).into_owned()
    }

    /// Compiles a program, allowing no warning from rustc or from clippy.
    pub fn program(&self, code: &str, edition: &str) -> PathBuf {
        self.write("main.rs", code);
        self.tool("clippy-driver", &["main.rs", "--edition", edition, "-Dwarnings", "-o", "main"]);
        self.path("main")
    }
}

fn built_macro() -> PathBuf {
    use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
    built_library(&format!("{DLL_PREFIX}lexgen_macro-"), DLL_SUFFIX)
}

/// A library that Cargo has built beside this test, by the two ends of its name. Of several, it is the newest.
pub fn built_library(prefix: &str, suffix: &str) -> PathBuf {
    let files = std::env::current_exe().unwrap().parent().unwrap().read_dir().unwrap().flatten();
    let libraries = files.filter(|file| {
        let name = file.file_name().to_string_lossy().into_owned();
        name.starts_with(prefix) && name.ends_with(suffix)
    });
    libraries.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap().path()
}

/// Requires the file at `path` to hold `real`. With `SNAPSHOTS=overwrite`, it is written there first.
pub fn assert_snapshot(path: &str, real: &str) {
    if std::env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
        std::fs::write(path, real).unwrap();
    }
    let kept = std::fs::read_to_string(path).unwrap();
    let differing = real.lines().zip(kept.lines()).find(|(real, kept)| real != kept);
    assert!(real == kept, "{path}: {differing:?}");
}

pub fn run(program: &Path, arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The program may well end without reading.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    })
}

/// What a program prints. It has to succeed.
pub fn printed(program: &Path, input: &[u8]) -> String {
    let output = run(program, &[], input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}
