//! Options, from `%option`, `#[lexgen(..)]`, the command line and the builder alike.

use lexgen_automata::limits::{Limit, Limits};

use super::{Code, Dialect, Name};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimize {
    #[default]
    Speed,
    /// The tables alone, with no shortcuts.
    Size,
}

#[derive(Debug, Default)]
pub struct Options {
    pub lexer: Option<Code>,
    pub token: Option<Code>,
    pub error: Option<Code>,
    pub extra: Option<Code>,
    pub visibility: Option<Code>,
    pub dialect: Option<Dialect>,
    pub optimize: Optimize,
    pub bytes: bool,
    pub caseless: bool,
    pub safe: bool,
    pub skip_bom: bool,
    pub stream: Option<Span>,
    pub incremental: Option<Span>,
    pub no_std: Option<Span>,
    pub main: Option<Span>,
    /// Definitions expand without parentheses.
    pub lex_compat: bool,
    /// A count repeats the whole sequence before it.
    pub posix_compat: bool,
    /// Methods of `lex` asked for by name, for code that the generator cannot see.
    pub requested_methods: Vec<Name>,
    /// Findings allowed throughout the spec.
    pub allowed_findings: Vec<Name>,
    pub limits: Limits,
    /// Every option in the order given, those that only concern flex's C too.
    pub given: Vec<GivenOption>,
}

#[derive(Clone, Debug)]
pub struct GivenOption {
    /// As the lists below spell it, without any `no`.
    pub key: String,
    pub is_on: bool,
    pub value: Option<String>,
    pub span: Span,
}

const WITH_VALUE: [&str; 9] = [
    "lexer",
    "token",
    "error",
    "extra-type",
    "extra",
    "visibility",
    "dialect",
    "optimize",
    "allow",
];

const SWITCHES: &str = "bytes caseless case-insensitive caseful case-sensitive safe skip-bom \
    stream incremental no-std main lex-compat posix-compat \
    bump echo emit include locations more reject rest stack unput yylineno yymore";

/// flex's options that concern only the C it writes.
const C_ONLY: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array \
    backup batch bison-bridge bison-locations c++ debug default ecs fast full header header-file \
    input interactive line meta-ecs never-interactive outfile perf-report pointer prefix read \
    reentrant stdinit stdout tables-file tables-verify unistd verbose warn yyclass yywrap \
    yy-push-state yy-pop-state yy-top-state yy-scan-buffer yy-scan-bytes yy-scan-string \
    yyalloc yyrealloc yyfree yyget-column yyset-column yyget-debug yyset-debug yyget-extra \
    yyset-extra yyget-in yyset-in yyget-leng yyget-lineno yyset-lineno yyget-lloc yyset-lloc \
    yyget-lval yyset-lval yyget-out yyset-out yyget-text";

/// Whether this is one of flex's options that mean nothing here.
pub fn concerns_only_c(name: &str) -> bool {
    let is_listed = |name: &str| C_ONLY.split(' ').any(|known| known == name.replace('_', "-"));
    is_listed(name) || name.strip_prefix("no").is_some_and(is_listed)
}

/// The options that mean something here.
pub fn names() -> impl Iterator<Item = &'static str> {
    WITH_VALUE.into_iter().chain(Limit::options()).chain(SWITCHES.split(' '))
}

fn known() -> impl Iterator<Item = &'static str> {
    names().chain(C_ONLY.split(' '))
}

