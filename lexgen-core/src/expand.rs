//! What `lexgen!` expands to.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use crate::actions::signature::Signature;
use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::emit::input::EmitInput;
use crate::emit::macro_output;
use crate::source::Source;
use crate::syntax::file::Settings;
use crate::syntax::{Dialect, inline};

/// Returns the expansion of a call with this `input`, which is rules or the path of a spec file.
///
/// `read` is given such a path, and returns the full path and the bytes of the file.
pub fn expand(
    input: TokenStream,
    read: impl FnOnce(&str) -> Result<(String, Vec<u8>), String>,
) -> TokenStream {
    let Ok(path) = syn::parse2::<syn::LitStr>(input.clone()) else {
        return expand_rules(&input);
    };
    let (full_path, bytes) = match read(&path.value()) {
        Ok(file) => file,
        Err(message) => return syn::Error::new(path.span(), message).into_compile_error(),
    };
    let source = Source::new(path.value(), &bytes);
    let scanner =
        scanner_and_diagnostics(Job::read(&source, &Settings::default()), &|_| [path.span(); 2]);
    // This is what tells Cargo to build again when the spec changes.
    let full_path = Literal::string(&full_path);
    quote!(#scanner const _: &[::core::primitive::u8] = ::core::include_bytes!(#full_path);)
}

/// Returns the expansion of a call that has the rules in it.
fn expand_rules(input: &TokenStream) -> TokenStream {
    let inline::ParsedCall { mut spec, spans, diagnostics, undecided_cfg } =
        inline::parse(input.clone());
    let conditions = std::mem::take(&mut spec.macro_call.cfg_conditions);
    // A macro cannot evaluate a `cfg`. It calls itself with both answers, and rustc keeps one call.
    if let Some(condition) = undecided_cfg {
        let [yes, no] =
            [true, false].map(|holds| inline::with_cfg_answer(input, &condition, holds));
        let own_path = own_path();
        return quote! {
            #[cfg(#condition)] #own_path! { #yes }
            #[cfg(not(#condition))] #own_path! { #no }
        };
    }
    let items = scanner_and_diagnostics(Job::resolve(None, spec, diagnostics), &|diagnostic| {
        spans.first_and_last(diagnostic.span)
    });
    if conditions.is_empty() {
        return items;
    }
    // An attribute holds for one item, and a macro's call is one.
    quote! {
        #(#[cfg(#conditions)])* macro_rules! __lexgen_items { ($($item:tt)*) => { $($item)* } }
        #(#[cfg(#conditions)])* __lexgen_items! { #items }
    }
}

/// Returns the path by which the macro was called, since its crate may have another name there.
/// rustc tells a macro that only as source text.
fn own_path() -> TokenStream {
    let call = Span::call_site().source_text().unwrap_or_default();
    let written = call.split_once('!').and_then(|(path, _)| syn::parse_str::<syn::Path>(path).ok());
    written.map_or(quote!(::lexgen_macro::lexgen), |path| quote!(#path))
}

/// Returns the job's scanner after its diagnostics. `place` gives the first and the last token that
/// rustc is to show a diagnostic at.
fn scanner_and_diagnostics(mut job: Job, place: &dyn Fn(&Diagnostic) -> [Span; 2]) -> TokenStream {
    let file = job.source;
    let scanner = job.generate(|input| macro_output::scanner(input, file));
    let diagnostics = job.take_diagnostics();
    let mut out = TokenStream::new();
    for diagnostic in diagnostics.iter().take(macro_output::MAX_DIAGNOSTICS) {
        let mut text = diagnostic.to_plain_text(job.source);
        if let Some(source) = job.source {
            text += &source.excerpt(diagnostic.span);
        }
        out.extend(macro_output::diagnostic(diagnostic, &text, place(diagnostic)));
    }
    out.extend(scanner.or_else(|| stub(job)));
    out
}

/// Returns a scanner with the spec's names and no rules, so that its uses add no further errors.
fn stub(job: Job) -> Option<TokenStream> {
    let has_conflicts = !job.conflicts().is_empty();
    let Signature { token, error, extra, .. } = &job.signature;
    let borrows_input =
        [token, error, extra].iter().any(|ty| job.signature.span_if_borrows_input(ty).is_some());
    let mut spec = job.spec;
    if spec.dialect == Dialect::Flex || !job.signature.is_lexer_name_known {
        return None;
    }
    // Without the actions, rustc would call what they use unused. So they go only if they conflict.
    if has_conflicts {
        spec.actions.clear();
        if borrows_input {
            spec.options.incremental = None;
        }
    }
    spec.rules.clear();
    spec.options.limits = Default::default();
    spec.options.allowed_findings.clear();
    spec.modes.retain(|mode| mode.name.text.is_ascii());
    let emit = |input: &EmitInput| macro_output::scanner(input, job.source);
    Job::resolve(job.source, spec, Vec::new()).generate_despite_errors(emit)
}
