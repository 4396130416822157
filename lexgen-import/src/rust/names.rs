//! Rust names for C's, each given out once.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use lexgen_core::internal::variant_identifier;
use rustc_hash::{FxHashMap, FxHashSet};

/// What the prelude, the scanner and the rest of a port have taken.
const RESERVED: &str = "self super crate Self lex lexer main yylex next_token restart token_with \
    top_mode mode_numbered scan_again Token Extra Constant Mode Box Clone Copy Debug Default Drop Eq \
    Err From Into Iterator None Ok Option PartialEq Result Send Sized Some String Sync Vec";

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Function,
    Constant,
    Type,
}

#[derive(Default)]
pub(crate) struct Names {
    given: FxHashMap<String, String>,
    taken: FxHashSet<String>,
    /// The last number that was put after each name.
    suffixes: FxHashMap<String, usize>,
}

impl Names {
    /// The name of the thing called `key`. The first call chooses one that is like `wanted`.
    pub(crate) fn get_or_choose(&mut self, key: &str, wanted: &str, case: Case) -> String {
        if let Some(name) = self.given.get(key) {
            return name.clone();
        }
        let name = self.fresh(wanted, case, |_| false);
        self.given.insert(key.into(), name.clone());
        name
    }

    pub(crate) fn fresh(
        &mut self,
        wanted: &str,
        case: Case,
        is_taken_elsewhere: impl Fn(&str) -> bool,
    ) -> String {
        let stem = in_case(wanted, case);
        let mut name = stem.clone();
        while is_reserved(&name) || is_taken_elsewhere(&name) || !self.taken.insert(name.clone()) {
            let suffix = self.suffixes.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = if let Case::Type = case {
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

    pub(crate) fn get(&self, key: &str) -> Option<&String> {
        self.given.get(key)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}

pub(crate) fn in_case(name: &str, case: Case) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let is_usable = name.trim_start_matches('_').starts_with(char::is_alphabetic);
    let name = if is_usable { name } else { format!("unnamed_{name}") };
    match case {
        Case::Function => name.to_snake_case(),
        Case::Constant => name.to_shouty_snake_case(),
        Case::Type if name.starts_with("Lexer") || name.starts_with("lexer") => {
            format!("C{}", name.to_upper_camel_case())
        }
        Case::Type => name.to_upper_camel_case(),
    }
}

fn is_reserved(name: &str) -> bool {
    let is_keyword = variant_identifier(name).starts_with("r#");
    is_keyword || RESERVED.split_whitespace().any(|reserved| reserved == name)
}
