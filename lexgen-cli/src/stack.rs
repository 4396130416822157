//! The stack of a thread that runs passes.

/// The passes recurse as deep as a spec's limits allow, and the main thread's stack may be small.
pub const STACK: usize = 256 << 20;
