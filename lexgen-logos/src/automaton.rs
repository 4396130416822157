//! Presents an enum's tables to the engine.
//!
//! A lexer's type must depend on nothing but the trait `Logos`, which users may implement by hand.
//! So every enum gets the same parts of the engine, and constants turn off those that it does not
//! use.

use core::marker::PhantomData;

use lexgen_runtime::engine::automaton::{Automaton, Prescan};
use lexgen_runtime::engine::batch::Batch;
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::filling::HasPieceTables;
use lexgen_runtime::engine::ids::{Absent, ClassId, Match, ModeId, RuleId};
pub use lexgen_runtime::engine::native::baseline::Native as Simd;
use lexgen_runtime::engine::native::widest::Widest;
use lexgen_runtime::engine::piece_tables::PieceTables;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::window::Window;

use crate::lexer::Logos;

#[cfg(feature = "std")]
type MemoStorage = lexgen_runtime::engine::heap::HeapMemoStorage;
/// The failure memo needs room for each failed attempt, and for a copy of it.
#[cfg(not(feature = "std"))]
type MemoStorage = [lexgen_runtime::engine::ids::StateId; 2 * MAX_FAILED_ATTEMPTS];
#[cfg(not(feature = "std"))]
const MAX_FAILED_ATTEMPTS: usize = 16;

/// The tables that the derive makes from an enum's patterns.
pub struct Compiled {
    pub tables: Tables<'static>,
    /// One set of tables if the enum is scanned in batches, or else none.
    pub piece_tables: &'static [PieceTables<'static>],
    pub leads: &'static [LeadBytes],
}

/// The first bytes of the multi-byte characters in a class.
pub struct LeadBytes {
    pub class: ClassId,
    /// A bit for each first byte, at the index of its low six bits.
    pub bits: u64,
}

impl LeadBytes {
    pub(crate) fn contains(&self, lead: u8) -> bool {
        self.bits >> (u32::from(lead) % u64::BITS) & 1 == 1
    }
}

/// The automaton of the enum `T`.
pub struct DerivedAutomaton<'source, T>(PhantomData<fn(&'source ()) -> T>);

impl<'source, T: Logos<'source>> DerivedAutomaton<'source, T> {
    pub const NEW: Self = DerivedAutomaton(PhantomData);

    #[inline(always)]
    pub fn has_batches(self) -> bool {
        !T::__compiled().piece_tables.is_empty()
    }
}

impl<T> Copy for DerivedAutomaton<'_, T> {}

impl<T> Clone for DerivedAutomaton<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'source, T: Logos<'source>> Automaton for DerivedAutomaton<'source, T> {
    type Vector = Simd;
    type MemoStorage = MemoStorage;
    type TrailingContext = ChoiceLists<Absent>;
    type Prescan = OptionalBatch;

    const IS_STREAMED: bool = false;

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        &T::__compiled().tables
    }

    #[inline(always)]
    fn direct(&self, bytes: &[u8], start: usize, _start_index: usize) -> Option<Match> {
        T::__direct(bytes, start)
    }

    #[inline(always)]
    fn head(&self, bytes: &[u8], start: usize, _start_index: usize) -> Option<Match> {
        T::__head(bytes, start)
    }
}

impl<'source, T: Logos<'source>> HasPieceTables for DerivedAutomaton<'source, T> {
    type Instructions = Widest;

    const PIECE_TABLE_COUNT: usize = 1;

    #[inline(always)]
    fn piece_tables(&self) -> &[PieceTables<'_>] {
        T::__compiled().piece_tables
    }

    #[inline(always)]
    fn piece_tables_index(&self, _: ModeId) -> Option<usize> {
        self.has_batches().then_some(0)
    }
}

/// The prescan of every enum: a batch, if the enum has tables for one.
#[derive(Clone, Default)]
pub struct OptionalBatch {
    /// The batch is made when it is first needed, so that a lexer is cheap to make and to
    /// morph.
    batch: Option<Batch>,
    /// Whether the lexer has come from `morph`, and so is likely to be morphed again soon.
    pub is_morphed: bool,
    /// How far the last attempt by the tables got.
    pub attempt_end: usize,
}

impl<'source, T: Logos<'source>> Prescan<DerivedAutomaton<'source, T>> for OptionalBatch {
    #[inline(always)]
    fn take(
        &mut self,
        automaton: &DerivedAutomaton<'source, T>,
        min_rule: RuleId,
    ) -> Option<Match> {
        if automaton.has_batches() { self.batch.as_mut()?.take(automaton, min_rule) } else { None }
    }

    #[inline(always)]
    fn sync_to(
        &mut self,
        automaton: &DerivedAutomaton<'source, T>,
        window: Window<'_>,
        at: usize,
        mode: ModeId,
    ) {
        if automaton.has_batches() {
            let new_batch = if self.is_morphed { Batch::for_short_scan } else { Batch::default };
            self.batch.get_or_insert_with(new_batch).sync_to(automaton, window, at, mode);
        }
    }

    #[inline(always)]
    fn lose_sync(&mut self) {
        if let Some(batch) = &mut self.batch {
            Prescan::<DerivedAutomaton<'source, T>>::lose_sync(batch);
        }
    }

    #[inline(always)]
    fn note_attempt(&mut self, end: usize, _is_cut_short: bool) {
        self.attempt_end = end;
    }
}
