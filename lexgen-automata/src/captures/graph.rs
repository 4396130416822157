//! The steps of a walk over a match, and the junctions between them.

use super::nfa::Slot;
use crate::finite::StateIndex;

/// A row with `None` wherever no match can lead.
pub type Row = Vec<Option<StateIndex>>;

/// It notes the offset in its slots, and then takes a character or ends the walk.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Step {
    pub marks: Vec<Slot>,
    /// The junction after its character.
    pub junction: Option<StateIndex>,
}

pub struct Graph {
    pub steps: Vec<Step>,
    /// The symbols that each step can take.
    pub symbols_of_step: Vec<Vec<usize>>,
    /// Each junction's choice of step. The walk starts at the first. A row is indexed by the state
    /// of the backward automaton if there is one, and otherwise by the next symbol, or by the number of
    /// symbols at the end.
    pub junctions: Vec<Row>,
    /// For each of its states, the state before each symbol.
    pub backward: Option<Vec<Row>>,
}
