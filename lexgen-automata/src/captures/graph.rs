//! The steps of a walk over a match, and the *junctions* at which the walk chooses its next step.

use super::nfa::Slot;

/// The index of a step in [`Graph::steps`].
pub(crate) type StepIndex = u32;
/// The index of a junction in [`Graph::junctions`].
pub(crate) type JunctionIndex = u32;

/// A row of a transition table. It has `None` wherever no match can lead.
pub(crate) type Row = Vec<Option<u32>>;

/// A step notes the current offset in some slots, and then takes a character or ends the walk.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) marks: Vec<Slot>,
    /// The junction after the step's character, or `None` if the step ends the walk.
    pub(crate) junction: Option<JunctionIndex>,
}

/// A deterministic walk, one character at a time.
pub(crate) struct Graph {
    pub(crate) steps: Vec<Step>,
    /// The symbols that each step can take.
    pub(crate) symbols_of_step: Vec<Vec<usize>>,
    /// The steps that each junction chooses from. The walk starts at the first junction.
    ///
    /// With a backward automaton, a row is indexed by the state of that automaton. Without one, it
    /// is indexed by the next symbol, and has one more entry for the end of the match.
    pub(crate) junctions: Vec<Row>,
    /// The transitions of the backward automaton: for each state, the state before each symbol.
    pub(crate) backward: Option<Vec<Row>>,
}
