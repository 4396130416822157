//! Runs actions until one yields an item.

use core::marker::PhantomData;
use core::mem;

use super::context::{Context, Matched};
use super::cursor::position::{Cursor, Fault, Snapshot, Step};
use super::cursor::spec::Spec;
use super::cursor::text::Text;
use super::engine::ids::RuleId;
use super::error::{LexerError, LexerErrorKind};
use super::outcome::Yield;
use super::platform;
use super::state::{Backlog, Holder, Queue, TextOf};

/// A spec's actions. The generated `LexerContext` implements it, and since it is no more public
/// than the user's module, it can name types that are private there.
///
/// The rules are numbered in three groups:
/// ```text
/// FIRST         CONSTANTS_END                TEXTS_END          RULES_END
///   | Token::Plus | Token::Word(lex.text())    | any other action |
/// ```
/// Each of the first two compiles to a table, in place of a jump that is hard to predict. They
/// need no context, so a stream does not have to lend them its state.
pub(in super::super::super) trait Actions<'src>: Sized {
    type Held: Holder<Queue: Queue<Result<Self::Token, LexerError<Self::Error>>>>;
    type Extra;
    type Token;
    type Error;
    /// What `?` converts to.
    type Failure;

    const CONSTANTS_END: u32;
    const TEXTS_END: u32;
    const RULES_END: u32;

    fn assemble(extra: Self::Extra, context: Context<'src, Self::Held>) -> Self;

    fn take_apart(self) -> (Self::Extra, Context<'src, Self::Held>);

    fn context(&self) -> &Context<'src, Self::Held>;

    fn context_mut(&mut self) -> &mut Context<'src, Self::Held>;

    fn extra(&self) -> &Self::Extra;

    fn extra_mut(&mut self) -> &mut Self::Extra;

    fn error(failure: Self::Failure) -> Self::Error;

    /// Runs a rule's action, if that is in the group whose parameter is true.
    fn act<const CONSTANT: bool, const TEXT: bool, const GENERAL: bool>(
        rule: u32,
        matched: Matched<'src, TextOf<Self::Held>>,
        lex: Option<&mut Self>,
    ) -> Yield<Self::Token, Self::Failure>;
}

pub(super) type Item<'src, C> =
    Result<<C as Actions<'src>>::Token, LexerError<<C as Actions<'src>>::Error>>;

/// What holds a scanner's state, and can make a context of it for an action that needs one.
pub(super) trait Host<'src, C: Actions<'src>> {
    fn held<'a>(&'a mut self) -> &'a mut C::Held
    where
        'src: 'a;

    /// Calls [`run`].
    fn run(&mut self, input: &'src TextOf<C::Held>, rule: RuleId) -> Option<Item<'src, C>>;
}

impl<'src, C: Actions<'src>> Host<'src, C> for C {
    #[inline(always)]
    fn held<'a>(&'a mut self) -> &'a mut C::Held
    where
        'src: 'a,
    {
        &mut self.context_mut().held
    }

    #[inline(always)]
    fn run(&mut self, _: &'src TextOf<C::Held>, rule: RuleId) -> Option<Item<'src, C>> {
        run(self, rule)
    }
}

#[inline(always)]
pub(super) fn next<'src, C: Actions<'src>>(
    host: &mut impl Host<'src, C>,
    input: &'src TextOf<C::Held>,
) -> Option<Item<'src, C>> {
    loop {
        let state = host.held().state_mut();
        if let Some(item) = state.queue.pop() {
            return Some(item);
        }
        let cursor = &mut state.cursor;
        let rule = match cursor.step(input) {
            Step::Rule(rule) => rule,
            Step::Fault(fault) => return Some(fault_at(cursor, fault)),
            Step::Nothing => return None,
        };
        let mut failure = None;
        let token = if (RuleId::FIRST.0..C::CONSTANTS_END).contains(&rule.0) {
            look_up::<C, true, false>(rule, Text::EMPTY, &mut failure)
        } else if (C::CONSTANTS_END..C::TEXTS_END).contains(&rule.0) {
            look_up::<C, false, true>(rule, cursor.matched(input), &mut failure)
        } else if (C::TEXTS_END..C::RULES_END).contains(&rule.0) {
            match host.run(input, rule) {
                None => continue,
                item => return item,
            }
        } else {
            continue;
        };
        if let Some(token) = token {
            return Some(Ok(token));
        }
        if let Some(failure) = failure {
            return Some(error_at(cursor, LexerErrorKind::Action(C::error(failure))));
        }
    }
}

