//! Options, whether they come from `%option`, `#[lexgen(..)]`, the command line or the builder.

use std::num::NonZeroU8;

use lexgen_automata::limits::{Limit, Limits};

use super::code::Code;
use super::dialect::Dialect;
use super::text::is_listed;
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimize {
    #[default]
    Speed,
    /// The scanner has only the tables, and no shortcuts.
    Size,
}

/// The values of the option `line-ends`. The runtime's enum has the same names, and explains them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LineEnds {
    #[default]
    Lf,
    Lsp,
    Unicode,
}

/// How much of the input one error covers, where no rule matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unmatched {
    #[default]
    Char,
    /// All up to the next place where a rule matches.
    Run,
    /// All that the failed attempt has read.
    Attempt,
    /// There is no error, and the scanner searches for the next match.
    Skip,
}

/// The options of a spec. A switch that other passes may have to point at is an `Option<Span>`,
/// which holds the place where it was turned on.
#[derive(Default)]
pub struct Options {
    /// The name of the lexer's type, with its lifetimes.
    pub(crate) lexer: Option<Code>,
    pub(crate) token: Option<Code>,
    pub(crate) error: Option<Code>,
    pub(crate) extra: Option<Code>,
    pub(crate) visibility: Option<Code>,
    pub(crate) dialect: Option<Dialect>,
    pub optimize: Optimize,
    pub(crate) bytes: bool,
    pub caseless: bool,
    pub(crate) safe: bool,
    pub skip_bom: bool,
    pub unmatched: Unmatched,
    pub(crate) line_ends: LineEnds,
    pub(crate) tab_width: Option<NonZeroU8>,
    pub(crate) stream: Option<Span>,
    pub(crate) incremental: Option<Span>,
    pub(crate) no_std: Option<Span>,
    pub(crate) main: Option<Span>,
    /// Definitions expand without parentheses, as in AT&T's lex.
    pub(crate) lex_compat: bool,
    /// A count such as `{3}` repeats the whole sequence before it.
    pub(crate) posix_compat: bool,
    /// Methods of `lex` that were asked for by name, for code that the generator cannot see.
    pub(crate) requested_methods: Vec<Name>,
    /// Findings that are allowed throughout the spec.
    pub(crate) allowed_findings: Vec<Name>,
    pub limits: Limits,
    /// Every option in the order given, including those that concern only flex's C.
    pub given: Vec<GivenOption>,
}

/// One option as the user gave it.
#[derive(Clone, Debug)]
pub struct GivenOption {
    /// The option's name in lower case, with hyphens and without a negating `no`.
    pub key: String,
    pub is_on: bool,
    pub value: Option<String>,
    pub span: Span,
}

/// The options that take a value, apart from the limits.
const OPTIONS_WITH_VALUE: [&str; 12] = [
    "lexer",
    "token",
    "error",
    "extra-type",
    "extra",
    "visibility",
    "dialect",
    "optimize",
    "unmatched",
    "line-ends",
    "tab-width",
    "allow",
];

/// The options that are on or off.
const SWITCHES: &str = "bytes caseless case-insensitive caseful case-sensitive safe skip-bom \
    stream incremental no-std main lex-compat posix-compat \
    bump echo emit include locations more opened-at reject report rest stack unput yylineno yymore";

/// flex's options that concern only the C it writes.
const C_ONLY_OPTIONS: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array \
    backup batch bison-bridge bison-locations c++ debug default ecs fast full header header-file \
    input interactive line meta-ecs never-interactive outfile perf-report pointer prefix read \
    reentrant stdinit stdout tables-file tables-verify unistd verbose warn yyclass yywrap \
    yy-push-state yy-pop-state yy-top-state yy-scan-buffer yy-scan-bytes yy-scan-string \
    yyalloc yyrealloc yyfree yyget-column yyset-column yyget-debug yyset-debug yyget-extra \
    yyset-extra yyget-in yyset-in yyget-leng yyget-lineno yyset-lineno yyget-lloc yyset-lloc \
    yyget-lval yyset-lval yyget-out yyset-out yyget-text";

/// Whether this is one of flex's options that mean nothing here, with or without a `no`.
pub fn concerns_only_c(name: &str) -> bool {
    let name = name.replace('_', "-");
    is_listed(&name, C_ONLY_OPTIONS)
        || name.strip_prefix("no").is_some_and(|key| is_listed(key, C_ONLY_OPTIONS))
}

