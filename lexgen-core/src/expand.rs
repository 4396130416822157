//! What `lexgen!` expands to.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::emit::macro_output;
use crate::source::Source;
use crate::syntax::file::Settings;
use crate::syntax::{Dialect, inline};

/// `read` is given the path of a spec file, and answers with its full path and its bytes.
pub fn expand(
    input: TokenStream,
    read: impl FnOnce(&str) -> Result<(String, Vec<u8>), String>,
) -> TokenStream {
    let Ok(path) = syn::parse2::<syn::LitStr>(input.clone()) else {
        let (spec, places, diagnostics) = inline::parse(input);
        return output(Job::resolve(None, spec, diagnostics), |found| places.ends(found.span));
    };
    let (full_path, bytes) = match read(&path.value()) {
        Ok(file) => file,
        Err(message) => return syn::Error::new(path.span(), message).into_compile_error(),
    };
    let source = Source::new(path.value(), &bytes);
    let scanner = output(Job::read(&source, &Settings::default()), |_| [path.span(); 2]);
    // This is what tells Cargo to build again when the spec changes.
    let full_path = Literal::string(&full_path);
    quote!(#scanner const _: &[::core::primitive::u8] = ::core::include_bytes!(#full_path);)
}

fn output(mut job: Job, place: impl Fn(&Diagnostic) -> [Span; 2]) -> TokenStream {
    let scanner = job.generate(macro_output::scanner);
    let diagnostics = job.take_diagnostics();
    let mut out = TokenStream::new();
    for found in diagnostics.iter().take(100) {
        let mut text = found.plain(job.source);
        if let Some(source) = job.source {
            text += &source.excerpt(found.span);
        }
        out.extend(macro_output::diagnostic(found, &text, place(found)));
    }
    out.extend(scanner.or_else(|| stub(job)));
    out
}

/// A scanner with the spec's names and no rules, so that its uses add no errors of their own.
fn stub(job: Job) -> Option<TokenStream> {
    let has_conflicts = !job.conflicts().is_empty();
    let mut spec = job.spec;
    if spec.dialect == Dialect::Flex || (spec.is_inline && spec.options.lexer.is_none()) {
        return None;
    }
    // The actions stay, lest what only they use be reported as unused, unless they are the mistake.
    if has_conflicts {
        spec.actions.clear();
    }
    spec.rules.clear();
    spec.options.limits = Default::default();
    spec.options.allowed.clear();
    spec.modes.retain(|mode| mode.name.text.is_ascii());
    Job::resolve(job.source, spec, Vec::new()).generate_regardless(macro_output::scanner)
}
