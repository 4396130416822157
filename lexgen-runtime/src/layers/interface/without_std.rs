//! The types in an error, for a scanner without `std`. The module `with_std` has the same names.

use ::core::fmt;

pub type IoKind = ::core::convert::Infallible;
pub type IoMessage = ::core::convert::Infallible;

/// An action failed. Without `std`, the default error holds no message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Message;

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an action failed")
    }
}

pub fn message(_: impl fmt::Display) -> Message {
    Message
}

pub fn describe(kind: IoKind) -> IoMessage {
    kind
}
