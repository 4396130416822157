//! Lets an action's branches have values of different types.
//!
//! A value becomes `Value::of(value).yielded(|token| token)`, and rustc's search for that method
//! decides what the value is. It tries three places, in this order:
//!
//! | `yielded` of | takes |
//! |---|---|
//! | `Value` itself | a token, or a value such as `text.into()`, which then gets the token's type |
//! | `Outcome` for `Value` | `()`, and an `Option` or a `Result` of a token |
//! | `Outcome` for `&mut Value` | all else, which the closure coerces to a token or is blamed for |

use ::core::fmt;
use ::core::marker::PhantomData;
use ::core::prelude::v1::{FnOnce, From, Into, None, Ok, Option, Result, Some};

use super::platform::{Message, message};

/// How an action ends, for tokens of type `T` and errors of type `F`.
pub type Yield<T, F> = Result<Option<T>, F>;

/// It is `None` only once it has been yielded.
pub struct Value<V, T>(Option<V>, PhantomData<T>);

impl<V, T> Value<V, T> {
    #[inline(always)]
    pub fn of(value: V) -> Self {
        Value(Some(value), PhantomData)
    }
}

impl<T> Value<T, T> {
    #[inline(always)]
    pub fn yielded<F>(self, _: impl FnOnce(T) -> T) -> Yield<T, F> {
        Ok(self.0)
    }
}

pub trait Outcome<V, T, F> {
    fn yielded(self, coerce: impl FnOnce(V) -> T) -> Yield<T, F>;
}

impl<T, F> Outcome<T, T, F> for Value<(), T> {
    #[inline(always)]
    fn yielded(self, _: impl FnOnce(T) -> T) -> Yield<T, F> {
        Ok(None)
    }
}

impl<T, F> Outcome<T, T, F> for Value<Option<T>, T> {
    #[inline(always)]
    fn yielded(self, _: impl FnOnce(T) -> T) -> Yield<T, F> {
        Ok(self.0.flatten())
    }
}

impl<T, F, E: Into<F>> Outcome<T, T, F> for Value<Result<T, E>, T> {
    #[inline(always)]
    fn yielded(self, _: impl FnOnce(T) -> T) -> Yield<T, F> {
        self.0.transpose().map_err(Into::into)
    }
}

impl<V, T, F> Outcome<V, T, F> for &mut Value<V, T> {
    #[inline(always)]
    fn yielded(self, coerce: impl FnOnce(V) -> T) -> Yield<T, F> {
        Ok(self.0.take().map(coerce))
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
