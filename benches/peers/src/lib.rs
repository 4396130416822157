//! The scanners that lexgen is measured against.
#![allow(warnings, reason = "it is other tools' output")]

use workloads::Entry;

macro_rules! from_c {
    ($light:ident, $branching:ident) => {
        use workloads::consumer::Digest;

        unsafe extern "C" {
            fn $light(input: *const u8, length: usize, digest: &mut Digest);
            fn $branching(input: *const u8, length: usize, digest: &mut Digest);
        }

        pub fn scan<const BRANCHES: bool>(input: &str, digest: &mut Digest) {
            let scan = if BRANCHES { $branching } else { $light };
            // SAFETY: the harness puts two NULs after every input, which is on the heap. flex
            // writes a NUL after each token, and puts the byte back before it goes on.
            unsafe { scan(input.as_ptr(), input.len(), digest) }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/peers.rs"));
