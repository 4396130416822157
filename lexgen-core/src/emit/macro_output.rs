//! A scanner, its errors and its warnings as the tokens that the macro expands to.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::allowed::Form;
use super::dispatch::Group;
use super::features;
use super::holes::{Hole, Holes};
use super::input::EmitInput;
use super::interface::{self, Alias};
use super::pattern_names::PatternNames;
use super::{origins, runtime};
use crate::actions::parse;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{self, Source};

/// A macro's input can have any number of mistakes, and nobody reads more than these.
pub const MOST_DIAGNOSTICS: usize = 100;

/// `file` is the spec, unless the rules are written in the call.
pub fn scanner(scanner: &EmitInput, file: Option<&Source>) -> TokenStream {
    let spec = scanner.spec;
    let features = features::needed_by(scanner);
    let mut holes = Holes::default();
    let note = file.filter(|_| features.std).map(|file| note_on_panic(scanner, file));
    let interface =
        interface::generate(scanner, &features, Form::Macro, &mut holes, &note.unwrap_or_default());

    let marked = |span: source::Span, tokens: TokenStream| match file {
        Some(file) => origins::marked(file, span, tokens),
        None => tokens,
    };
    let fill = |hole: &Hole| match hole {
        Hole::Block(body) if body.is_block && file.is_none() => body.tokens.clone(),
        Hole::Block(body) => {
            let statements = marked(body.span, body.tokens.clone());
            quote!({ #statements })
        }
        Hole::Statements(body) => marked(body.span, body.tokens.clone()),
        Hole::Variables(_action, names) => quote!((#(#names,)*)),
        Hole::Lex => {
            spec.macro_call.lex_ident.as_ref().map_or_else(|| quote!(lex), |lex| quote!(#lex))
        }
        Hole::Tokens(tokens) => tokens.clone(),
    };
    let filled = |text: &str| holes.fill_tokens(parsed(text), &fill);

    let mut out = TokenStream::new();
    for code in spec.prologue.iter().chain(&spec.epilogue) {
        let tokens = parse::tokens(code, &spec.options.limits).unwrap_or_default();
        out.extend(marked(code.span, tokens));
    }
    let no_patterns = PatternNames::default();
    out.extend(parsed(&runtime::hidden_module(scanner, &features, Form::Macro, &no_patterns)));
    for alias in &interface.aliases {
        let (name, target) = (parsed(&alias.name), &alias.written.tokens);
        let item = quote!(type #name = #target;);
        out.extend(match file {
            Some(file) => origins::through(&origin_of(alias, file), &item),
            None => item,
        });
    }
    out.extend([filled(&interface.items), filled(&interface.actions)]);
    out
}

pub fn parsed(text: &str) -> TokenStream {
    text.parse().expect("the emitter writes valid Rust")
}

fn origin_of(alias: &Alias, file: &Source) -> Ident {
    match alias.written.span.start {
        0 => origins::name(file, &format!("has_no_option_{}", alias.option)),
        start => origins::name(file, &format!("line_{}", file.line(start))),
    }
}

/// The message of a panic can only point at the macro's call, so a debug build adds a line to it.
fn note_on_panic(scanner: &EmitInput, file: &Source) -> String {
    let dispatch = scanner.dispatch;
    let general =
        (0..dispatch.groups.len()).filter(|&action| dispatch.groups[action] == Group::General);
    let arm = |action: usize| {
        let line = file.line(scanner.spec.actions[action].span.start);
        format!("{} => {line},", dispatch.pattern_for(action))
    };
    format!(
        "#[cfg(debug_assertions)]
        fn note_panic(__rule: ::core::primitive::u32) {{
            let __line = match __rule {{ {} _ => 0 }};
            ::std::eprintln!(\"note: the panic is in the action at {{}}:{{}}\", {:?}, __line);
        }}",
        String::from_iter(general.map(arm)),
        file.name,
    )
}

/// Makes rustc show `text` at the tokens from `first` to `last`.
pub fn diagnostic(diagnostic: &Diagnostic, text: &str, [first, last]: [Span; 2]) -> TokenStream {
    match diagnostic.severity {
        Severity::Error => {
            let mut message = Literal::string(text);
            message.set_span(last);
            let (name, arguments) =
                (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> {#message}));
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
