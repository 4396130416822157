//! What lexgen's other crates need of this one. They pin its exact version, and anything here can
//! change in any release.

// For the macros.
pub use crate::expand::expand;
pub use crate::files::read_regular_file;
#[cfg(feature = "logos")]
pub use crate::logos::derive as derive_logos;

// For the command and the import.
#[cfg(all(feature = "library", feature = "logos"))]
pub use crate::rust_file::{Cfg, RustLexer, find_lexers, is_valid_cfg};
#[cfg(feature = "library")]
pub use crate::{
    actions::mode_names::modes_in_code,
    actions::record::{Action, ActionToken, Actions},
    actions::signature::can_be_variant,
    check::{report_all_findings, report_code_errors},
    diagnostic::{Diagnostic, FINDING_NAMES, require_unicode},
    driver::{Determinized, Job, MinimalDfa},
    emit::{dispatch::Dispatch, file::source_file, modes::variant_identifier},
    files::{read_spec, write_output},
    includes::{normalized, read_includes},
    lints::token_type::note_on_default_type,
    notation::{PatternPrinter, Precedence, parenthesize_if_needed, repetition_operator},
    notation::{rule_text, truncate_with_ellipsis},
    render::render,
    resolve::patterns::Resolver,
    scan::{ActionlessScan, NamedRange, RuleSet, ScanStep, TablesOnly},
    source::{Encoding, Source, disturbs_display, is_included, printable, quoted},
    syntax::code::token_texts,
    syntax::file::tokens::{SpecToken, SpecTokenKind, in_order},
    syntax::file::{Settings, parse_pattern},
    syntax::options::{
        GivenOption, Optimize, Options, Unmatched, concerns_only_c, names as option_names,
    },
    syntax::text::is_name_part,
    syntax::{Ast, AstEnding, AstKind, CharOrByte, RulePattern},
    syntax::{Dialect, LayoutPart, Rule, SyntaxTree},
};
