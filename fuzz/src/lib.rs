//! What the targets share.

use std::process::ExitCode;
use std::sync::LazyLock;

use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

/// Low limits keep each try quick.
const LIMITS: [&str; 4] =
    ["-Omax-work=300000", "-Omax-dfa-states=2000", "-Omax-expansion=5000", "-Omax-nesting=60"];

pub fn write(name: &str, contents: &[u8]) {
    std::fs::write(FOLDER.path().join(name), contents).unwrap();
}

/// Runs `lexgen` among the files written, and gives its status.
pub fn lexgen(line: &str) -> u8 {
    std::env::set_current_dir(FOLDER.path()).unwrap();
    let words = ["lexgen"].into_iter().chain(line.split(' ')).chain(LIMITS);
    let status = lexgen_cli::execute(words.map(Into::into));
    // Spans keep every text that was ever parsed.
    proc_macro2::extra::invalidate_current_thread_spans();
    (0..=2).find(|&known| status == ExitCode::from(known)).unwrap()
}
