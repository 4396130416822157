//! The types in an error, for a scanner with `std`. The module `without_std` has the same names.

use ::core::fmt::Display;
use ::std::string::{String, ToString};

pub type IoKind = ::std::io::ErrorKind;
pub type IoMessage = String;

/// The error of an action, in a spec that names no type for it.
pub type Message = String;

pub fn message(error: impl Display) -> Message {
    error.to_string()
}

pub fn describe(kind: IoKind) -> IoMessage {
    kind.to_string()
}
