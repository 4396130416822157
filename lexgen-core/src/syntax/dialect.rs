//! The two languages in which a spec file can be written.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// The code is Rust, and patterns are about characters unless the option `bytes` is set.
    #[default]
    Lexgen,
    /// The code is C, and patterns are about bytes.
    Flex,
}
