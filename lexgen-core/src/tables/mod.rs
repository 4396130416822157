//! From a minimal DFA over characters to the tables that the scanning loops read.
//!
//! `fuse` builds the restart into the automaton, `utf8` turns characters into bytes, `skippers`
//! finds the self-loops worth vector instructions, and `layout` stores the moves.

mod fuse;
mod layout;
mod skippers;
mod utf8;
mod verdicts;

use crate::automata::dfa::Dfa;
use crate::automata::scanner::{Cut, looks_ahead};
use crate::charset::Unit;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::limits::{Budget, Exceeded};
use crate::runtime::derived::Derived;
use crate::runtime::tables::{self as view, Automaton, Packed, Skipper};
use crate::runtime::{native::Native, portable::Primitives};
use fuse::Fused;
use layout::Moves;

/// A quarter of it has to fit 16 bits. At four bytes a cell, it is about a level-2 cache.
const MOST_PAIR_CELLS: usize = 4 << 16;

/// What the tables are for.
pub struct Plan {
    /// The number that the loops report for each rule: `SKIP`, or `FIRST_ACTION` and up.
    pub codes: Vec<u32>,
    pub wants_lanes: bool,
    /// Dense moves above this many bytes are packed.
    pub largest_dense: usize,
}

impl Plan {
    /// About what stays in a level-2 cache, and what is reasonable to add to a program.
    pub const LARGEST_DENSE: usize = 256 << 10;

    /// Reports every match by its rule's number, counted from `FIRST_ACTION`.
    pub fn by_rule(grammar: &Grammar) -> Plan {
        let codes = (view::FIRST_ACTION..).take(grammar.rules.len()).collect();
        Plan { codes, wants_lanes: true, largest_dense: Plan::LARGEST_DENSE }
    }
}

/// Owns what a [`view::Tables`] borrows. The fields are explained there.
pub struct Tables {
    is_text: bool,
    has_lanes: bool,
    has_pairs: bool,
    has_modes: bool,
    has_line_starts: bool,
    moves: Moves,
    starts: Vec<u32>,
    inner_states: usize,
    first_boundary: u32,
    skipped: [u32; 2],
    longest_retreat: usize,
    verdicts: verdicts::Verdicts,
    traits: Vec<u8>,
    skippers: Vec<Skipper>,
    derived: Derived,
}

pub fn build(
    grammar: &Grammar,
    dfa: &Dfa,
    cuts: &[Cut],
    plan: &Plan,
    budget: &mut Budget,
) -> Result<Tables, Diagnostic> {
    // Lanes are worth a few times the states, but never worth failing for.
    let fused = plan.wants_lanes.then(|| fuse::with_restarts(grammar, dfa, plan)).flatten();
    let with_lanes = fused.and_then(|fused| {
        let mut trial = Budget::new(&budget.limits);
        assemble(grammar, dfa, cuts, plan, &fused, &mut trial).ok()
    });
    let plain = || assemble(grammar, dfa, cuts, plan, &fuse::without_restarts(dfa), budget);
    with_lanes.map_or_else(plain, Ok).map_err(|exceeded| {
        let largest = grammar.rules.iter().max_by_key(|rule| rule.head.size());
        let span = largest.map(|rule| rule.span).unwrap_or_default();
        let error = Diagnostic::error(span, exceeded.message("the scanner, written out in bytes,"));
        let help = "each count of a Unicode class takes hundreds of states: \
                    use `+`, and check the length in the action";
        error.label("this is the largest rule").help(help).help(exceeded.way_out())
    })
}

