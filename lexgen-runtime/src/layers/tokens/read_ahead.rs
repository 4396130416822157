//! Limits the work that a series of scans may waste, which keeps their total time linear.
//!
//! A failed attempt, such as for a comment that is never closed, can read far past the place where its
//! scan stops. One scan remembers the failure, but each new scan has to read that far again. So once
//! the limit is reached, the caller has to do the rest in one scan.

use ::core::prelude::v1::{Option, Some};

pub struct ReadAheadBudget {
    bytes_left: Option<usize>,
}

impl ReadAheadBudget {
    /// Allows as much waste as one reading of the text.
    pub fn new(text_length: usize) -> ReadAheadBudget {
        ReadAheadBudget { bytes_left: Some(text_length) }
    }

    pub fn spend(&mut self, bytes: usize) {
        self.bytes_left = self.bytes_left.and_then(|left| left.checked_sub(bytes));
    }

    pub fn is_reached(&self) -> bool {
        self.bytes_left.is_none()
    }
}
