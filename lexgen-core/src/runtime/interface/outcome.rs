//! Lets an action's branches have values of different types: each goes through [`outcome`].

use core::fmt;

use super::platform::{Message, message};

/// A value that an action can have, for tokens of type `T` and errors of type `F`.
#[diagnostic::on_unimplemented(
    message = "an action cannot have a value of type `{Self}`",
    label = "expected a token, `()`, or an `Option` or `Result` of a token",
    note = "to drop the value and skip the match, end the action with `;`"
)]
pub trait Outcome<T, F> {
    fn outcome(self) -> Result<Option<T>, F>;
}

#[inline(always)]
pub fn outcome<T, F>(value: impl Outcome<T, F>) -> Result<Option<T>, F> {
    value.outcome()
}

/// As [`outcome`] for `Ok(..)`, which says nothing of its error type.
#[inline(always)]
pub fn ok<T, F>(value: Result<impl Outcome<T, F>, F>) -> Result<Option<T>, F> {
    value?.outcome()
}

pub type Yield<T, F> = Result<Option<T>, F>;

#[diagnostic::do_not_recommend]
impl<T, F> Outcome<T, F> for () {
    #[inline(always)]
    fn outcome(self) -> Yield<T, F> {
        Ok(None)
    }
}

#[diagnostic::do_not_recommend]
impl<T, F> Outcome<T, F> for Option<T> {
    #[inline(always)]
    fn outcome(self) -> Yield<T, F> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, F, E: Into<F>> Outcome<T, F> for Result<T, E> {
    #[inline(always)]
    fn outcome(self) -> Yield<T, F> {
        self.map(Some).map_err(Into::into)
    }
}

/// Names the type `!`, which `todo!()` has.
pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

#[diagnostic::do_not_recommend]
impl<T, F> Outcome<T, F> for <fn() -> ! as Returns>::Output {
    fn outcome(self) -> Yield<T, F> {
        self
    }
}

/// Carries any displayable error out of an action, for a spec that names no error type.
/// It is not displayable itself, or converting it to itself would be ambiguous.
pub struct Failure(pub Message);

impl<E: fmt::Display> From<E> for Failure {
    #[cold]
    fn from(error: E) -> Failure {
        Failure(message(error))
    }
}

/// The token type of a program that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoToken {}