impl Options {
    /// Applies one option. Case does not matter, `_` is `-`, and each `no` in front toggles.
    pub fn set(&mut self, name: &Name, value: Option<Code>) -> Result<(), Diagnostic> {
        let spelled = name.text.to_ascii_lowercase().replace('_', "-");
        let (mut key, mut on) = (spelled.as_str(), true);
        while !known().any(|known| known == key) {
            let Some(rest) = key.strip_prefix("no") else {
                return Err(Diagnostic::error(
                    name.span,
                    format!("unknown option `{}`", name.text),
                )
                .suggest_name(
                    &spelled,
                    known(),
                    "the spec reference lists the options",
                ));
            };
            (key, on) = (rest, !on);
        }
        let text = value.as_ref().map(|value| value.text.clone());
        self.given.push(GivenOption { key: key.into(), is_on: on, value: text, span: name.span });
        let takes_value = WITH_VALUE.contains(&key) || Limit::from_option(key).is_some();
        match value {
            _ if C_ONLY.split(' ').any(|known| known == key) => Ok(()),
            Some(value) if takes_value => self.assign(key, value),
            None if !takes_value => {
                self.switch(key, on, name.span);
                Ok(())
            }
            Some(value) => Err(Diagnostic::error(value.span, format!("`{key}` takes no value"))
                .help(format!("write `{key}` alone, or `no{key}` to turn it off"))),
            None => Err(Diagnostic::error(name.span, format!("`{key}` needs a value"))
                .suggestion(format!("{key}=\"...\""))),
        }
    }

    /// Applies `name` or `name=value`, given outside the spec.
    pub fn set_from_argument(&mut self, option: &str) -> Result<(), Diagnostic> {
        let (name, value) = option.split_once('=').map_or((option, None), |(n, v)| (n, Some(v)));
        let value = value.map(|v| Code { text: v.trim_matches('"').into(), ..Code::default() });
        self.set(&Name { text: name.into(), span: Span::default() }, value)
    }

    fn assign(&mut self, key: &str, value: Code) -> Result<(), Diagnostic> {
        let span = value.span;
        if let Some(limit) = Limit::from_option(key) {
            return self.limits.set(limit, &value.text).map_err(|why| Diagnostic::error(span, why));
        }
        match (key, value.text.as_str()) {
            ("lexer", _) => self.lexer = Some(value),
            ("token", _) => self.token = Some(value),
            ("error", _) => self.error = Some(value),
            ("visibility", _) => self.visibility = Some(value),
            ("dialect", "lexgen") => self.dialect = Some(Dialect::Lexgen),
            ("dialect", "flex") => self.dialect = Some(Dialect::Flex),
            ("dialect", _) => {
                return Err(Diagnostic::error(span, "the dialects are `lexgen` and `flex`"));
            }
            ("optimize", "speed") => self.optimize = Optimize::Speed,
            ("optimize", "size") => self.optimize = Optimize::Size,
            ("optimize", _) => {
                return Err(Diagnostic::error(
                    span,
                    "a scanner is optimised for `speed` or for `size`",
                ));
            }
            ("allow", list) => self.allowed_findings.extend(lint_names(list, span)),
            _ => self.extra = Some(value),
        }
        Ok(())
    }

    fn switch(&mut self, key: &str, on: bool, span: Span) {
        match key {
            "bytes" => self.bytes = on,
            "caseless" | "case-insensitive" => self.caseless = on,
            "caseful" | "case-sensitive" => self.caseless = !on,
            "safe" => self.safe = on,
            "skip-bom" => self.skip_bom = on,
            "stream" => self.stream = on.then_some(span),
            "incremental" => self.incremental = on.then_some(span),
            "no-std" => self.no_std = on.then_some(span),
            "main" => self.main = on.then_some(span),
            "lex-compat" => self.lex_compat = on,
            "posix-compat" => self.posix_compat = on,
            _ => {
                let method = match key {
                    "yymore" => "more",
                    "yylineno" | "locations" => "location",
                    "stack" => "push",
                    _ => key,
                };
                self.requested_methods.retain(|named| named.text != method);
                self.requested_methods.extend(on.then(|| Name { text: method.into(), span }));
            }
        }
    }
}

/// The names in a list such as `dead-rule, unused_definition`.
pub fn lint_names(list: &str, span: Span) -> impl Iterator<Item = Name> {
    let names = list.split([',', ' ']).filter(|name| !name.is_empty());
    names.map(move |name| Name { text: name.replace('_', "-"), span })
}
