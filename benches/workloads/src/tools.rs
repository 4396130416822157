//! A language as the source that each tool takes.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::consumer::ERROR;
use crate::languages::{Language, Payload, Rule};

fn lines(language: &Language, line: impl Fn(usize, &Rule) -> Option<String>) -> String {
    language
        .rules
        .iter()
        .enumerate()
        .filter_map(|(kind, rule)| Some(line(kind, rule)? + "\n"))
        .collect()
}

/// The generic parameters of a language's enum of tokens.
fn token_generics(language: &Language) -> &'static str {
    let borrows = language.rules.iter().any(|rule| matches!(rule.payload, Some(Payload::Text)));
    if borrows { "<'src>" } else { "" }
}

/// A rule's variant in the enum of tokens. If no variant has a field, `as` gives a token's kind.
fn variant(language: &Language, kind: usize) -> String {
    let has_fields = language.rules.iter().any(|rule| rule.payload.is_some());
    match language.rules[kind].payload {
        Some(Payload::Text) => format!("K{kind}(&'src str),"),
        Some(Payload::Decimal | Payload::Hexadecimal) => format!("K{kind}(u64),"),
        Some(Payload::Float) => format!("K{kind}(f64),"),
        None if has_fields => format!("K{kind},"),
        None => format!("K{kind} = {kind},"),
    }
}

pub(crate) fn lexgen_mode(mode: usize) -> String {
    if mode == 0 { "INITIAL".into() } else { format!("M{mode}") }
}

fn lexgen_action(kind: usize, rule: &Rule) -> String {
    let fields = match rule.payload {
        Some(Payload::Text) => "(lex.text())",
        Some(Payload::Decimal | Payload::Float) => "(lex.text().parse()?)",
        Some(Payload::Hexadecimal) => "(u64::from_str_radix(&lex.text()[2..], 16)?)",
        None => "",
    };
    let token = format!("Token::K{kind}{fields}");
    match (rule.is_token, rule.begins) {
        (true, Some(next)) => format!("{{ lex.begin(Mode::{}); {token} }}", lexgen_mode(next)),
        (true, None) => token,
        (false, _) => "()".into(),
    }
}

/// Defines `Token` and `Lexer`.
pub(crate) fn lexgen_lexer(language: &Language, options: &str) -> String {
    let generics = token_generics(language);
    let variants = lines(language, |kind, rule| rule.is_token.then(|| variant(language, kind)));
    let rules = lines(language, |kind, rule| {
        let mode = lexgen_mode(rule.mode);
        let action = lexgen_action(kind, rule);
        Some(format!("mode {mode} {{ r###\"{}\"### => {action} }}", rule.pattern))
    });
    format!(
        "#[derive(Clone, Copy)] pub enum Token{generics} {{ {variants} }}
        lexgen_macro::lexgen! {{ #[lexgen({options})] pub struct Lexer -> Token{generics};\n{rules} }}\n"
    )
}

/// Defines `Token`, `Lexer`, and a function `scan` that gives each token to the consumer.
pub fn lexgen(language: &Language, options: &str) -> String {
    let lexer = lexgen_lexer(language, options);
    format!(
        "{lexer}
        pub fn scan<const BRANCHES: bool>(input: &str, out: &mut workloads::consumer::Digest) {{
            let (mut lexer, mut digest) = (Lexer::new(input), *out);
            while let Some(item) = lexer.next() {{
                let span = lexer.span();
                digest.add::<BRANCHES>(item.map_or({ERROR}, |token| token as u32), span.start, span.end);
            }}
            *out = digest;
        }}"
    )
}

/// The arguments of a rule's attribute. A variant with text needs no callback, as that is the default.
fn logos_arguments(kind: usize, rule: &Rule) -> String {
    let callback = match rule.payload {
        Some(Payload::Decimal) => "|lex| lex.slice().parse::<u64>().ok(),",
        Some(Payload::Hexadecimal) => "|lex| u64::from_str_radix(&lex.slice()[2..], 16).ok(),",
        Some(Payload::Float) => "|lex| lex.slice().parse::<f64>().ok(),",
        Some(Payload::Text) | None => "",
    };
    let priority = 2000 - kind;
    format!("r###\"{}\"###, {callback} priority = {priority}, allow_greedy = true", rule.pattern)
}

/// Defines an enum for each mode, and the first mode's `Token` and `Lexer`.
/// `logos` is that crate's name, or the facade's.
pub(crate) fn logos_lexer(language: &Language, logos: &str) -> String {
    let generics = token_generics(language);
    let mut enums = String::new();
    for mode in 0..language.modes {
        let own = |rule: &Rule, is_token| rule.mode == mode && rule.is_token == is_token;
        let skips = lines(language, |kind, rule| {
            own(rule, false).then(|| format!("#[logos(skip({}))]", logos_arguments(kind, rule)))
        });
        let variants = lines(language, |kind, rule| {
            let arguments = logos_arguments(kind, rule);
            own(rule, true).then(|| format!("#[regex({arguments})] {}", variant(language, kind)))
        });
        enums += &format!(
            "#[derive({logos}::Logos, Clone, Copy)] #[logos(crate = {logos})] {skips} pub enum M{mode}{generics} {{ {variants} }}\n"
        );
    }
    format!(
        "{enums}
        pub type Token{generics} = M0{generics};
        pub type Lexer<'src> = {logos}::Lexer<'src, Token{generics}>;\n"
    )
}

/// Defines the enums, and a function `scan` that goes from one mode to another with `morph`.
pub fn logos(language: &Language, logos: &str) -> String {
    let enums = logos_lexer(language, logos);
    let mut arms = String::new();
    for mode in 0..language.modes {
        let switches = lines(language, |kind, rule| {
            let next = rule.begins.filter(|_| rule.mode == mode)?;
            Some(format!(
                "if let Ok(M{mode}::K{kind}) = item {{ (mode, first) = ({next}, lexer.morph()); break; }}"
            ))
        });
        arms += &format!(
            "{mode} => {{ let mut lexer = first.morph::<M{mode}>(); loop {{
                let Some(item) = lexer.next() else {{ break 'all }};
                let span = lexer.span();
                digest.add::<BRANCHES>(item.map_or({ERROR}, |token| token as u32), span.start, span.end);
                {switches}
            }} }}"
        );
    }
    format!(
        "{enums} #[allow(unused_mut)]
        pub fn scan<const BRANCHES: bool>(input: &str, out: &mut workloads::consumer::Digest) {{
            let (mut first, mut mode, mut digest) = (Lexer::new(input), 0, *out);
            'all: loop {{ match mode {{ {arms} _ => break }} }}
            *out = digest;
        }}"
    )
}

