//! The languages. Patterns are in the `regex` crate's syntax, and the first of equals wins.

pub struct Language {
    pub name: &'static str,
    pub modes: usize,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub mode: usize,
    pub pattern: String,
    /// Its kind is then its position among the rules.
    pub is_token: bool,
    pub begins: Option<usize>,
    /// Only the translations for lexgen and logos use this.
    pub payload: Option<Payload>,
}

/// The value that a token carries, which its action makes from the matched text.
#[derive(Clone, Copy)]
pub enum Payload {
    /// The text itself, borrowed from the input.
    Text,
    Decimal,
    /// The digits follow a prefix of two bytes.
    Hexadecimal,
    Float,
}

impl Language {
    fn new(name: &'static str) -> Language {
        Language { name, modes: 1, rules: Vec::new() }
    }

    fn rule(mut self, pattern: &str, is_token: bool, begins: Option<usize>) -> Language {
        let mode = self.modes - 1;
        self.rules.push(Rule { mode, pattern: pattern.into(), is_token, begins, payload: None });
        self
    }

    fn token(self, pattern: &str) -> Language {
        self.rule(pattern, true, None)
    }

    fn token_with(self, pattern: &str, payload: Payload) -> Language {
        let mut language = self.token(pattern);
        language.rules.last_mut().unwrap().payload = Some(payload);
        language
    }

    fn skip(self, pattern: &str) -> Language {
        self.rule(pattern, false, None)
    }

    fn switch(self, pattern: &str, mode: usize) -> Language {
        self.rule(pattern, true, Some(mode))
    }

    /// A token for each word.
    fn literals(self, words: &str) -> Language {
        words.split_whitespace().fold(self, |all, word| all.token(&regex_syntax::escape(word)))
    }

    /// The rules after this are in the next mode.
    fn mode(self) -> Language {
        Language { modes: self.modes + 1, ..self }
    }

    /// Makes each of these words, which already have rules in the last mode, begin `mode`.
    fn switch_after(mut self, words: &str, mode: usize) -> Language {
        for word in words.split_whitespace() {
            let kind = self.kind_of(&regex_syntax::escape(word));
            self.rules[kind].begins = Some(mode);
        }
        self
    }

    /// Returns the kind of the last rule that has this pattern.
    pub(crate) fn kind_of(&self, pattern: &str) -> usize {
        self.rules.iter().rposition(|rule| rule.pattern == pattern).unwrap()
    }
}

const BLOCK_COMMENT: &str = r"/\*[^*]*\*+([^/*][^*]*\*+)*/";
const UNICODE_NAME: &str = r"[_\p{XID_Start}]\p{XID_Continue}*";

pub fn all() -> Vec<Language> {
    vec![c(), rust(), json(), sql(), log(), html(), csv(), python(), javascript(), prose()]
}

const C_KEYWORDS: &str = "\
    auto break case char const continue default do double else enum extern float for goto \
    if inline int long register restrict return short signed sizeof static struct switch \
    typedef union unsigned void volatile while";
pub(crate) const C_NAME: &str = r"[A-Za-z_][A-Za-z0-9_]*";
const C_NUMBER: &str = r"\.?[0-9]([A-Za-z0-9_.]|[eEpP][-+])*";
const C_CHARACTER: &str = r"'([^'\\\n]|\\(?s:.))+'";
const C_STRING: &str = r#""([^"\\\n]|\\(?s:.))*""#;

/// The groups of rules that the variants of C share.
impl Language {
    fn c_names_and_constants(self) -> Language {
        self.token(C_NAME).token(C_NUMBER).token(C_CHARACTER).token(C_STRING)
    }

    fn c_marks_and_blanks(self) -> Language {
        self.literals(
            "... >>= <<= += -= *= /= %= &= ^= |= >> << ++ -- -> && || <= >= == != ## \
             ; { } , : = ( ) [ ] . & ! ~ - + * / % < > ^ | ? # \\",
        )
        .skip(BLOCK_COMMENT)
        .skip(r"//[^\n]*")
        .skip(r"[ \t\r\n\f\v]+")
    }
}

pub(crate) fn c() -> Language {
    Language::new("c").literals(C_KEYWORDS).c_names_and_constants().c_marks_and_blanks()
}

