//! Finds the methods of `lex`, the borrowing types and the options that cannot go together.

use lexgen_automata::grammar::requirements::{Method, Requirements};

use super::record::Actions;
use super::signature::Signature;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::SyntaxTree;
use crate::syntax::options::Options;

/// The methods that the option `stream` rules out, each with the reason.
const NOT_WITH_STREAM: [(Method, &str); 6] = [
    (Method::Rest, "what it returns would depend on where the chunks are cut"),
    (Method::SourceText, "a stream holds only the part of its input that it is scanning"),
    (Method::Bump, "the text to take may not have arrived, and an action cannot wait for it"),
    (Method::Input, "the next character may not have arrived, and an action cannot wait for it"),
    (Method::Unput, "it rewrites the input, which a stream lends to its tokens"),
    (Method::Include, "it replaces the input, which a stream lends to its tokens"),
];

/// The methods that the option `incremental` rules out, each with the reason.
const NOT_WITH_INCREMENTAL: [(Method, &str); 5] = [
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
pub(crate) fn allows_stream(requirements: &Requirements, signature: &Signature) -> bool {
    let only_stream = Options { stream: Some(Span::default()), ..Options::default() };
    report_with_borrowed_token(requirements, signature).is_none()
        && find(requirements, signature, &only_stream).is_empty()
}

/// Returns a call of `report` and the place where the token borrows the input, if the spec has both.
fn report_with_borrowed_token(
    requirements: &Requirements,
    signature: &Signature,
) -> Option<(Span, Span)> {
    requirements.first_use(Method::Report).zip(signature.span_if_borrows_input(&signature.token))
}

/// A call that cannot work if it means lexgen's method, but may mean one that the user has given the
/// context.
pub(crate) struct RefusedCall {
    pub(crate) method: Method,
    pub(crate) error: Diagnostic,
}

impl RefusedCall {
    /// Whether the call may mean another method of that name. Only rustc can then tell which it means.
    pub(crate) fn may_be_users_own(&self, spec: &SyntaxTree, actions: &Actions) -> bool {
        // Outside the actions, a variable called `lex` need not be the context.
        let mut code = actions.by_index.iter().chain(actions.around_actions());
        let is_in_action = code.any(|action| action.uses.methods.has(self.method));
        let is_declared = self.method.names().any(|name| actions.helpers.contains_key(name));
        spec.is_macro_call() || is_declared || !is_in_action
    }
}

/// Returns the calls of `report` and `take` that cannot work in this spec.
pub(crate) fn refused_calls(
    spec: &SyntaxTree,
    requirements: &Requirements,
    signature: &Signature,
) -> Vec<RefusedCall> {
    let mut refused = Vec::new();
    if let Some((call, token)) = report_with_borrowed_token(requirements, signature)
        && spec.options.stream.is_some()
    {
        let error = Diagnostic::error(call, "`lex.report()` cannot be used with tokens that borrow from a stream")
            .label("the token waits behind the error and can outlast the buffer, so it has to own its data");
        let error = because_of(error, token, "that type");
        refused.push(RefusedCall { method: Method::Report, error });
    }
    if let Some(call) = requirements.first_use(Method::Take)
        && !spec.has_taken_rule()
    {
        let rule = if spec.is_macro_call() { "`taken => ..`" } else { "`<<TAKEN>>`" };
        let error =
            Diagnostic::error(call, "`lex.take()` needs a rule for the bytes that it takes")
                .label(format!("add a rule {rule}, whose `lex.text()` is those bytes"));
        refused.push(RefusedCall { method: Method::Take, error });
    }
    refused
}

/// Returns an error for each conflict.
pub(crate) fn find(
    requirements: &Requirements,
    signature: &Signature,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut errors = method_conflicts(requirements, signature, options);
    errors.append(&mut lifetime_conflicts(signature, options));
    if let (Some(main), Some(no_std)) = (options.main, options.no_std) {
        let error = Diagnostic::error(main, "`main` reads files, which needs `std`");
        errors.push(because_of(error, no_std, "`no_std`"));
    }
    errors
}

/// Adds the `cause` of a conflict to its error. An option from outside the spec has no place to mark.
fn because_of(error: Diagnostic, cause: Span, cause_name: &str) -> Diagnostic {
    if cause == Span::default() {
        return error.help(format!("{cause_name} was turned on by `-O` or by the build script"));
    }
    error.related(cause, "because of this")
}

fn method_conflicts(
    requirements: &Requirements,
    signature: &Signature,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    // `cause` is where the spec has what rules the method out, if it has that at all.
    let mut refuse = |method: Method, cause: Option<Span>, cause_name: &str, reason: &str| {
        if let (Some(call), Some(cause)) = (requirements.first_use(method), cause) {
            let message = format!("`lex.{}()` cannot be used with {cause_name}", method.name());
            let error = Diagnostic::error(call, message).label(reason);
            errors.push(because_of(error, cause, cause_name));
        }
    };
    for (method, reason) in NOT_WITH_STREAM {
        refuse(method, options.stream, "`stream`", reason);
    }
    for (method, reason) in NOT_WITH_INCREMENTAL {
        refuse(method, options.incremental, "`incremental`", reason);
    }
    let borrowing_token = signature.span_if_borrows_input(&signature.token);
    for method in [Method::Unput, Method::Include] {
        let reason = "the text may then be the lexer's own, so tokens have to own their data";
        refuse(method, borrowing_token, "tokens that borrow", reason);
    }
    if options.stream.is_some() {
        let reason = "a queued token can outlast the buffer, so it has to own its data";
        refuse(Method::Emit, borrowing_token, "tokens that borrow from a stream", reason);
    }
    refuse(Method::Echo, options.no_std, "`no_std`", "there is no standard output to write to");
    errors
}

/// A stream and a token buffer both outlive the text that they scan, which limits what can borrow it.
fn lifetime_conflicts(signature: &Signature, options: &Options) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let extra_or_error = borrowing_extra_or_error(signature);
    if let (Some(ty), Some(stream)) = (extra_or_error, options.stream) {
        let error = Diagnostic::error(ty, "on a stream, only tokens can borrow the input")
            .label("this can outlast the buffer");
        errors.push(because_of(error, stream, "`stream`"));
    }
    let any_type = signature.span_if_borrows_input(&signature.token).or(extra_or_error);
    if let (Some(ty), Some(incremental)) = (any_type, options.incremental) {
        let error = Diagnostic::error(ty, "with `incremental`, nothing can borrow the input")
            .label("a buffer outlasts its text")
            .help("let a token own its data, or index the text with the token's span");
        errors.push(because_of(error, incremental, "`incremental`"));
    }
    if let Some(option) = options.stream.or(options.incremental)
        && signature.lifetimes.has_bound_on_input()
    {
        let lexer = options.lexer.as_ref().map_or(option, |lexer| lexer.span);
        let error = Diagnostic::error(lexer, "no bound can mention the input's lifetime here")
            .label("the input changes as the scanner goes on");
        let name = if options.stream.is_some() { "`stream`" } else { "`incremental`" };
        errors.push(because_of(error, option, name));
    }
    errors
}

