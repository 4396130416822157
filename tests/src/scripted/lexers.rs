//! Real scanners whose actions follow a script. The model has the same rules.

use std::ops::Range;

use super::script::{Action, Event, Hint};

#[derive(Default)]
pub struct Run {
    script: Vec<Action>,
    events: Vec<Event>,
    hints: Vec<Hint>,
    /// The span of the match at each call of `begin`, `push` or `rescan`.
    openings: Vec<Range<usize>>,
    /// The mode in which to scan the last action's token again.
    rescan: Option<usize>,
}

macro_rules! scripted {
    ($name:ident, [$($option:tt)*], $reject:expr, $explains_all:expr) => {
        pub mod $name {
            use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

            use super::super::script::{Action, EMITTED, Event, Hint, Request, TAKEN, length_of};
            use super::Run;

            lexgen_macro::lexgen! {
                #[lexgen(extra = Run, more, unput, include, emit, report, opened_at, allow(all), $($option)*)]
                struct Lexer -> usize;
                mode * {
                    "if" => act(lex, 1),
                    ^"a" => act(lex, 2),
                    r"[a-zé]+" => act(lex, 3),
                    "+=" => act(lex, 4),
                    r"[-+*/=(),;€]" => act(lex, 5),
                }
                " "+ => (),
                mode INITIAL { taken => act(lex, TAKEN) }
                after token => lex.extra.events.push(Event::After(*token)),
                mode Other { "z" / "z" " " => act(lex, 6), r"[ \n]" => act(lex, 7) }
            }

            const MODES: [LexerMode; 2] = [LexerMode::INITIAL, LexerMode::Other];

            fn act(lex: &mut LexerContext, rule: usize) -> Option<usize> {
                let text = lex.text().to_owned();
                let (mode, depth, source) = (lex.mode() as usize, lex.depth(), lex.source());
                lex.extra.events.push(Event::Action { rule, text, mode, depth, source });
                let hint = lex.extra.hints.pop();
                if let Some(Hint { opener, .. }) = hint {
                    assert_eq!(lex.opened_at(), lex.extra.openings[opener]);
                }
                let Hint { kept, keeps_again, .. } = hint.unwrap_or_default();
                lex.extra.rescan = None;
                let Some(Action { requests, yields, rescan }) = lex.extra.script.pop() else { return Some(rule) };
                lex.extra.rescan = hint.map_or(rescan, |hint| hint.rescan);
                for request in requests {
                    if let Request::Begin(_) | Request::Push(_) = request {
                        let span = lex.span();
                        lex.extra.openings.push(span);
                    }
                    match request {
                        Request::Less(count) => {
                            let new = lex.text().get(kept..).unwrap_or_default();
                            lex.less(lex.text().len() - new.len() + length_of(new, count + 1));
                        }
                        Request::LessIntoKept if kept == 0 || keeps_again => {}
                        Request::LessIntoKept => lex.less(length_of(lex.text(), 1)),
                        Request::GiveAllBack => lex.less(0),
                        Request::More => lex.more(),
                        Request::Reject => $reject(lex),
                        Request::Bump(count) => lex.bump(length_of(lex.rest(), count)),
                        Request::Input => {
                            let taken = lex.input();
                            lex.extra.events.push(Event::Input(taken));
                        }
                        Request::Unput(text) => lex.unput(text),
                        Request::Include(text) => lex.include(text),
                        Request::Emit => lex.emit(EMITTED),
                        Request::Report => lex.report("reported"),
                        Request::Take(length) => lex.take(length),
                        Request::Begin(mode) => lex.begin(MODES[mode]),
                        Request::Push(mode) => lex.push(MODES[mode]),
                        Request::Pop => lex.pop(),
                        Request::Stop => lex.stop(),
                        // This way of panicking passes the hook, where a fuzzer would abort.
                        Request::Panic => resume_unwind(Box::new(())),
                    }
                }
                yields.then_some(rule)
            }

            /// `hints` has one for each action, the first last.
            pub fn events(input: &str, script: Vec<Action>, hints: Vec<Hint>) -> Vec<Event> {
                let run = Run { script, hints, openings: vec![Default::default()], ..Run::default() };
                let mut lexer = Lexer::with_extra(input, run);
                loop {
                    let event = match catch_unwind(AssertUnwindSafe(|| lexer.next())) {
                        Ok(None) => return lexer.into_extra().events,
                        Ok(Some(Ok(rule))) => Event::Token(rule),
                        Ok(Some(Err(error))) => match error.kind {
                            LexerErrorKind::Unmatched => Event::Unmatched(lexer.text().into()),
                            LexerErrorKind::Truncated => Event::Truncated(lexer.text().into()),
                            LexerErrorKind::Action(_) => Event::Reported,
                            LexerErrorKind::Stalled => Event::Stalled,
                            _ => Event::Misuse,
                        },
                        Err(cause) if cause.is::<()>() => Event::Panic,
                        Err(cause) => resume_unwind(cause),
                    };
                    assert!(lexer.location().line >= 1);
                    match event {
                        Event::Unmatched(_) => assert!(lexer.failure().is_some() || !$explains_all),
                        _ => assert_eq!(lexer.failure(), None, "after {event:?}"),
                    }
                    let is_own_token = matches!(event, Event::Token(..EMITTED));
                    lexer.extra_mut().events.push(event);
                    if is_own_token && let Some(mode) = lexer.extra().rescan {
                        let span = lexer.span();
                        let was_possible = lexer.rescan(MODES[mode]);
                        lexer.extra_mut().openings.extend(was_possible.then_some(span));
                        lexer.extra_mut().events.push(Event::Rescan(was_possible));
                    }
                }
            }
        }
    };
}

// With `reject` a scanner has only its tables, and without it has batches and direct code too.
// Input that every rule has rejected is unmatched, but has no failure to explain.
scripted!(rejecting, [reject, unmatched = "attempt"], LexerContext::reject, false);
scripted!(with_shortcuts, [unmatched = "run"], |_: &mut LexerContext| unreachable!(), true);
