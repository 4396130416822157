//! A buffer exists only in a compiled scanner, so the random specs of `buffers` are chosen here.

use std::path::PathBuf;

fn main() {
    println!("cargo::rerun-if-env-changed=FIRST_SEED");
    let first: u64 = std::env::var("FIRST_SEED").map_or(1000, |seed| seed.parse().unwrap());
    let path = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("scanners.rs");
    std::fs::write(path, lexgen_tests::buffers::scanners(first..first + 12)).unwrap();
}