/// Returns the names of the options that mean something here.
pub fn names() -> impl Iterator<Item = &'static str> {
    let mut names = OPTIONS_WITH_VALUE.to_vec();
    names.extend(Limit::options());
    names.extend(SWITCHES.split(' '));
    names.into_iter()
}

fn takes_value(key: &str) -> bool {
    OPTIONS_WITH_VALUE.contains(&key) || Limit::from_option(key).is_some()
}

fn is_known(key: &str) -> bool {
    takes_value(key) || is_listed(key, SWITCHES) || is_listed(key, C_ONLY_OPTIONS)
}

impl Options {
    /// Applies one option. Case does not matter, `_` is `-`, and each `no` in front negates it.
    pub(crate) fn set(&mut self, name: &Name, value: Option<Code>) -> Result<(), Diagnostic> {
        let normalized = name.text.to_ascii_lowercase().replace('_', "-");
        let mut key = normalized.as_str();
        let mut is_on = true;
        while !is_known(key) {
            let Some(after_no) = key.strip_prefix("no") else {
                return Err(unknown_option_error(name, &normalized));
            };
            key = after_no;
            is_on = !is_on;
        }
        let text = value.as_ref().map(|value| value.text.clone());
        self.given.push(GivenOption { key: key.into(), is_on, value: text, span: name.span });
        if is_listed(key, C_ONLY_OPTIONS) {
            return Ok(());
        }
        match value {
            Some(value) if takes_value(key) => self.set_value(key, value),
            Some(value) => Err(Diagnostic::error(value.span, format!("`{key}` takes no value"))
                .help(format!("write `{key}` alone, or `no{key}` to turn it off"))),
            None if takes_value(key) => {
                Err(Diagnostic::error(name.span, format!("`{key}` needs a value"))
                    .suggestion(format!("{key}=\"...\"")))
            }
            None => {
                self.set_switch(key, is_on, name.span);
                Ok(())
            }
        }
    }

    pub(crate) fn tab_width(&self) -> u8 {
        self.tab_width.map_or(1, NonZeroU8::get)
    }

    /// Applies `name` or `name=value`, as the command line or the builder gives it.
    pub fn set_from_argument(&mut self, argument: &str) -> Result<(), Diagnostic> {
        let (name, value) = match argument.split_once('=') {
            Some((name, value)) => {
                (name, Some(Code { text: value.trim_matches('"').into(), ..Code::default() }))
            }
            None => (argument, None),
        };
        self.set(&Name { text: name.into(), span: Span::default() }, value)
    }

    fn set_value(&mut self, key: &str, value: Code) -> Result<(), Diagnostic> {
        let span = value.span;
        if let Some(limit) = Limit::from_option(key) {
            return self.limits.set(limit, &value.text).map_err(|why| Diagnostic::error(span, why));
        }
        match (key, value.text.as_str()) {
            ("lexer", _) => self.lexer = Some(value),
            ("token", _) => self.token = Some(value),
            ("error", _) => self.error = Some(value),
            ("extra" | "extra-type", _) => self.extra = Some(value),
            ("visibility", _) => self.visibility = Some(value),
            ("dialect", "lexgen") => self.dialect = Some(Dialect::Lexgen),
            ("dialect", "flex") => self.dialect = Some(Dialect::Flex),
            ("dialect", _) => {
                return Err(Diagnostic::error(span, "the dialects are `lexgen` and `flex`"));
            }
            ("optimize", "speed") => self.optimize = Optimize::Speed,
            ("optimize", "size") => self.optimize = Optimize::Size,
            ("optimize", _) => {
                let message = "a scanner is optimised for `speed` or for `size`";
                return Err(Diagnostic::error(span, message));
            }
            ("unmatched", "char") => self.unmatched = Unmatched::Char,
            ("unmatched", "run") => self.unmatched = Unmatched::Run,
            ("unmatched", "attempt") => self.unmatched = Unmatched::Attempt,
            ("unmatched", "skip") => self.unmatched = Unmatched::Skip,
            ("unmatched", _) => {
                return Err(Diagnostic::error(
                    span,
                    "`unmatched` is `char`, `run`, `attempt` or `skip`",
                ));
            }
            ("line-ends", "lf") => self.line_ends = LineEnds::Lf,
            ("line-ends", "lsp") => self.line_ends = LineEnds::Lsp,
            ("line-ends", "unicode") => self.line_ends = LineEnds::Unicode,
            ("line-ends", _) => {
                let error = Diagnostic::error(span, "`line-ends` is `lf`, `lsp` or `unicode`");
                return Err(error.help(
                    "`\\r\\n` ends a line with each of them, and a lone `\\r` with the last two",
                ));
            }
            ("tab-width", width) => {
                let error = |_| Diagnostic::error(span, "`tab-width` is a number from 1 to 255");
                self.tab_width = Some(width.parse().map_err(error)?);
            }
            ("allow", list) => self.allowed_findings.append(&mut finding_names(list, span)),
            _ => unreachable!("`{key}` is in `OPTIONS_WITH_VALUE`, but nothing stores its value"),
        }
        Ok(())
    }

