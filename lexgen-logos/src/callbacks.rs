//! What a callback can return, and what each value means.

use core::convert::identity;

use crate::lexer::{Lexer, Logos};

/// A callback returns this to drop the match. The lexer then goes on to the next one.
pub struct Skip;

/// The result of a callback that keeps only some of its matches.
pub enum Filter<T> {
    /// The match is kept, with this as the variant's field. For a variant without a field it is
    /// `()`, or a whole token.
    Emit(T),
    /// The match is dropped.
    Skip,
}

/// A [`Filter`] that can fail.
pub enum FilterResult<T, E> {
    /// The match is kept, as with [`Filter::Emit`].
    Emit(T),
    /// The match is dropped.
    Skip,
    /// The lexer returns this error, converted to its own error type.
    Error(E),
}

/// A callback that drops every match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// The meaning of a callback's result.
#[doc(hidden)]
pub enum Outcome<'source, T: Logos<'source>> {
    Token(T),
    Skip,
    Error(T::Error),
    /// The lexer returns the same error as for unmatched input.
    Refused,
}

#[diagnostic::on_unimplemented(
    message = "a callback cannot give `{Self}` for a variant that holds `{Field}`",
    label = "this gives `{Self}`",
    note = "it can give the field: bare, or in an `Option`, a `Result`, a `Filter` or a `FilterResult`",
    note = "for a variant without a field it can also give a `bool`, `Skip` or a whole token"
)]
/// A type that the callback of a variant can return. For a variant without a field, `Field` is
/// `()`.
#[doc(hidden)]
pub trait CallbackResult<'source, Field, T: Logos<'source>> {
    fn outcome(self, variant: fn(Field) -> T) -> Outcome<'source, T>;
}

/// Interprets a callback's result. The variant is the first argument, so that rustc blames a wrong
/// type on the callback.
#[doc(hidden)]
#[inline(always)]
pub fn outcome<'source, Field, T: Logos<'source>>(
    variant: fn(Field) -> T,
    result: impl CallbackResult<'source, Field, T>,
) -> Outcome<'source, T> {
    result.outcome(variant)
}

#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot give `{Self}`",
    label = "this gives `{Self}`",
    note = "it can give `()` or `Skip`, bare or in a `Result`"
)]
/// A type that the callback of `#[logos(skip(..))]` can return.
#[doc(hidden)]
pub trait SkipResult<'source, T: Logos<'source>> {
    fn outcome(self) -> Outcome<'source, T>;
}

/// Implements `CallbackResult` for each row. A row has the generic parameters, the type of the
/// field, the callback's return type, and the meaning of each of its values.
macro_rules! callback_results {
    ($($(<$($generic:ident $(: $into:ident)?),*>)? for $field:ty: $result:ty, |$variant:pat_param| { $($arms:tt)* })*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'source, T: Logos<'source>, $($($generic $(: $into<T::Error>)?),*)?>
            CallbackResult<'source, $field, T> for $result
        {
            #[inline(always)]
            fn outcome(self, $variant: fn($field) -> T) -> Outcome<'source, T> {
                match self { $($arms)* }
            }
        }
    )*};
}

callback_results! {
    <F> for F: F, |variant| {
        field => Outcome::Token(variant(field)),
    }
    <F> for F: Option<F>, |variant| {
        Some(field) => Outcome::Token(variant(field)),
        None => Outcome::Refused,
    }
    <F, E: Into> for F: Result<F, E>, |variant| {
        Ok(field) => Outcome::Token(variant(field)),
        Err(error) => Outcome::Error(error.into()),
    }
    <F> for F: Filter<F>, |variant| {
        Filter::Emit(field) => Outcome::Token(variant(field)),
        Filter::Skip => Outcome::Skip,
    }
    <F, E: Into> for F: FilterResult<F, E>, |variant| {
        FilterResult::Emit(field) => Outcome::Token(variant(field)),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(error.into()),
    }

    for (): bool, |variant| {
        true => Outcome::Token(variant(())),
        false => Outcome::Refused,
    }
    for (): Skip, |_| {
        Skip => Outcome::Skip,
    }
    <E: Into> for (): Result<Skip, E>, |_| {
        result => SkipResult::outcome(result),
    }

    // A whole token stands in for the variant.
    for (): T, |_| {
        token => Outcome::Token(token),
    }
    <E: Into> for (): Result<T, E>, |_| {
        result => <_ as CallbackResult<T, T>>::outcome(result, identity),
    }
    for (): Filter<T>, |_| {
        filter => <_ as CallbackResult<T, T>>::outcome(filter, identity),
    }
    <E: Into> for (): FilterResult<T, E>, |_| {
        filter => <_ as CallbackResult<T, T>>::outcome(filter, identity),
    }
}

#[diagnostic::do_not_recommend]
impl<'source, T: Logos<'source>> SkipResult<'source, T> for () {
    #[inline(always)]
    fn outcome(self) -> Outcome<'source, T> {
        Outcome::Skip
    }
}

#[diagnostic::do_not_recommend]
impl<'source, T: Logos<'source>> SkipResult<'source, T> for Skip {
    #[inline(always)]
    fn outcome(self) -> Outcome<'source, T> {
        Outcome::Skip
    }
}

#[diagnostic::do_not_recommend]
impl<'source, T: Logos<'source>, E: Into<T::Error>> SkipResult<'source, T> for Result<(), E> {
    #[inline(always)]
    fn outcome(self) -> Outcome<'source, T> {
        self.map_or_else(|error| Outcome::Error(error.into()), |()| Outcome::Skip)
    }
}

#[diagnostic::do_not_recommend]
impl<'source, T: Logos<'source>, E: Into<T::Error>> SkipResult<'source, T> for Result<Skip, E> {
    #[inline(always)]
    fn outcome(self) -> Outcome<'source, T> {
        SkipResult::outcome(self.map(drop))
    }
}
