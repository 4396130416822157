//! `lexgen lsp`: a language server for specs.
//!
//! A request that takes only a reading of the text is answered at once, by `server`. Diagnostics, and
//! whatever takes an automaton, are worked out on other threads, by `background`.

mod background;
mod capabilities;
mod completion;
mod diagnostics;
mod document;
mod hover;
mod names;
mod navigation;
mod outline;
mod rename;
mod semantic_tokens;
mod server;
mod transport;
mod uri;

use clap::Args;

use crate::console::{Answer, Failure};

/// Serve the Language Server Protocol on standard input and output
#[derive(Args)]
#[command(
    after_help = "Example, for Neovim:\n  vim.lsp.start({ name = 'lexgen', cmd = { 'lexgen', 'lsp' } })"
)]
pub struct Arguments {
    /// Accepted because some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

/// The answer is no if the editor leaves without `shutdown`, as the protocol has it.
pub fn serve(_: &Arguments) -> Result<Answer, Failure> {
    let mut input = std::io::stdin().lock();
    let mut server = server::Server::default();
    while let Some(message) = transport::receive(&mut input) {
        if server.handle(message).is_break() {
            break;
        }
    }
    Ok(server.is_shut_down().into())
}