/// C whose tokens carry values. A number that has a suffix, such as `1UL`, keeps its text.
pub(crate) fn c_with_values() -> Language {
    Language::new("c_with_values")
        .literals(C_KEYWORDS)
        .token_with(C_NAME, Payload::Text)
        .token_with(r"[0-9]+", Payload::Decimal)
        .token_with(r"0[xX][0-9a-fA-F]+", Payload::Hexadecimal)
        .token_with(r"[0-9]+(\.[0-9]*)?[eE][-+]?[0-9]+|[0-9]+\.[0-9]*", Payload::Float)
        .token_with(C_NUMBER, Payload::Text)
        .token_with(C_CHARACTER, Payload::Text)
        .token_with(C_STRING, Payload::Text)
        .c_marks_and_blanks()
}

/// C with a second mode for expressions, in which the keywords of statements are only names.
pub(crate) fn c_with_modes() -> Language {
    Language::new("c_with_modes")
        .literals(C_KEYWORDS)
        .c_names_and_constants()
        .c_marks_and_blanks()
        .switch_after("( [ = return", 1)
        .mode()
        .literals(
            "char const double enum float int long short signed sizeof struct union unsigned void \
             volatile",
        )
        .c_names_and_constants()
        .c_marks_and_blanks()
        .switch_after(") ] ; {", 0)
}

