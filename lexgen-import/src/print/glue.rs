//! The fixed functions that do for a port what flex's scanner does by itself.

use super::Printer;
use crate::layout::indented;
use crate::reach::Item;
use crate::rust::{Field, FixedField, FunctionId, Request};
use crate::translate::Context;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Glue {
    TopMode,
    ScanAgain,
    ModeNumbered,
    // These four keep `yylineno` as flex does.
    CountedInput,
    CountedUnput,
    CountedLess,
    CountedMore,
    Yylex,
    Restart,
}

const TOP_MODE: &str = "\
/// The mode that `pop` would go back to.
fn top_mode(lex: &mut LexerContext) -> LexerMode {
    let mode = lex.mode();
    lex.pop();
    let top = lex.mode();
    lex.push(mode);
    top
}";

const SCAN_AGAIN: &str = "\
/// Has the scanner try once more where it is, which it otherwise does only in another mode.
fn scan_again(lex: &mut LexerContext) {
    lex.include(Vec::new());
}";

const MODE_NUMBERED: &str = "\
/// The mode that has this number in C.
fn mode_numbered(number: i32) -> LexerMode {
    let modes = [
$modes    ];
    modes[number as usize]
}";

const COUNTED_INPUT: &str = "\
/// `input`, which counts the lines that it reads.
fn counted_input(lex: &mut LexerContext) -> i32 {
    let byte = lex.input().unwrap_or(0);
    lex.extra.yylineno += i32::from(byte == b'\\n');
    byte.into()
}";

const COUNTED_UNPUT: &str = "\
/// `unput`, after which a line end is counted again.
fn counted_unput(lex: &mut LexerContext, byte: u8) {
    lex.extra.yylineno -= i32::from(byte == b'\\n');
    lex.unput([byte]);
}";

const COUNTED_LESS: &str = "\
/// `yyless`, after which the lines that it gives back are counted again.
fn counted_less(lex: &mut LexerContext, length: usize) {
    lex.extra.yylineno -= c::newlines(c::after(lex.text(), length));
$keep_less    lex.less(length);
}";

const KEEP_LESS: &str = "    lex.extra.kept_by_more = lex.extra.kept_by_more.min(length);\n";

const COUNTED_MORE: &str = "\
/// `yymore`, after which the lines that it keeps are not counted again.
fn counted_more(lex: &mut LexerContext) {
    lex.more();
    lex.extra.kept_by_more = lex.text().len();
}";

const YYLEX: &str = "\
/// The number of the next token. After the end of `yyin`, it reads from that again.
$attributesfn yylex(lexer: &mut $Lexer) -> i32 {
    if !lexer.extra().is_reading {
        restart(lexer);
    }
    match $next {
        Some(Ok(token)) => token.code(),
        Some(Err(error)) => {
            eprintln!(\"{}\", error.kind);
            std::process::exit(2)
        }
        None => {
            lexer.extra_mut().is_reading = false;
            0
        }
    }
}";

const RESTART: &str = "\
/// Scans `yyin` from now on, in the same mode.
fn restart(lexer: &mut $Lexer) {
$save    let input = lexer.extra().yyin.$input;
    *lexer = Lexer::$constructor(input, std::mem::take(lexer.extra_mut()));
    lexer.extra_mut().is_reading = true;
$restore}";

/// What `restart` does before and after, for a scanner without a stack of modes and for one with.
const KEEP_MODE: [&str; 2] = ["let mode = lexer.mode();", "lexer.begin(mode);"];
const KEEP_STACK: [&str; 2] = [
    "let mut modes = vec![lexer.mode()];\nwhile lexer.pop() {\n    modes.push(lexer.mode());\n}",
    "lexer.begin(modes.pop().unwrap_or_default());\nfor mode in modes.into_iter().rev() {\n    lexer.push(mode);\n}",
];

impl Glue {
    /// Returns the function that carries out a request, unless a method of the scanner does.
    pub(crate) fn for_request(request: Request, context: &Context) -> Option<Glue> {
        Some(match request {
            Request::TopMode => Glue::TopMode,
            Request::ScanAgain => Glue::ScanAgain,
            Request::Yylex => Glue::Yylex,
            Request::Restart => Glue::Restart,
            Request::Input if context.counts_lines() => Glue::CountedInput,
            Request::Unput | Request::UnputFromEnd if context.counts_lines() => Glue::CountedUnput,
            Request::Less if context.counts_lines() => Glue::CountedLess,
            Request::More if context.counts_kept_text() => Glue::CountedMore,
            _ => return None,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Glue::TopMode => "top_mode",
            Glue::ScanAgain => "scan_again",
            Glue::ModeNumbered => "mode_numbered",
            Glue::CountedInput => "counted_input",
            Glue::CountedUnput => "counted_unput",
            Glue::CountedLess => "counted_less",
            Glue::CountedMore => "counted_more",
            Glue::Yylex => "yylex",
            Glue::Restart => "restart",
        }
    }

    /// Returns what its text refers to, apart from `next_token` and `kept_by_more`, which a port has
    /// anyway if it needs them.
    pub(crate) fn references(self) -> Vec<Item> {
        let field = |which| Item::Field(Field::fixed(which));
        match self {
            Glue::TopMode | Glue::ScanAgain | Glue::ModeNumbered | Glue::CountedMore => Vec::new(),
            Glue::CountedInput | Glue::CountedUnput => vec![field(FixedField::Yylineno)],
            Glue::CountedLess => {
                vec![field(FixedField::Yylineno), Item::Library("newlines"), Item::Library("after")]
            }
            Glue::Yylex => vec![Item::Glue(Glue::Restart), Item::TokenCode],
            Glue::Restart => vec![field(FixedField::Yyin), field(FixedField::IsReading)],
        }
    }
}

impl Printer<'_> {
    pub(super) fn glue(&self, glue: Glue) -> String {
        match glue {
            Glue::TopMode => TOP_MODE.into(),
            Glue::ScanAgain => SCAN_AGAIN.into(),
            Glue::CountedInput => COUNTED_INPUT.into(),
            Glue::CountedUnput => COUNTED_UNPUT.into(),
            Glue::CountedMore => COUNTED_MORE.into(),
            Glue::CountedLess => COUNTED_LESS.replace(
                "$keep_less",
                if self.context.counts_kept_text() { KEEP_LESS } else { "" },
            ),
            Glue::ModeNumbered => {
                let line = |number| format!("        LexerMode::{},\n", self.mode_name(number));
                MODE_NUMBERED.replace(
                    "$modes",
                    &String::from_iter((0..self.context.job.grammar.modes.len()).map(line)),
                )
            }
            Glue::Yylex => {
                let has_next_token = self.reached.function(&FunctionId::NextToken).is_some();
                YYLEX
                    .replace("$attributes", self.allow_if_unused(&Item::Glue(glue)))
                    .replace("$Lexer", self.lexer_type())
                    .replace(
                        "$next",
                        if has_next_token { "next_token(lexer)" } else { "lexer.next()" },
                    )
            }
            Glue::Restart => {
                let [save, restore] = if self.context.facts.called.contains("yy_push_state") {
                    KEEP_STACK
                } else {
                    KEEP_MODE
                };
                let (input, constructor) = if self.module.is_streamed {
                    ("clone()", "from_reader_with_extra")
                } else {
                    ("read_all().leak()", "with_extra")
                };
                RESTART
                    .replace("$Lexer", self.lexer_type())
                    .replace("$save", &indented(save))
                    .replace("$restore", &indented(restore))
                    .replace("$input", input)
                    .replace("$constructor", constructor)
            }
        }
    }
}