    fn set_switch(&mut self, key: &str, is_on: bool, span: Span) {
        let span_if_on = if is_on { Some(span) } else { None };
        match key {
            "bytes" => self.bytes = is_on,
            "caseless" | "case-insensitive" => self.caseless = is_on,
            "caseful" | "case-sensitive" => self.caseless = !is_on,
            "safe" => self.safe = is_on,
            "skip-bom" => self.skip_bom = is_on,
            "stream" => self.stream = span_if_on,
            "incremental" => self.incremental = span_if_on,
            "no-std" => self.no_std = span_if_on,
            "main" => self.main = span_if_on,
            "lex-compat" => self.lex_compat = is_on,
            "posix-compat" => self.posix_compat = is_on,
            "yymore" => self.request_method("more", is_on, span),
            "yylineno" | "locations" => self.request_method("location", is_on, span),
            "opened-at" => self.request_method("opened_at", is_on, span),
            "stack" => self.request_method("push", is_on, span),
            method => self.request_method(method, is_on, span),
        }
    }

    fn request_method(&mut self, method: &str, is_wanted: bool, span: Span) {
        self.requested_methods.retain(|requested| requested.text != method);
        if is_wanted {
            self.requested_methods.push(Name { text: method.into(), span });
        }
    }
}

fn unknown_option_error(name: &Name, normalized: &str) -> Diagnostic {
    let mut known: Vec<&str> = names().collect();
    known.extend(C_ONLY_OPTIONS.split(' '));
    let error = Diagnostic::error(name.span, format!("unknown option `{}`", name.text));
    error.suggest_name(normalized, known, "the manual's docs/options.md lists the options")
}

/// Returns the names in a list such as `dead-rule, unused_definition`, spelled with hyphens.
pub(super) fn finding_names(list: &str, span: Span) -> Vec<Name> {
    let mut names = Vec::new();
    for name in list.replace(',', " ").split(' ') {
        if !name.is_empty() {
            names.push(Name { text: name.replace('_', "-"), span });
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(arguments: &[&str]) -> Options {
        let mut options = Options::default();
        for argument in arguments {
            options.set_from_argument(argument).unwrap();
        }
        options
    }

    fn error(argument: &str) -> String {
        Options::default().set_from_argument(argument).unwrap_err().to_plain_text(None)
    }

    #[test]
    fn no_negates_a_switch_unless_it_is_part_of_the_name() {
        assert!(!options(&["bytes", "nobytes"]).bytes);
        assert!(options(&["nonobytes"]).bytes);
        assert!(options(&["No_Std"]).no_std.is_some());
    }

    #[test]
    fn flexs_switches_ask_for_methods_or_are_only_recorded() {
        let options = options(&["yymore", "stack", "noyymore", "noyywrap"]);
        assert_eq!(
            options.requested_methods,
            [Name { text: "push".into(), span: Span::default() }]
        );
        assert_eq!((options.given[3].key.as_str(), options.given[3].is_on), ("yywrap", false));
    }

    #[test]
    fn every_option_with_a_value_can_be_set() {
        for key in OPTIONS_WITH_VALUE {
            let value = match key {
                "dialect" => "flex",
                "line-ends" => "lsp",
                "tab-width" => "4",
                "unmatched" => "run",
                _ => "size",
            };
            assert_eq!(options(&[&format!("{key}={value}")]).given[0].key, key);
        }
        assert_eq!(options(&["extra-type=\"Vec<u8>\""]).extra.unwrap().text, "Vec<u8>");
    }

    #[test]
    fn a_mistake_comes_with_its_fix() {
        assert_eq!(error("bites"), "unknown option `bites`\nhelp: did you mean `bytes`?");
        assert_eq!(error("token"), "`token` needs a value\nhelp: write `token=\"...\"`");
    }
}
