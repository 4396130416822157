//! Random flex specs whose C has one meaning. Apart from the lines of `pointers`, it is all within
//! what the import translates.

pub mod pointers;

use fastrand::Rng;

/// Names that Rust or a port has a use for, or that look like something which they are not.
const HOSTILE_NAMES: &str = "block max extra lex lexer text value old token code loc location \
    self type match fn loop Token None Extra restart scan_again token_with globalval xstrdup \
    TRUE Mode is_reading length kept_by_more print drop _1 gen";

/// The globals and functions that get those names.
const RENAMED: [&str; 12] = [
    "flag", "saved", "steps", "buffer", "cursor", "owned", "real", "table", "count", "swap",
    "next", "helper",
];

const INTEGERS: [&str; 12] =
    ["i", "j", "u", "l", "ul", "s", "us", "c", "uc", "point.x", "point.y", "table[j & 7]"];
const TYPES: [&str; 9] = [
    "int",
    "unsigned",
    "long",
    "unsigned long",
    "short",
    "char",
    "unsigned char",
    "signed char",
    "byte",
];
const MODES: [&str; 3] = ["INITIAL", "ONE", "TWO"];

const PROLOGUE: &str = r#"%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define LIMIT 40
#define SQUARE(x) ((x) * (x))
#define LOOSE(x, y) x + y
#define SHOW(x) do { printf(#x "=%ld ", (long) (x)); } while (0)
#define GLUE(x, y) x ## y
typedef unsigned char byte;
enum { NUMBER = 300, WORD, MARK };
union { int number; char *text; } yylval;
int i = 3, j, flag, saved, steps, rounds;
unsigned u = 4000000000U;
long l = -5;
unsigned long ul;
short s;
unsigned short us = 65535;
char c = 'x', buffer[600] = "start", *cursor = buffer, *owned;
byte uc;
double real = 0.5;
float single;
struct { int x; short y; } point = { 1, 2 };
int table[8] = { 1, 2, 3 };
static int count(const char *part, char wanted) {
    int found = 0;
    while (*part) found += *part++ == wanted;
    return found;
}
static void swap(int *left, int *right) { int was = *left; *left = *right; *right = was; }
static int next(void) { static int calls; return ++calls + yyleng; }
"#;

const OWN_MAIN: &str = r#"int main(void) {
    int token, ends = 0;
    while (ends < 30) {
        token = yylex();
        if (token == NUMBER) printf("<%d>", yylval.number);
        else if (token == WORD) printf("<%s>", yylval.text);
        else if (token) printf("(%d)", token);
        else ends++;
    }
    printf("%d %d %u %ld %lu %d %d %d %d\n", i, j, u, l, ul, s, us, c, uc);
    return 0;
}"#;

/// For a spec with no `main`: both print each token as Rust's `Debug` does, and leave out the ends.
const MAINS: [&str; 2] = [
    r#"int main(void) {
    int token, ends = 0, at;
    while (ends < 300) {
        token = yylex();
        if (token == NUMBER) printf("NUMBER(%d)", yylval.number);
        else if (token == MARK) printf("MARK");
        else if (token == WORD) {
            printf("WORD([");
            for (at = 0; yylval.text[at]; at++) printf(at ? ", %d" : "%d", (byte) yylval.text[at]);
            printf("])");
        }
        else if (token) printf("%d;", token);
        else ends++;
    }
}"#,
    r#"fn main() {
    let mut input = Vec::new();
    std::io::Read::read_to_end(&mut std::io::stdin(), &mut input).unwrap();
    for token in Lexer::new(&input).map(|token| format!("{:?}", token.unwrap())) {
        let number = |text: &str| text.trim_end_matches(')').parse::<i32>().unwrap();
        match token.split_once('(') {
            Some(("Char", code)) => print!("{};", number(code) as i8),
            Some(("Code", code)) => print!("{};", number(code)),
            _ if token == "End" => {}
            _ => print!("{token}"),
        }
    }
}"#,
];

