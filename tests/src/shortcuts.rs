//! Runs the shortcuts of a spec without compiling it: the engine's own batches, and an interpreter
//! for the direct code and its head.

use std::cell::Cell;
use std::marker::PhantomData;

use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::shortcuts::code::{Code, DirectFunction, Label};
use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::batch::Batch;
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::filling::HasPieceTables;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{Absent, Match, ModeId, RuleId};
use lexgen_runtime::engine::instructions::{
    BLOCK_TOKENS, Baseline, BlockOutput, InstructionChoice, Instructions, Task,
};
use lexgen_runtime::engine::native::baseline::Native;
use lexgen_runtime::engine::piece_tables::{MAX_PIECE_TABLES, PieceTables};
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::settling::settle_block;
use lexgen_runtime::engine::tables::{MAX_SHORTCUT_BACKUP, Tables, wide_length};
use lexgen_runtime::engine::vector::Vector;
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};

/// A set of instructions that batches can be filled with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InstructionSet {
    /// The automaton's own `Vector`.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

thread_local!(static CHOSEN: Cell<InstructionSet> = const { Cell::new(InstructionSet::Baseline) });

#[cfg(target_arch = "x86_64")]
use lexgen_runtime::engine::native::{avx2::Avx2, avx512::Avx512};

impl InstructionSet {
    /// Returns all the sets that this processor has.
    pub fn available() -> Vec<InstructionSet> {
        let all = [
            Some(InstructionSet::Baseline),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().and(Some(InstructionSet::Avx2)),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().and(Some(InstructionSet::Avx512)),
        ];
        all.into_iter().flatten().collect()
    }

    /// Makes `Chosen` use this set on this thread.
    pub fn choose(self) {
        CHOSEN.set(self);
    }
}

/// Runs a task with the set that was last chosen, where a scanner would take the widest.
pub struct Chosen<V = Native>(PhantomData<V>);

impl<V: Vector + Copy> InstructionChoice for Chosen<V> {
    fn run<T: Task>(task: T) {
        match CHOSEN.get() {
            InstructionSet::Baseline => Baseline::<V>::run(task),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => Avx2::detect().unwrap().run(task),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => Avx512::detect().unwrap().run(task),
        }
    }
}

/// Returns how many tokens the masks alone settle at the start of `text`, in the first mode.
pub fn settled_by_masks(parts: &Parts, text: &str) -> usize {
    struct FirstBlock<'a>(&'a Parts<'a>, &'a PieceTables<'a>, &'a str, &'a mut usize);

    impl Task for FirstBlock<'_> {
        fn run<I: Instructions>(self, simd: I) {
            let FirstBlock(parts, tables, text, count) = self;
            let [rules, starts, ends] = &mut [[0; BLOCK_TOKENS]; 3];
            let output = &mut BlockOutput { rules, starts, ends, offset: 0 };
            let window = Window {
                bytes: text.as_bytes(),
                edge: WindowEdge::End,
                origin: Origin::TEXT_START,
            };
            let automaton = parts.with::<Native, Batch, false>();
            *count = settle_block(simd, &automaton, tables, window, 0, output, BLOCK_TOKENS).tokens;
        }
    }

    let mut count = 0;
    if let Some(&Ok(index)) = parts.shortcuts.piece_tables_of_mode.first() {
        Chosen::<Native>::run(FirstBlock(parts, &parts.piece_tables[index], text, &mut count));
    }
    count
}

pub struct Parts<'a> {
    pub tables: Tables<'a>,
    pub shortcuts: &'a Shortcuts,
    pub piece_tables: Vec<PieceTables<'a>>,
}

impl<'a> Parts<'a> {
    pub fn new(tables: Tables<'a>, shortcuts: &'a Shortcuts) -> Parts<'a> {
        Parts {
            tables,
            shortcuts,
            piece_tables: shortcuts.piece_tables.iter().map(|tables| tables.view()).collect(),
        }
    }

    /// `L` is `Batch`, or `Absent` for the direct code alone.
    pub fn with<V, L, const IS_STREAMED: bool>(&'a self) -> Interpreted<'a, V, L, IS_STREAMED> {
        Interpreted(self, PhantomData)
    }
}

pub struct Interpreted<'a, V, L, const IS_STREAMED: bool>(&'a Parts<'a>, PhantomData<(V, L)>);

impl<V, L, const S: bool> Clone for Interpreted<'_, V, L, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V, L, const S: bool> Copy for Interpreted<'_, V, L, S> {}

