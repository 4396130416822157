//! Runs actions until one yields an item.

use ::core::convert::Infallible;
use ::core::marker::PhantomData;
use ::core::mem::{self, ManuallyDrop};
use ::core::prelude::v1::{Default, Drop, Err, None, Ok, Option, Result, Sized, Some};

use super::adapters::after_slow_path;
use super::context::{Context, Matched};
use super::cursor::config::{Config, Taking};
use super::cursor::stepping::{Snapshot, Step};
use super::cursor::text::Text;
use super::engine::ids::RuleId;
use super::error::{LexerError, LexerErrorKind, error_of_fault};
use super::outcome::{Value, Yield};
use super::platform;
use super::state::{Queue, QueueStatus, StateStorage, TextOf};

/// The user's actions. The generated `LexerContext` implements this trait. The trait is no more
/// public than the user's module, so that it can name types that are private there.
///
/// The rules are numbered in three groups, by the form of their actions:
/// ```text
/// FIRST       CONSTANT_RULES_END         TEXT_RULES_END      RULES_END
///   | Token::Plus | Token::Word(lex.text())    | any other action |
/// ```
/// Each of the first two groups compiles to a table, in place of a jump that is hard to predict.
/// Their actions need no context, so a stream does not have to lend them its state.
pub(in super::super::super) trait Actions<'src>: Sized {
    type Storage: StateStorage<Queue: Queue<Result<Self::Token, LexerError<Self::Error>>>>;
    type Extra;
    type Token;
    type Error;
    /// The type that `?` in an action converts an error to.
    type Failure;

    const CONSTANT_RULES_END: u32;
    const TEXT_RULES_END: u32;
    const RULES_END: u32;
    /// Whether the spec has a hook that runs after each action that yields a token. Every such action
    /// is then in the third group.
    const HAS_AFTER_HOOK: bool = false;

    fn from_parts(extra: Self::Extra, context: Context<'src, Self::Storage>) -> Self;

    fn into_parts(self) -> (Self::Extra, Context<'src, Self::Storage>);

    fn context(&self) -> &Context<'src, Self::Storage>;

    fn context_mut(&mut self) -> &mut Context<'src, Self::Storage>;

    fn extra(&self) -> &Self::Extra;

    fn extra_mut(&mut self) -> &mut Self::Extra;

    /// Converts what a failed action has returned to the user's error type.
    fn error(failure: Self::Failure) -> Self::Error;

    /// Runs the action of `rule`, which must be in the group whose parameter is true. If none
    /// is true, it runs the hook for the token that has been `yielded`.
    fn run_action<const CONSTANT: bool, const TEXT: bool, const GENERAL: bool>(
        rule: u32,
        matched: Matched<'src, TextOf<Self::Storage>>,
        lex: Option<&mut Self>,
        yielded: Option<&Self::Token>,
    ) -> Yield<Self::Token, Self::Failure>;

    // The value of each action goes through one of the next three functions. Their names start
    // with underscores so that they cannot clash with the user's methods.

    #[inline(always)]
    fn __token(token: Self::Token) -> Yield<Self::Token, Self::Failure> {
        Ok(Some(token))
    }

    #[inline(always)]
    fn __value<V>(value: V) -> Value<V, Self::Token> {
        Value::new(value)
    }

    /// Takes an action's `Ok(..)`, whose error type rustc could not infer.
    #[inline(always)]
    fn __ok<V>(value: Result<V, Infallible>) -> Value<V, Self::Token> {
        let Ok(value) = value;
        Value::new(value)
    }

    /// Reports where a rule's action is, in a scanner whose panic messages cannot.
    #[inline(always)]
    fn note_panic(_rule: u32) {}
}

pub(super) type Item<'src, C> =
    Result<<C as Actions<'src>>::Token, LexerError<<C as Actions<'src>>::Error>>;

type ConfigOf<'src, C> = <<C as Actions<'src>>::Storage as StateStorage>::Config;

/// Where an action's error goes. The token is returned apart from it, so that it can stay in
/// registers.
pub(super) type ErrorSlot<'src, C> = Option<LexerErrorKind<<C as Actions<'src>>::Error>>;

/// The code from which an action is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caller {
    /// There is only one copy of this, however many calls of `next` a program has.
    MainLoop,
    Other,
}

/// The owner of a scanner's state, which can make a context of it for an action that needs one.
pub(super) trait StateOwner<'src, C: Actions<'src>> {
    fn storage<'a>(&'a mut self) -> &'a mut C::Storage
    where
        'src: 'a;

    /// Makes the context, and calls [`run`] with it.
    fn run(
        &mut self,
        input: &'src TextOf<C::Storage>,
        rule: RuleId,
        caller: Caller,
        error: &mut ErrorSlot<'src, C>,
    ) -> Option<C::Token>;
}