/// A block of re2c rules for each mode. A NUL ends the input, which is re2c's fastest way.
fn re2c_blocks(
    language: &Language,
    action: impl Fn(Option<usize>, usize) -> String,
    end: &str,
) -> Vec<String> {
    let block = |mode| {
        let rules = lines(language, |kind, rule| {
            let action = action(rule.is_token.then_some(kind), rule.begins.unwrap_or(mode));
            (rule.mode == mode).then(|| format!("{} {{ {action} }}", over_bytes(&rule.pattern)))
        });
        let unmatched = action(Some(ERROR as usize), mode);
        format!(
            "/*!re2c\nre2c:yyfill:enable = 0;\n{rules}[\\x00] {{ {end} }}\n* {{ {unmatched} }}\n*/\n"
        )
    };
    (0..language.modes).map(block).collect()
}

pub fn re2c_c(language: &Language) -> String {
    let action = |kind: Option<usize>, mode| {
        let add = kind.map(|kind| format!("add(&d, {kind}, start - input, YYCURSOR - input);"));
        format!("{} goto mode{mode};", add.unwrap_or_default())
    };
    let blocks = re2c_blocks(language, action, "*out = d; return;").into_iter().enumerate();
    let blocks: String =
        blocks.map(|(mode, block)| format!("mode{mode}: start = YYCURSOR;\n{block}")).collect();
    format!(
        "#include \"consumer.h\"\n#define YYCTYPE unsigned char
        void NAME(const unsigned char *input, size_t length, digest *out) {{
            const unsigned char *YYCURSOR = input, *YYMARKER, *start;
            digest d = *out;\n{blocks}}}\n"
    )
}

pub fn re2c_rust(language: &Language) -> String {
    let action = |kind: Option<usize>, mode| {
        let add = kind.map(|kind| format!("digest.add::<BRANCHES>({kind}, start, yycursor);"));
        format!("{} mode = {mode}; continue 'all;", add.unwrap_or_default())
    };
    let blocks = re2c_blocks(language, action, "break 'all;").into_iter().enumerate();
    let arms: String = blocks.map(|(mode, block)| format!("{mode} => {{\n{block}}}\n")).collect();
    format!(
        "/*!re2c re2c:api = default; re2c:YYCTYPE = u8; */
        pub fn scan<const BRANCHES: bool>(input: &str, out: &mut workloads::consumer::Digest) {{
            // SAFETY: the harness puts NULs after every input.
            let yyinput = unsafe {{ std::slice::from_raw_parts(input.as_ptr(), input.len() + 1) }};
            let (mut yycursor, mut yymarker, mut mode, mut digest) = (0, 0, 0, *out);
            'all: loop {{ let start = yycursor; match mode {{ {arms} _ => break }} }}
            *out = digest;
        }}"
    )
}

