//! Runs the passes on a large stack.

/// Enough for a pattern or an action at the highest limit on nesting. Unused pages cost no memory.
const STACK_BYTES: usize = 64 << 20;

/// Runs passes on a stack of their own: they recurse, and the caller's may be small.
pub(super) fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Some targets have no threads.
            Err(_) => work(),
        }
    })
}