impl<'src, C: Actions<'src>> StateOwner<'src, C> for C {
    #[inline(always)]
    fn storage<'a>(&'a mut self) -> &'a mut C::Storage
    where
        'src: 'a,
    {
        &mut self.context_mut().storage
    }

    #[inline(always)]
    fn run(
        &mut self,
        _: &'src TextOf<C::Storage>,
        rule: RuleId,
        caller: Caller,
        error: &mut ErrorSlot<'src, C>,
    ) -> Option<C::Token> {
        run(self, rule, caller, error)
    }
}

/// Steps and runs actions until there is an item to yield.
///
/// This is inlined into each call of a scanner's `next`, so it has only the fast path. All else is
/// behind one call, which lets the compiler keep a token and its span in registers.
#[inline(always)]
pub(super) fn next<'src, C: Actions<'src>>(
    host: &mut impl StateOwner<'src, C>,
    input: &'src TextOf<C::Storage>,
) -> Option<Item<'src, C>> {
    // An error is always taken from this slot, so a token's path needs no code to drop one.
    let mut error = ManuallyDrop::new(None);
    if let Some(token) = next_inline(host, input, &mut error) {
        return Some(Ok(token));
    }
    after_slow_path(next_out_of_line(host, input, ManuallyDrop::into_inner(error)))
}

/// The fast path. If it has no token, the caller has to pass `error` on to `next_out_of_line`.
#[inline(always)]
pub(super) fn next_inline<'src, C: Actions<'src>>(
    host: &mut impl StateOwner<'src, C>,
    input: &'src TextOf<C::Storage>,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    let state = host.storage().state_mut();
    if !state.queue.is_idle() {
        return None;
    }
    let rule = state.cursor.step_inline(input)?;
    token_of_match(host, input, rule, Caller::Other, error)
}

/// A scanner's main loop. It starts with the `error` of the last action, if that had one.
#[inline(never)]
pub(super) fn next_out_of_line<'src, C: Actions<'src>>(
    host: &mut impl StateOwner<'src, C>,
    input: &'src TextOf<C::Storage>,
    error: ErrorSlot<'src, C>,
) -> Option<Item<'src, C>> {
    let mut error = ManuallyDrop::new(error);
    loop {
        let state = host.storage().state_mut();
        if let Some(kind) = error.take() {
            let item = Err(LexerError { kind, span: state.cursor.span() });
            if state.queue.is_empty() {
                return Some(item);
            }
            state.queue.push(item, state.cursor.span());
        }
        if let Some(item) = state.queue.pop() {
            return Some(item);
        }
        let rule = match state.cursor.step(input) {
            Step::Rule(rule) => rule,
            Step::Fault(fault) => return Some(Err(error_of_fault(fault, state.cursor.span()))),
            Step::Nothing => return None,
        };
        if let Some(token) = token_of_match(host, input, rule, Caller::MainLoop, &mut error) {
            return Some(Ok(token));
        }
    }
}

/// Runs the action of the current match. Returns its token, unless that has to wait in the queue.
#[inline(always)]
fn token_of_match<'src, C: Actions<'src>>(
    host: &mut impl StateOwner<'src, C>,
    input: &'src TextOf<C::Storage>,
    rule: RuleId,
    caller: Caller,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    if (RuleId::FIRST.0..C::CONSTANT_RULES_END).contains(&rule.0) {
        return run_table_action::<C, true, false>(rule, Text::EMPTY, error);
    }
    if (C::CONSTANT_RULES_END..C::TEXT_RULES_END).contains(&rule.0) {
        let text = host.storage().state().cursor.matched(input);
        return run_table_action::<C, false, true>(rule, text, error);
    }
    if !(C::TEXT_RULES_END..C::RULES_END).contains(&rule.0) {
        return None;
    }
    let token = host.run(input, rule, caller, error)?;
    let state = host.storage().state_mut();
    if state.queue.is_empty() {
        return Some(token);
    }
    // The items that the action has emitted come before its own value.
    state.queue.push(Ok(token), state.cursor.span());
    None
}

/// Runs an action of the first two groups.
///
/// Their arms compile to a table only if each returns a bare token, and none is merged with the
/// code that follows. The fence prevents such merging, and so does the lack of `inline(always)`.
#[inline]
fn run_table_action<'src, C: Actions<'src>, const CONSTANT: bool, const TEXT: bool>(
    rule: RuleId,
    text: &'src TextOf<C::Storage>,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    let outcome = C::run_action::<CONSTANT, TEXT, false>(rule.0, Matched(text), None, None);
    let token = split_outcome::<C>(outcome, error);
    #[cfg(target_has_atomic = "ptr")]
    ::core::sync::atomic::compiler_fence(::core::sync::atomic::Ordering::Release);
    token
}

