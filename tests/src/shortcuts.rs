//! Runs the shortcuts of a spec without compiling it: the engine's own masks, and an interpreter
//! for the direct code.

use std::marker::PhantomData;

use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::shortcuts::code::{Code, DirectFunction, Label, MAX_DIRECT_BACKUP};
use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{Match, ModeId};
use lexgen_runtime::engine::masks::HasWordTables;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::{Tables, wide_length};
use lexgen_runtime::engine::vector::Vector;
use lexgen_runtime::engine::word_tables::WordTables;

pub struct Parts<'a> {
    pub tables: Tables<'a>,
    pub shortcuts: &'a Shortcuts,
    pub words: Vec<WordTables<'a>>,
}

impl<'a> Parts<'a> {
    pub fn new(tables: Tables<'a>, shortcuts: &'a Shortcuts) -> Parts<'a> {
        Parts {
            tables,
            shortcuts,
            words: shortcuts.words.iter().map(|words| words.view()).collect(),
        }
    }

    /// `L` is `Masks`, or `Absent` for the direct code alone.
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
    ($($lookahead:ty),*) => {$(
        impl<V: Vector, const S: bool> Automaton for Interpreted<'_, V, $lookahead, S> {
            type Vector = V;
            type MemoStorage = HeapMemoStorage;
            type TrailingContext = ChoiceLists<TwoPassSearch>;
            type Prescan = $lookahead;

            const IS_STREAMED: bool = S;

            fn tables(&self) -> &Tables<'_> {
                &self.0.tables
            }

            fn direct(&self, bytes: &[u8], start: usize, start_index: usize) -> Option<Match> {
                interpret::<V>(&self.0.shortcuts.direct, bytes, start, start_index)
            }
        }
    )*};
}

automaton_with!(lexgen_runtime::engine::ids::Absent, lexgen_runtime::engine::masks::Masks);

impl<V, L, const S: bool> HasWordTables for Interpreted<'_, V, L, S>
where
    Self: Automaton,
{
    fn word_tables(&self) -> &[WordTables<'_>] {
        &self.0.words
    }

    fn word_tables_index(&self, mode: ModeId) -> Option<usize> {
        self.0.shortcuts.words_of_mode[usize::from(mode.0)].ok()
    }
}

fn interpret<V: Vector>(
    all: &[DirectFunction],
    bytes: &[u8],
    start: usize,
    number: usize,
) -> Option<Match> {
    let entry = all.iter().find(|entry| entry.starts.contains(&number))?;
    match (Machine { entry, bytes, start, at: start, last: None }).run::<V>(&entry.code) {
        Exit::Return(found) => found,
        Exit::Break(_) | Exit::Continue(_) => panic!("a jump leaves the code"),
    }
}

enum Exit {
    Return(Option<Match>),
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
            Code::Accept(rule) => Exit::Return(Some(Match { rule: *rule, start, end })),
            Code::AcceptByte => {
                let rule = self.entry.byte_rules[usize::from(self.bytes[start])];
                Exit::Return(Some(Match { rule, start, end }))
            }
            Code::BackUp => {
                Exit::Return(self.last.filter(|last| end - last.end <= MAX_DIRECT_BACKUP))
            }
            Code::DeferToTables => Exit::Return(None),
        }
    }
}