/// Runs an action of the first two groups. Their arms compile to a table only if each gives a bare
/// token. So a failure takes another way out, and this is optimised before it is inlined.
#[inline]
fn look_up<'src, C: Actions<'src>, const CONSTANT: bool, const TEXT: bool>(
    rule: RuleId,
    text: &'src TextOf<C::Held>,
    failure: &mut Option<C::Failure>,
) -> Option<C::Token> {
    let token = C::act::<CONSTANT, TEXT, false>(rule.0, Matched(text), None);
    token.unwrap_or_else(|error| {
        *failure = Some(error);
        None
    })
}

/// Runs a general action. `None` if it yields nothing, or if its item has to wait in the queue.
#[inline(always)]
pub(super) fn run<'src, C: Actions<'src>>(lex: &mut C, rule: RuleId) -> Option<Item<'src, C>> {
    let outcome = transact(lex, rule);
    let state = lex.context_mut().held.state_mut();
    let item = match outcome {
        Ok(token) => Ok(token?),
        Err(kind) => error_at(&state.cursor, kind),
    };
    if state.queue.is_empty() {
        return Some(item);
    }
    state.queue.push(item, state.cursor.span());
    None
}

/// Runs the action, and those of the next best matches while they reject, and applies their requests.
#[inline(always)]
fn transact<'src, C: Actions<'src>>(
    lex: &mut C,
    mut rule: RuleId,
) -> Yield<C::Token, LexerErrorKind<C::Error>> {
    let mut before = lex.context_mut().cursor().snapshot();
    let mut losers = <<C::Held as Holder>::Spec as Spec>::Losers::default();
    loop {
        let guard = RollBackOnPanic { lex: &mut *lex, before, input: PhantomData };
        let outcome = general(guard.lex, rule);
        mem::forget(guard);
        let outcome = outcome.map_err(|failure| LexerErrorKind::Action(C::error(failure)));

        let Context { input, held } = lex.context_mut();
        let state = held.state_mut();
        if !state.cursor.has_requests() {
            return outcome;
        }
        let outcome = match state.cursor.replace_rejected(input, &mut before, &mut losers) {
            None => outcome,
            Some(RuleId::NONE) => Err(LexerErrorKind::Unmatched),
            Some(next_best) => {
                rule = next_best;
                continue;
            }
        };
        let misuse = state.cursor.apply(input, before).map(LexerErrorKind::Misuse);
        let unechoed = state.echo_failure.take();
        let io =
            unechoed.map(|kind| LexerErrorKind::Io { kind, message: platform::describe(kind) });
        return misuse.or(io).map_or(outcome, Err);
    }
}

/// The compiler is left to say whether the actions are small enough to inline.
#[inline]
fn general<'src, C: Actions<'src>>(lex: &mut C, rule: RuleId) -> Yield<C::Token, C::Failure> {
    C::act::<false, false, true>(rule.0, Matched(Text::EMPTY), Some(lex))
}

/// It is dropped only by unwinding.
struct RollBackOnPanic<'a, 'src, C: Actions<'src>> {
    lex: &'a mut C,
    before: Snapshot,
    input: PhantomData<&'src ()>,
}

impl<'src, C: Actions<'src>> Drop for RollBackOnPanic<'_, 'src, C> {
    #[inline(always)]
    fn drop(&mut self) {
        let Context { input, held } = self.lex.context_mut();
        let state = held.state_mut();
        state.queue.clear();
        state.echo_failure = None;
        state.cursor.roll_back(input, self.before);
    }
}

/// Made out of line, an error leaves nothing for the caller's loop to carry from token to token.
#[cold]
#[inline(never)]
fn error_at<S: Spec, T, E>(
    cursor: &Cursor<S>,
    kind: LexerErrorKind<E>,
) -> Result<T, LexerError<E>> {
    Err(LexerError { kind, span: cursor.span() })
}

#[cold]
#[inline(never)]
fn fault_at<S: Spec, T, E>(cursor: &Cursor<S>, fault: Fault) -> Result<T, LexerError<E>> {
    let kind = match fault {
        Fault::Unmatched => LexerErrorKind::Unmatched,
        Fault::Stalled => LexerErrorKind::Stalled,
        Fault::TooLong => LexerErrorKind::TooLong,
        Fault::InvalidUtf8 => LexerErrorKind::InvalidUtf8,
    };
    error_at(cursor, kind)
}
