//! Finds out whether the conditions of `cfg` and `cfg_attr` hold.
//!
//! A macro cannot evaluate a condition. So it expands to two calls of itself, one under the
//! condition and one under its opposite, and rustc keeps one of them. Each call starts with its
//! answer, as in `@[true unix]`. This repeats until every condition has an answer.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{LitBool, Token};

#[derive(Default)]
pub(crate) struct CfgAnswers {
    answers: Vec<Answer>,
    /// The first condition that was asked about and had no answer.
    pub(crate) undecided: Option<TokenStream>,
}

struct Answer {
    /// The condition, as `comparable_text` writes it.
    condition: String,
    holds: bool,
}

/// Returns the input for a new call of the macro, which knows whether `condition` holds.
pub(crate) fn with_cfg_answer(
    input: &TokenStream,
    condition: &TokenStream,
    holds: bool,
) -> TokenStream {
    quote!(@[#holds #condition] #input)
}

impl CfgAnswers {
    /// Reads the answers at the start of a call.
    pub(crate) fn read(&mut self, input: ParseStream) -> syn::Result<()> {
        while input.peek(Token![@]) {
            input.parse::<Token![@]>()?;
            let answer;
            syn::bracketed!(answer in input);
            let holds = answer.parse::<LitBool>()?.value;
            let condition = comparable_text(answer.parse()?);
            self.answers.push(Answer { condition, holds });
        }
        Ok(())
    }

    /// Returns whether `condition` holds. One that has no answer yet counts as false.
    pub(crate) fn holds(&mut self, condition: TokenStream) -> bool {
        let text = comparable_text(condition.clone());
        for answer in &self.answers {
            if answer.condition == text {
                return answer.holds;
            }
        }
        self.undecided.get_or_insert(condition);
        false
    }
}

/// Writes tokens with one blank after each. Their `to_string` cannot serve to compare them, since
/// its spacing can change when they pass through rustc.
fn comparable_text(tokens: TokenStream) -> String {
    let mut text = String::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => text += &format!("( {}) ", comparable_text(group.stream())),
            _ => text += &format!("{token} "),
        }
    }
    text
}
