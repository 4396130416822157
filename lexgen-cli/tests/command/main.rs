//! The `lexgen` command, run as a user runs it. The tests are modules of one program.

mod automaton;
mod captures;
mod check;
mod diff;
mod docs;
mod generate;
mod hostile;
mod import;
mod includes;
#[path = "../../../tests/installed.rs"]
mod installed;
mod lsp;
mod mistakes;
mod run;
mod rust_files;
#[path = "../../../tests/shared_runtime.rs"]
mod shared_runtime;
mod show;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const LEXGEN: &str = env!("CARGO_BIN_EXE_lexgen");

fn in_repository(path: &str) -> String {
    format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Where a test's commands run.
struct Folder(TempDir);

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    fn empty() -> Folder {
        Folder::with::<&str>(&[])
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn execute(&self, command: &mut Command, input: &[u8]) -> Outcome {
        command
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The command may well end without reading.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Outcome { status: output.status.code().unwrap_or(-1), out, err }
    }

    fn lexgen(&self, arguments: &[&str]) -> Outcome {
        self.lexgen_on(arguments, "")
    }

    fn lexgen_on(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        self.execute(Command::new(LEXGEN).args(arguments), input.as_ref())
    }

    /// A line for bash, with `lexgen` on the path and the checkout in `LEXGEN`.
    fn shell(&self, line: &str) -> Outcome {
        let path = format!(
            "{}:{}",
            Path::new(LEXGEN).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut bash = Command::new("bash");
        bash.args(["-o", "pipefail", "-c", line])
            .env("PATH", path)
            .env("LEXGEN", in_repository(""));
        // A crate that a test makes has the dependencies of ours, and keeps them built.
        bash.env("CARGO_NET_OFFLINE", "true").env("CARGO_TARGET_DIR", env!("CARGO_TARGET_TMPDIR"));
        self.execute(&mut bash, b"")
    }
}

impl Outcome {
    /// Standard output, of a command that has to succeed.
    #[track_caller]
    fn printed(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.out
    }

    /// Requires a status, and each of some texts in what was printed.
    #[track_caller]
    fn says(&self, status: i32, texts: &[&str]) {
        let all = format!("{}{}", self.out, self.err);
        assert_eq!(self.status, status, "{all}");
        texts.iter().for_each(|text| assert!(all.contains(text), "no {text:?} in:\n{all}"));
    }

    fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// What `run --format json` printed, as rule, start and end.
    fn matches(&self) -> Vec<[u64; 3]> {
        self.json()
            .iter()
            .map(|row| ["rule", "start", "end"].map(|field| row[field].as_u64().unwrap()))
            .collect()
    }
}
