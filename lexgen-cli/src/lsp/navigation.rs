//! Going to where a name is declared or used, and to an included file.

use lexgen_automata::span::Span;
use lexgen_core::internal::{Job, SpecTokenKind};
use serde_json::Value;

use super::document::Document;
use super::names::{self, Role};

/// Returns the declaration of the name at `offset`, or the start of the file whose path is there.
pub fn definition(document: &Document, offset: usize) -> Value {
    let job = document.read();
    match included_file_at(document, &job, offset) {
        Some(start) => Value::Array(vec![document.location(Span::new(start, start))]),
        None => locations(document, &job, offset, |role| role == Role::Declares),
    }
}

pub fn references(document: &Document, offset: usize, has_declaration: bool) -> Value {
    locations(document, &document.read(), offset, |role| role != Role::Declares || has_declaration)
}

/// Returns the offset at which that file starts.
fn included_file_at(document: &Document, job: &Job, offset: usize) -> Option<usize> {
    let mut paths = job.spec.tokens.iter().filter(|token| token.kind == SpecTokenKind::IncludePath);
    let path = paths.find(|token| token.span.contains(Span::new(offset, offset)))?;
    Some(document.source.included.iter().find(|file| file.directive == path.span)?.start)
}

fn locations(
    document: &Document,
    job: &Job,
    offset: usize,
    is_wanted: impl Fn(Role) -> bool,
) -> Value {
    let all = names::occurrences(job, &document.source);
    let Some(here) = names::at(&all, offset) else { return Value::Null };
    let wanted = all.iter().filter(|other| other.symbol == here.symbol && is_wanted(other.role));
    wanted.map(|other| document.location(other.span)).collect()
}
