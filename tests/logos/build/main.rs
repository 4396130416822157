//! Writes random enums twice over, for lexgen-logos and for logos. `SEEDS=first..end` chooses them.

mod random;

use std::ops::Range;
use std::path::PathBuf;

use random::{RandomEnum, random_enum};

/// Clippy runs no test, so a few enums are enough for it to see the code around them.
const DEFAULT_SEEDS: Range<u64> = if cfg!(clippy) { 0..5 } else { 0..90 };

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("SEEDS") else { return DEFAULT_SEEDS };
    let (first, end) = text.split_once("..").expect("SEEDS is written `first..end`");
    first.parse().unwrap()..end.parse().unwrap()
}

fn main() {
    println!("cargo:rerun-if-changed=build");
    println!("cargo:rerun-if-env-changed=SEEDS");
    let (mut modules, mut cases, mut verdicts) = (String::new(), String::new(), String::new());
    for seed in seeds() {
        let RandomEnum { source, is_bytes, has_assertions, pieces } = random_enum(seed);
        let derives = [lexgen_core::internal::derive_logos, logos_codegen::generate];
        let [ours_refuses, real_refuses] = derives
            .map(|derive| derive(source.parse().unwrap()).to_string().contains("compile_error"));
        verdicts += &format!(
            "Verdict {{ source: {source:?}, is_refused_by_ours: {ours_refuses}, is_refused_by_real: {real_refuses} }},\n"
        );
        if ours_refuses || real_refuses {
            continue;
        }
        modules += &format!(
            "mod ours_{seed} {{ use super::Failure;
                #[derive(logos::Logos, Clone, Debug)] {source}
                scan_with!(logos, {is_bytes}); }}
            mod real_{seed} {{ use super::Failure; use real_logos as logos;
                #[derive(logos::Logos, Clone, Debug)] #[logos(crate = real_logos)] {source}
                scan_with!(real_logos, {is_bytes}); }}\n"
        );
        cases += &format!(
            "Case {{ seed: {seed}, source: {source:?}, is_bytes: {is_bytes}, has_assertions: {has_assertions},
                pieces: &{pieces:?}, ours: ours_{seed}::scan, real: real_{seed}::scan }},\n"
        );
    }
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("enums.rs");
    let code = format!(
        "{modules} pub const CASES: &[Case] = &[{cases}]; pub const VERDICTS: &[Verdict] = &[{verdicts}];"
    );
    std::fs::write(out, code).unwrap();
}
