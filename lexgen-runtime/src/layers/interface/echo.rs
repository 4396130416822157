//! Provides `lex.echo()`, which copies the match to standard output.

use ::core::prelude::v1::{AsRef, Err, Some};
use ::std::io::Write;

use super::context::Context;
use super::state::StateStorage;

impl<S: StateStorage> Context<'_, S> {
    pub fn echo(&mut self) {
        if let Err(error) = ::std::io::stdout().write_all(self.view().edited_text().as_ref()) {
            self.storage.state_mut().echo_error = Some(error.kind());
            self.cursor().note_request();
        }
    }
}