fn rust() -> Language {
    Language::new("rust")
        .literals(
            "as async await break const continue crate dyn else enum extern false fn for if impl in \
             let loop match mod move mut pub ref return self Self static struct super trait true \
             type unsafe use where while",
        )
        .token(UNICODE_NAME)
        .token(r"[0-9][0-9a-zA-Z_]*(\.[0-9][0-9a-zA-Z_]*)?")
        .token(r"b?'([^'\\\n]|\\[^\n][0-9a-fA-F{}]*)'")
        .token(r"'[a-z_][a-z_0-9]*")
        .token(r#"b?"([^"\\]|\\(?s:.))*""#)
        .token(r##"b?r"[^"]*"|b?r#"([^"]|"+[^"#])*"+#"##)
        .literals(
            ":: -> => == != <= >= && || += -= *= /= |= &= << >> ..= .. \
             ; , . ( ) { } [ ] @ # ~ ? : $ = ! < > - & | + * / ^ % ' \\ `",
        )
        .skip(BLOCK_COMMENT)
        .skip(r"//[^\n]*")
        .skip(r"[ \t\r\n]+")
}

pub(crate) fn json() -> Language {
    Language::new("json")
        .literals("{ } [ ] : , true false null")
        .token(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
        .token(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)
        .skip(r"[ \t\r\n]+")
}

fn sql() -> Language {
    let keywords = std::fs::read_to_string(crate::data().join("sql-keywords")).unwrap();
    let caseless = |all: Language, word: &str| all.token(&format!("(?i-u:{word})"));
    keywords
        .lines()
        .fold(Language::new("sql"), caseless)
        .token(UNICODE_NAME)
        .token(r"[0-9]+(\.[0-9]+)?")
        .token(r"'([^']|'')*'")
        .token(r#""[^"]*""#)
        .literals(":: := <= >= <> != || ( ) [ ] { } , ; . : = < > + - * / % ^ & | ~ ! ? @ # $ \\ `")
        .skip(BLOCK_COMMENT)
        .skip(r"--[^\n]*")
        .skip(r"[ \t\r\n]+")
}

fn log() -> Language {
    Language::new("log")
        .token(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
        .token(r"[0-9]{2}:[0-9]{2}:[0-9]{2}")
        .token(r"[0-9]{1,3}(\.[0-9]{1,3}){3}")
        .token(r"[0-9]+")
        .token(r"[A-Za-z_][A-Za-z0-9_]*")
        .token(r#""[^"\n]*""#)
        .token(r"\n")
        .token(r"[^ \t\nA-Za-z0-9_]")
        .skip(r"[ \t]+")
}

fn html() -> Language {
    Language::new("html")
        .token(r"[^<&]+")
        .token(r"&#?[A-Za-z0-9]+;")
        .switch(r"</?[A-Za-z][A-Za-z0-9]*", 1)
        .token(r"<![^>]*>")
        .token(r"[<&]")
        .mode()
        .switch(r"/?>", 0)
        .token(r#"[^ \t\r\n=>/"]+|/"#)
        .token(r"=")
        .switch(r#"""#, 2)
        .skip(r"[ \t\r\n]+")
        .mode()
        .token(r#"[^"&]+"#)
        .token(r"&(#?[A-Za-z0-9]+;)?")
        .switch(r#"""#, 1)
}

fn csv() -> Language {
    Language::new("csv").token(r#"[^,"\r\n]+"#).token(r#""([^"]|"")*""#).token(",").token(r"\r?\n")
}

/// A line break is one token with the indentation after it, whose length a parser goes by.
fn python() -> Language {
    let string = |quote: char| {
        let escape = r"\\(?s:.)";
        let long = format!(r"{quote}{{3}}({quote}{{0,2}}([^{quote}\\]|{escape}))*{quote}{{3}}");
        format!(r"[rRbBuUfF]{{0,2}}({quote}([^{quote}\\\n]|{escape})*{quote}|{long})")
    };
    Language::new("python")
        .literals(
            "False None True and as assert async await break class continue def del elif else \
             except finally for from global if import in is lambda nonlocal not or pass raise \
             return try while with yield",
        )
        .token(UNICODE_NAME)
        .token(r"[0-9][0-9a-zA-Z_]*(\.[0-9a-zA-Z_]*)?")
        .token(&string('\''))
        .token(&string('"'))
        .token(r"(\r?\n[ \t]*)+")
        .literals(
            "**= //= >>= <<= ... != %= &= ** *= += -= -> // /= := << <= == >= >> @= ^= |= \
             % & ( ) * + , - . / : ; < = > @ [ ] ^ { | } ~",
        )
        .skip(r"#[^\n]*")
        .skip(r"([ \t\f]|\\\r?\n)+")
}

/// The tokens of ECMAScript, with the words that are keywords only in some places.
///
/// Two things need a parser, and are left out. There is no rule for a regex literal, so `inputs.py`
/// turns those into strings. A template is one token up to the next backtick, with its `${..}`.
fn javascript() -> Language {
    let name = r"[$_\p{ID_Start}][$\u{200C}\u{200D}\p{ID_Continue}]*";
    let digits = r"[0-9](_?[0-9])*";
    let exponent = format!(r"[eE][-+]?{digits}");
    Language::new("javascript")
        .literals(
            "as async await break case catch class const continue debugger default delete do else \
             enum export extends false finally for from function get if implements import in \
             instanceof interface let new null of package private protected public return set \
             static super switch this throw true try typeof var void while with yield",
        )
        .token(name)
        .token(&format!("#{name}"))
        .token(&format!(r"({digits}(\.({digits})?)?|\.{digits})({exponent})?"))
        .token(&format!("{digits}n"))
        .token(r"0[xX][0-9a-fA-F](_?[0-9a-fA-F])*n?")
        .token(r"0[oO][0-7](_?[0-7])*n?")
        .token(r"0[bB][01](_?[01])*n?")
        .token(r#""([^"\\\r\n]|\\(?s:.)|\\\r\n)*""#)
        .token(r"'([^'\\\r\n]|\\(?s:.)|\\\r\n)*'")
        .token(r"`([^`\\]|\\(?s:.))*`")
        .literals(
            ">>>= ... === !== **= <<= >>= >>> &&= ||= ??= \
             => == != <= >= && || ?? ?. ++ -- ** << >> += -= *= /= %= &= |= ^= \
             { } ( ) [ ] . ; , < > + - * / % & | ^ ! ~ ? : =",
        )
        .skip(BLOCK_COMMENT)
        .skip(r"//[^\r\n]*")
        .skip(r"[\t\n\v\f\r\p{Zs}\u{2028}\u{2029}\u{FEFF}]+")
}

fn prose() -> Language {
    Language::new("prose")
        .token(r"\p{L}[\p{L}\p{M}]*")
        .token(r"[0-9]+")
        .token(r"[^\p{L}\s0-9]")
        .skip(r"\s+")
}