pub struct Program {
    pub spec: String,
    pub mains: [&'static str; 2],
    pub inputs: Vec<Vec<u8>>,
}

impl Program {
    pub fn new(seed: u64) -> Program {
        let mut rng = Rng::with_seed(seed);
        let mut names = Vec::from_iter(HOSTILE_NAMES.split_whitespace());
        rng.shuffle(&mut names);
        let (global_names, local_names) = names.split_at(RENAMED.len());
        let mut writer =
            Writer { rng, loops: 0, is_in_helper: true, labels: 0, names: local_names.to_vec() };
        let has_main = seed.is_multiple_of(2);
        let mut spec = PROLOGUE.to_owned() + pointers::VARIABLES + &pointers::helpers();
        if writer.rng.bool() {
            spec += "#define YY_USER_ACTION steps += yyleng;\n";
        }
        spec += "static int helper(int first, char second);\n%}\n%option noyywrap yylineno stack\n%s ONE\n%x TWO\n%%\n";
        let helper = format!(
            "static int helper(int first, char second) {{ j = first - second; {} return {}; }}",
            writer.block(2),
            writer.number(2)
        );
        writer.is_in_helper = false;
        for letter in 'a'..='p' {
            let modes = writer.pick(&["<*>", "<*>", "<*>", "", "<ONE,TWO>"]);
            let tail =
                writer.pick(&["[0-9]*", "[a-z]?", "[0-9\\n\\x80-\\xff]{0,3}", "[0-9]+/x", ""]);
            spec += &format!(
                "{modes}{letter}{tail} {{ {} {} }}\n",
                writer.block(3),
                writer.ending(seed)
            );
        }
        let mut with_pointers = pointers::Writer::new(&mut writer.rng);
        for letter in 'q'..='s' {
            let lines = [0, 2].map(|at| with_pointers.line([local_names[at], local_names[at + 1]]));
            spec += &format!("<*>{letter}[a-s0-9]{{7}} {{\n{}\n}}\n", lines.join("\n"));
        }
        spec += "xx { yylval.number = i; return NUMBER; }\nx[0-9] { yylval.text = strdup(yytext); return WORD; }\n";
        spec += &format!("%%\n{helper}\n{}\n", if has_main { OWN_MAIN } else { "" });
        let byte = |rng: &mut Rng| match rng.u8(..10) {
            0..6 => rng.u8(b'a'..=b's'),
            6..9 => rng.u8(b'0'..=b'9'),
            _ => rng.choice(*b"\nx \xE9").unwrap(),
        };
        // flex fails if its input ends just after `yymore`.
        let inputs = (0..6)
            .map(|_| (0..200).map(|_| byte(&mut writer.rng)).chain(*b"  ").collect())
            .collect();
        let spec = renamed(&spec, global_names);
        Program { spec, mains: if has_main { ["", ""] } else { MAINS }, inputs }
    }
}

fn renamed(spec: &str, names: &[&str]) -> String {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let words = spec.as_bytes().chunk_by(|first, second| is_in_name(first) == is_in_name(second));
    let words = words.map(|word| str::from_utf8(word).unwrap());
    words
        .map(|word| RENAMED.iter().position(|old| *old == word).map_or(word, |at| names[at]))
        .collect()
}

struct Writer {
    rng: Rng,
    loops: usize,
    is_in_helper: bool,
    labels: usize,
    /// For local variables, which may well hide each other.
    names: Vec<&'static str>,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.rng.choice(choices).unwrap()
    }

