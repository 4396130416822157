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
include!(concat!(env!("OUT_DIR"), "/usage.rs"));

/// re2c's scanners in `captures.re`. Their input has to end in a NUL.
pub mod captures {
    use workloads::consumer::Digest;

    unsafe extern "C" {
        fn re2c_syslog(input: *const u8, digest: &mut Digest);
        fn re2c_ambiguous(input: *const u8, digest: &mut Digest);
        fn re2c_access(input: *const u8, digest: &mut Digest);
    }

    fn scan(scanner: unsafe extern "C" fn(*const u8, &mut Digest), input: &str) -> Digest {
        assert!(input.ends_with('\0'));
        let mut digest = Digest::default();
        // SAFETY: no rule reads past a NUL.
        unsafe { scanner(input.as_ptr(), &mut digest) };
        digest
    }

    pub fn syslog(input: &str) -> Digest {
        scan(re2c_syslog, input)
    }

    pub fn ambiguous(input: &str) -> Digest {
        scan(re2c_ambiguous, input)
    }

    pub fn access(input: &str) -> Digest {
        scan(re2c_access, input)
    }
}
