//! A rule set in the form that the engine and the cursor take.

use std::marker::PhantomData;
use std::ops::Range;

use lexgen_runtime::cursor::config::Config;
use lexgen_runtime::cursor::extent::LineRules;
use lexgen_runtime::cursor::stack::Stack;
use lexgen_runtime::cursor::stepping::Cursor;
use lexgen_runtime::cursor::text::Text;
use lexgen_runtime::engine::automaton::{Automaton, Prescan};
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{Absent, Match, ModeId, RuleId};
use lexgen_runtime::engine::native::baseline::Native;
use lexgen_runtime::engine::native::shuffles::Shuffles;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::window::Window;

use super::flat::FlatBatch;
use super::rule_set::RuleSet;
use crate::syntax::options::Unmatched;

/// Holds at run time what a generated scanner has as constants. Its input is a `T`, which is all
/// there from the start unless it `IS_STREAMED`.
pub struct RuntimeAutomaton<'a, T: ?Sized, const IS_STREAMED: bool> {
    rules: &'a RuleSet,
    tables: Tables<'a>,
    unmatched: Unmatched,
    input: PhantomData<fn(&T)>,
}

impl<'a, T: ?Sized, const IS_STREAMED: bool> RuntimeAutomaton<'a, T, IS_STREAMED> {
    pub(super) fn new(rules: &'a RuleSet, unmatched: Unmatched) -> Self {
        RuntimeAutomaton { rules, tables: rules.tables.view(), unmatched, input: PhantomData }
    }
}

// A derive would ask for `T: Copy`, which `str` is not.
impl<T: ?Sized, const IS_STREAMED: bool> Copy for RuntimeAutomaton<'_, T, IS_STREAMED> {}

impl<T: ?Sized, const IS_STREAMED: bool> Clone for RuntimeAutomaton<'_, T, IS_STREAMED> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, const IS_STREAMED: bool> Automaton for RuntimeAutomaton<'_, T, IS_STREAMED> {
    type Vector = Native;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = ChoiceLists<TwoPassSearch>;
    type Prescan = FlatBatch;

    const IS_STREAMED: bool = IS_STREAMED;

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }

    #[inline(always)]
    fn direct(&self, bytes: &[u8], start: usize, start_index: usize) -> Option<Match> {
        self.rules.flat.find(&self.tables, bytes, start, start_index)
    }

    #[inline(always)]
    fn candidates(&self, window: Window, at: usize, mode: ModeId) -> Range<usize> {
        match &self.rules.prefilters[usize::from(mode.0)] {
            Some(prefilter) => {
                prefilter.view().candidates::<Shuffles>(window.bytes, at, window.may_go_on())
            }
            None => at..usize::MAX,
        }
    }
}

impl<T: ?Sized, const IS_STREAMED: bool> Prescan<RuntimeAutomaton<'_, T, IS_STREAMED>>
    for FlatBatch
{
    /// Every rule has a number of its own here, so none is below `min_rule`.
    #[inline(always)]
    fn take(&mut self, _: &RuntimeAutomaton<T, IS_STREAMED>, _min_rule: RuleId) -> Option<Match> {
        self.take()
    }

    fn sync_to(
        &mut self,
        automaton: &RuntimeAutomaton<T, IS_STREAMED>,
        window: Window,
        at: usize,
        mode: ModeId,
    ) {
        if mode == ModeId::INITIAL && !automaton.tables.uses_left_context() {
            automaton.rules.flat.fill(self, &automaton.tables, window.bytes, at);
        }
    }

    #[inline(always)]
    fn lose_sync(&mut self) {
        self.clear();
    }
}

impl<T: Text + ?Sized, const IS_STREAMED: bool> Config for RuntimeAutomaton<'_, T, IS_STREAMED> {
    type Text = T;
    type Opening = Absent;
    type DroppedOpenings = Absent;
    type Stack = Stack<Absent>;
    type Edits = Absent;
    type RejectCandidates = Absent;
    type Taking = Absent;

    const COUNTS_LINES: bool = IS_STREAMED;

    fn skips_byte_order_mark(&self) -> bool {
        self.rules.skips_byte_order_mark
    }

    fn line_rules(&self) -> LineRules {
        self.rules.line_rules
    }

    fn stack_limit(&self) -> usize {
        self.rules.stack_limit
    }

    fn eof_rule(&self, _: ModeId) -> Option<RuleId> {
        None
    }

    fn extend_unmatched(cursor: &mut Cursor<Self>, input: &T) -> bool {
        match cursor.config().unmatched {
            Unmatched::Char => true,
            Unmatched::Run => cursor.extend_over_run(input),
            Unmatched::Attempt => cursor.extend_over_attempt(input),
            Unmatched::Skip => cursor.extend_over_buffered_run(input),
        }
    }

    fn default_rule(&self) -> Option<RuleId> {
        (self.unmatched == Unmatched::Skip).then_some(RuleId::SKIP)
    }
}
