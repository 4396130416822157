//! The tokens of a scanner, and their numbers.

use rustc_hash::FxHashMap;

use crate::bison::{FIRST_TOKEN, Grammar};

pub(crate) struct NamedToken {
    /// Its name in C, without any scopes.
    pub(crate) name: String,
    pub(crate) number: i128,
    /// Whether no grammar or header gives the number.
    pub(crate) is_made_up: bool,
    /// The member of `yylval` that the grammar reads its value from.
    pub(crate) member: Option<String>,
}

/// The tokens of the grammar, and then the others in the order that the actions first return them.
#[derive(Default)]
pub(crate) struct TokenTable {
    all: Vec<NamedToken>,
    positions: FxHashMap<String, usize>,
}

/// Returns `NAME` for `yy::parser::token::NAME`.
pub(crate) fn without_scopes(name: &str) -> &str {
    name.rsplit("::").next().unwrap_or(name)
}

impl TokenTable {
    /// `returned` are the names that may be tokens. `declared` gives the value of a constant.
    pub(super) fn new(
        grammar: &Grammar,
        returned: &[&str],
        declared: impl Fn(&str) -> Option<i128>,
    ) -> TokenTable {
        let mut tokens = TokenTable::default();
        let is_returned = |name: &str| returned.iter().any(|other| without_scopes(other) == name);
        let builtin = grammar.builtin_tokens.iter().filter(|token| is_returned(&token.name));
        for terminal in grammar.tokens.iter().chain(builtin) {
            let number = declared(&terminal.name).unwrap_or(terminal.number);
            tokens.add(NamedToken {
                name: terminal.name.clone(),
                number,
                is_made_up: false,
                member: terminal.member.clone(),
            });
        }
        for name in returned.iter().map(|name| without_scopes(name)) {
            let given = declared(name);
            // A grammar has all the tokens, so any other name that is not declared is a variable.
            if given.is_some() || grammar.tokens.is_empty() {
                let number = given.unwrap_or(FIRST_TOKEN + tokens.all.len() as i128);
                tokens.add(NamedToken {
                    name: name.into(),
                    number,
                    is_made_up: given.is_none(),
                    member: None,
                });
            }
        }
        tokens
    }

    fn add(&mut self, token: NamedToken) {
        if !self.positions.contains_key(&token.name) {
            self.positions.insert(token.name.clone(), self.all.len());
            self.all.push(token);
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&NamedToken> {
        self.positions.get(without_scopes(name)).map(|&position| &self.all[position])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &NamedToken> {
        self.all.iter()
    }
}
