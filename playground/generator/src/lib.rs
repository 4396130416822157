//! The generator's side of the playground. It takes a request as JSON, calls what the `lexgen`
//! command calls, and replies with JSON. `../src/protocol.ts` has the same types for the page.
#![forbid(unsafe_code)]

mod attempt;
mod automata;
mod findings;
mod matches;
mod offsets;
mod steps;

use std::io;
use std::path::Path;

use lexgen_core::internal::{Job, Settings, Source, read_includes, source_file};
use serde::{Deserialize, Serialize};

#[cfg(target_arch = "wasm32")]
wasm_minimal_protocol::initiate_protocol!();

#[derive(Deserialize)]
struct Request {
    spec: String,
    sample: String,
    #[serde(flatten)]
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Question {
    Scan,
    Automaton(automata::Choice),
    Rust,
}

/// The reply to `Question::Scan`.
#[derive(Serialize)]
struct Analysis {
    #[serde(flatten)]
    spec: findings::CheckedSpec,
    /// This is `None` if the spec has errors that keep it from scanning.
    scan: Option<matches::Scan>,
}

/// Returns the reply as JSON, or else a message for the user.
#[cfg_attr(target_arch = "wasm32", wasm_minimal_protocol::wasm_func)]
pub fn answer(request: &[u8]) -> Result<Vec<u8>, String> {
    let Request { spec, sample, question } =
        serde_json::from_slice(request).map_err(|error| error.to_string())?;
    let mut source = Source::new("spec.l", spec.as_bytes());
    let refuse = |_: &Path| Err(io::Error::other("the playground has no other files"));
    read_includes(&mut source, Path::new("spec.l"), &refuse);
    let reply = match question {
        Question::Scan => serde_json::to_vec(&Analysis {
            spec: findings::check(&mut read(&source), &source),
            scan: matches::scan(&mut read(&source), &sample),
        }),
        Question::Automaton(choice) => {
            serde_json::to_vec(&automata::show(&source, &sample, &choice)?)
        }
        Question::Rust => {
            let mut job = read(&source);
            let rust = job.generate(|scanner| source_file(scanner, &source));
            serde_json::to_vec(&rust.ok_or_else(|| first_error(&mut job))?)
        }
    };
    reply.map_err(|error| error.to_string())
}

fn read(source: &Source) -> Job<'_> {
    Job::read(source, &Settings::default())
}

/// Returns a message for a job whose passes have failed.
fn first_error(job: &mut Job) -> String {
    let diagnostics = job.take_diagnostics();
    match diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        Some(error) => error.to_plain_text(job.source),
        None => "the spec has an error".into(),
    }
}
