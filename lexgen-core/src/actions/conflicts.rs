//! Which methods of `lex` go with which options.

use lexgen_automata::grammar::requirements::{Method, Requirements};

use super::signature::Signature;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::options::Options;

const NOT_ON_STREAMS: [(Method, &str); 6] = [
    (Method::Rest, "what it returns would depend on where the chunks are cut"),
    (Method::SourceText, "a stream holds only the part of its input that it is scanning"),
    (Method::Bump, "the text to take may not have arrived, and an action cannot wait for it"),
    (Method::Input, "the next character may not have arrived, and an action cannot wait for it"),
    (Method::Unput, "it rewrites the input, which a stream lends to its tokens"),
    (Method::Include, "it replaces the input, which a stream lends to its tokens"),
];

const NOT_IN_BUFFERS: [(Method, &str); 5] = [
    (
        Method::Location,
        "every line break would change all later tokens; the buffer has `location_of`",
    ),
    (Method::SourceText, "every edit would change every token"),
    (Method::Unput, "a buffer's tokens are those of its text, which this rewrites"),
    (Method::Include, "a buffer's tokens are those of its text, and of no other"),
    (Method::Echo, "actions run again after an edit, and on a wrong guess"),
];

/// Whether the option `stream` would meet no conflict.
pub fn allows_stream(requirements: &Requirements, signature: &Signature) -> bool {
    let queues_borrowed = requirements.has(Method::Emit)
        && signature.span_if_borrows_input(&signature.token).is_some();
    !NOT_ON_STREAMS.iter().any(|(method, _)| requirements.has(*method))
        && signature
            .span_if_borrows_input(&signature.extra)
            .or(signature.span_if_borrows_input(&signature.error))
            .is_none()
        && !queues_borrowed
        && !signature.lifetimes.bind_input()
}

/// An error for each pair of a method and an option that cannot work.
pub fn find(
    requirements: &Requirements,
    signature: &Signature,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut refuse = |method: Method, other: Option<Span>, with: &str, why: &str| {
        if let (Some(span), Some(other)) = (requirements.first_use(method), other) {
            let message = format!("`lex.{}()` cannot be used with {with}", method.name());
            let error = Diagnostic::error(span, message).label(why);
            errors.push(error.related(other, "because of this"));
        }
    };
    let token = signature.span_if_borrows_input(&signature.token);
    for (method, why) in NOT_ON_STREAMS {
        refuse(method, options.stream, "`stream`", why);
    }
    for (method, why) in NOT_IN_BUFFERS {
        refuse(method, options.incremental, "`incremental`", why);
    }
    for method in [Method::Unput, Method::Include] {
        let why = "the text may then be the lexer's own, so tokens have to own their data";
        refuse(method, token, "tokens that borrow", why);
    }
    let why = "a queued token can outlast the buffer, so it has to own its data";
    refuse(Method::Emit, options.stream.and(token), "tokens that borrow from a stream", why);
    refuse(Method::Echo, options.no_std, "`no_std`", "there is no standard output to write to");

    let kept = signature
        .span_if_borrows_input(&signature.extra)
        .or(signature.span_if_borrows_input(&signature.error));
    if let (Some(kept), Some(stream)) = (kept, options.stream) {
        let error = Diagnostic::error(kept, "on a stream, only tokens can borrow the input");
        errors.push(error.label("this can outlast the buffer").related(stream, "because of this"));
    }
    if let (Some(borrowing), Some(incremental)) = (token.or(kept), options.incremental) {
        let error =
            Diagnostic::error(borrowing, "with `incremental`, nothing can borrow the input")
                .label("a buffer outlasts its text")
                .help("let a token own its data, or cut the text by the token's span");
        errors.push(error.related(incremental, "because of this"));
    }
    if let (Some(lexer), Some(option)) = (&options.lexer, options.stream.or(options.incremental))
        && signature.lifetimes.bind_input()
    {
        let message = "no bound can mention the input's lifetime here";
        let error = Diagnostic::error(lexer.span, message)
            .label("the input changes as the scanner goes on");
        errors.push(error.related(option, "because of this"));
    }
    if let (Some(main), Some(no_std)) = (options.main, options.no_std) {
        let error = Diagnostic::error(main, "`main` reads files, which needs `std`");
        errors.push(error.related(no_std, "because of this"));
    }
    errors
}
