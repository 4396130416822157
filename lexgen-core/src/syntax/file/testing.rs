//! What the unit tests of the file's reader share.

use super::{Settings, parse};
use crate::source::Source;

/// Returns the message of each diagnostic that reading `text` gives.
pub(super) fn messages(text: &str) -> Vec<String> {
    let (_, diagnostics) = parse(&Source::new("a.l", text.as_bytes()), &Settings::default());
    diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}
