//! Real scanners whose actions follow a script. The model has the same rules.

use super::script::{Action, Event};

#[derive(Default)]
pub struct Run {
    script: Vec<Action>,
    events: Vec<Event>,
    /// For each action, how much of its match the model says was kept by `more`, and whether
    /// `more` is in force already.
    kept: Vec<(usize, bool)>,
}

macro_rules! scripted {
    ($name:ident, [$($option:ident)?], $reject:expr) => {
        pub mod $name {
            use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

            use super::super::script::{Action, EMITTED, Event, Request, length_of};
            use super::Run;

            lexgen_macro::lexgen! {
                #[lexgen(extra = Run, more, unput, include, emit, allow(all) $(, $option)?)]
                struct Lexer -> usize;
                mode * {
                    "if" => act(lex, 1),
                    ^"a" => act(lex, 2),
                    r"[a-zé]+" => act(lex, 3),
                    "+=" => act(lex, 4),
                    r"[-+*/=(),;€]" => act(lex, 5),
                }
                " "+ => (),
                mode Other { "z" / "z" " " => act(lex, 6), r"[ \n]" => act(lex, 7) }
            }

            const MODES: [LexerMode; 2] = [LexerMode::INITIAL, LexerMode::Other];

            fn act(lex: &mut LexerContext, rule: usize) -> Option<usize> {
                let text = lex.text().to_owned();
                let (mode, depth, source) = (lex.mode() as usize, lex.depth(), lex.source());
                lex.extra.events.push(Event::Action { rule, text, mode, depth, source });
                let (kept, keeps_again) = lex.extra.kept.pop().unwrap_or_default();
                let Some(Action { requests, yields }) = lex.extra.script.pop() else { return Some(rule) };
                for request in requests {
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

            /// `kept` has the length of the kept text for each action, the first last.
            pub fn events(input: &str, script: Vec<Action>, kept: Vec<(usize, bool)>) -> Vec<Event> {
                let run = Run { script, events: Vec::new(), kept };
                let mut lexer = Lexer::with_extra(input, run);
                loop {
                    let event = match catch_unwind(AssertUnwindSafe(|| lexer.next())) {
                        Ok(None) => return lexer.into_extra().events,
                        Ok(Some(Ok(rule))) => Event::Token(rule),
                        Ok(Some(Err(error))) => match error.kind {
                            LexerErrorKind::Unmatched => Event::Unmatched(lexer.text().into()),
                            LexerErrorKind::Stalled => Event::Stalled,
                            _ => Event::Misuse,
                        },
                        Err(cause) if cause.is::<()>() => Event::Panic,
                        Err(cause) => resume_unwind(cause),
                    };
                    assert!(lexer.location().line >= 1);
                    lexer.extra_mut().events.push(event);
                }
            }
        }
    };
}

// With `reject` a scanner has only its tables, and without it has batches and direct code too.
scripted!(rejecting, [reject], LexerContext::reject);
scripted!(with_shortcuts, [], |_: &mut LexerContext| unreachable!());
