//! A scanner, its errors and its warnings as the tokens that the macro expands to.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::allowed_lints::OutputForm;
use super::dispatch::ActionGroup;
use super::features;
use super::holes::{Hole, Holes};
use super::input::EmitInput;
use super::interface::{self, Alias};
use super::pattern_names::PatternNames;
use super::{kinds, origins, runtime};
use crate::actions::parse;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{self, Source};

/// A macro reports at most this many diagnostics.
pub(crate) const MAX_DIAGNOSTICS: usize = 100;

/// Returns all the items of a scanner. `file` is the spec, unless the rules are written in the call.
pub(crate) fn scanner(input: &EmitInput, file: Option<&Source>) -> TokenStream {
    let spec = input.spec;
    let features = features::needed_by(input);
    let mut holes = Holes::default();
    let note_panic = match file {
        Some(file) if features.std => note_panic_method(input, file),
        _ => String::new(),
    };
    let no_patterns = PatternNames::default();
    let interface = interface::generate(
        input,
        &features,
        OutputForm::Macro,
        &no_patterns,
        &mut holes,
        &note_panic,
    );

    let mut hole_for = |tokens: &TokenStream| holes.add(Hole::Tokens(tokens.clone()));
    let kinds = input
        .signature
        .kinds
        .as_ref()
        .map(|kinds| kinds::items(kinds, OutputForm::Macro, &mut hole_for));

    let marked = |span: source::Span, tokens: TokenStream| match file {
        Some(file) => origins::marked_with_lines(file, span, tokens),
        None => tokens,
    };
    let fill = |hole: &Hole| match hole {
        Hole::Block(body) if body.is_block && file.is_none() => body.tokens.clone(),
        Hole::Block(body) => {
            let statements = marked(body.span, body.tokens.clone());
            quote!({ #statements })
        }
        Hole::Statements(body) => marked(body.span, body.tokens.clone()),
        Hole::CaptureNames(_action, names) => quote!((#(#names,)*)),
        Hole::Lex => {
            spec.macro_call.lex_ident.as_ref().map_or_else(|| quote!(lex), |lex| quote!(#lex))
        }
        Hole::AfterVariable(name) => quote!(#name),
        Hole::Tokens(tokens) => tokens.clone(),
    };
    let filled = |text: &str| holes.fill_tokens(parse_generated(text), &fill);

    let mut out = TokenStream::new();
    for code in spec.prologue.iter().chain(&spec.epilogue) {
        let tokens = parse::tokens(code, &spec.options.limits).unwrap_or_default();
        out.extend(marked(code.span, tokens));
    }
    out.extend(parse_generated(&runtime::hidden_module(
        input,
        &features,
        OutputForm::Macro,
        &no_patterns,
    )));
    for alias in &interface.aliases {
        let (name, target) = (parse_generated(&alias.name), &alias.written.tokens);
        let item = quote!(type #name = #target;);
        out.extend(match file {
            Some(file) => origins::through_macro(&origin_macro_name(alias, file), &item),
            None => item,
        });
    }
    out.extend(kinds.as_deref().map(filled));
    out.extend([filled(&interface.items), filled(&interface.actions)]);
    out
}

/// Returns the tokens of text that the emitter has written.
pub(crate) fn parse_generated(text: &str) -> TokenStream {
    text.parse().expect("the emitter writes valid Rust")
}

/// Returns the name of the macro that rustc blames for a mistake in an option's type.
fn origin_macro_name(alias: &Alias, file: &Source) -> Ident {
    match alias.written.span.start {
        // No option in the file names this type.
        0 => origins::macro_name(file, &format!("has_no_option_{}", alias.option)),
        start => origins::macro_name(file, &format!("line_{}", file.line(start))),
    }
}

/// Returns the method that tells, in a debug build, which line of the spec has panicked. The panic's
/// own message can only point at the macro's call.
fn note_panic_method(input: &EmitInput, file: &Source) -> String {
    let dispatch = input.dispatch;
    let mut arms = String::new();
    for (action, &group) in dispatch.groups.iter().enumerate() {
        if group == ActionGroup::General {
            let line = file.line(input.spec.actions[action].span.start);
            arms += &format!("{} => {line},", dispatch.id_pattern_for(action));
        }
    }
    format!(
        "#[cfg(debug_assertions)]
        fn note_panic(__rule: ::core::primitive::u32) {{
            let __line = match __rule {{ {arms} _ => 0 }};
            ::std::eprintln!(\"note: the panic is in the action at {{}}:{{}}\", {:?}, __line);
        }}",
        file.name,
    )
}

/// Makes rustc show `text` at the tokens from `first` to `last`.
pub(crate) fn diagnostic(
    diagnostic: &Diagnostic,
    text: &str,
    [first, last]: [Span; 2],
) -> TokenStream {
    match diagnostic.severity {
        Severity::Error => {
            let mut message = Literal::string(text);
            message.set_span(last);
            let name = quote_spanned!(first=> ::core::compile_error!);
            let arguments = quote_spanned!(last=> {#message});
            quote!(#name #arguments)
        }
        // On stable Rust a macro cannot warn, but it can use something deprecated.
        Severity::Warning => {
            let name = format_ident!("lexgen_warning", span = first);
            quote! {
                const _: () = {
                    #[deprecated(note = #text)]
                    struct lexgen_warning;
                    let _ = #name;
                };
            }
        }
        Severity::Note => TokenStream::new(),
    }
}