macro_rules! automaton_with {
    ($($prescan:ty),*) => {$(
        impl<V: Vector + Copy, const S: bool> Automaton for Interpreted<'_, V, $prescan, S> {
            type Vector = V;
            type MemoStorage = HeapMemoStorage;
            type TrailingContext = ChoiceLists<TwoPassSearch>;
            type Prescan = $prescan;

            const IS_STREAMED: bool = S;

            fn tables(&self) -> &Tables<'_> {
                &self.0.tables
            }

            fn direct(&self, bytes: &[u8], start: usize, start_index: usize) -> Option<Match> {
                interpret::<V>(&self.0.shortcuts.direct, false, bytes, start, start_index)
            }

            fn head(&self, bytes: &[u8], start: usize, start_index: usize) -> Option<Match> {
                interpret::<V>(&self.0.shortcuts.head, true, bytes, start, start_index)
            }
        }
    )*};
}

automaton_with!(Absent, Batch);

impl<V: Vector + Copy, L, const S: bool> HasPieceTables for Interpreted<'_, V, L, S>
where
    Self: Automaton,
{
    type Instructions = Chosen<V>;

    const PIECE_TABLE_COUNT: usize = MAX_PIECE_TABLES;

    fn piece_tables(&self) -> &[PieceTables<'_>] {
        &self.0.piece_tables
    }

    fn piece_tables_index(&self, mode: ModeId) -> Option<usize> {
        self.0.shortcuts.piece_tables_of_mode[usize::from(mode.0)].ok()
    }
}

fn interpret<V: Vector>(
    all: &[DirectFunction],
    is_head: bool,
    bytes: &[u8],
    mut start: usize,
    number: usize,
) -> Option<Match> {
    let entry = all.iter().find(|entry| entry.starts.contains(&number))?;
    loop {
        match (Machine { entry, bytes, start, at: start, last: None }).run::<V>(&entry.code) {
            Exit::Skip { end } if is_head && entry.passes_skipped_text() => start = end,
            Exit::Skip { end } => return Some(Match { rule: RuleId::SKIP, start, end }),
            Exit::Return(found) => return found,
            Exit::Break(_) | Exit::Continue(_) => panic!("a jump leaves the code"),
        }
    }
}

enum Exit {
    Return(Option<Match>),
    /// The code has accepted skipped text, without backing up to it.
    Skip {
        end: usize,
    },
    Break(Label),
    Continue(Label),
}

struct Machine<'a> {
    entry: &'a DirectFunction,
    bytes: &'a [u8],
    start: usize,
    at: usize,
    last: Option<Match>,
}

impl Machine<'_> {
    fn run<V: Vector>(&mut self, code: &Code) -> Exit {
        let (start, end) = (self.start, self.at);
        match code {
            Code::Block { label, inner, then } => match self.run::<V>(inner) {
                Exit::Break(left) if left == *label => self.run::<V>(then),
                exit => exit,
            },
            Code::Loop { label, body } => loop {
                match self.run::<V>(body) {
                    Exit::Continue(again) if again == *label => {}
                    exit => return exit,
                }
            },
            Code::Break(label) => Exit::Break(*label),
            Code::Continue(label) => Exit::Continue(*label),
            Code::SkipWhile { set, then, .. } => {
                self.at = V::run_end(set, self.bytes, self.at);
                self.run::<V>(then)
            }
            Code::RecordMatch { rule, then } => {
                self.last = Some(Match { rule: *rule, start, end });
                self.run::<V>(then)
            }
            Code::Switch { arms, otherwise, at_end } => {
                let Some(&byte) = self.bytes.get(self.at) else { return self.run::<V>(at_end) };
                let holds = |&(first, last): &(u8, u8)| (first..=last).contains(&byte);
                let Some(arm) = arms.iter().find(|arm| arm.ranges.iter().any(holds)) else {
                    return self.run::<V>(otherwise);
                };
                self.at += if arm.is_wide { wide_length(byte) } else { 1 };
                self.run::<V>(&arm.code)
            }
            Code::Accept(RuleId::SKIP) => Exit::Skip { end },
            Code::Accept(rule) => Exit::Return(Some(Match { rule: *rule, start, end })),
            Code::AcceptByte => {
                let rule = self.entry.byte_rules[usize::from(self.bytes[start])];
                Exit::Return(Some(Match { rule, start, end }))
            }
            Code::BackUp => {
                Exit::Return(self.last.filter(|last| end - last.end <= MAX_SHORTCUT_BACKUP))
            }
            Code::DeferToTables => Exit::Return(None),
        }
    }
}
