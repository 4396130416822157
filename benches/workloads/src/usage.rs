//! Programs that do more with a lexer than read one constant token after another.
//!
//! Each is a lexer that is translated from a language, and then a function `scan` that drives it.
//! The drivers are in the folder `usage`. They are not modules of this crate, but text to include.

use crate::languages::{self, C_NAME, Language, Payload};
use crate::tools;

const IMPORTS: &str = "#[allow(unused_imports)] use workloads::consumer::{Digest, ERROR};";

/// What a program's lexer is written with.
#[derive(Clone, Copy)]
pub enum Tool<'a> {
    /// The macro `lexgen!`, with these options.
    Lexgen { options: &'a str },
    /// The derive of this crate, which is `logos` or `lexgen_logos`.
    Logos { crate_name: &'a str },
}

impl Tool<'_> {
    /// Defines `Token` and `Lexer`.
    fn lexer(self, language: &Language) -> String {
        match self {
            Tool::Lexgen { options } => tools::lexgen_lexer(language, options),
            Tool::Logos { crate_name } => tools::logos_lexer(language, crate_name),
        }
    }
}

/// Returns the name and the source of each program.
pub fn programs(tool: Tool) -> Vec<(&'static str, String)> {
    let programs = [
        ("values", values(tool)),
        ("modes", modes(tool)),
        ("cloning", cloning(tool)),
        ("collecting_c", collecting(tool, &languages::c())),
        ("collecting_json", collecting(tool, &languages::json())),
    ];
    programs.map(|(name, source)| (name, format!("{IMPORTS}\n{source}"))).into()
}

fn values(tool: Tool) -> String {
    let language = languages::c_with_values();
    let mut kind_arms = String::new();
    let mut value_arms = String::new();
    for (kind, rule) in language.rules.iter().enumerate() {
        if rule.is_token {
            kind_arms += &format!("Token::K{kind} {{ .. }} => {kind},\n");
        }
        if let Some(payload) = rule.payload {
            let value = match payload {
                Payload::Text => "value_of_text(value)",
                Payload::Decimal | Payload::Hexadecimal => "value",
                Payload::Float => "value.to_bits()",
            };
            value_arms += &format!("Token::K{kind}(value) => {value},\n");
        }
    }
    let lexer = tool.lexer(&language);
    let driver = include_str!("usage/values.rs");
    format!(
        "{lexer}
        #[inline] fn kind_of(token: Token) -> u32 {{ match token {{ {kind_arms} }} }}
        #[inline] fn value_of(token: &Token) -> u64 {{ match *token {{ {value_arms} _ => 0 }} }}
        {driver}"
    )
}

fn modes(tool: Tool) -> String {
    let mut language = languages::c_with_modes();
    if let Tool::Logos { crate_name } = tool {
        // No action of logos can change the mode, so its usual driver already does that.
        return tools::logos(&language, crate_name);
    }
    // Each change of mode is taken out of its rule's action, and given to the driver.
    let mut arms = String::new();
    for (kind, rule) in language.rules.iter_mut().enumerate() {
        if let Some(mode) = rule.begins.take() {
            arms += &format!("{kind} => Some(LexerMode::{}),\n", tools::lexgen_mode(mode));
        }
    }
    let lexer = tool.lexer(&language);
    let driver = include_str!("usage/modes.rs");
    format!(
        "{lexer}
        #[inline] fn mode_after(kind: u32) -> Option<LexerMode> {{ match kind {{ {arms} _ => None }} }}
        {driver}"
    )
}

fn cloning(tool: Tool) -> String {
    let language = languages::c();
    let name = language.kind_of(C_NAME);
    let star = language.kind_of(r"\*");
    let lexer = tool.lexer(&language);
    let driver = include_str!("usage/cloning.rs");
    format!("{lexer}\nconst NAME: u32 = {name};\nconst STAR: u32 = {star};\n{driver}")
}

fn collecting(tool: Tool, language: &Language) -> String {
    tool.lexer(language) + include_str!("usage/collecting.rs")
}
