//! Scanning with tables that were built in this process.

#[path = "tables_only.rs"]
pub mod loaded;
