//! The scanners of an earlier commit of lexgen. Without `run.py --baseline`, there are none.
//!
//! This crate does not depend on the working copy of lexgen, so a change there does not rebuild it.
#![allow(warnings, reason = "it is another version's output")]

use workloads::Entry;

// Cargo does not know of this crate. `build.rs` tells rustc which folder it is in.
#[cfg(has_baseline)]
extern crate lexgen_macro;

include!(concat!(env!("OUT_DIR"), "/scanners.rs"));
include!(concat!(env!("OUT_DIR"), "/usage.rs"));