/// It scans the input in place, as `yy_scan_buffer` allows.
pub fn flex(language: &Language) -> String {
    let modes: String = (0..language.modes).map(|mode| format!("%x M{mode}\n")).collect();
    let add = |kind| format!("add(&d, {kind}, yytext - input, yytext - input + yyleng);");
    let rules = lines(language, |kind, rule| {
        let begin = rule.begins.map(|mode| format!("BEGIN(M{mode});")).unwrap_or_default();
        let add = if rule.is_token { add(kind) } else { String::new() };
        Some(format!("<M{}>{} {{ {add} {begin} }}", rule.mode, over_bytes(&rule.pattern)))
    });
    format!(
        "%option noyywrap nounput noinput never-interactive 8bit\n{modes}%{{\n#include \"consumer.h\"
#define YY_DECL static digest scan(const char *input, digest d)\n%}}\n%%\n{rules}<*>.|\\n {{ {} }}\n<<EOF>> return d;\n%%
void NAME(char *input, size_t length, digest *out) {{
    YY_BUFFER_STATE buffer = yy_scan_buffer(input, length + 2);
    BEGIN(M0);
    *out = scan(input, *out);
    yy_delete_buffer(buffer);
}}\n",
        add(ERROR as usize)
    )
}

/// A pattern over the bytes of UTF-8 text without NULs, in the syntax that flex and re2c share.
fn over_bytes(pattern: &str) -> String {
    fn range(low: u8, high: u8) -> String {
        format!("\\x{:02x}-\\x{high:02x}", low.max(1))
    }
    fn print(hir: &Hir, is_repeated: bool) -> String {
        let all = |parts: &[Hir], is_repeated| {
            parts.iter().map(|part| print(part, is_repeated)).collect::<Vec<_>>()
        };
        match hir.kind() {
            HirKind::Literal(bytes) => {
                bytes.0.iter().map(|&byte| format!("[{}]", range(byte, byte))).collect()
            }
            HirKind::Class(Class::Bytes(class)) => {
                format!("[{}]", class.iter().map(|r| range(r.start(), r.end())).collect::<String>())
            }
            HirKind::Class(Class::Unicode(class)) => {
                let ascii = class.iter().filter(|r| r.start().is_ascii());
                let ascii: String =
                    ascii.map(|r| range(r.start() as u8, r.end().min('\x7F') as u8)).collect();
                // As a C programmer would, take any high byte where a loop takes any wide character.
                if is_repeated
                    && class.iter().any(|r| r.start() <= '\u{80}' && r.end() == char::MAX)
                {
                    return format!("[{ascii}\\x80-\\xff]");
                }
                let wide = class.iter().filter(|r| !r.end().is_ascii());
                let sequences =
                    wide.flat_map(|r| Utf8Sequences::new(r.start().max('\u{80}'), r.end()));
                let sequences = sequences.map(|s| {
                    s.into_iter().map(|r| format!("[{}]", range(r.start, r.end))).collect()
                });
                let branches: Vec<String> = (!ascii.is_empty())
                    .then(|| format!("[{ascii}]"))
                    .into_iter()
                    .chain(sequences)
                    .collect();
                format!("({})", branches.join("|"))
            }
            HirKind::Repetition(repeated) => match (repeated.min, repeated.max) {
                (0, None) => format!("({})*", print(&repeated.sub, true)),
                (1, None) => format!("({})+", print(&repeated.sub, true)),
                (min, max) => {
                    format!("({}){{{min},{}}}", print(&repeated.sub, false), max.unwrap())
                }
            },
            HirKind::Capture(group) => print(&group.sub, is_repeated),
            HirKind::Concat(parts) => all(parts, false).concat(),
            HirKind::Alternation(parts) => format!("({})", all(parts, is_repeated).join("|")),
            HirKind::Empty | HirKind::Look(_) => "\"\"".into(),
        }
    }
    print(&regex_syntax::parse(pattern).unwrap(), false)
}
