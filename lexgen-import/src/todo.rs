//! What the import cannot do for its user.

/// Something that has to be ported by hand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Todo {
    /// Its place in the spec.
    pub at: usize,
    pub what: String,
}
