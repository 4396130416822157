//! The tests are modules of one program, which links once.

mod actions;
mod against_flex;
mod buffers;
mod building;
mod captures;
mod compiled;
mod driving;
mod errors;
mod guest;
mod hooks;
mod includes;
#[path = "../../installed.rs"]
mod installed;
mod kinds;
mod library;
mod like_rust;
mod linear;
mod macro_errors;
mod output;
mod parsers;
mod pasted;
mod pipeline;
mod positions;
mod rescanning;
mod searching;
#[path = "../../shared_runtime.rs"]
mod shared_runtime;
mod soundness;
mod strain;
mod streams;
mod taking;

use std::fmt::{Debug, Display};

/// Each item as `start..end:token`, or with `!` and its error.
fn listing<T: Debug, E: Display>(
    items: impl IntoIterator<Item = Result<(usize, T, usize), E>>,
) -> String {
    let shown = |item: Result<(usize, T, usize), E>| match item {
        Ok((start, token, end)) => format!("{start}..{end}:{token:?}"),
        Err(error) => format!("!({error})"),
    };
    items.into_iter().map(shown).collect::<Vec<_>>().join(" ").replace('"', "")
}

/// Compiles a program with many scanners to `main`, on the shared runtime.
fn compile_scanners(scratch: &lexgen_tests::compile::Scratch, program: &str, lints: &str) {
    scratch.write("main.rs", shared_runtime::with_shared_runtime(program));
    let [flag, runtime] = &*shared_runtime::RUSTC_ARGUMENTS;
    scratch.tool("rustc", &["main.rs", "--edition=2024", lints, flag, runtime]);
}
