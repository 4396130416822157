//! The loop that every interface is built on: it runs actions until one yields an item.

use super::context::{Glance, LexerContext};
use super::driver::{NOTHING, STALLED, Settled};
use super::error::{LexerError, LexerErrorKind};
use super::matcher::TOO_LONG; // if stream
use super::spec::{Actions, Item, Text};
use super::tables::{FIRST_ACTION, SKIP, UNMATCHED};

impl<'src, S: Actions<'src>> LexerContext<'src, S> {
    /// Whoever fills `peeked` toggles the matcher, so the usual path need not look at it.
    #[inline(always)]
    pub(super) fn next_item(
        &mut self,
        peeked: &mut Option<Option<Item<'src, S>>>,
    ) -> Option<Item<'src, S>> {
        loop {
            let mode = self.state.mode;
            let action = match self.state.take() {
                Some(action) => action,
                None if peeked.is_some() => {
                    self.state.matcher.toggle();
                    return peeked.take()?;
                }
                None => {
                    // if emit
                    if let Some((item, span)) = self.state.queue.pop_front() {
                        self.state.dequeued = Some(span);
                        return Some(S::unqueued(item));
                    }
                    // end
                    self.state.find(self.input)
                }
            };
            let simple = action.wrapping_sub(FIRST_ACTION);
            if simple < S::WITHOUT_TEXT {
                let Some(token) = self.name::<false>(action, mode) else { continue };
                return Some(Ok(token));
            }
            if simple < S::WITHOUT_TEXT + S::WITH_TEXT {
                let Some(token) = self.name::<true>(action, mode) else { continue };
                return Some(Ok(token));
            }
            if action == NOTHING {
                return None;
            }
            let Some(item) = self.run(action) else { continue };
            // if emit
            if !self.state.queue.is_empty() {
                let span = self.span();
                self.state.queue.push_back((S::queued(item), span));
                continue;
            }
            // end
            return Some(item);
        }
    }

    /// Runs a simple action. Were `mode` read here, the compiler would branch around the read.
    #[inline(always)]
    fn name<const WITH_TEXT: bool>(&mut self, action: u32, mode: S::Mode) -> Option<S::Token> {
        // if edits
        let text = S::Text::empty();
        // else
        // | let text = if WITH_TEXT { self.text() } else { S::Text::empty() };
        // end
        let glance = Glance { text };
        let Ok(token) = if WITH_TEXT {
            S::with_text(action, &glance)
        } else {
            S::without_text(action, &glance)
        };
        // Merged with the code that follows, the actions would be compiled to jumps after all.
        core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::Release);
        if let Some(begun) = S::BEGINS.get((action - FIRST_ACTION) as usize) {
            let next = begun.unwrap_or(S::MODES[0]);
            self.state.mode = core::hint::select_unpredictable(begun.is_some(), next, mode);
        }
        token
    }

    /// Runs a match's action. `None` if it yields nothing.
    #[inline(always)]
    fn run(&mut self, action: u32) -> Option<Item<'src, S>> {
        let mut action = action; // if reject
        loop {
            let before = self.state.standing();
            let outcome = match action {
                UNMATCHED => return Some(self.fail(LexerErrorKind::Unmatched)),
                STALLED => return Some(self.fail(LexerErrorKind::Stalled)),
                TOO_LONG => return Some(self.fail(LexerErrorKind::TooLong)), // if stream
                SKIP => Ok(None),
                _ => S::act(action, self),
            };
            if self.state.requests.after_action {
                match self.state.settle(self.input, before) {
                    // if reject
                    Settled::Replaced(next) => {
                        action = next;
                        continue;
                    }
                    // end
                    Settled::Stands => {}
                    Settled::Fails(kind) => return Some(self.fail(kind)),
                }
            }
            return match outcome {
                Ok(token) => token.map(Ok),
                Err(error) => Some(self.fail(LexerErrorKind::Action(error))),
            };
        }
    }

    #[inline(always)]
    fn fail(&self, kind: LexerErrorKind<S::Error>) -> Item<'src, S> {
        Err(LexerError { kind, span: self.span() })
    }
}
