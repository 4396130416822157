//! Scanning with tables that were built in this process.

pub mod loaded;
