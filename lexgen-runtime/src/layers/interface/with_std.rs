//! The types that depend on `std`, for a scanner with `std`. The module `without_std` has the same names.

use ::core::fmt::Display;
use ::core::prelude::v1::FnOnce;
use ::std::string::{String, ToString};
use ::std::sync::{Mutex, PoisonError};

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

/// A value that can be changed through a shared reference, and that leaves its owner `Sync`.
#[derive(Default)]
pub struct InteriorMutable<T>(Mutex<T>);

impl<T> InteriorMutable<T> {
    pub fn new(value: T) -> InteriorMutable<T> {
        InteriorMutable(Mutex::new(value))
    }

    pub fn with<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        change(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}