fn assemble(
    grammar: &Grammar,
    dfa: &Dfa,
    cuts: &[Cut],
    plan: &Plan,
    fused: &Fused,
    budget: &mut Budget,
) -> Result<Tables, Exceeded> {
    let bytes = utf8::expand(fused, &dfa.alphabet, grammar.unit, budget)?;
    // The states inside characters come first, and shift the others.
    let shift = bytes.inner_states as u32;
    let starts: Vec<u32> = fused.starts.iter().map(|start| start + shift).collect();
    let verdicts = verdicts::build(fused, dfa, cuts, grammar, plan, &starts, bytes.inner_states)?;
    let (skippers, traits) = skippers::build(fused, dfa, cuts, grammar.unit, bytes.inner_states);
    let moves = layout::store(&bytes, plan.largest_dense, fused.restarts);
    let is_sure = |&rule: &u32| !looks_ahead(rule, cuts);
    let may_fail = fused.states.iter().filter(|s| !dfa.accepted(s.original).iter().any(is_sure));
    let classes = bytes.inner_columns.len() + bytes.outer_columns.len();
    let mode_starts = &starts[..2 * grammar.modes.len()];
    Ok(Tables {
        is_text: grammar.unit == Unit::Char,
        // The lanes hold states as positive 16-bit numbers, and read a dense table.
        has_lanes: fused.restarts && bytes.state_count() <= 0x7FFF && moves.dense_bytes <= 8 << 20,
        has_pairs: moves.packed.is_none()
            && classes * classes * (bytes.state_count() + 3) <= MOST_PAIR_CELLS,
        has_modes: grammar.modes.len() > 1,
        has_line_starts: mode_starts.chunks(2).any(|pair| pair[0] != pair[1]),
        inner_states: bytes.inner_states,
        first_boundary: fused.first_boundary + shift,
        skipped: fused.skipped.map(|state| state + shift),
        longest_retreat: may_fail.count(),
        moves,
        starts,
        verdicts,
        traits,
        skippers,
        derived: Derived::none(),
    })
}

impl Tables {
    pub fn view(&self) -> view::Tables<'_> {
        let Tables { moves, verdicts, .. } = self;
        view::Tables {
            is_text: self.is_text,
            has_lanes: self.has_lanes,
            has_pairs: self.has_pairs,
            has_modes: self.has_modes,
            has_line_starts: self.has_line_starts,
            width: moves.width,
            columns: &moves.columns,
            moves: &moves.cells,
            packed: moves.packed.as_ref().map(|packed| Packed {
                classes: &packed.classes,
                rows: &packed.rows,
                exceptions: &packed.exceptions,
                dense_bytes: moves.dense_bytes,
            }),
            starts: &self.starts,
            inner_states: self.inner_states,
            first_boundary: self.first_boundary,
            skipped: self.skipped,
            longest_retreat: self.longest_retreat,
            verdicts: &verdicts.by_state,
            verdicts_at_end: &verdicts.at_end,
            first_choice: verdicts.first_choice,
            choices: &verdicts.choices,
            traits: &self.traits,
            skippers: &self.skippers,
        }
    }

    /// The tables as the loops take them, run with the best primitives for this machine.
    pub fn automaton(&self) -> Loaded<'_, Native> {
        self.automaton_with()
    }

    pub fn automaton_with<P: Primitives>(&self) -> Loaded<'_, P> {
        Loaded { view: self.view(), derived: &self.derived, primitives: std::marker::PhantomData }
    }

    /// The bytes that a generated scanner spends on its tables.
    pub fn size(&self) -> usize {
        let view = self.view();
        let packed = view.packed.as_ref().map_or(0, |p| 256 + p.rows.len() + p.exceptions.len());
        let arrays = [view.moves, view.verdicts, view.verdicts_at_end, view.choices, view.traits];
        let others =
            size_of_val(view.columns) + size_of_val(view.starts) + size_of_val(view.skippers);
        packed + others + arrays.iter().map(|array| array.len()).sum::<usize>()
    }
}

/// Tables that were built in this process, where a generated scanner has constants.
pub struct Loaded<'a, P> {
    view: view::Tables<'a>,
    derived: &'a Derived,
    primitives: std::marker::PhantomData<P>,
}

impl<P: Primitives> Automaton for Loaded<'_, P> {
    type Cpu = P;
    type Slots = Vec<u32>;

    fn tables(&self) -> &view::Tables<'_> {
        &self.view
    }

    fn derived(&self) -> &Derived {
        self.derived
    }
}

/// Numbers as `width` little-endian bytes each.
fn little_endian(numbers: &[u32], width: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(numbers.len() * width);
    for number in numbers {
        bytes.extend_from_slice(&number.to_le_bytes()[..width]);
    }
    bytes
}
