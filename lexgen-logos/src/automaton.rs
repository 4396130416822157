//! Presents an enum's tables to the engine.
//!
//! A lexer's type must depend on nothing but the trait `Logos`, which users may implement by hand.
//! So every enum gets the same parts of the engine, and constants turn off those that it does not
//! use.

use core::marker::PhantomData;

use lexgen_runtime::engine::automaton::{Automaton, Prescan};
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::ids::{Absent, ClassId, Match, ModeId};
use lexgen_runtime::engine::masks::{HasWordTables, Masks};
pub use lexgen_runtime::engine::native::Native as Simd;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::window::Window;
use lexgen_runtime::engine::word_tables::WordTables;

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
    /// One set of tables if the enum gets masks, or else none.
    pub words: &'static [WordTables<'static>],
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
    pub fn has_masks(self) -> bool {
        !T::__compiled().words.is_empty()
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
    type Prescan = OptionalMasks;

    const IS_STREAMED: bool = false;

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        &T::__compiled().tables
    }

    #[inline(always)]
    fn direct(&self, bytes: &[u8], start: usize, _start_index: usize) -> Option<Match> {
        T::__direct(bytes, start)
    }
}

impl<'source, T: Logos<'source>> HasWordTables for DerivedAutomaton<'source, T> {
    #[inline(always)]
    fn word_tables(&self) -> &[WordTables<'_>] {
        T::__compiled().words
    }

    #[inline(always)]
    fn word_tables_index(&self, _: ModeId) -> Option<usize> {
        self.has_masks().then_some(0)
    }
}

/// The prescan of every enum: the masks, if the enum has tables for them.
#[derive(Clone, Default)]
pub struct OptionalMasks {
    /// The masks are made when they are first needed, so that a lexer is cheap to make and to
    /// morph.
    masks: Option<Masks>,
    /// How far the last attempt by the tables got.
    pub attempt_end: usize,
}

impl<'source, T: Logos<'source>> Prescan<DerivedAutomaton<'source, T>> for OptionalMasks {
    const FINDS_MATCHES: bool = true;

    #[inline(always)]
    fn take(&mut self, automaton: &DerivedAutomaton<'source, T>) -> Option<Match> {
        if automaton.has_masks() { self.masks.as_mut()?.take(automaton) } else { None }
    }

    #[inline(always)]
    fn sync_to(
        &mut self,
        automaton: &DerivedAutomaton<'source, T>,
        window: Window<'_>,
        at: usize,
        mode: ModeId,
    ) -> usize {
        if automaton.has_masks() {
            self.masks.get_or_insert_default().sync_to(automaton, window, at, mode)
        } else {
            at
        }
    }

    #[inline(always)]
    fn resync_to(&mut self, automaton: &DerivedAutomaton<'source, T>, at: usize, mode: ModeId) {
        if automaton.has_masks()
            && let Some(masks) = &mut self.masks
        {
            masks.resync_to(automaton, at, mode);
        }
    }

    #[inline(always)]
    fn lose_sync(&mut self) {
        if let Some(masks) = &mut self.masks {
            Prescan::<DerivedAutomaton<'source, T>>::lose_sync(masks);
        }
    }

    #[inline(always)]
    fn note_attempt(&mut self, end: usize, _is_cut_short: bool) {
        self.attempt_end = end;
    }
}
