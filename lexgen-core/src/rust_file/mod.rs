//! The lexers in a Rust file, for the tools: calls of `lexgen!`, and enums that derive `Logos`.
//!
//! `search` finds them, and `cfg` decides the conditions that rustc would. Each then goes through the
//! front end of its own macro.

mod cfg;
mod search;

use std::path::Path;
use std::rc::Rc;

use proc_macro2::TokenStream;
use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::includes::{ReadFile, read_includes_of_call};
use crate::logos;
use crate::source::{Source, Span};
use crate::syntax::LayoutPart;
use crate::syntax::inline::{self, CallContext, ParsedCall};
use crate::syntax::tokens::span_in_file;
pub use cfg::{Cfg, is_valid_cfg};
pub use search::find_lexers;

/// Each condition takes another reading of a call, as it takes rustc another expansion.
const MAX_CONDITIONS: usize = 128;

/// One lexer in a Rust file.
#[derive(Clone)]
pub struct RustLexer {
    /// The name of the `struct` or the enum, or the path of the spec file.
    pub name: String,
    /// Where that name is written.
    pub span: Span,
    form: Form,
    /// The conditions of the `cfg` attributes on the whole lexer.
    conditions: Vec<TokenStream>,
    /// The functions in the file that return logos's `Skip`, so that a match with such a callback is skipped.
    skipping_functions: Rc<FxHashSet<String>>,
}

#[derive(Clone)]
enum Form {
    /// `lexgen! { .. }`, with the tokens between the braces.
    Rules(TokenStream),
    /// `lexgen!("calc.l")`
    SpecFile,
    /// An enum, with its attributes.
    Derive(TokenStream),
}

impl RustLexer {
    fn new(name: String, span: Span, form: Form) -> RustLexer {
        RustLexer { name, span, form, conditions: Vec::new(), skipping_functions: Rc::default() }
    }

    /// Returns whether each `cfg` on the whole lexer holds.
    pub fn is_enabled(&self, cfg: &Cfg) -> bool {
        self.conditions.iter().all(|condition| cfg.clone().holds(condition.clone()))
    }

    /// Returns the path of the spec file, if the call only names one.
    pub fn spec_file(&self) -> Option<&Path> {
        matches!(self.form, Form::SpecFile).then_some(Path::new(&self.name))
    }

    /// Adds the files that the call includes to `source`. Their paths start at `folder`.
    pub fn read_includes(&self, source: &mut Source, cfg: &Cfg, folder: &Path, read: ReadFile) {
        if let Form::Rules(input) = &self.form {
            let call = self.parse_call(input, &[], &mut cfg.clone());
            read_includes_of_call(source, &call.spec.includes, folder, read);
        }
    }

    /// Returns the job for this lexer. `options` override the lexer's own.
    ///
    /// For a call that names a spec file, read that file instead.
    pub fn job<'a>(&self, source: &'a Source, options: &[String], cfg: &Cfg) -> Job<'a> {
        let mut cfg = cfg.clone();
        let mut job = match &self.form {
            Form::Derive(input) => logos::job::job(
                source,
                cfg.configured_enum(input),
                self.span,
                options,
                &self.skipping_functions,
            ),
            Form::Rules(input) => self.job_of_call(source, input, options, &mut cfg),
            Form::SpecFile => self.job_of_call(source, &TokenStream::new(), options, &mut cfg),
        };
        // A finding about the whole lexer points at its `%%`, for which the name stands in.
        job.spec.layout.push((self.span, LayoutPart::RulesSeparator));
        job.report(cfg.notes());
        job
    }

    fn job_of_call<'a>(
        &self,
        source: &'a Source,
        input: &TokenStream,
        options: &[String],
        cfg: &mut Cfg,
    ) -> Job<'a> {
        let ParsedCall { mut spec, mut diagnostics, .. } = self.parse_call(input, options, cfg);
        diagnostics.append(&mut inline::add_included_definitions(source, &mut spec));
        Job::resolve(Some(source), spec, diagnostics)
    }

    /// Reads a call again and again, until each of its conditions has an answer.
    fn parse_call(&self, input: &TokenStream, options: &[String], cfg: &mut Cfg) -> ParsedCall {
        let context = CallContext { span: Some(self.span), options: options.to_vec() };
        let mut input = input.clone();
        let mut answer_count = 0;
        loop {
            let mut call = inline::parse_in_context(input.clone(), context.clone());
            let Some(condition) = &call.undecided_cfg else { return call };
            if answer_count == MAX_CONDITIONS {
                let message =
                    format!("this call has more than {MAX_CONDITIONS} different conditions");
                call.diagnostics.push(Diagnostic::error(self.span, message));
                return call;
            }
            input = inline::with_cfg_answer(&input, condition, cfg.holds(condition.clone()));
            answer_count += 1;
        }
    }
}

fn span_of(token: proc_macro2::Span) -> Span {
    span_in_file(token).unwrap_or_default()
}
