//! The `lexgen` command.
#![forbid(unsafe_code)]

use std::process::ExitCode;

use lexgen_cli::STACK;

fn main() -> ExitCode {
    let execute = || lexgen_cli::execute(std::env::args_os());
    match std::thread::Builder::new().stack_size(STACK).spawn(execute) {
        Ok(work) => work.join().unwrap_or(ExitCode::from(101)),
        Err(_) => execute(),
    }
}
