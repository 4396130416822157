//! What the import cannot do for its user.

/// Something that has to be ported by hand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Todo {
    /// Its place in the spec.
    pub(crate) at: usize,
    pub(crate) what: String,
}
