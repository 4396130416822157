//! Turns matches into tokens, until one is not skipped.

use lexgen_runtime::engine::ids::RuleId;
use lexgen_runtime::engine::matcher::cold_path;

use crate::callbacks::Outcome;
use crate::lexer::{Lexer, Logos};

/// The code that the derive makes from an enum's variants and callbacks. The rules are numbered in
/// two groups:
/// ```text
/// FIRST                      PLAIN_RULES_END     CALLBACK_RULES_END
///   | a variant without a callback | any callback     |
/// ```
/// The first group compiles to a table, in place of a jump that is hard to predict.
pub trait Actions<'source>: Logos<'source, Source: AsRef<[u8]>> {
    const PLAIN_RULES_END: u32;
    const CALLBACK_RULES_END: u32;

    /// Returns the token of a rule in the first group.
    fn plain(rule: u32, lexer: &Lexer<'source, Self>) -> Self;

    /// Runs the callback of a rule in the second group.
    fn call(rule: u32, lexer: &mut Lexer<'source, Self>) -> Outcome<'source, Self>;

    /// Returns the error for input that no rule matches, or that a callback refuses.
    #[inline]
    fn error(_: &mut Lexer<'source, Self>) -> Self::Error {
        Self::Error::default()
    }
}

#[diagnostic::on_unimplemented(
    message = "without a callback, a variant gets the match: a `{Self}`, and not a `{Field}`",
    label = "this needs a callback, or another type"
)]
/// Converts the match to a variant's field of the same type. It exists only to give a clear message
/// when the types differ.
pub trait Text<Field> {
    fn into_field(self) -> Field;
}

impl<Field> Text<Field> for Field {
    #[inline(always)]
    fn into_field(self) -> Field {
        self
    }
}

/// Makes a variant whose field is the match itself.
#[inline(always)]
pub fn with_text<Field, T>(variant: fn(Field) -> T, text: impl Text<Field>) -> T {
    variant(text.into_field())
}

/// The body of a derived `Logos::lex`.
#[inline(always)]
pub fn lex<'source, T: Actions<'source>>(
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    // `lex` scans from the start of the span. `Lexer::next` has just emptied the span, so there the
    // compiler removes this test.
    if lexer.position.start != lexer.position.end() {
        lexer.position.end_at(lexer.position.start);
    }
    next_item(lexer)
}

/// Returns the next item. Only the quickest way to a match is here, and all else is behind one call.
///
/// Inlined into its caller's loop, it is up to 50% faster. In a debug build, inlining would only
/// make the caller larger.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_item<'source, T: Actions<'source>>(
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    if let Some(rule) = lexer.position.step_inline(lexer.source().as_ref())
        && let Some(item) = item_of_match(rule, lexer)
    {
        return Some(item);
    }
    cold_path();
    next_item_out_of_line(lexer)
}

/// Steps and runs callbacks until there is an item to yield.
#[inline(never)]
fn next_item_out_of_line<'source, T: Actions<'source>>(
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    loop {
        let rule = lexer.position.step(lexer.source().as_ref())?;
        if rule == RuleId::NONE {
            return Some(Err(T::error(lexer)));
        }
        if let Some(item) = item_of_match(rule, lexer) {
            return Some(item);
        }
    }
}

/// Returns the item of the current match, unless it is skipped.
#[inline(always)]
fn item_of_match<'source, T: Actions<'source>>(
    rule: RuleId,
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    if (RuleId::FIRST.0..T::PLAIN_RULES_END).contains(&rule.0) {
        return Some(Ok(plain_token(rule, lexer)));
    }
    if !(T::PLAIN_RULES_END..T::CALLBACK_RULES_END).contains(&rule.0) {
        return None;
    }
    match T::call(rule.0, lexer) {
        Outcome::Token(token) => Some(Ok(token)),
        Outcome::Error(error) => Some(Err(error)),
        Outcome::Refused => Some(Err(T::error(lexer))),
        Outcome::Skip => None,
    }
}

/// Calls `Actions::plain`. Its arms compile to a table only if none is merged with the code that
/// follows. The fence prevents such merging, and so does the lack of `inline(always)`.
#[inline]
fn plain_token<'source, T: Actions<'source>>(rule: RuleId, lexer: &Lexer<'source, T>) -> T {
    let token = T::plain(rule.0, lexer);
    #[cfg(target_has_atomic = "ptr")]
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::Release);
    token
}