    fn local_name(&mut self) -> &'static str {
        self.rng.choice(&self.names).unwrap()
    }

    fn text(&mut self) -> &'static str {
        self.pick(&[
            "yytext",
            "yytext + 1",
            "&yytext[yyleng - 1]",
            "buffer",
            "\"a%\\t\\377{\"",
            "cursor",
            "(flag ? \"yes\" : \"no\")",
            "(owned ? owned : yytext)",
        ])
    }

    /// An integer expression that changes nothing.
    fn number(&mut self, depth: usize) -> String {
        if depth == 0 {
            let constants = [
                "0",
                "1",
                "7",
                "-1",
                "255",
                "300",
                "2147483647",
                "0x80000000",
                "3000000000",
                "10u",
                "5L",
                "017",
                "'a'",
                "'\\n'",
                "'\\377'",
                "LIMIT",
                "MARK",
            ];
            let others = [
                "yyleng",
                "yytext[0]",
                "yytext[1]",
                "*cursor",
                "flag",
                "yylineno",
                "YY_START",
                "saved",
                "steps",
                "sizeof buffer",
                "cursor - buffer",
                "GLUE(u, l)",
            ];
            let choices = [&INTEGERS[..], &INTEGERS, &constants, &others][self.rng.usize(..4)];
            return format!("({})", self.pick(choices));
        }
        let [left, right, third] = [(); 3].map(|()| {
            let depth = self.rng.usize(..depth);
            self.number(depth)
        });
        match self.rng.u8(..22) {
            0..6 => format!("({left} {} {right})", self.pick(&["+", "-", "*", "&", "|", "^"])),
            6..9 => format!(
                "({left} {} {right})",
                self.pick(&["==", "!=", "<", "<=", ">", ">=", "&&", "||"])
            ),
            9 => format!("({left} {} (({right} & 15) + 1))", self.pick(&["/", "%"])),
            10 => format!("({left} {} {})", self.pick(&["/", "%", "<<", ">>"]), self.rng.u8(1..9)),
            11 => format!("({left} {} ({right} & 7))", self.pick(&["<<", ">>"])),
            12 => format!("({} {left})", self.pick(&["-", "~", "!", "+"])),
            13 | 14 => format!("(({}) {left})", self.pick(&TYPES)),
            15 => format!("({left} ? {right} : {third})"),
            16 => format!("({left} - {right} * {third} < {right} == {left})"),
            17 => format!("(LOOSE({left}, {right}) * SQUARE({third}))"),
            18 => format!("{}({})", self.pick(&["strlen", "atoi", "atol"]), self.text()),
            19 => format!(
                "(strcmp({}, {}) {} 0)",
                self.text(),
                self.text(),
                self.pick(&["==", "<", ">"])
            ),
            20 => format!(
                "(count({}, {left}) + !{}((byte) {right}))",
                self.text(),
                self.pick(&["isalpha", "isspace", "isdigit", "isprint"])
            ),
            _ => format!("((int) (real * ({left} & 255)) + (single < {right}))"),
        }
    }

    /// A condition, which may change things between its sequence points.
    fn test(&mut self) -> String {
        let [left, right] = [self.number(2), self.number(1)];
        let variable = self.pick(&INTEGERS);
        match self.rng.u8(..8) {
            0 => format!("{left} && {variable}++ > 2"),
            1 => format!("{left} || --{variable}"),
            2 => format!("({variable} = {left}) != 3 && {right}"),
            3 => format!("{left} ? (u += 2, {right}) : next() % 3"),
            4 => format!("!({left} & 1)"),
            _ => format!("{left} & 1"),
        }
    }

    fn block(&mut self, depth: usize) -> String {
        let count = self.rng.usize(1..4);
        Vec::from_iter((0..count).map(|_| self.statement(depth))).join("\n    ")
    }

    fn statement(&mut self, depth: usize) -> String {
        if depth == 0 || self.rng.u8(..3) > 0 {
            return self.simple_statement();
        }
        let (name, test, number) = (self.local_name(), self.test(), self.number(2));
        let kind = self.rng.u8(..8);
        self.loops += usize::from(kind < 3);
        let [first, second, third] = [(); 3].map(|()| self.block(depth - 1));
        self.loops -= usize::from(kind < 3);
        match kind {
            0 => format!("for (int {name} = 0; {name} < 3; {name}++) {{ {first} j += {name}; }}"),
            1 => format!("{{ int {name} = 3; while ({name}-- > 0 && ({test})) {{ {first} }} }}"),
            2 => format!("{{ int {name}; {name} = 0; do {{ {first} }} while (++{name} < 2); }}"),
            3 => {
                let end = self.pick(&["break;", "", "if (i & 1) break;"]);
                format!(
                    "switch ({number} & 3) {{ case 0: ; {first} {end} default: ; {second} break; case 2: case 3: ; {third} }}"
                )
            }
            4 => {
                self.labels += 1;
                let label = format!("{name}_{}", self.labels);
                format!("{{ if ({test}) goto {label}; {{ {first} }} {label}: ; {second} }}")
            }
            5 => format!(
                "if ({test}) {{ {first} }} else if ({number}) {{ {second} }} else {{ {third} }}"
            ),
            _ => format!("if ({test}) {{ {first} }}"),
        }
    }

    fn simple_statement(&mut self) -> String {
        let (variable, number, text, name) =
            (self.pick(&INTEGERS), self.number(3), self.text(), self.local_name());
        let from_match = self.pick(&["yytext", "yytext + 1", "\"xyz\""]);
        match self.rng.u8(..31) {
            0..4 => format!(
                "{variable} {}= {number};",
                self.pick(&["", "", "+", "-", "*", "^", "|", "&"])
            ),
            4 => format!(
                "{variable}{};",
                self.pick(&["++", "--", " >>= 1", " <<= 3", " /= 3", " %= 100"])
            ),
            5 => format!("SHOW({variable});"),
            6 | 7 => {
                let layout = self.pick(&["", "5", "-5", "05", "+", " ", ".3", "#", "#8.2", "-+6"]);
                format!(
                    "printf(\"%{layout}{} \", (int) {number});",
                    self.pick(&["d", "d", "u", "x", "X", "o", "hd", "hhu"])
                )
            }
            8 => format!(
                "printf(\"%ld %lu%c\\n\", (long) {number}, ul, (int) ({} % 26u + 'a'));",
                self.number(1)
            ),
            9 => format!("printf(\"[%{}s]\", {text});", self.pick(&["", "6", "-6", ".2"])),
            10 => format!("real = ({number} % 1000) / 7.0 - real / 3; single = real * 3;"),
            11 => {
                let layout = self.pick(&["", ".0", "10.2", "-12", "+.3", "#", "012.1", ".10"]);
                format!(
                    "printf(\"%{layout}{} \", {});",
                    self.pick(&["f", "g", "e", "G"]),
                    self.pick(&["real", "single", "real * 1e9", "real / 1e7", "atof(yytext + 1)"])
                )
            }
            12 => format!(
                "{}(buffer, {from_match}); buffer[LIMIT] = 0;",
                self.pick(&["strcpy", "strcat"])
            ),
            13 => {
                format!(
                    "i = {number}; if (cursor < buffer + LIMIT) *cursor++ = i; else cursor = buffer;"
                )
            }
            14 => format!(
                "snprintf(buffer, 9, \"%d%s\", (int) {number}, {from_match}); strncpy(buffer + 2, {from_match}, 3);"
            ),
            15 => format!(
                "{{ char *{name} = strdup({text}); free(owned); owned = i & 1 ? strndup({name}, 4) : NULL; }}"
            ),
            16 => format!(
                "{{ char *{name}; for ({name} = buffer; *{name}; ++{name}) if (islower((byte) *{name})) *{name} = toupper(*{name}); }}"
            ),
            17 => format!("flag = {};", self.pick(&["0", "1", "!flag", "i < j"])),
            18 => format!(
                "{{ int {name} = {number}, other = 2; swap(&{name}, &other); i = other - {name}; }}"
            ),
            19 => format!(
                "BEGIN({});",
                self.pick(&[
                    "ONE",
                    "TWO",
                    "INITIAL",
                    "0",
                    "saved",
                    "(u + 1) % 3",
                    "flag ? ONE : INITIAL"
                ])
            ),
            20 => "saved = YY_START;".into(),
            21 => format!(
                "yy_push_state({}); j += yy_top_state(); yy_pop_state();",
                self.pick(&MODES)
            ),
            22 => "ECHO;".into(),
            23 | 24 if self.loops > 0 => {
                format!("if ({}) {};", self.test(), self.pick(&["break", "continue"]))
            }
            27 => format!(
                "printf(\"%{}|%-3c|%.*s\", (int) ({number} % 9), {}, 'a' + (i & 7), j % 5, {text});",
                self.pick(&["*d", "-*u", "0*d", ".*d", "#0*x"]),
                self.pick(&["i", "s", "0"])
            ),
            28 => format!(
                "{{ int {name}{}; {name} = next(); if ({}) {name} = 4; {} }}",
                self.pick(&["", " = 3"]),
                self.test(),
                ["", "i ^= 1;", "{name} |= 2;", "j = {name};"][self.rng.usize(..4)]
                    .replace("{name}", name)
            ),
            29 => format!(
                "{{ long {name}; if ({}) {name} = 1; else {name} = {number}; l += {name}; }}",
                self.test()
            ),
            _ if self.is_in_helper => format!("if ({}) return {number};", self.test()),
            25 => format!("{variable} = helper({number}, {});", self.number(1))
                .replace("table[j & 7] =", "i ="),
            _ => format!("if ({}) {{ {} }}", self.test(), self.token()),
        }
    }

    fn token(&mut self) -> String {
        match self.rng.u8(..8) {
            0 | 1 => format!("yylval.number = {}; return NUMBER;", self.number(2)),
            2 => format!("yylval.text = strdup({}); BEGIN(INITIAL); return WORD;", self.text()),
            3 => format!("return {} ? MARK : 'm';", self.number(1)),
            4 => format!("return (int) ({} & 63);", self.number(2)),
            _ => self
                .pick(&[
                    "return yytext[0];",
                    "return 0;",
                    "return -4;",
                    "yyterminate();",
                    "return MARK;",
                    "break;",
                ])
                .into(),
        }
    }

    /// The last statement of an action. Nothing that is put back is matched by a rule that puts back.
    fn ending(&mut self, seed: u64) -> String {
        // In flex these do not go together, or not with the count of lines.
        let moves = match seed % 3 {
            0 => &["yyless(1);", "yyless(yyleng > 2 ? yyleng - 1 : yyleng); ECHO;"][..],
            1 => &[
                "unput('7'); unput(i & 1 ? '\\n' : 'z');",
                "j = input(); if (j > 0) unput(j);",
                "while ((i = input()) > '9') steps++;",
            ],
            _ => &[
                "if (yyleng < 20) yymore();",
                "if (yyleng < 20) yymore();",
                "if (yyleng > 1) { yyless(yyleng - 1); ECHO; }",
                "if (++rounds % 3) { yyless(yyleng - 1); ECHO; }",
                "if (yyleng > 3 && yytext[yyleng - 1] < 'a') { yyless(3); printf(\"%s\", yytext); }",
            ],
        };
        match self.rng.u8(..4) {
            0 => self.pick(moves).into(),
            1 => self.token(),
            _ => String::new(),
        }
    }
}
