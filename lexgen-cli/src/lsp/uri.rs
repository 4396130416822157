//! Between paths and `file:` URIs. A URI is otherwise kept as the editor wrote it, since editors differ
//! in what they escape, and some leave even brackets as they are.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const SCHEME: &str = "file://";

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Returns `None` for a document that is no file, such as one that has never been saved.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let path = percent_decode_str(uri.strip_prefix(SCHEME)?).decode_utf8().ok()?;
    // On Windows a slash comes before the letter of the drive.
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
}

pub fn from_path(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("{SCHEME}/{}", utf8_percent_encode(text.trim_start_matches('/'), ESCAPED))
}
