//! The plainest automaton that the engine takes: tables, and no shortcut.

use std::marker::PhantomData;

use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::Absent;
use lexgen_runtime::engine::native::baseline::Native;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::vector::Vector;

/// An automaton for single matches, found by the tables alone with the vector instructions `V`.
#[derive(Clone, Copy)]
pub struct TablesOnly<'a, V = Native> {
    tables: &'a Tables<'a>,
    vector: PhantomData<V>,
}

impl<'a, V> TablesOnly<'a, V> {
    pub fn new(tables: &'a Tables<'a>) -> Self {
        TablesOnly { tables, vector: PhantomData }
    }
}

impl<V: Vector + Copy> Automaton for TablesOnly<'_, V> {
    type Vector = V;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = ChoiceLists<TwoPassSearch>;
    type Prescan = Absent;

    // This lets a caller pass any window, and not only one that reaches the end of the input.
    const IS_STREAMED: bool = true;

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        self.tables
    }
}
