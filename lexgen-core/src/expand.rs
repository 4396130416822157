//! What `lexgen!` expands to.

use std::path::{Path, PathBuf};

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use crate::actions::signature::Signature;
use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::emit::input::EmitInput;
use crate::emit::macro_output;
use crate::includes::{ReadFile, read_includes, read_includes_of_call};
use crate::source::{Source, is_included};
use crate::syntax::file::Settings;
use crate::syntax::{Dialect, inline};

/// Returns the expansion of a call with this `input`, which is rules or the path of a spec file.
///
/// Paths start at `folder`, which holds the crate's manifest.
pub fn expand(input: TokenStream, folder: &Path, read: ReadFile) -> TokenStream {
    let read_from_folder = |path: &Path| read(&folder.join(path));
    let Ok(literal) = syn::parse2::<syn::LitStr>(input.clone()) else {
        return expand_rules(&input, folder, &read_from_folder);
    };
    let path = PathBuf::from(literal.value());
    let mut source = match read_from_folder(&path) {
        Ok(bytes) => Source::new(literal.value(), &bytes),
        Err(why) => {
            let message = format!("cannot read {}: {why}", folder.join(path).display());
            return syn::Error::new(literal.span(), message).into_compile_error();
        }
    };
    read_includes(&mut source, &path, &read_from_folder);
    let job = Job::read(&source, &Settings::default());
    let mut items = scanner_and_diagnostics(job, &|_| [literal.span(); 2]);
    items.extend(dependency(&folder.join(path)));
    items.extend(dependencies_on_includes(&source, folder));
    items
}

/// Returns an item that makes Cargo build the crate again when a file changes.
fn dependency(path: &Path) -> TokenStream {
    let path = Literal::string(&path.to_string_lossy());
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

fn dependencies_on_includes(source: &Source, folder: &Path) -> TokenStream {
    source.included.iter().map(|file| dependency(&folder.join(&file.path))).collect()
}

/// Returns the expansion of a call that has the rules in it.
fn expand_rules(input: &TokenStream, folder: &Path, read: ReadFile) -> TokenStream {
    let inline::ParsedCall { mut spec, spans, mut diagnostics, undecided_cfg } =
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
    let mut source = Source::new("", b"");
    read_includes_of_call(&mut source, &spec.includes, Path::new(""), read);
    diagnostics.append(&mut inline::add_included_definitions(&source, &mut spec));
    let job = Job::resolve(Some(&source), spec, diagnostics);
    let mut items = scanner_and_diagnostics(job, &|diagnostic| {
        let file = source.included_file(diagnostic.span);
        spans.first_and_last(file.map_or(diagnostic.span, |file| file.directive))
    });
    items.extend(dependencies_on_includes(&source, folder));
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
    let file = spec_file(&job);
    let scanner = job.generate(|input| macro_output::scanner(input, file));
    let diagnostics = job.take_diagnostics();
    let mut out = TokenStream::new();
    for diagnostic in diagnostics.iter().take(macro_output::MAX_DIAGNOSTICS) {
        let text = message(diagnostic.clone(), &job);
        out.extend(macro_output::diagnostic(diagnostic, &text, place(diagnostic)));
    }
    out.extend(scanner.or_else(|| stub(job)));
    out
}

/// Returns the spec file, unless the rules are written in the call.
fn spec_file<'a>(job: &Job<'a>) -> Option<&'a Source> {
    if job.spec.is_spec_file() { job.source } else { None }
}

/// Returns the text of a diagnostic. rustc cannot show a place in a spec file or an included one,
/// so the text names and quotes those.
fn message(mut diagnostic: Diagnostic, job: &Job) -> String {
    let is_in_file = |span| job.spec.is_spec_file() || is_included(span);
    match job.source {
        Some(source) if is_in_file(diagnostic.span) => {
            diagnostic.related.retain(|&(span, _)| is_in_file(span));
            let (file, span) = source.locate(diagnostic.span);
            diagnostic.to_plain_text(Some(source)) + &file.excerpt(span)
        }
        _ => diagnostic.to_plain_text(None),
    }
}

/// Returns a scanner with the spec's names and no rules, so that its uses add no further errors.
fn stub(job: Job) -> Option<TokenStream> {
    let has_conflicts = !job.conflicts().is_empty();
    let Signature { token, error, extra, .. } = &job.signature;
    let borrows_input =
        [token, error, extra].iter().any(|ty| job.signature.span_if_borrows_input(ty).is_some());
    let file = spec_file(&job);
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
    let emit = |input: &EmitInput| macro_output::scanner(input, file);
    Job::resolve(job.source, spec, Vec::new()).generate_despite_errors(emit)
}
