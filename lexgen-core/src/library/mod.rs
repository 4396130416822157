//! The generator as a library. All that is public here is stable.

mod diagnostic;
mod error;
mod matches;
mod scanner;
mod spec;
mod stack;

pub use diagnostic::{Diagnostic, Place, Related, render};
pub use error::Error;
pub use matches::{Match, Matches};
pub use scanner::Scanner;
pub use spec::{ParseOptions, Spec};
