//! Each processor's vector instructions. This module has all the `unsafe` code of a scanner, and
//! `%option safe` leaves it out.

pub mod avx2;
pub mod avx512;
pub mod baseline;
pub mod shuffles;
pub mod widest;

#[cfg(not(feature = "std"))]
pub mod built_for;
#[cfg(feature = "std")]
pub mod detected;

#[cfg(not(feature = "std"))]
pub use self::built_for as features;
#[cfg(feature = "std")]
pub use self::detected as features;
