//! Tests of how actions are run, on the rules `a` and `a+b`.

use ::std::panic::{AssertUnwindSafe, catch_unwind};
use ::std::prelude::v1::*;
use ::std::{assert, assert_eq, panic};

use super::actions::Actions;
use super::context::{Context, Matched};
use super::emitting::EmitQueue;
use super::engine::ids::{Absent, ModeId};
use super::engine::tests::{A, A_PLUS_B, Tiny};
use super::engine::tracking::ReadTracker;
use super::error::{LexerError, LexerErrorKind};
use super::lexer::Lexer;
use super::outcome::Yield;
use super::state::State;

pub type Tracked = Tiny<ReadTracker<Absent>>;
pub type Storage = State<Tracked, EmitQueue<Item>>;
type Item = Result<&'static str, LexerError<&'static str>>;

/// What the action of the rule `a+b` does. The rule `a` always yields the token `"a"`.
#[derive(Clone, Copy, PartialEq)]
pub enum Behaviour {
    YieldToken,
    Fail,
    Emit,
    PopEmptyStack,
    PushAndPanic,
}

/// Takes the place of a generated `LexerContext`.
pub struct TestContext<'src> {
    behaviour: Behaviour,
    context: Context<'src, Storage>,
}

impl<'src> Actions<'src> for TestContext<'src> {
    type Storage = Storage;
    type Extra = Behaviour;
    type Token = &'static str;
    type Error = &'static str;
    type Failure = &'static str;

    const CONSTANT_RULES_END: u32 = A.0 + 1;
    const TEXT_RULES_END: u32 = A.0 + 1;
    const RULES_END: u32 = A_PLUS_B.0 + 1;

    fn from_parts(behaviour: Behaviour, context: Context<'src, Storage>) -> Self {
        TestContext { behaviour, context }
    }

    fn into_parts(self) -> (Behaviour, Context<'src, Storage>) {
        (self.behaviour, self.context)
    }

    fn context(&self) -> &Context<'src, Storage> {
        &self.context
    }

    fn context_mut(&mut self) -> &mut Context<'src, Storage> {
        &mut self.context
    }

    fn extra(&self) -> &Behaviour {
        &self.behaviour
    }

    fn extra_mut(&mut self) -> &mut Behaviour {
        &mut self.behaviour
    }

    fn error(failure: &'static str) -> &'static str {
        failure
    }

    fn run_action<const CONSTANT: bool, const TEXT: bool, const GENERAL: bool>(
        _rule: u32,
        _: Matched<'src, str>,
        lex: Option<&mut Self>,
        _yielded: Option<&&'static str>,
    ) -> Yield<&'static str, &'static str> {
        let Some(TestContext { behaviour, context }) = lex else { return Ok(Some("a")) };
        match behaviour {
            Behaviour::YieldToken => {}
            Behaviour::Fail => return Err("failed"),
            Behaviour::Emit => context.emit(Ok("emitted"), 0..1),
            Behaviour::PopEmptyStack => context.pop(),
            Behaviour::PushAndPanic => {
                context.push(ModeId(1));
                context.emit(Ok("emitted"), 0..1);
                panic!("the action panics");
            }
        }
        Ok(Some("a+b"))
    }
}

fn lexer(text: &str, behaviour: Behaviour) -> Lexer<'_, TestContext<'_>, Item> {
    Lexer::new(Tiny::NEW, text, behaviour)
}

#[test]
fn peeking_does_not_consume_an_item() {
    let mut lexer = lexer("a ab", Behaviour::YieldToken);
    assert_eq!(lexer.peek(), Some(&Ok("a")));
    assert_eq!(lexer.next_item(), Some(Ok("a")));
    assert_eq!(lexer.next_item(), Some(Ok("a+b")));
    assert_eq!(lexer.next_item(), None);
}

#[test]
fn an_error_has_the_span_of_its_match() {
    let mut lexer = lexer("?aab", Behaviour::Fail);
    assert_eq!(lexer.next_item(), Some(Err(LexerError::new(LexerErrorKind::Unmatched, 0..1))));
    let failed = LexerError::new(LexerErrorKind::Action("failed"), 1..4);
    assert_eq!(lexer.next_item(), Some(Err(failed)));
}

#[test]
fn an_emitted_item_comes_first_with_its_own_span() {
    let mut lexer = lexer("aab", Behaviour::Emit);
    assert_eq!((lexer.next_item(), lexer.view().text()), (Some(Ok("emitted")), "a"));
    assert_eq!((lexer.next_item(), lexer.view().text()), (Some(Ok("a+b")), "aab"));
}

#[test]
fn an_impossible_request_replaces_the_token_by_an_error() {
    let misuse = LexerErrorKind::Misuse("`pop` was called with an empty mode stack");
    let item = lexer("ab", Behaviour::PopEmptyStack).next_item();
    assert_eq!(item, Some(Err(LexerError::new(misuse, 0..2))));
}

#[test]
fn an_action_that_panics_has_no_effect() {
    let mut lexer = lexer("ab a", Behaviour::PushAndPanic);
    assert!(catch_unwind(AssertUnwindSafe(|| lexer.next_item())).is_err());
    assert_eq!((lexer.view().mode(), lexer.view().depth()), (ModeId::INITIAL, 0));
    assert_eq!(lexer.next_item(), Some(Ok("a")));
}