/// Returns an action's token, or else stores its error.
#[inline(always)]
fn split_outcome<'src, C: Actions<'src>>(
    outcome: Yield<C::Token, C::Failure>,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    outcome.unwrap_or_else(|failure| {
        *error = Some(LexerErrorKind::Action(C::error(failure)));
        None
    })
}

/// Runs an action of the third group, and applies its requests. If the action rejects its match,
/// the action of the next best match runs too.
#[inline(always)]
pub(super) fn run<'src, C: Actions<'src>>(
    lex: &mut C,
    rule: RuleId,
    caller: Caller,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    let before = lex.context_mut().cursor().snapshot();
    let token = run_guarded(lex, rule, caller, before, error);
    if lex.context_mut().cursor().commit_directly() {
        return token;
    }
    apply_requests(lex, before, token, error)
}

/// Applies the requests of the action that has just returned `token`, and returns the token that
/// stands.
#[inline(never)]
fn apply_requests<'src, C: Actions<'src>>(
    lex: &mut C,
    mut before: Snapshot<ConfigOf<'src, C>>,
    mut token: Option<C::Token>,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    let mut candidates = <ConfigOf<'src, C> as Config>::RejectCandidates::default();
    let unmatched = loop {
        let Context { input, storage } = lex.context_mut();
        match storage.state_mut().cursor.replace_rejected(input, &mut before, &mut candidates) {
            None => break None,
            Some(RuleId::NONE) => break Some(LexerErrorKind::Unmatched),
            // A skipped match has no action, and so no hook runs for it.
            Some(RuleId::SKIP) => {
                *error = None;
                token = None;
                break None;
            }
            Some(next_best) => {
                *error = None;
                mem::drop(token);
                token = run_guarded(lex, next_best, Caller::Other, before, error);
            }
        }
    };
    let Context { input, storage } = lex.context_mut();
    let state = storage.state_mut();
    let misuse = state.cursor.apply(input, before).map(LexerErrorKind::Misuse);
    let echo_error = state
        .echo_error
        .take()
        .map(|kind| LexerErrorKind::Io { kind, message: platform::describe(kind) });
    let Some(kind) = misuse.or(echo_error).or(unmatched) else { return token };
    *error = Some(kind);
    None
}

/// Runs one action of the third group, and rolls its requests back if it panics.
#[inline(always)]
fn run_guarded<'src, C: Actions<'src>>(
    lex: &mut C,
    rule: RuleId,
    caller: Caller,
    before: Snapshot<ConfigOf<'src, C>>,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    let guard = RollBackOnPanic { lex, rule, before, input: PhantomData };
    // Every taken match comes through the main loop. A token that a call returns would stall it there.
    let token = if <ConfigOf<'src, C> as Config>::Taking::IS_USED && caller == Caller::MainLoop {
        run_general_action(guard.lex, rule, error)
    } else {
        call_general_action(guard.lex, rule, error)
    };
    mem::forget(guard);
    lex.context_mut().storage.state_mut().queue.collect_reports();
    token
}

/// Lets the compiler decide whether the actions of the third group are small enough to inline.
#[inline]
fn call_general_action<'src, C: Actions<'src>>(
    lex: &mut C,
    rule: RuleId,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    run_general_action(lex, rule, error)
}

/// Runs one action of the third group, and then the hook `after`.
#[inline(always)]
fn run_general_action<'src, C: Actions<'src>>(
    lex: &mut C,
    rule: RuleId,
    error: &mut ErrorSlot<'src, C>,
) -> Option<C::Token> {
    let outcome =
        C::run_action::<false, false, true>(rule.0, Matched(Text::EMPTY), Some(lex), None);
    let token = split_outcome::<C>(outcome, error)?;
    if !C::HAS_AFTER_HOOK || lex.context_mut().cursor().drops_value() {
        return Some(token);
    }
    // With no group of actions chosen, `run_action` runs the hook `after`.
    let hook_outcome =
        C::run_action::<false, false, false>(rule.0, Matched(Text::EMPTY), Some(lex), Some(&token));
    // The hook seldom returns a value. If it does, that takes the place of the token.
    match hook_outcome {
        Ok(None) => Some(token),
        outcome => split_outcome::<C>(outcome, error),
    }
}

/// Rolls an action's requests back when it is dropped, which happens only if the action panics.
struct RollBackOnPanic<'a, 'src, C: Actions<'src>> {
    lex: &'a mut C,
    rule: RuleId,
    before: Snapshot<ConfigOf<'src, C>>,
    input: PhantomData<&'src ()>,
}

impl<'src, C: Actions<'src>> Drop for RollBackOnPanic<'_, 'src, C> {
    #[inline(always)]
    fn drop(&mut self) {
        let Context { input, storage } = self.lex.context_mut();
        let state = storage.state_mut();
        state.queue.clear();
        state.echo_error = None;
        state.cursor.roll_back(input, self.before);
        C::note_panic(self.rule.0);
    }
}
