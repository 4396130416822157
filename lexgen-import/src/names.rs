//! Rust names for C's, each given out once.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use lexgen_core::internal::variant_identifier;
use rustc_hash::{FxHashMap, FxHashSet};

/// What the prelude, the scanner and the rest of a port have taken.
const RESERVED: &str = "self super crate Self lex lexer main yylex next_token restart token_with \
    top_mode mode_numbered scan_again counted_input counted_unput counted_less counted_more \
    yyin yyout yylineno kept_by_more has_started is_reading \
    Token Extra Constant Mode Box Clone Copy Debug Default Drop Eq Err From Into Iterator None Ok \
    Option PartialEq Result Send Sized Some String Sync Vec";

#[derive(Clone, Copy)]
pub(crate) enum NameCase {
    Snake,
    Shouting,
    Camel,
    /// For a variant, which can have any name that C allows.
    Kept,
}

#[derive(Default)]
pub(crate) struct Names {
    taken: FxHashSet<String>,
    /// The last number that was put after each name.
    suffixes: FxHashMap<String, usize>,
}

impl Names {
    /// Returns a name that is like `wanted`, and that is not in use.
    pub(crate) fn fresh(&mut self, wanted: &str, case: NameCase) -> String {
        self.fresh_beside(&Names::default(), wanted, case)
    }

    /// The same, where the name must not hide one of `outer` either.
    pub(crate) fn fresh_beside(&mut self, outer: &Names, wanted: &str, case: NameCase) -> String {
        let stem = in_case(wanted, case);
        let mut name = stem.clone();
        while is_reserved(&name, case)
            || outer.taken.contains(&name)
            || !self.taken.insert(name.clone())
        {
            let suffix = self.suffixes.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = if let NameCase::Camel = case {
                format!("{stem}{suffix}")
            } else {
                format!("{stem}_{suffix}")
            };
        }
        name
    }

    /// Lets a name be given again, once its scope has ended.
    pub(crate) fn release(&mut self, name: &str) {
        self.taken.remove(name);
    }
}

fn in_case(name: &str, case: NameCase) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let is_usable = name.trim_start_matches('_').starts_with(char::is_alphabetic);
    let name = if is_usable { name } else { format!("unnamed_{name}") };
    match case {
        NameCase::Snake => name.to_snake_case(),
        NameCase::Shouting => name.to_shouty_snake_case(),
        // The scanner's own types all start so.
        NameCase::Camel if name.to_upper_camel_case().starts_with("Lexer") => {
            format!("C{}", name.to_upper_camel_case())
        }
        NameCase::Camel => name.to_upper_camel_case(),
        NameCase::Kept => name,
    }
}

fn is_reserved(name: &str, case: NameCase) -> bool {
    let is_keyword = || variant_identifier(name).starts_with("r#");
    !matches!(case, NameCase::Kept)
        && (RESERVED.split_whitespace().any(|reserved| reserved == name) || is_keyword())
}
