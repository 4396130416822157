//! The one way for a test to be skipped. The tests of several crates take this file in by its path.

use std::io::Write;
use std::process::Command;

/// Returns whether a program that a test needs can be run. If it cannot, the test is reported as skipped.
///
/// # Panics
///
/// If the program is missing and the variable `CI` is set, since nobody would read the report there.
pub fn is_installed(program: &str) -> bool {
    // A version manager's stand-in for a missing program starts, and then fails.
    let version = Command::new(program).arg("--version").output();
    if version.is_ok_and(|output| output.status.success()) {
        return true;
    }
    assert!(std::env::var_os("CI").is_none(), "{program} is not installed, and CI skips no test");
    // The test harness would hide the output of `eprintln!`.
    writeln!(std::io::stderr(), "skipped: {program} is not installed").ok();
    false
}
