//! Tables that were built in this process, for the same engine and cursor as a generated scanner's.

use std::marker::PhantomData;

use lexgen_runtime::cursor::config::Config;
use lexgen_runtime::cursor::stack::Stack;
use lexgen_runtime::cursor::text::Text;
use lexgen_runtime::engine::alternatives::Alternatives;
use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::choices::Choices;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{Absent, ModeId, RuleId};
use lexgen_runtime::engine::native::Native;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::vector::Vector;

/// What a generated scanner has as constants. It has no rules for the end of input.
pub struct Settings<'a> {
    pub tables: Tables<'a>,
    pub skips_byte_order_mark: bool,
    pub stack_limit: usize,
}

impl<'a> Settings<'a> {
    pub fn new(tables: Tables<'a>) -> Settings<'a> {
        Settings { tables, skips_byte_order_mark: false, stack_limit: usize::MAX }
    }

    /// `T` has to be `str` if the tables are for text.
    pub fn load<T: ?Sized, V>(&'a self) -> Loaded<'a, T, V> {
        Loaded { settings: self, parts: PhantomData }
    }
}

pub struct Loaded<'a, T: ?Sized, V = Native> {
    settings: &'a Settings<'a>,
    parts: PhantomData<fn(&T, V)>,
}

impl<T: ?Sized, V> Clone for Loaded<'_, T, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, V> Copy for Loaded<'_, T, V> {}

impl<T: ?Sized, V: Vector> Automaton for Loaded<'_, T, V> {
    type Vector = V;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = Choices<TwoPassSearch>;
    type Prescan = Absent;

    const IS_STREAMED: bool = true;

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        &self.settings.tables
    }
}

impl<T: Text + ?Sized, V: Vector> Config for Loaded<'_, T, V> {
    type Text = T;
    type Stack = Stack;
    type Edits = Absent;
    type RejectCandidates = Alternatives;

    const COUNTS_LINES: bool = true;

    fn skips_byte_order_mark(&self) -> bool {
        self.settings.skips_byte_order_mark
    }

    fn stack_limit(&self) -> usize {
        self.settings.stack_limit
    }

    fn eof_rule(&self, _: ModeId) -> Option<RuleId> {
        None
    }
}
