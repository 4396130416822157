//! One rule for each format of record, whose captures are its fields.

use std::borrow::Cow;

use serde_json::{Value, json};

lexgen_macro::lexgen! {
    // A log can hold any bytes, since part of it comes from strangers.
    #[lexgen(bytes, stream, locations, skip_bom, extra = &'static str)]
    pub struct Lexer -> Value;

    let WORD = r"[^ \r\n]+";
    let IN_QUOTES = r#"([^"\\\r\n]|\\[^\r\n])*"#;
    let QUOTED = '"' IN_QUOTES '"';
    let CLOCK = r"[0-9]{2}:[0-9]{2}:[0-9]{2}";
    let ACCESS_TIME = r"[0-9]{2}/[A-Z][a-z]{2}/[0-9]{4}:" CLOCK r" [-+][0-9]{4}";
    let SIZE = r"[0-9]{1,18}";
    let SYSLOG_TIME = r"[A-Z][a-z]{2} [ 0-9]?[0-9] " CLOCK
        | r"[0-9]{4}-[0-9]{2}-[0-9]{2}T" CLOCK r"(\.[0-9]+)?(Z|[-+][0-9]{2}:?[0-9]{2})";
    let PRIORITY = r"[0-9]{1,3}";

    // The combined format. The common format lacks its last two fields.
    client @ WORD " " identity @ WORD " " user @ WORD " [" time @ ACCESS_TIME "] "
    '"' request @ IN_QUOTES '"' " " status @ r"[0-9]{3}" " " (size @ SIZE | "-")
    (" \"" referer @ IN_QUOTES "\" \"" agent @ IN_QUOTES '"')? $ => json!({
        "format": "access",
        "client": text(client),
        "identity": field(identity),
        "user": field(user),
        "time": text(time),
        "request": field(request),
        "status": number(status),
        "size": size.map(number),
        "referer": referer.and_then(field),
        "agent": agent.and_then(field),
    }),

    ("<" priority @ PRIORITY ">")? time @ SYSLOG_TIME " " host @ WORD " "
    program @ r"[^ :\[\r\n]+" ("[" pid @ r"[0-9]{1,10}" "]")? ":" (" " message @ r"[^\r\n]*")? $ => json!({
        "format": "syslog",
        "priority": priority.map(number),
        "time": text(time),
        "host": text(host),
        "program": text(program),
        "pid": pid.map(number),
        "message": text(message.unwrap_or_default()),
    }),

    r"\r?\n" => (),

    // Of a bad record, the longest start that is right shows what should have come next.
    let SYSLOG_START = ("<" PRIORITY ">")? SYSLOG_TIME;
    let UP_TO_REQUEST = WORD " " WORD " " WORD " [" ACCESS_TIME "] ";
    let UP_TO_SIZE = UP_TO_REQUEST QUOTED r" [0-9]{3} ";
    SYSLOG_START " "? => lex.expect("a host"),
    SYSLOG_START " " WORD " "? => lex.expect("a program's name and a colon"),
    WORD " " WORD " " WORD " [" => lex.expect("a time such as 01/Mar/2026:10:00:00 +0000"),
    UP_TO_REQUEST => lex.expect("a request in quotes"),
    UP_TO_REQUEST QUOTED " "? => lex.expect("a status of three digits"),
    UP_TO_SIZE => lex.expect("a size or `-`"),
    UP_TO_SIZE (SIZE | "-") " "? => lex.expect("a referer and an agent in quotes"),
    UP_TO_SIZE (SIZE | "-") " " QUOTED " " QUOTED => lex.expect("the end of the line"),
    _ => { lex.less(0); lex.expect("an access log's record or syslog's") }

    mode Mistake {
        "\n" => { lex.begin(Mode::INITIAL); Err(format!("expected {}", lex.extra)) }
        _ => { lex.begin(Mode::RestOfLine); Err(format!("expected {}", lex.extra)) }
        eof => Err(format!("expected {}", lex.extra)),
    }
    mode RestOfLine {
        r"[^\n]+" => (),
        "\n" => lex.begin(Mode::INITIAL),
    }
}

impl LexerContext<'_> {
    /// Has the next character reported, as the place where `what` is missing.
    fn expect(&mut self, what: &'static str) {
        self.extra = what;
        self.begin(LexerMode::Mistake);
    }
}

fn text(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes)
}

/// A server writes `-` for what it does not know, and a backslash before a quote or a backslash.
fn field(bytes: &[u8]) -> Option<String> {
    let written = Some(text(bytes)).filter(|written| written != "-")?;
    Some(Vec::from_iter(written.split("\\\\").map(|part| part.replace("\\\"", "\""))).join("\\"))
}

/// The patterns allow no more digits than fit.
fn number(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |number, digit| 10 * number + u64::from(digit - b'0'))
}
