//! Lets the branches of an action have values of different types.
//!
//! Each value is wrapped as `Value::new(value).yielded(|token| token)`, and rustc's method
//! resolution decides what kind of value it is. It tries three methods, in this order:
//!
//! | `yielded` of | takes |
//! |---|---|
//! | `Value` itself | a token, or a value such as `text.into()`, which then gets the token's type |
//! | `Outcome` for `Value` | `()`, and an `Option` or a `Result` of a token |
//! | `Outcome` for `&mut Value` | anything else: the closure coerces it, or causes the type error |

use ::core::fmt;
use ::core::marker::PhantomData;
use ::core::prelude::v1::{FnOnce, From, Into, None, Ok, Option, Result, Some};

use super::platform::Message;
pub use super::platform::message;

/// The result of an action: a token of type `T`, no token, or an error of type `F`.
pub type Yield<T, F> = Result<Option<T>, F>;

/// An action's value of type `V`, in a scanner whose tokens have type `T`. The option is `None`
/// only after the value has been yielded.
pub struct Value<V, T>(Option<V>, PhantomData<T>);

impl<V, T> Value<V, T> {
    #[inline(always)]
    pub fn new(value: V) -> Self {
        Value(Some(value), PhantomData)
    }
}

impl<T> Value<T, T> {
    #[inline(always)]
    pub fn yielded<F>(self, _: impl FnOnce(T) -> T) -> Yield<T, F> {
        Ok(self.0)
    }
}

/// Converts a value that is not itself a token to the result of an action.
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

/// Carries any displayable error out of an action, for a spec that names no error type. It must not
/// implement `Display`, or its `From` would overlap with the one that every type has.
pub struct Failure(pub Message);

impl<E: fmt::Display> From<E> for Failure {
    #[cold]
    fn from(error: E) -> Failure {
        Failure(message(error))
    }
}

/// The token type of a scanner that yields no tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoToken {}
