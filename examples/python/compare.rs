//! Holds the scanner to CPython's `tokenize`, which takes a minute for its whole library:
//!
//!     cargo test --example python -- --include-ignored --nocapture

use std::process::Command;

use super::installed::is_installed;
use super::listing;

/// What Python prints, if it is installed.
fn python(program: &str, argument: &str) -> Option<String> {
    if !is_installed("python3.11") {
        return None;
    }
    let output = Command::new("python3.11").args(["-c", program, argument]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(String::from_utf8(output.stdout).unwrap())
}

fn compare(every_nth_file: &str) {
    let Some(output) = python(include_str!("oracle.py"), every_nth_file) else { return };
    let (mut files, mut tokens) = (0, 0);
    for file in output.split_terminator("\n\n") {
        let (path, expected) = file.split_once('\n').unwrap();
        let found = listing(&std::fs::read_to_string(path).unwrap());
        for (found, expected) in found.iter().zip(expected.lines()) {
            assert_eq!(found, expected, "{path}");
        }
        assert_eq!(found.len(), expected.lines().count(), "{path}");
        (files, tokens) = (files + 1, tokens + found.len());
    }
    println!("{files} files, {tokens} tokens");
    assert!(files > 10);
}

#[test]
fn blocks_open_and_close() {
    let lines = listing("if a:\n\tb\n  c");
    let kinds: Vec<_> = lines.iter().filter_map(|line| line.split(' ').next()).collect();
    let expected =
        "NAME NAME OP NEWLINE INDENT NAME NEWLINE DEDENT ERRORTOKEN NAME NEWLINE ENDMARKER";
    assert_eq!(kinds.join(" "), expected);
}

#[test]
fn agrees_on_part_of_the_standard_library() {
    compare("12");
}

#[test]
#[ignore = "slow"]
fn agrees_on_the_whole_standard_library() {
    compare("1");
}

#[test]
fn a_buffer_follows_edits_of_the_standard_library() {
    let program = "import sys, sysconfig; print(sysconfig.get_path(sys.argv[1]))";
    let Some(folder) = python(program, "stdlib") else { return };
    let files = walkdir::WalkDir::new(folder.trim_end())
        .max_depth(1)
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "py"));
    let openers = ["\"\"\"", "'", "#", "(", ")", "\\\n", "\n", "\n  ", "\t", "é", ""];
    super::random_edits::check_files(files.collect(), &openers);
}
