//! The generator as a library. All that is public here is promised for good.

mod diagnostic;
mod error;
mod matches;
mod scanner;
mod spec;

pub use diagnostic::{Diagnostic, Place, Related, render};
pub use error::Error;
pub use matches::{Match, Matches};
pub use scanner::Scanner;
pub use spec::{ParseOptions, Spec};

/// Enough for a pattern or an action at the highest limit on nesting. It is only reserved.
const STACK: usize = 64 << 20;

/// Runs passes on a stack of their own: they recurse, and the caller's may be small.
fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Some targets have no threads.
            Err(_) => work(),
        }
    })
}
