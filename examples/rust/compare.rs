//! Holds the scanner to the compiler's own lexer. With `--nocapture` it prints the counts.

use std::path::PathBuf;
use std::process::Command;

use ra_ap_rustc_lexer::{FrontmatterAllowed, strip_shebang, tokenize};

use super::{Lexer, SAMPLE};

/// Requires the same boundaries, and counts the tokens.
fn compare(name: &str, source: &str) -> usize {
    let source = source.trim_start_matches('\u{FEFF}');
    let shebang = strip_shebang(source);
    let tokens = tokenize(&source[shebang.unwrap_or(0)..], FrontmatterAllowed::No);
    let (mut lexer, mut start, mut count) = (Lexer::new(source), 0, 0);
    for length in shebang.into_iter().chain(tokens.map(|token| token.len as usize)) {
        lexer.next();
        assert_eq!(lexer.span(), start..start + length, "{name}:{}", lexer.location());
        (start, count) = (start + length, count + 1);
    }
    assert_eq!(lexer.next(), None);
    count
}

#[test]
fn agrees_on_the_awkward_cases() {
    for source in [
        SAMPLE,
        "#!/usr/bin/env run\n#![a]\n#! b",
        r###"br##"a"#"##x r"" r#type c"a\"" b'\'' '\u{1F980}' '"' ''' 'r#a r"""###,
        "1. 1.e3 1.0e-3f32 1e 0xFFu8 0b1.. 1_000.max() x.0.1 /**/ /***/ /*/ */",
    ] {
        compare(source, source);
    }
}

fn files_of_the_dependencies() -> Vec<PathBuf> {
    let arguments = ["metadata", "--format-version=1", "--filter-platform=host-tuple"];
    let metadata = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&metadata.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().iter();
    packages
        .filter(|package| !package["source"].is_null())
        .map(|package| package["manifest_path"].as_str().unwrap().trim_end_matches("Cargo.toml"))
        .flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name())
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file() && path.extension().is_some_and(|ending| ending == "rs"))
        .collect()
}

#[test]
fn agrees_on_every_file_of_the_dependencies() {
    let files = files_of_the_dependencies();
    let mut tokens = 0;
    for path in &files {
        tokens += compare(&path.to_string_lossy(), &std::fs::read_to_string(path).unwrap());
    }
    println!("{} files, {tokens} tokens", files.len());
    assert!(files.len() > 1000);
}

#[test]
fn a_buffer_follows_edits_of_the_dependencies() {
    let openers = ["/*", "*/", "//", "\"", "r#\"", "\"#", "'", "\\", "\n", "é", ""];
    super::random_edits::check_files(files_of_the_dependencies(), &openers);
}
