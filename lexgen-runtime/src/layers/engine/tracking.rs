//! Records how much of the text the matches so far depend on. A buffer of tokens uses this to
//! decide what to scan again after an edit.

use ::core::prelude::v1::{Clone, Option, Ord};
use ::core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::automaton::Prescan;
use super::ids::{Match, ModeId, RuleId};
use super::window::Window;

/// Wraps the prescan `P`, and records what has been read.
///
/// The counters are atomic only so that an action can update them through `&`, while the scanner
/// stays `Sync`.
#[derive(Default)]
pub struct ReadTracker<P> {
    prescan: P,
    /// The furthest offset that has been read since the last `reset`.
    furthest: AtomicUsize,
    /// The furthest offset that any attempt by the tables has read.
    furthest_attempt_end: usize,
    /// Not zero if an action has asked for its position since the last `reset`.
    depends_on_offsets: AtomicUsize,
}

impl<P> ReadTracker<P> {
    #[inline(always)]
    pub fn note_read(&self, offset: usize) {
        self.furthest.store(self.furthest().max(offset), Relaxed);
    }

    #[inline(always)]
    pub fn note_offsets_used(&self) {
        self.depends_on_offsets.store(1, Relaxed);
    }

    #[inline(always)]
    pub fn furthest(&self) -> usize {
        self.furthest.load(Relaxed)
    }

    pub fn furthest_attempt_end(&self) -> usize {
        self.furthest_attempt_end
    }

    pub fn depends_on_offsets(&self) -> bool {
        self.depends_on_offsets.load(Relaxed) != 0
    }

    pub fn reset(&self) {
        self.furthest.store(0, Relaxed);
        self.depends_on_offsets.store(0, Relaxed);
    }
}

impl<P: Clone> Clone for ReadTracker<P> {
    fn clone(&self) -> Self {
        ReadTracker {
            prescan: self.prescan.clone(),
            furthest: AtomicUsize::new(self.furthest()),
            furthest_attempt_end: self.furthest_attempt_end,
            depends_on_offsets: AtomicUsize::new(self.depends_on_offsets.load(Relaxed)),
        }
    }
}

impl<A, P: Prescan<A>> Prescan<A> for ReadTracker<P> {
    const TRACKS_READS: bool = true;

    #[inline(always)]
    fn take(&mut self, automaton: &A, min_rule: RuleId) -> Option<Match> {
        self.prescan.take(automaton, min_rule)
    }

    #[inline(always)]
    fn sync_to(&mut self, automaton: &A, window: Window<'_>, at: usize, mode: ModeId) {
        self.prescan.sync_to(automaton, window, at, mode);
    }

    #[inline(always)]
    fn lose_sync(&mut self) {
        self.prescan.lose_sync();
    }

    fn invalidate(&mut self) {
        self.prescan.invalidate();
    }

    /// An attempt that the memo cuts short depends on all that the remembered attempt has read.
    #[inline(always)]
    fn note_attempt(&mut self, end: usize, is_cut_short: bool) {
        self.furthest_attempt_end = self.furthest_attempt_end.max(end);
        self.note_read(if is_cut_short { self.furthest_attempt_end } else { end });
    }
}