/// Returns where the type of `extra`, or else that of errors, is written, if it borrows the input.
fn borrowing_extra_or_error(signature: &Signature) -> Option<Span> {
    let extra = signature.span_if_borrows_input(&signature.extra);
    extra.or(signature.span_if_borrows_input(&signature.error))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::actions::testing::{Analysis, analyze_spec};

    fn analyze(options: &str, action: &str) -> Analysis {
        analyze_spec(&format!("%option dialect=lexgen {options}\n%%\na {action}\n"))
    }

    fn messages(options: &str, action: &str) -> Vec<String> {
        let Analysis { spec, signature, actions, .. } = analyze(options, action);
        let errors = find(&actions.requirements, &signature, &spec.options);
        errors.into_iter().map(|error| error.message).collect()
    }

    #[test]
    fn an_option_rules_out_a_method() {
        assert_eq!(messages("stream", "lex.rest()"), ["`lex.rest()` cannot be used with `stream`"]);
        assert_eq!(messages("incremental", "lex.rest()"), [""; 0]);
    }

    #[test]
    fn an_option_from_outside_the_spec_is_named_and_not_marked() {
        let Analysis { mut spec, signature, actions, .. } = analyze("", "lex.rest()");
        spec.options.set_from_argument("stream").unwrap();
        let errors = find(&actions.requirements, &signature, &spec.options);
        assert_eq!(errors[0].related, []);
        assert_eq!(errors[0].help, ["`stream` was turned on by `-O` or by the build script"]);
    }

    #[test]
    fn on_a_stream_only_tokens_can_borrow() {
        assert_eq!(messages(r#"stream token="&str""#, ";"), [""; 0]);
        assert_eq!(
            messages(r#"stream extra="&str""#, ";"),
            ["on a stream, only tokens can borrow the input"]
        );
    }

    #[test]
    fn a_stream_is_not_allowed_if_a_queued_token_borrows() {
        let owning = analyze("token=String", "lex.emit(x)");
        assert!(allows_stream(&owning.actions.requirements, &owning.signature));
        let borrowing = analyze(r#"token="&str""#, "lex.emit(x)");
        assert!(!allows_stream(&borrowing.actions.requirements, &borrowing.signature));
    }
}
