//! The steps of a walk over a match, and the *junctions* at which the walk chooses its next step.

use super::nfa::Slot;

/// The index of a step in [`Graph::steps`].
pub type StepIndex = u32;
/// The index of a junction in [`Graph::junctions`].
pub type JunctionIndex = u32;

/// A row of a transition table. It has `None` wherever no match can lead.
pub type Row = Vec<Option<u32>>;

/// A step notes the current offset in some slots, and then takes a character or ends the walk.
#[derive(PartialEq, Eq, Hash)]
pub struct Step {
    pub marks: Vec<Slot>,
    /// The junction after the step's character, or `None` if the step ends the walk.
    pub junction: Option<JunctionIndex>,
}

/// A deterministic walk, one character at a time.
pub struct Graph {
    pub steps: Vec<Step>,
    /// The symbols that each step can take.
    pub symbols_of_step: Vec<Vec<usize>>,
    /// The steps that each junction chooses from. The walk starts at the first junction.
    ///
    /// With a backward automaton, a row is indexed by the state of that automaton. Without one, it
    /// is indexed by the next symbol, and has one more entry for the end of the match.
    pub junctions: Vec<Row>,
    /// The transitions of the backward automaton: for each state, the state before each symbol.
    pub backward: Option<Vec<Row>>,
}
