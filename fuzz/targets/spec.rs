//! Any bytes as a spec, through each command.
#![no_main]

use lexgen_fuzz::{lexgen, write};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    write("spec.l", data);
    write("input", &data[data.len().saturating_sub(40)..]);
    match data.len() % 6 {
        0 => _ = lexgen("spec.l"),
        1 => _ = lexgen("check --warn=all spec.l"),
        2 => _ = lexgen("run --trace spec.l input"),
        3 => _ = lexgen("show spec.l --dfa --flex"),
        4 => assert_ne!(lexgen("diff spec.l spec.l"), 1),
        _ if lexgen("import spec.l -o imported.l") == 0 => {
            assert_ne!(lexgen("diff --flex --by-order spec.l imported.l"), 1);
            // Only its size can keep an import from generating, and `run` minds that too.
            assert!(lexgen("imported.l") == 0 || lexgen("run --flex spec.l input") == 2);
        }
        _ => {}
    }
});
