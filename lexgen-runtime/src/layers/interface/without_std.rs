//! The types that depend on `std`, for a scanner without `std`. The module `with_std` has the same names.

use ::core::cell::RefCell;
use ::core::fmt;
use ::core::prelude::v1::FnOnce;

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

/// A value that can be changed through a shared reference. Its owner is not `Sync`.
#[derive(Default)]
pub struct InteriorMutable<T>(RefCell<T>);

impl<T> InteriorMutable<T> {
    pub fn new(value: T) -> InteriorMutable<T> {
        InteriorMutable(RefCell::new(value))
    }

    pub fn with<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        change(&mut self.0.borrow_mut())
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }
}
