//! Which methods of `lex` a spec uses, and whether they go with its options.

use std::collections::BTreeMap;

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::code::{significant, words};
use crate::syntax::options::Options;
use crate::syntax::{Code, Dialect, Spec};

/// The methods that cost something or cannot go everywhere, each with where it is first used.
#[derive(Clone, Debug, Default)]
pub struct Methods(BTreeMap<&'static str, Span>);

/// Each name, and the name that stands for its family.
const TRACKED: [(&str, &str); 15] = [
    ("bump", "bump"),
    ("depth", "push"),
    ("echo", "echo"),
    ("emit", "emit"),
    ("emit_at", "emit"),
    ("include", "include"),
    ("input", "input"),
    ("location", "location"),
    ("location_in", "location"),
    ("more", "more"),
    ("pop", "push"),
    ("push", "push"),
    ("reject", "reject"),
    ("rest", "rest"),
    ("unput", "unput"),
];

const NOT_ON_STREAMS: [(&str, &str); 5] = [
    ("rest", "what it returns would depend on where the chunks are cut"),
    ("bump", "the text to take may not have arrived, and an action cannot wait for it"),
    ("input", "the next character may not have arrived, and an action cannot wait for it"),
    ("unput", "it rewrites the input, which a stream lends to its tokens"),
    ("include", "it replaces the input, which a stream lends to its tokens"),
];

impl Methods {
    pub fn of(spec: &Spec) -> Methods {
        let mut methods = Methods::default();
        // A helper can give the context another name.
        let mut receivers = vec!["lex"];
        for code in spec.all_code() {
            let words = words(&code.text, spec.dialect);
            for (at, _) in words.iter().enumerate().filter(|(_, word)| word.ends_with("Context")) {
                if let [.., name, ":", "&", "mut"] | [.., name, ":", "&", "'", _, "mut"] =
                    words[..at]
                    && !receivers.contains(&name)
                {
                    receivers.push(name);
                }
            }
        }
        for code in spec.all_code() {
            let tokens = significant(&code.text, spec.dialect);
            for window in tokens.windows(4) {
                if window[1].text == "."
                    && window[3].text == "("
                    && receivers.contains(&window[0].text)
                {
                    let start = code.span.start;
                    let call = Span::new(start + window[0].start, start + window[2].end());
                    methods.add(window[2].text, if spec.is_inline { code.span } else { call });
                }
            }
            if spec.dialect == Dialect::Flex && tokens.iter().any(|token| token.text == "REJECT") {
                methods.add("reject", code.span);
            }
        }
        spec.options.methods.iter().for_each(|named| methods.add(&named.text, named.span));
        methods
    }

    fn add(&mut self, name: &str, span: Span) {
        if let Some((_, family)) = TRACKED.iter().find(|(known, _)| *known == name) {
            self.0.entry(family).or_insert(span);
        }
    }

    pub fn has(&self, family: &str) -> bool {
        self.0.contains_key(family)
    }

    /// Whether the text being scanned can be other than the caller's.
    pub fn edits_input(&self) -> bool {
        self.has("unput") || self.has("include")
    }

    pub fn work_on_streams(&self) -> bool {
        !NOT_ON_STREAMS.iter().any(|(name, _)| self.has(name))
    }

    /// Whether something that borrows the input has to be kept while a stream refills.
    pub fn outlast_buffer(&self, options: &Options) -> bool {
        let borrowing = |code: &Option<Code>| code.as_ref().is_some_and(borrows);
        borrowing(&options.extra)
            || borrowing(&options.error)
            || (self.has("emit") && borrowing(&options.token))
    }

    /// An error for each pair of a method and an option that cannot work.
    pub fn conflicts(&self, options: &Options) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        let mut refuse = |name: &str, other: Option<Span>, with: &str, why: &str| {
            if let (Some(&span), Some(other)) = (self.0.get(name), other) {
                let message = format!("`lex.{name}()` cannot be used with {with}");
                errors.push(
                    Diagnostic::error(span, message).label(why).related(other, "because of this"),
                );
            }
        };
        let borrowing = |code: &Option<Code>| code.as_ref().filter(|c| borrows(c)).map(|c| c.span);
        let token = borrowing(&options.token);
        for (name, why) in NOT_ON_STREAMS {
            refuse(name, options.stream, "`stream`", why);
        }
        for name in ["unput", "include"] {
            let why = "the text may then be the lexer's own, so tokens have to own their data";
            refuse(name, token, "tokens that borrow", why);
        }
        let why = "a queued token can outlast the buffer, so it has to own its data";
        refuse("emit", options.stream.and(token), "tokens that borrow from a stream", why);
        refuse("echo", options.no_std, "`no_std`", "there is no standard output to write to");
        let kept = borrowing(&options.extra).or(borrowing(&options.error));
        if let (Some(kept), Some(stream)) = (kept, options.stream) {
            let error = Diagnostic::error(kept, "on a stream, only tokens can borrow the input");
            errors.push(
                error.label("this can outlast the buffer").related(stream, "because of this"),
            );
        }
        if let (Some(main), Some(no_std)) = (options.main, options.no_std) {
            let error = Diagnostic::error(main, "`main` reads files, which needs `std`");
            errors.push(error.related(no_std, "because of this"));
        }
        errors
    }
}

/// Whether a type mentions the input's lifetime.
pub fn borrows(code: &Code) -> bool {
    words(&code.text, Dialect::Lexgen).windows(2).any(|pair| pair == ["'", "src"])
}
