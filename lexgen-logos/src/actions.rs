//! Turns matches into tokens, until one is not skipped.

use lexgen_runtime::engine::ids::RuleId;

use crate::callbacks::Outcome;
use crate::lexer::{Lexer, Logos};

/// What the derive makes of an enum's variants and callbacks. The rules are numbered in two groups:
/// ```text
/// FIRST                          PLAIN_END          CALLED_END
///   | a variant without a callback | any callback     |
/// ```
/// The first compiles to a table, in place of a jump that is hard to predict.
pub trait Actions<'source>: Logos<'source, Source: AsRef<[u8]>> {
    const PLAIN_RULES_END: u32;
    const CALLBACK_RULES_END: u32;

    fn plain(rule: u32, lexer: &Lexer<'source, Self>) -> Self;

    fn call(rule: u32, lexer: &mut Lexer<'source, Self>) -> Outcome<'source, Self>;

    /// For input that no rule matches, or that a callback refuses.
    #[inline]
    fn error(_: &mut Lexer<'source, Self>) -> Self::Error {
        Self::Error::default()
    }
}

/// A variant's field that is the match itself. It is a trait only for the sake of its message.
#[diagnostic::on_unimplemented(
    message = "without a callback, a variant gets the match: a `{Self}`, and not a `{Field}`",
    label = "this needs a callback, or another type"
)]
pub trait Text<Field> {
    fn into_field(self) -> Field;
}

impl<Field> Text<Field> for Field {
    #[inline(always)]
    fn into_field(self) -> Field {
        self
    }
}

#[inline(always)]
pub fn with_text<Field, T>(variant: fn(Field) -> T, text: impl Text<Field>) -> T {
    variant(text.into_field())
}

/// The body of a derived `Logos::lex`.
#[inline(always)]
pub fn lex<'source, T: Actions<'source>>(
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    // After `next` the span is empty, and the compiler drops this.
    if lexer.position.start != lexer.position.end() {
        lexer.position.end_at(lexer.position.start);
    }
    next_item(lexer)
}

/// Inside its caller's loop it is up to half as fast again. Unoptimised, a copy would only swell the caller.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_item<'source, T: Actions<'source>>(
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    loop {
        let rule = lexer.position.step(lexer.source().as_ref())?;
        let outcome = if (RuleId::FIRST.0..T::PLAIN_RULES_END).contains(&rule.0) {
            return Some(Ok(look_up(rule, lexer)));
        } else if (T::PLAIN_RULES_END..T::CALLBACK_RULES_END).contains(&rule.0) {
            T::call(rule.0, lexer)
        } else if rule == RuleId::NONE {
            Outcome::Refused
        } else {
            continue;
        };
        match outcome {
            Outcome::Token(token) => return Some(Ok(token)),
            Outcome::Error(error) => return Some(Err(error)),
            Outcome::Refused => return Some(Err(T::error(lexer))),
            Outcome::Skip => {}
        }
    }
}

/// The arms compile to a table only if none is merged with the code that follows. Hence the fence,
/// and no `inline(always)`.
#[inline]
fn look_up<'source, T: Actions<'source>>(rule: RuleId, lexer: &Lexer<'source, T>) -> T {
    let token = T::plain(rule.0, lexer);
    #[cfg(target_has_atomic = "ptr")]
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::Release);
    token
}
